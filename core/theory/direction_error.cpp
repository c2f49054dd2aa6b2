#include "core/theory/direction_error.h"

#include "core/base/parallel.h"
#include "core/base/spectrum.h"

namespace perturblab {
namespace {

/// sum ← sum + share · (d rᵀ − I), within the window.
void addError(Matrix& sum, double share, VectorView r, VectorView d, const MatrixWindow& window)
{
    for (std::size_t i = 0; i < window.size; ++i) {
        const std::size_t row = window.firstRow + i;
        addScaled(sum.row(i), share * d[row], r.subspan(window.firstColumn, window.size));
        if (row >= window.firstColumn && row < window.firstColumn + window.size)
            sum(i, row - window.firstColumn) -= share;
    }
}

} // namespace

DirectionSum::DirectionSum(const Recipe& recipe, const Cohort& replication,
                           const MatrixWindow& window)
    : directions_(*recipe.pairing, replication), resamples_(recipe.method.resamples),
      window_(window), sum_(window.size, window.size)
{
}

void DirectionSum::advanceTo(std::int64_t iteration, const std::stop_token& stop)
{
    for (; n_ < iteration; ++n_) {
        throwIfStopped(stop);
        for (std::int64_t sample = 0; sample < resamples_; ++sample) {
            directions_.next();
            const DirectionPair pair = lastPair();
            addError(sum_, 1 / static_cast<double>(resamples_), pair.probe, pair.move, window_);
        }
    }
}

void DirectionSum::clear()
{
    std::ranges::fill(sum_.values, 0);
}

DirectionPair DirectionSum::lastPair() const
{
    return {directions_.probe().point(0), directions_.move().point(0)};
}

DirectionReplay::DirectionReplay(const Recipe& recipe, const Cohort& replication,
                                 const MatrixWindow& window)
    : window_(window), sums_(DirectionSum(recipe, replication, window), recipe.iterations)
{
}

DirectionError DirectionReplay::at(std::int64_t iteration, const std::stop_token& stop)
{
    DirectionSum state = sums_.at(iteration, stop);
    Matrix mean = state.sum();
    state.clear();
    state.advanceTo(iteration + 1, stop);
    mean.values = along(mean.values, 1, state.sum().values);
    for (double& entry : mean.values)
        entry /= static_cast<double>(iteration + 1);
    return {iteration, window_, state.lastPair(), state.sum(), mean};
}

RunningNorms runningNorms(const Recipe& recipe, const Cohort& replication,
                          const std::stop_token& stop)
{
    const std::size_t p = recipe.domain->dimension;
    RunningNorms result{.norms = {0}, .blockSize = std::min<std::size_t>(p, 1000)};
    const auto work =
        static_cast<std::int64_t>(result.blockSize * result.blockSize + 50 * p + 5000);
    const std::int64_t steps =
        std::min(recipe.iterations, 500'000'000 / work / recipe.method.resamples);
    DirectionSum sum(recipe, replication, {.size = result.blockSize});
    for (std::int64_t n = 1; n <= steps; ++n) {
        sum.advanceTo(n, stop);
        result.norms.push_back(norm(sum.sum().values));
    }
    return result;
}

SequencePortrait portraitOf(const Pairing& pairing, const Cohort& replication,
                            const std::stop_token& stop)
{
    constexpr double mostRows = 128;
    constexpr std::size_t mostErrors = 32;
    const std::size_t p = pairing.dimension;
    const double period = pairing.period();
    const auto rows =
        static_cast<std::size_t>(pairing.isRandom() ? 24 : std::min(period, mostRows));
    const MatrixWindow window{.size = std::min<std::size_t>(p, 24)};
    SequencePortrait portrait{.probes = Matrix(rows, p),
                              .moves = Matrix(rows, p),
                              .wholePeriod = static_cast<double>(rows) == period};
    Directions directions(pairing, replication);
    for (std::size_t k = 0; k < rows; ++k) {
        directions.next();
        std::ranges::copy(directions.probe().point(0), portrait.probes.row(k).begin());
        std::ranges::copy(directions.move().point(0), portrait.moves.row(k).begin());
        if (k < mostErrors)
            addError(portrait.errors.emplace_back(window.size, window.size), 1,
                     portrait.probes.row(k), portrait.moves.row(k), window);
    }
    if (p <= 200) {
        const Matrix mean = pairMeans(pairing, stop).moveProbe;
        if (std::isfinite(norm(mean.values)))
            portrait.eigenvalues = eigenvalues(mean);
    }
    return portrait;
}

} // namespace perturblab
