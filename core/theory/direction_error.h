#pragma once

// The matrices d rᵀ − I of one replication. Those of a sequence need only its directions, not the
// loss. With resamples, a step's matrix is the mean over its directions.

#include "core/engine/batch.h"
#include "core/engine/seekable.h"

#include <complex>

namespace perturblab {

/// The most rows and columns of a matrix that are worked out for display.
inline constexpr std::size_t shownCoordinates = 100;

/// A square part of the p × p matrix.
struct MatrixWindow {
    std::size_t firstRow = 0;
    std::size_t firstColumn = 0;
    std::size_t size = 0;

    bool operator==(const MatrixWindow&) const = default;
};

/// The method with its steps as they are counted here. Where directions are learnt, each
/// measurement is a step, so that a cycle can be followed pair by pair.
MethodConfig directionStepsOf(MethodConfig config);

/// Σ (d rᵀ − I) over the steps taken so far.
class DirectionSum {
public:
    /// The method must outlive it.
    DirectionSum(const PlannedMethod& method, const Cohort& replication,
                 const MatrixWindow& window);

    std::int64_t time() const { return n_; } ///< In steps.
    void advanceTo(std::int64_t iteration, const std::stop_token& stop);

    void clear();

    const Matrix& sum() const { return sum_; }
    const DirectionPair& lastPair() const { return last_; }
    /// The number of steps that had a direction. The steps of a line search have none.
    std::int64_t terms() const { return terms_; }

private:
    void add(DirectionPair pair, double share);

    std::optional<Directions> directions_;
    std::optional<Batch> run_;   ///< For a method whose directions depend on what it measures.
    std::vector<Vector> learnt_; ///< Of the run's last round, which began at step learntFrom_.
    std::int64_t learntFrom_ = 0;
    DirectionPair last_;
    std::int64_t terms_ = 0;
    std::int64_t resamples_;
    MatrixWindow window_;
    Matrix sum_;
    std::int64_t n_ = 0;
};

struct DirectionError {
    std::int64_t iteration = 0;
    MatrixWindow window;
    DirectionPair pair; ///< The last pair of the step.
    Matrix step;
    Matrix mean; ///< Over steps 0 to n.
};

/// Whether the method has a sequence of directions, or learns them from a
/// loss that can be replayed.
bool hasDirections(const PlannedMethod& method);

/// Gives the direction error at any step. The method must have directions, and must outlive this.
class DirectionReplay {
public:
    DirectionReplay(const PlannedMethod& method, const Cohort& replication,
                    const MatrixWindow& window);

    DirectionError at(std::int64_t iteration, const std::stop_token& stop = {});

private:
    MatrixWindow window_;
    Seekable<DirectionSum> sums_;
    bool learnt_;
};

/// Frobenius norms of the sum after 0, 1, 2, … steps. Each costs p², so above 1,000 dimensions they
/// are of the leading block, and they end after about a second's work.
struct RunningNorms {
    Vector norms;
    std::size_t blockSize = 0;
};

/// The number of steps that runningNorms() covers.
std::int64_t stepsOfRunningNorms(const PlannedMethod& method);
RunningNorms runningNorms(const PlannedMethod& method, const Cohort& replication,
                          const std::stop_token& stop = {});

/// A period of a sequence, or the start of a long or random one.
struct SequenceSample {
    Matrix probes; ///< One direction to a row.
    Matrix moves;
    bool wholePeriod = false;
    std::vector<Matrix> errors; ///< d rᵀ − I for the first rows, in the leading coordinates.

    /// The eigenvalues of the mean d rᵀ. Empty above 200 dimensions, or if there is no such mean.
    std::vector<std::complex<double>> eigenvalues;
};

SequenceSample sampleSequence(const DirectionScheme& scheme, const Cohort& replication,
                              const std::stop_token& stop = {});

/// ‖mean of d rᵀ − I‖ over the first n steps, at some n. A sum can pass through 0, so its root mean
/// square over the last sixteenth of the steps is taken, or for a cycle its peak within the last
/// period. The band holds the middle 80 % of the replications.
struct MeanErrors {
    Vector steps;
    Vector median;
    Vector low;
    Vector high;
    /// Where the mean of d rᵀ does not exist, the curves of the first few runs. They jump for ever,
    /// which their median hides.
    std::vector<Vector> singleRuns;
    std::size_t replications = 0;
    std::size_t blockSize = 0;
    bool cancels = false;
};

/// For a method that has directions. It takes up to 50 replications, and about a second at most.
MeanErrors meanErrors(const PlannedMethod& method, std::int64_t seed, std::size_t replications,
                      const std::stop_token& stop = {});

/// The mean d over a period. If the sequence is random, or its period exceeds `steps`, the mean is
/// over the first `steps` of one replication.
Vector meanMove(const DirectionScheme& scheme, const Cohort& replication, std::int64_t steps,
                const std::stop_token& stop = {});

} // namespace perturblab
