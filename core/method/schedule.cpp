#include "core/method/schedule.h"

#include "core/problem/truth.h"

namespace perturblab {

const std::vector<GainKey>& gainKeys()
{
    static const std::vector<GainKey> keys{
        {{.key = "a",
          .label = "Step a",
          .summary = "The size of the steps: aₙ = a / (n + 1 + A)^α",
          .byDefault = 1,
          .accepted = {0, infinity},
          .slider = {1e-4, 100},
          .scale = Scale::Logarithmic,
          .aboveLow = true},
         &Gains::a,
         &Schedule::a},
        {{.key = "offset",
          .label = "Offset A",
          .summary = "Holds the first steps back: aₙ = a / (n + 1 + A)^α",
          .accepted = {0, infinity},
          .slider = {1, 1e5},
          .scale = Scale::Logarithmic},
         &Gains::offset,
         &Schedule::offset},
        {{.key = "alpha",
          .label = "Decay α",
          .summary = "How fast the steps shrink: aₙ = a / (n + 1 + A)^α",
          .byDefault = Schedule().alpha,
          .accepted = {0, 10},
          .slider = {0, 1.5}},
         &Gains::alpha,
         &Schedule::alpha},
        {{.key = "c",
          .label = "Probe c",
          .summary = "How far the probes reach: cₙ = c / (n + 1)^γ",
          .byDefault = 0.1,
          .accepted = {0, infinity},
          .slider = {1e-3, 10},
          .scale = Scale::Logarithmic,
          .aboveLow = true},
         &Gains::c,
         &Schedule::c},
        {{.key = "gamma",
          .label = "Decay γ",
          .summary = "How fast the probes close in: cₙ = c / (n + 1)^γ",
          .byDefault = Schedule().gamma,
          .accepted = {0, 10},
          .slider = {0, 0.5}},
         &Gains::gamma,
         &Schedule::gamma},
    };
    return keys;
}

const GainKey* findGainKey(std::string_view key)
{
    const auto found = std::ranges::find_if(
        gainKeys(), [key](const GainKey& gain) { return gain.parameter.key == key; });
    return found == gainKeys().end() ? nullptr : &*found;
}

const std::vector<GainSource>& gainSourceCatalogue()
{
    static const std::vector<GainSource> catalogue{
        {{"loss", "The true loss",
          "Chosen from the noise-free loss and x*, outside the budget. A real optimiser could not "
          "do this"},
         false},
        {{"measurements", "Measurements",
          "Each run chooses a and c from its own first measurements, which count against its "
          "budget"},
         true}};
    return catalogue;
}

const GainSource& gainSource(bool measured)
{
    return *std::ranges::find(gainSourceCatalogue(), measured, &GainSource::measured);
}

bool areFromMeasurements(const Gains& gains)
{
    return gains.from == gainSource(true).entry.name;
}

Gains combine(const Gains& own, const Gains& shared)
{
    Gains gains = shared;
    for (const GainKey& key : gainKeys())
        if (own.*key.given)
            gains.*key.given = own.*key.given;
    if (!own.from.empty())
        gains.from = own.from;
    return gains;
}

Gains sharedGainsOf(const Experiment& experiment)
{
    return combine(experiment.gains,
                   {.from = hasTruth(experiment.problem) ? "" : gainSource(true).entry.name});
}

Method withSharedGains(Method method, const Gains& shared)
{
    method.gains = combine(method.gains, shared);
    return method;
}

std::string convergenceFault(const Schedule& schedule, bool probes)
{
    constexpr double half = 0.5 + 1e-12; // So that 0.8 − 0.3 does not pass by rounding.
    if (schedule.alpha > 1)
        return "α ≤ 1";
    if (!probes)
        return schedule.alpha > half ? "" : "α > ½";
    if (schedule.gamma <= 0)
        return "γ > 0";
    return schedule.alpha - schedule.gamma > half ? "" : "α − γ > ½";
}

} // namespace perturblab
