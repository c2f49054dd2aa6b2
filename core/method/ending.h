#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace perturblab {

/// Why a replication ended. One that is still going counts as Budget.
enum class Ending : std::uint8_t {
    Budget,
    Stalled,   ///< It used its budget, but blocking undid nearly every step, or it measured a = 0.
    Early,     ///< A user's method ended by itself, with some of its budget left.
    Overflow,  ///< A measurement, or ‖x‖², became infinite.
    Undefined, ///< The loss had no value at a point that was measured.
    Runaway,   ///< It went so far that its probes were lost in rounding.
    Failed,    ///< A command gave no value, even when it was tried again.
};

constexpr bool hasDiverged(Ending ending)
{
    return ending != Ending::Budget && ending != Ending::Stalled && ending != Ending::Early;
}

constexpr bool flewOff(Ending ending)
{
    return ending == Ending::Overflow || ending == Ending::Runaway;
}

/// The name that finals.csv uses.
constexpr std::string_view nameOf(Ending ending)
{
    constexpr std::array names{"budget",    "stalled", "early", "overflow",
                               "undefined", "runaway", "failed"};
    return names[static_cast<std::size_t>(ending)];
}

} // namespace perturblab
