#include "core/experiment/parameter_edits.h"

namespace perturblab {

void setGain(Experiment& experiment, std::size_t method, const GainKey& gain,
             std::optional<double> value)
{
    const bool own =
        method < experiment.methods.size() && experiment.methods[method].gains != Gains();
    Gains& gains = own ? experiment.methods[method].gains : experiment.gains;
    gains.*gain.given = value;
}

std::optional<double> sliderValue(const Experiment& experiment, std::size_t method,
                                  const Parameter& about)
{
    const std::optional<double> value = parseNumber(experimentKey(about.key).get(
        experiment, method < experiment.methods.size() ? experiment.methods[method] : Method()));
    return findGainKey(about.key) == nullptr ? value.value_or(about.byDefault) : value;
}

void setSliderValue(Experiment& experiment, std::size_t method, const Parameter& about,
                    std::optional<double> value)
{
    if (const GainKey* gain = findGainKey(about.key))
        setGain(experiment, method, *gain, value);
    else
        experimentKey(about.key).setIn(experiment, exactText(value.value_or(about.byDefault)));
}

} // namespace perturblab
