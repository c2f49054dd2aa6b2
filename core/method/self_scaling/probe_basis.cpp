#include "core/method/self_scaling/probe_basis.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <algorithm>

namespace perturblab {
namespace {

/// With this view, the rows of a Matrix are columns.
Eigen::Map<Eigen::MatrixXd> columnsOf(Matrix& square)
{
    return {square.values.data(), static_cast<Eigen::Index>(square.rows),
            static_cast<Eigen::Index>(square.rows)};
}

Eigen::Map<Eigen::VectorXd> viewOf(Vector& v)
{
    return {v.data(), std::ssize(v)};
}

Eigen::Map<const Eigen::VectorXd> viewOf(const Vector& v)
{
    return {v.data(), std::ssize(v)};
}

/// Shrinks the bendings toward 1, the level. Noise gives a bending a variance of 6σ², so their
/// departures are kept only as far as their mean square exceeds half of that.
Eigen::VectorXd shrunkCurvatures(const CycleReadings& readings, double leastTrust)
{
    const Eigen::ArrayXd departures = viewOf(readings.bendings).array() - 1;
    // Narrow probes are trusted less, so that noise changes the basis by at most a tenth a cycle.
    const double trust =
        std::clamp(1 - 3 * readings.noise * readings.noise / (departures.square().mean() + 1e-300),
                   leastTrust, 1.0) /
        std::max(1.0, 12 * readings.noise);
    // A probe may grow fourfold in a cycle, or twofold under noise. Negative
    // curvature counts by its size.
    return (1 + trust * departures).abs().max(trust < 0.99 ? 1.0 / 4 : 1.0 / 16);
}

/// The BFGS update with Powell's damping. It is weighted by how far the unexpected part of the
/// change of slope exceeds the noise.
void updateByBfgs(Eigen::MatrixXd& hessian, const Eigen::VectorXd& step,
                  const Eigen::VectorXd& change, double noise)
{
    const Eigen::VectorXd expected = hessian * step;
    const Eigen::VectorXd residual = change - expected;
    const double curvature = step.dot(expected);
    if (!(curvature > 0) || !(step.dot(change) > 3 * noise * step.norm()))
        return;
    double weight = std::min(1.0, 0.8 * curvature / std::max(-step.dot(residual), 1e-300));
    const double noiseSquare = 2 * static_cast<double>(step.size()) * noise * noise;
    weight *= std::clamp(
        1 - noiseSquare / std::max(weight * weight * residual.squaredNorm(), 1e-300), 0.0, 1.0);
    const Eigen::VectorXd dampedChange = expected + weight * residual;
    hessian += dampedChange * dampedChange.transpose() / step.dot(dampedChange) -
               expected * expected.transpose() / curvature;
}

} // namespace

Vector coordinatesIn(const Matrix& rows, VectorView v)
{
    Matrix equations = rows;
    Vector sums(v.begin(), v.end());
    for (Eigen::Index i = 0; i < std::ssize(v); ++i) { // So that pivots do not depend on units.
        sums[i] /= columnsOf(equations).row(i).stableNorm();
        columnsOf(equations).row(i).stableNormalize();
    }
    viewOf(sums) = columnsOf(equations).partialPivLu().solve(viewOf(sums)).eval();
    return sums;
}

ProbeBasis::ProbeBasis(VectorView widths, Vector limits)
    : probes_(widths.size(), widths.size()), rotation_(probes_), factor_(probes_),
      limits_(std::move(limits)), step_(widths.size()), slopes_(widths.size())
{
    for (std::size_t i = 0; i < widths.size(); ++i) {
        probes_(i, i) = widths[i];
        rotation_(i, i) = 1;
    }
}

void ProbeBasis::rotate(VectorView normals, const std::vector<std::size_t>& held)
{
    std::ranges::copy(normals, rotation_.values.begin());
    auto rotation = columnsOf(rotation_);
    for (std::size_t k = 0; k < held.size(); ++k)
        for (std::size_t j = 0; j < probes_.rows; ++j)
            rotation_(k, j) = probes_(j, held[k]);
    for (Eigen::Index k = 0; k < rotation.cols(); ++k) { // Gram–Schmidt.
        for (Eigen::Index j = 0; j < k; ++j)
            rotation.col(k) -= rotation.col(j).dot(rotation.col(k)) * rotation.col(j);
        rotation.col(k).normalize();
    }
    columnsOf(probes_) *= rotation;
    for (std::size_t k = held.size(); k < probes_.rows; ++k)
        for (const std::size_t i : held)
            probes_(k, i) = 0; // Removes the rounding error.
    for (Vector* v : {&step_, &slopes_})
        viewOf(*v) = rotation.transpose() * viewOf(*v);
}

void ProbeBasis::stretch(std::size_t k, double factor)
{
    for (double& entry : probes_.row(k))
        entry *= factor;
    step_[k] /= factor;
    slopes_[k] *= factor;
}

NewtonStep ProbeBasis::learn(const CycleReadings& readings, double trust, bool useLastStep)
{
    const auto slopes = viewOf(readings.slopes);
    // In a first cycle the bendings are all that is known, so they are not shrunk. They are raised
    // to exceed the noise, and to keep the step within three probe widths on each axis.
    const bool isFirst = viewOf(slopes_).isZero(0) && columnsOf(rotation_).isIdentity(0);
    const Eigen::VectorXd curvatures = isFirst ? viewOf(readings.bendings)
                                                     .cwiseAbs()
                                                     .cwiseMax(slopes.cwiseAbs() / 3)
                                                     .cwiseMax(std::max(2 * readings.noise, 1e-12))
                                                     .eval()
                                               : shrunkCurvatures(readings, trust);
    Eigen::MatrixXd hessian = curvatures.asDiagonal();
    if (useLastStep)
        updateByBfgs(hessian, viewOf(step_), slopes - viewOf(slopes_), readings.noise);
    Eigen::LLT<Eigen::MatrixXd> cholesky(hessian);
    if (cholesky.info() != Eigen::Success || !cholesky.matrixLLT().allFinite())
        cholesky.compute(Eigen::MatrixXd(curvatures.asDiagonal()));
    columnsOf(factor_) = cholesky.matrixL();

    viewOf(step_) = -cholesky.solve(slopes);
    const double predictedFall = -dot(readings.slopes, step_) / 2;
    NewtonStep newton{Vector(step_.size()), predictedFall, std::sqrt(2 * predictedFall),
                      dot(slopes_, step_) > 0};
    viewOf(newton.step) = columnsOf(probes_) * viewOf(step_);
    slopes_ = readings.slopes;
    return newton;
}

Matrix ProbeBasis::modelAxes() const
{
    // With H = LLᵀ, these are the columns of B·L⁻ᵀ.
    Matrix axes = probes_;
    Matrix factor = factor_;
    columnsOf(factor).triangularView<Eigen::Lower>().transpose().solveInPlace<Eigen::OnTheRight>(
        columnsOf(axes));
    return axes;
}

void ProbeBasis::rescale(double share, double growth)
{
    const double root = std::sqrt(growth);
    const auto factor = columnsOf(factor_);
    probes_ = modelAxes();
    columnsOf(probes_) *= root;
    viewOf(step_) = factor.transpose() * viewOf(step_) * (share / root);
    viewOf(slopes_) = factor.triangularView<Eigen::Lower>().solve(viewOf(slopes_)) / root;
    keepWithinLimits();
}

/// Shortens the probes along any direction in which they exceed a limit. Where the loss is flat,
/// they would otherwise grow without end.
void ProbeBasis::keepWithinLimits()
{
    auto probes = columnsOf(probes_);
    for (Eigen::Index i = 0; i < probes.rows(); ++i) {
        const double excess = probes.row(i).norm() / limits_[i];
        if (!(excess > 1))
            continue;
        const Eigen::VectorXd along = probes.row(i).normalized();
        const Eigen::VectorXd longest = probes * along;
        probes -= (1 - 1 / excess) * longest * along.transpose();
        viewOf(step_) += (excess - 1) * along.dot(viewOf(step_)) * along;
        viewOf(slopes_) -= (1 - 1 / excess) * along.dot(viewOf(slopes_)) * along;
    }
}

} // namespace perturblab
