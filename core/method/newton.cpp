#include "core/method/newton.h"

namespace perturblab {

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

NewtonEstimator::NewtonEstimator(const Recipe& recipe, const Cohort& cohort)
    : first_(*recipe.pairing, cohort), second_(*recipe.pairing, cohort, Purpose::SecondProbe),
      warmUp_(warmUpParameter().valueIn(recipe.method.parameters) *
              static_cast<double>(recipe.method.resamples)),
      curvature_(recipe.curvature), offset_(cohort.packs(), recipe.landscape->dimension),
      hessians_(cohort.packs(), offset_.dimension() * offset_.dimension()),
      squaredSizes_(cohort.packs()), hessian_(offset_.dimension(), offset_.dimension()),
      slope_(offset_.dimension()), step_(offset_.dimension())
{
    y_.fill(Packs(cohort.packs()));
}

void NewtonEstimator::operator()(const Block& x, double c, Meter& meter, Block& estimate)
{
    first_.next();
    second_.next();
    const Block& r = first_.probe();
    const Block& s = second_.probe();
    meter.aim(x, r, c, 2);
    meter.noteDirections(r, r);
    meter.probe(r, +1, y_[0]);
    meter.probe(r, -1, y_[1]);
    probeShifted(meter, +1, y_[2]);
    probeShifted(meter, -1, y_[3]);

    const std::size_t p = x.dimension();
    const double share = 1 / ++count_;
    forEachPack(x.packs(), [&](std::size_t k) {
        const Pack width = meter.width()[k];
        const Pack slope = (y_[0][k] - y_[1][k]) / (2 * width);
        const Pack mixedDifference =
            ((y_[2][k] - y_[0][k]) - (y_[3][k] - y_[1][k])) / (4 * width * width);
        squaredSizes_[k] += share * (4 * mixedDifference * mixedDifference - squaredSizes_[k]);
        for (std::size_t i = 0; i < p; ++i) {
            estimate[k][i] = slope * r[k][i];
            for (std::size_t j = 0; j < p; ++j) {
                Pack& mean = hessians_[k][i * p + j];
                mean += share * (mixedDifference * (r[k][i] * s[k][j] + s[k][i] * r[k][j]) - mean);
            }
        }
    });
    for (std::size_t replication = 0; replication < x.packs() * lanes; ++replication)
        precondition(replication, estimate);
}

void NewtonEstimator::probeShifted(Meter& meter, double side, Packs& values)
{
    const PackView r = first_.probe().all();
    const PackView s = second_.probe().all();
    const PackRow offset = offset_.all();
    forEachPack(offset.size(), [=](std::size_t i) { offset[i] = side * r[i] + s[i]; });
    meter.probe(offset_, 1, values);
}

void NewtonEstimator::meanHessian(std::size_t replication, Matrix& hessian) const
{
    const PackView mean = hessians_[replication / lanes];
    for (std::size_t i = 0; i < mean.size(); ++i)
        hessian.values[i] = mean[i][replication % lanes];
}

void NewtonEstimator::precondition(std::size_t replication, Block& estimate)
{
    const PackRow g = estimate[replication / lanes];
    for (std::size_t i = 0; i < g.size(); ++i) {
        slope_[i] = g[i][replication % lanes];
        step_[i] = slope_[i] / curvature_;
    }
    meanHessian(replication, hessian_);
    const double size = std::sqrt(laneOf(squaredSizes_, replication));
    if (count_ > warmUp_ && std::isfinite(size)) {
        // H̄ is uncertain by about ‖H‖/√n, so an eigenvalue below that is not to be trusted.
        // ‖H̄‖ will not do for ‖H‖: it passes through 0 on the way from a ridge to a valley.
        const double floor = std::max(size, 1e-2 * curvature_) / std::sqrt(count_);
        decomposeSymmetric(hessian_, spectrum_);
        std::ranges::fill(step_, 0);
        for (std::size_t j = 0; j < g.size(); ++j) {
            const VectorView axis = spectrum_.vectors.row(j);
            addScaled(step_, dot(axis, slope_) / (std::abs(spectrum_.values[j]) + floor), axis);
        }
    }
    estimate.setPoint(replication, step_);
}

} // namespace perturblab
