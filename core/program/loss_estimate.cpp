#include "core/program/loss_estimate.h"

#include <Eigen/QR>
#include <algorithm>
#include <map>

namespace perturblab {
namespace {

/// These two limit the time that the fit takes. A full quadratic in 20 variables has 230 terms.
constexpr std::size_t mostPoints = 2000;
constexpr Eigen::Index termLimit = 230;

/// The columns of the regression, from the points' offsets. The quadratic part is the richest of
/// these that leaves two points for each term: all products, the squares, or their sum.
Eigen::MatrixXd quadraticTerms(const Eigen::MatrixXd& offsets)
{
    const Eigen::Index p = offsets.cols();
    const Eigen::Index mostTerms = std::min(offsets.rows() / 2 - 1, termLimit);
    const Eigen::Index slopes = p < mostTerms ? p : 0;
    const Eigen::Index products =
        p * (p + 3) / 2 <= mostTerms ? p * (p + 1) / 2 : (2 * p <= mostTerms ? p : 1);
    Eigen::MatrixXd terms = Eigen::MatrixXd::Zero(offsets.rows(), slopes + products);
    terms.leftCols(slopes) = offsets.leftCols(slopes);
    Eigen::Index column = slopes;
    if (products == 1)
        terms.col(column) = offsets.rowwise().squaredNorm();
    for (Eigen::Index i = 0; i < p && products > 1; ++i)
        for (Eigen::Index j = products > p ? 0 : i; j <= i; ++j)
            terms.col(column++) = offsets.col(i).cwiseProduct(offsets.col(j));
    return terms;
}

/// The intercept of the least-squares fit, by the Frisch–Waugh–Lovell theorem. Its standard error
/// is White's, which allows unequal noise, clustered by seed. The value is NaN if the terms can
/// mimic a constant, since the intercept is then not determined.
LossEstimate interceptOf(const Eigen::MatrixXd& terms, const Eigen::VectorXd& y,
                         const std::vector<std::int64_t>& seeds)
{
    const Eigen::ColPivHouseholderQR<Eigen::MatrixXd> qr(terms);
    const auto residualOf = [&qr](Eigen::VectorXd v) {
        v.applyOnTheLeft(qr.householderQ().transpose());
        v.head(qr.rank()).setZero();
        v.applyOnTheLeft(qr.householderQ());
        return v;
    };
    const auto count = static_cast<double>(y.size());
    const Eigen::VectorXd ones = residualOf(Eigen::VectorXd::Ones(y.size()));
    if (!(ones.squaredNorm() > 1e-5 * count))
        return {};
    const Eigen::VectorXd weights = ones / ones.squaredNorm();
    const double value = y.mean() + weights.dot((y.array() - y.mean()).matrix());
    const double degreesOfFreedom = count - static_cast<double>(qr.rank()) - 1;
    if (degreesOfFreedom < 2)
        return {value};
    const Eigen::VectorXd residuals = residualOf((y.array() - value).matrix());
    std::map<std::int64_t, double> sumsBySeed;
    for (Eigen::Index k = 0; k < y.size(); ++k)
        sumsBySeed[seeds[k]] += weights[k] * residuals[k];
    double clusteredNorm = 0;
    for (const auto& [seed, sum] : sumsBySeed)
        clusteredNorm = std::hypot(clusteredNorm, sum);
    // If a few points carry most of the weight, their residuals understate the clustered error. So
    // the ordinary standard error is a lower limit.
    const double error =
        std::max(clusteredNorm * std::sqrt(count), weights.norm() * residuals.stableNorm()) /
        std::sqrt(degreesOfFreedom);
    const double halfWidth =
        studentQuantile(
            0.975, std::clamp(static_cast<double>(sumsBySeed.size()) - 1, 1.0, degreesOfFreedom)) *
        error;
    return {value, {value - halfWidth, value + halfWidth}};
}

} // namespace

LossEstimate estimateLoss(const Matrix& points, VectorView values,
                          std::span<const std::int64_t> seeds, VectorView x)
{
    std::vector<std::size_t> rows;
    const std::size_t wanted = std::clamp<std::size_t>(values.size() / 2, 8, mostPoints);
    for (std::size_t k = values.size(); k-- > 0 && rows.size() < wanted;)
        if (!std::isnan(values[k]))
            rows.push_back(k);
    if (rows.empty() || !std::isfinite(norm(x)))
        return {};
    Eigen::MatrixXd offsets(rows.size(), x.size());
    Eigen::VectorXd y(rows.size());
    std::vector<std::int64_t> groups;
    for (Eigen::Index k = 0; k < y.size(); ++k) {
        y[k] = values[rows[k]];
        groups.push_back(seeds[rows[k]]);
        for (Eigen::Index i = 0; i < offsets.cols(); ++i)
            offsets(k, i) = points(rows[k], i) - x[i];
    }
    for (Eigen::Index i = 0; i < offsets.cols(); ++i)
        offsets.col(i).stableNormalize();

    if (const LossEstimate curved = interceptOf(quadraticTerms(offsets), y, groups);
        !std::isnan(curved.value))
        return curved;
    LossEstimate flat = interceptOf(Eigen::MatrixXd::Zero(y.size(), 1), y, groups);
    flat.isAtProbes = true;
    return flat;
}

} // namespace perturblab
