// Measures a logged point again, on its seed. That shows what no checksum can: a change to a module
// or to data that the command does not name, and values that were logged at the wrong points.
#pragma once

#include "core/engine/measurement.h"

#include <functional>
#include <string>

namespace perturblab {

struct Recheck {
    enum class Finding : std::uint8_t {
        Agrees,
        NotRepeatable, ///< The seed does not decide the value, so nothing can be told.
        Differs,       ///< The program is repeatable, and gives another value now, or none.
        OutOfStep,     ///< It gives the value that was logged for the request after this one.
    };

    Finding finding = Finding::Agrees;
    Measurement logged = {}; ///< The one that was taken again last.
    double fresh = undefined;
    std::string failure = {}; ///< For the caller to say why `fresh` is NaN.
};

/// Calls `measure`, which gives NaN for a failure, twice at most. `answers` are the values that one
/// process gave, in their order, or a single value that is known to belong to its point. `all` are
/// those of the whole log.
Recheck recheck(const std::vector<Measurement>& answers, const std::vector<Measurement>& all,
                const std::function<double(const Measurement&)>& measure);

} // namespace perturblab
