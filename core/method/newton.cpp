#include "core/method/newton.h"

#include "core/method/recursion.h"

namespace perturblab {

AlgorithmKind secondOrderSpsa()
{
    return {
        .entry = {"spsa-newton",
                  "Second-order SPSA",
                  "Steps along H̄⁻¹ĝ, with H̄ the running mean of Hessian estimates: 4 measurements",
                  {warmUpParameter()}},
        .family = Family::SecondOrder,
        .rule = MoveRule::Reciprocal,
        .mostDimensions = 100,
        .measurements = [](std::int64_t, const Method&) -> std::int64_t { return 4; },
        // Two directions, four points and ĝ; H̄; and the matrices that a cohort shares.
        .vectorsKept =
            [](const MethodConfig& config) {
                return vectorsOfRecursion(config) + 8 +
                       1.4 * static_cast<double>(config.domain->dimension);
            },
        .algebra = [](double p) { return 100 * p * p + 2 * p * p * p; },
        .make = recursionWith<NewtonEstimator>};
}

Parameter warmUpParameter()
{
    return {.key = "warm_up",
            .label = "Warm-up",
            .summary = "First-order steps taken while the mean Hessian settles",
            .byDefault = 30,
            .accepted = {0, 1e9},
            .slider = {1, 1e4},
            .scale = Scale::Logarithmic,
            .whole = true};
}

NewtonEstimator::NewtonEstimator(const MethodConfig& config, const Cohort& cohort)
    : first_(*config.scheme, cohort), second_(*config.scheme, cohort, StreamPurpose::SecondProbe),
      placement_(config, cohort), warmUp_(warmUpParameter().valueIn(config.method.parameters) *
                                          static_cast<double>(config.method.resamples)),
      curvatures_(cohort.packs(), broadcast(config.curvature)),
      estimate_(cohort, config.domain->dimension),
      hessians_(cohort.packs(), config.domain->dimension * config.domain->dimension),
      squaredSizes_(cohort.packs()), hessian_(config.domain->dimension, config.domain->dimension),
      slope_(hessian_.rows), step_(hessian_.rows)
{
}

void NewtonEstimator::propose(const Block& x, const Packs& c, Round& round)
{
    first_.next();
    second_.next();
    const auto r = alongRows(first_.probe());
    const auto s = alongRows(second_.probe());
    const std::span<Probe> probes = round.open(4);
    placement_.set(x, c, r, 2);
    placement_.placePair(probes[0], probes[1], r);
    placement_.place(probes[2], [=](std::size_t k, std::size_t i) { return s(k, i) + r(k, i); });
    placement_.place(probes[3], [=](std::size_t k, std::size_t i) { return s(k, i) - r(k, i); });
}

bool NewtonEstimator::absorb(const Round& round, StepTrace* trace)
{
    const Block& r = first_.probe();
    const Block& s = second_.probe();
    const std::size_t p = r.dimension();
    const double share = 1 / ++count_;
    forEachPack(r.packs(), [&](std::size_t k) {
        const auto y = [&](std::size_t probe) { return round.values(probe)[k]; };
        const Pack width = placement_.width()[k];
        const Pack slope = (y(0) - y(1)) / (2 * width);
        const Pack mixed = ((y(2) - y(0)) - (y(3) - y(1))) / (4 * width * width);
        squaredSizes_[k] += share * (4 * mixed * mixed - squaredSizes_[k]);
        for (std::size_t i = 0; i < p; ++i) {
            estimate_.block[k][i] = slope * r[k][i];
            for (std::size_t j = 0; j < p; ++j) {
                Pack& mean = hessians_[k][i * p + j];
                mean += share * (mixed * (r[k][i] * s[k][j] + s[k][i] * r[k][j]) - mean);
            }
        }
    });
    for (std::size_t replication = 0; replication < r.packs() * lanes; ++replication)
        precondition(replication);
    if (trace != nullptr) {
        trace->c = placement_.width()[0][0];
        trace->pairs.push_back({r.point(0), r.point(0), trace->c});
    }
    return true;
}

void NewtonEstimator::meanHessian(std::size_t replication, Matrix& hessian) const
{
    const PackView mean = hessians_[replication / lanes];
    for (std::size_t i = 0; i < mean.size(); ++i)
        hessian.values[i] = mean[i][replication % lanes];
}

void NewtonEstimator::precondition(std::size_t replication)
{
    const double curvature = laneOf(curvatures_, replication);
    const PackRow g = estimate_.block[replication / lanes];
    for (std::size_t i = 0; i < g.size(); ++i) {
        slope_[i] = g[i][replication % lanes];
        step_[i] = slope_[i] / curvature;
    }
    meanHessian(replication, hessian_);
    const double size = std::sqrt(laneOf(squaredSizes_, replication));
    if (count_ > warmUp_ && std::isfinite(size)) {
        // H̄ is uncertain by about ‖H‖/√n, so a smaller eigenvalue cannot be trusted. ‖H̄‖ is no
        // substitute for ‖H‖, because it passes through 0 between a ridge and a valley.
        const double floor = std::max(size, 1e-2 * curvature) / std::sqrt(count_);
        decomposeSymmetric(hessian_, spectrum_);
        std::ranges::fill(step_, 0);
        for (std::size_t j = 0; j < g.size(); ++j) {
            const VectorView axis = spectrum_.vectors.row(j);
            addScaled(step_, dot(axis, slope_) / (std::abs(spectrum_.values[j]) + floor), axis);
        }
    }
    estimate_.block.setPoint(replication, step_);
}

} // namespace perturblab
