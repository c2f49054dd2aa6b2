"""A heater under PI control. It is run once for each measurement, and prints the loss.

The loss is the squared error after a step in the set point, plus a charge for working the heater.
"""

import argparse
import random

STEP = 0.05
STEPS = 400
DELAY_STEPS = 10
SENSOR_NOISE = 0.02


def loss(gain: float, reset: float, seed: int) -> float:
    sensor = random.Random(seed)
    temperature = integral = total = 0.0
    on_its_way = [0.0] * DELAY_STEPS
    for _ in range(STEPS):
        error = 1 - temperature + sensor.gauss(0, SENSOR_NOISE)
        integral += error * STEP
        power = max(-5.0, min(5.0, gain * error + reset * integral))
        on_its_way.append(power)
        temperature += (on_its_way.pop(0) - temperature) / 2 * STEP
        total += ((1 - temperature) ** 2 + 0.05 * (power - 1) ** 2) * STEP
    return total


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--gain", type=float, required=True)
    parser.add_argument("--reset", type=float, required=True)
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    print(loss(given.gain, given.reset, given.seed))
