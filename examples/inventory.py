"""An inventory under an (s, S) policy. It is kept running: a line in, a line out.

When the stock and what is on order fall below `reorder`, it orders enough to bring them to
`reorder + batch`. The loss is the mean daily cost of ordering, holding and running short.
"""

import random
import sys

DAYS = 200
LEAD_DAYS = 2
MEAN_DEMAND = 10.0
ORDER_COST = 32.0
HOLDING_COST = 1.0
SHORTAGE_COST = 9.0


def daily_cost(reorder: float, batch: float, seed: int) -> float:
    demands = random.Random(seed)  # The same seed meets the same customers.
    stock = reorder + batch
    on_order = [0.0] * LEAD_DAYS
    cost = 0.0
    for _ in range(DAYS):
        stock += on_order.pop(0) - demands.expovariate(1 / MEAN_DEMAND)
        position = stock + sum(on_order)
        order = reorder + batch - position if position < reorder else 0.0
        on_order.append(order)
        cost += ORDER_COST if order > 0 else 0.0
        cost += HOLDING_COST * stock if stock > 0 else -SHORTAGE_COST * stock
    return cost / DAYS


if __name__ == "__main__":
    for line in sys.stdin:
        seed, reorder, batch = line.split()
        print(daily_cost(float(reorder), float(batch), int(seed)), flush=True)
