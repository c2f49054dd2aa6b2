// What the diagnostic figures and files show of a plan. A scene holds the numbers of one figure.
#pragma once

#include "core/theory/direction_error.h"
#include "core/theory/limit_law.h"
#include "core/theory/noise_conditions.h"
#include "core/theory/terms.h"

namespace perturblab {

/// A message that says why a method has no d and r to show, or "" if it has them.
std::string whyNoDirections(const Plan& plan, std::size_t method);
std::string whyNoSequence(const Plan& plan, std::size_t method);

/// One of each for every method of the plan; empty for a method that has no directions.
struct DirectionHistory {
    std::vector<RunningNorms> sums; ///< For one replication.
    std::vector<MeanErrors> means;
};

DirectionHistory directionHistory(const Plan& plan, const Cohort& replication,
                                  const std::stop_token& stop);

struct MatricesScene {
    PlanPointer plan;
    std::vector<std::size_t> methods; ///< One, or two side by side. Each has directions.
    DirectionHistory history;         ///< Empty while it is being worked out.
    /// The matrices at the playhead, one for each of `methods`. They change without the rest.
    std::shared_ptr<const std::vector<DirectionError>> steps;
};

/// Eight times the longest period, since sums over cycles repeat. ∞ for a random sequence.
double stepsWorthShowing(const Plan& plan);

/// What becomes of the direction error of a method that has directions, in a sentence.
std::string describeDirectionError(const PlannedMethod& method);

struct SequenceScene {
    PlanPointer plan;
    std::size_t method = 0;
    SequenceSample sample;
    Vector meanMove; ///< The mean d over a period, or over the run if there is no period.

    /// The sample's row that is in use after these measurements. It may lie beyond the last.
    std::int64_t rowAt(std::int64_t measurements) const;
};

/// For a method that has directions.
SequenceScene makeSequenceScene(const PlanPointer& plan, std::size_t method,
                                const Cohort& replication, const std::stop_token& stop);

struct TermsScene {
    PlanPointer plan;
    std::size_t method = 0;
    std::array<Vector, termCount> sizes;
    double horizon = 0;
    NoiseEvidence direction;
    NoiseEvidence noise;

    /// The terms that exceed rounding error. The bias on a quadratic, for example, does not.
    std::vector<Term> termsThatMatter() const;
};

/// Without a horizon T, a tenth of Σ aₙ is taken.
TermsScene makeTermsScene(const PlanPointer& plan, std::size_t method, const Cohort& replication,
                          std::optional<double> horizon, const std::stop_token& stop);

/// Sizes jump about from step to step, so each point is the root mean square of a few neighbours.
/// Steps are counted from 1, and a size of 0 is left undefined.
Curve smoothedSizes(VectorView sizes);

struct LimitScene {
    PlanPointer plan;
    std::size_t method = 0;
    std::size_t across = 0;
    std::size_t up = 1;
    LimitLaw law;
    LimitSample sample = {};
};

/// The sample is taken only if the law applies.
LimitScene makeLimitScene(const Snapshot& finished, std::size_t method, std::size_t across,
                          std::size_t up, const std::stop_token& stop);

} // namespace perturblab
