#pragma once

#include "core/tuning/gain_map.h"

namespace perturblab {

/// A gain map, and what is read from it.
struct GainMapSummary {
    GainMap map;
    bool ofNmse = true; ///< False if the map shows the loss, because there is no x*.
    /// The range of the colours. It is capped, for NMSE usually at 1, so that diverging runs do not
    /// use them up. Not defined if every cell diverged.
    Range scale{undefined, undefined};
    bool logarithmic = true;
    std::size_t bestRow = 0;
    std::size_t bestColumn = 0;

    /// A run that ends ten times as far from x* as it began has diverged, if not yet to infinity.
    bool ranAway(double error) const { return std::isinf(error) || (ofNmse && error > 100); }
};

GainMapSummary summariseGainMap(GainMap map, bool ofNmse);

} // namespace perturblab
