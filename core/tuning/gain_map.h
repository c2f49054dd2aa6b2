#pragma once

#include "core/base/execution.h"
#include "core/engine/plan.h"

namespace perturblab {

struct GainAxis {
    const GainKey* gain = nullptr;
    Range range;

    bool isLogarithmic() const { return gain->parameter.scale == Scale::Logarithmic; }

    /// The value at this fraction of the range, from 0 to 1.
    double valueAt(double fraction) const;

    bool operator==(const GainAxis& other) const
    {
        return gain == other.gain && range.low == other.range.low && range.high == other.range.high;
    }
};

/// A range around the schedule's value that stays put under small changes of it.
GainAxis axisAround(const GainKey& gain, const Schedule& schedule);

/// The mean final NMSE, or loss where there is no x*, over a grid of two gains.
struct GainMap {
    GainAxis across;
    GainAxis up;
    Matrix errors; ///< Infinite where a run diverged. Row 0 is the low end of `up`.
    std::size_t replications = 0;
    double fraction = 0; ///< Cells not yet computed repeat a coarser neighbour.

    Schedule scheduleAt(Schedule base, std::size_t row, std::size_t column) const;
};

/// Reports a coarse map first and then finer ones. It uses the first 16 replications.
GainMap mapGains(const Plan& plan, std::size_t method, const GainAxis& across, const GainAxis& up,
                 const Execution<GainMap>& execution = {});

} // namespace perturblab
