#include "core/tuning/gain_map_summary.h"

#include <algorithm>

namespace perturblab {

GainMapSummary summariseGainMap(GainMap map, bool ofNmse)
{
    GainMapSummary summary{std::move(map), ofNmse};
    const Matrix& errors = summary.map.errors;
    const std::size_t best = std::ranges::min_element(errors.values) - errors.values.begin();
    summary.bestRow = best / errors.columns;
    summary.bestColumn = best % errors.columns;

    Vector finite;
    std::ranges::copy_if(errors.values, std::back_inserter(finite),
                         [](double error) { return std::isfinite(error); });
    std::ranges::sort(finite);
    summary.logarithmic = ofNmse || (!finite.empty() && finite[0] > 0);
    if (finite.empty())
        return summary;
    const double ceiling = ofNmse ? std::max(1.0, finite[0] * 10) : finite[finite.size() * 3 / 4];
    const auto least =
        summary.logarithmic ? std::ranges::upper_bound(finite, 1e-300) : finite.begin();
    if (least != finite.end())
        summary.scale = {std::min(*least, ceiling), std::min(finite.back(), ceiling)};
    return summary;
}

} // namespace perturblab
