// When failed measurements mean that the program is broken, and not merely undefined at some
// points. In the values, NaN stands for a failure.
#pragma once

#include "core/base/numbers.h"

#include <algorithm>

namespace perturblab {

/// A run is judged by this many of its first measurements, and by as many of its last.
inline constexpr std::size_t measurementsToJudgeRun = 20;

/// All measuring stops once this many of the recent measurements have failed. At the edge of a
/// region where the program is undefined about half fail, which reaches it once in 10,000 windows.
inline constexpr std::ptrdiff_t fatalFailures = 32;
inline constexpr std::size_t recentMeasurements = 40;

inline std::ptrdiff_t failuresIn(VectorView values)
{
    return std::ranges::count_if(values, [](double value) { return std::isnan(value); });
}

inline VectorView lastToJudge(VectorView values)
{
    return values.last(std::min(values.size(), measurementsToJudgeRun));
}

/// Whether a run has had enough measurements to judge it, and none gave a value.
inline bool hasOnlyFailures(VectorView values)
{
    return values.size() >= measurementsToJudgeRun &&
           std::ranges::all_of(values, [](double value) { return std::isnan(value); });
}

/// Whether as large a share of these failed as would stop all measuring.
inline bool mostlyFailed(VectorView values)
{
    return !values.empty() &&
           failuresIn(values) * static_cast<std::ptrdiff_t>(recentMeasurements) >=
               fatalFailures * std::ssize(values);
}

} // namespace perturblab
