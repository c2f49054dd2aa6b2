#pragma once

#include "core/base/numbers.h"

#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>

namespace perturblab {

// Why a method has not arrived, and what might help. It is judged with the truth, after the run.

enum class Trouble : std::uint8_t {
    Unstable,
    ShortOfPeriod,
    LocalMinimum,
    BadlyScaled,
    NoiseFloor,
    Creeping,
    Stopped
};

enum class Remedy : std::uint8_t {
    None,
    MoreBudget,
    AutomaticGains,
    Tune,
    Scale,
    AddMethod,
    Scatter
};

struct Diagnosis {
    Trouble trouble = Trouble::Creeping;
    std::string text; ///< One sentence.
    Remedy remedy = Remedy::None;
    std::int64_t budget = 0; ///< For Remedy::MoreBudget.
    Vector scale;            ///< For Remedy::Scale.

    /// In the imperative and without a full stop, as on a button. Empty if there is no remedy.
    std::string remedyText() const;
};

/// A median NMSE below this has arrived: the distance to x* is a tenth of what it was.
inline constexpr double arrivedNmse = 0.01;

struct Snapshot;

/// Of a finished run. There is none for a method that has arrived, or whose endings say it all.
std::optional<Diagnosis> diagnose(const Snapshot& finished, std::size_t method,
                                  const std::stop_token& stop);

} // namespace perturblab
