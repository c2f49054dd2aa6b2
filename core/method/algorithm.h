#pragma once

#include "core/base/polymorphic.h"
#include "core/method/stepper.h"
#include "core/sequence/directions.h"

namespace perturblab {

struct MethodConfig;

enum class Family : std::uint8_t {
    Simultaneous, ///< One direction at a time, from the user's sequence
    AxisByAxis,
    ExactGradient,
    SecondOrder,
    OwnSteps, ///< Not the gradient recursion: no gains, estimate or options
};

/// The length of a cycle of learnt directions. It takes a pair of measurements for each of its p
/// directions, and a few more for the centre and the step.
struct LearntCycle {
    double usualExtra = 0;
    double firstExtra = 0; ///< The first cycle also measures the start.

    /// In measurements. A method whose step is a whole cycle needs to state no extras.
    double usualLength(const MethodConfig& config) const;
    double firstLength(const MethodConfig& config) const;
};

/// All that the rest of the program knows of an algorithm.
struct AlgorithmKind {
    Entry entry;
    Family family;
    std::optional<MoveRule> rule; ///< Set if it perturbs along directions.
    bool oneSided = false;        ///< Its differences have a bias of order c, not c².
    bool draws = false;           ///< It draws random numbers other than a sequence's.
    /// Set if it probes along cycles of p orthogonal directions, in a basis that it learns.
    std::optional<LearntCycle> learntCycle;
    bool takesSharedNoise = false; ///< For a method without gains. All with gains take it.
    bool averagesNoise = true;     ///< More measurements lower its noise floor.
    /// It recommends its start until it has measured an improvement that exceeds the noise.
    bool keepsStartUntilImproved = false;
    /// A diagnosis may offer to add it, where another method does not arrive.
    bool isRemedy = false;
    bool runsOutside = false; ///< It is a user's program, whose recorded runs are played back.
    std::optional<std::int64_t> mostDimensions;

    /// The measurements of one step, without resamples and blocking.
    std::int64_t (*measurements)(std::int64_t dimension, const Method& method);

    /// How many vectors of p numbers one replication keeps, the points of a round among them.
    double (*vectorsKept)(const MethodConfig& config);

    /// The multiplications of one step beyond those that go with its measurements.
    double (*algebra)(double dimension) = nullptr;

    Polymorphic<Stepper> (*make)(const MethodConfig& config, const Cohort& cohort);

    bool takesSequence() const { return family == Family::Simultaneous; }
    bool runsIn(std::int64_t dimension) const
    {
        return dimension <= mostDimensions.value_or(dimension);
    }
    bool takesGains() const { return family != Family::OwnSteps; }
    bool probes() const { return family != Family::ExactGradient; }
};

// The items of the catalogue. Each is defined, with its source, beside its steps.
AlgorithmKind spsa();
AlgorithmKind rdkw();
AlgorithmKind generalForm();
AlgorithmKind centralDifferences();
AlgorithmKind forwardDifferences();
AlgorithmKind robbinsMonro();
AlgorithmKind secondOrderSpsa();
AlgorithmKind robustRdkw();
AlgorithmKind selfScaling();
AlgorithmKind cmaEs();
AlgorithmKind nelderMead();
AlgorithmKind outsideProgram();

const std::vector<AlgorithmKind>& algorithmCatalogue();

/// The algorithm that a diagnosis offers to add.
const AlgorithmKind& remedyAlgorithm();
/// Throws InputError for an unknown name.
const AlgorithmKind& algorithmOf(const Method& method);

} // namespace perturblab
