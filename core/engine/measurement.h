#pragma once

#include "core/base/numbers.h"

#include <array>
#include <cstdint>
#include <string_view>

namespace perturblab {

/// Why a measurement of a user's program is taken.
enum class Purpose : std::uint8_t {
    Search, ///< The method has asked for it. The other three confirm its answer.
    Start,
    Answer,
    Repeat, ///< A point of the search is measured again, to see whether the program is noisy.
};

inline constexpr std::array<std::string_view, 4> purposeNames{"search", "start", "answer",
                                                              "repeat"};

constexpr std::string_view nameOf(Purpose purpose)
{
    return purposeNames[static_cast<std::size_t>(purpose)];
}

/// One call of a user's program, in the user's units and with the sign that it printed.
struct Measurement {
    Purpose purpose = Purpose::Search;
    /// Its place in the search, from 1. For a confirmation, the length of the search before it.
    std::int64_t number = 0;
    std::int64_t seed = 0;
    Vector x;
    double value = undefined; ///< NaN for a failure.

    /// Whether the two are the same call for the same purpose, whatever they gave.
    bool isSameCallAs(const Measurement& other) const
    {
        return purpose == other.purpose && number == other.number && seed == other.seed &&
               x == other.x;
    }
};

} // namespace perturblab
