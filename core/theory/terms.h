#pragma once

// Wang and Chong's decomposition of a step: the ideal step −a·g plus four kinds of error.

#include "core/engine/replay.h"

namespace perturblab {

enum Term : std::uint8_t { GradientTerm, DirectionTerm, BiasTerm, NoiseTerm, LevelTerm, OtherTerm };
inline constexpr std::size_t termCount = 6;

/// The names and formulas of the terms, in order.
const std::vector<Entry>& termCatalogue();

/// The terms of one step, which add up to xₙ₊₁ − xₙ.
using Terms = std::array<Vector, termCount>;

/// Why this method's steps cannot be split into terms, or "".
std::string whyNoTerms(const MethodConfig& config);

/// With resamples, each term is the mean over the step's directions.
Terms termsOf(const PlannedMethod& method, const Step& step);

/// One replication's terms at each of its steps, up to a limit set by memory.
struct TermHistory {
    Vector a;
    std::array<Vector, termCount> sizes;
    Matrix direction; ///< aₙuₙ, one step to a row.
    Matrix noise;
};

TermHistory termHistory(const PlannedMethod& method, const Cohort& replication,
                        const std::stop_token& stop = {});

} // namespace perturblab
