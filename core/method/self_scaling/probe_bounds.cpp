#include "core/method/self_scaling/probe_bounds.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <utility>

namespace perturblab {
namespace {

/// The λ for which target + Wλ is the nearest point of the box in the metric W⁻¹, by the principal
/// pivoting of Júdice and Pires (1994): all wrong guesses change at once, and if that does not
/// settle, one at a time.
Eigen::VectorXd multipliersOf(const Eigen::MatrixXd& w, const Vector& target, const Vector& lower,
                              const Vector& upper)
{
    std::vector<int> sides(target.size()); // 1 at the lower bound, −1 at the upper.
    Eigen::VectorXd lambda = Eigen::VectorXd::Zero(w.rows());
    for (Eigen::Index round = 0; round < 10 + 3 * w.rows(); ++round) {
        const Eigen::VectorXd shift = w * lambda;
        bool changed = false;
        for (Eigen::Index i = 0; i < w.rows() && !(changed && round >= 10); ++i) {
            const double x = target[i] + shift[i];
            const int crossed = x < lower[i] ? 1 : (x > upper[i] ? -1 : 0);
            const int side = sides[i] == 0 ? crossed : (sides[i] * lambda[i] < 0 ? 0 : sides[i]);
            changed = std::exchange(sides[i], side) != side || changed;
        }
        if (!changed)
            break;
        Eigen::MatrixXd system = w; // The rows of free coordinates say that their λ is 0.
        for (Eigen::Index i = 0; i < w.rows(); ++i) {
            lambda[i] = sides[i] == 0 ? 0 : (sides[i] > 0 ? lower[i] : upper[i]) - target[i];
            if (sides[i] == 0) {
                system.row(i).setZero();
                system.col(i).setZero();
                system(i, i) = 1;
            }
        }
        lambda = system.llt().solve(lambda).eval();
    }
    return lambda;
}

double longestAlong(std::size_t i, const ProbeBasis& basis, std::size_t first, std::size_t end)
{
    double longest = 0;
    for (std::size_t k = first; k < end; ++k)
        longest = std::max(longest, std::abs(basis.probe(k)[i]));
    return longest;
}

} // namespace

ProbeBounds::ProbeBounds(const Domain& domain)
    : bounded_(domain.bounded), lower_(domain.lower), upper_(domain.upper),
      multipliers_(domain.dimension)
{
    for (std::size_t i = 0; i < domain.dimension; ++i) {
        if (lower_[i] == upper_[i]) {
            lower_[i] = -infinity;
            upper_[i] = infinity;
        }
    }
}

Vector ProbeBounds::centreFor(Vector x, const ProbeBasis& basis, std::size_t first)
{
    const std::size_t end = first < held_.size() ? held_.size() : x.size();
    for (std::size_t i = 0; i < x.size(); ++i) {
        const double margin =
            std::min(longestAlong(i, basis, first, end), upper_[i] - lower_[i]) / 2;
        x[i] = std::min(std::max(x[i], lower_[i] + margin), upper_[i] - margin);
    }
    if (first < held_.size())
        heldCentre_ = x;
    return x;
}

double ProbeBounds::shareThatFits(VectorView centre, VectorView r) const
{
    double fit = 1;
    // The room is 0 only if the probe is so short that rounding left the centre on the bound.
    for (std::size_t i = 0; i < r.size(); ++i)
        if (const double room = std::min(centre[i] - lower_[i], upper_[i] - centre[i]); room > 0)
            fit = std::min(fit, room / std::abs(r[i]));
    return fit;
}

void ProbeBounds::referToCentre(CycleReadings& readings, ProbeBasis& basis, const Vector& centre)
{
    const Vector offset =
        held_.empty() ? Vector() : basis.inProbes(plusScaled(heldCentre_, -1, centre));
    for (std::size_t k = 0; k < held_.size(); ++k) {
        readings.slopes[k] -= offset[k] * readings.bendings[k];
        // Against a bound the loss need not bend at all, and the probe would grow without end.
        readings.bendings[k] = std::max(readings.bendings[k], std::abs(readings.slopes[k]) / 3);
    }
    if (bounded_ && !lastCentre_.empty())
        basis.noteMove(plusScaled(centre, -1, lastCentre_));
    lastCentre_ = centre;
}

void ProbeBounds::confineStep(NewtonStep& newton, const ProbeBasis& basis, VectorView centre,
                              VectorView x)
{
    const Vector target = plusScaled(centre, 1, newton.step);
    std::ranges::fill(multipliers_, 0);
    bool crosses = false;
    for (std::size_t i = 0; i < x.size(); ++i)
        crosses = crosses || target[i] < lower_[i] || target[i] > upper_[i];
    if (!crosses && std::ranges::equal(centre, x))
        return;

    // In the coordinates v of these axes, the model is ½‖v − v(target)‖².
    const auto p = std::ssize(x);
    const Matrix axes = basis.modelAxes();
    const Eigen::Map<const Eigen::MatrixXd> columns(axes.values.data(), p, p);
    const Eigen::VectorXd lambda =
        multipliersOf(columns * columns.transpose(), target, lower_, upper_);
    const Eigen::VectorXd correction = columns.transpose() * lambda;
    const Eigen::VectorXd shift = columns * correction;
    const Vector toTarget = coordinatesIn(axes, plusScaled(target, -1, x));
    const Eigen::Map<const Eigen::VectorXd> fullStep(toTarget.data(), p);
    multipliers_.assign(lambda.begin(), lambda.end());
    for (Eigen::Index i = 0; i < p; ++i)
        newton.step[i] = std::clamp(target[i] + shift[i], lower_[i], upper_[i]) - x[i];
    newton.predictedFall = std::max(fullStep.squaredNorm() - correction.squaredNorm(), 0.0) / 2;
    newton.length = (fullStep + correction).norm();
}

const std::vector<std::size_t>& ProbeBounds::chooseHeld(VectorView x, const ProbeBasis& basis)
{
    held_.clear();
    for (std::size_t i = 0; i < x.size(); ++i)
        if (multipliers_[i] != 0 && (multipliers_[i] > 0 ? x[i] - lower_[i] : upper_[i] - x[i]) <
                                        longestAlong(i, basis, 0, x.size()))
            held_.push_back(i);
    return held_;
}

} // namespace perturblab
