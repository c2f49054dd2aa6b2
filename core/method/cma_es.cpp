#include "core/method/algorithm.h"

#include "core/method/single_run.h"

#include <Eigen/Cholesky>

namespace perturblab {
namespace {

std::int64_t populationFor(std::int64_t p)
{
    return 4 + static_cast<std::int64_t>(3 * std::log(static_cast<double>(p)));
}

/// The strategy parameters, from Table 1 of Hansen's tutorial.
struct Strategy {
    explicit Strategy(std::int64_t dimension)
        : p(static_cast<double>(dimension)), weights(populationFor(dimension)),
          parents(weights.size() / 2)
    {
        for (Eigen::Index i = 0; i < weights.size(); ++i)
            weights[i] =
                std::log(static_cast<double>(weights.size() + 1) / 2 / static_cast<double>(i + 1));
        auto good = weights.head(parents);
        auto bad = weights.tail(weights.size() - parents);
        effectiveParents = good.sum() * good.sum() / good.squaredNorm();
        stepPathRate = (effectiveParents + 2) / (p + effectiveParents + 5);
        damping =
            1 + 2 * std::max(0.0, std::sqrt((effectiveParents - 1) / (p + 1)) - 1) + stepPathRate;
        shapePathRate = (4 + effectiveParents / p) / (p + 4 + 2 * effectiveParents / p);
        rankOneRate = 2 / ((p + 1.3) * (p + 1.3) + effectiveParents);
        rankMuRate =
            std::min(1 - rankOneRate, 2 * (0.25 + effectiveParents + 1 / effectiveParents - 2) /
                                          ((p + 2) * (p + 2) + effectiveParents));
        const double effectiveBad = bad.sum() * bad.sum() / bad.squaredNorm();
        good /= good.sum();
        bad *=
            std::min({1 + rankOneRate / rankMuRate, 1 + 2 * effectiveBad / (effectiveParents + 2),
                      (1 - rankOneRate - rankMuRate) / (p * rankMuRate)}) /
            -bad.sum();
    }

    /// E‖z‖ for a standard normal vector.
    double expectedLength() const { return std::sqrt(p) * (1 - 1 / (4 * p) + 1 / (21 * p * p)); }

    double p;
    Eigen::VectorXd weights; ///< Best first.
    Eigen::Index parents;    ///< μ
    double effectiveParents; ///< μ_eff
    double stepPathRate;     ///< c_σ
    double damping;          ///< d_σ
    double shapePathRate;    ///< c_c
    double rankOneRate;      ///< c₁
    double rankMuRate;       ///< c_μ
};

/// Samples are mean + σAz, where AAᵀ = C. Only the lower triangles of A and C are updated.
class CmaEs final : public SingleRun {
public:
    CmaEs(const MethodConfig& config, const Vector& start, const Cohort& one)
        : domain_(config.domain.get()), strategy_(std::ssize(start)), normals_(one),
          sigma_(domain_->firstReach(start)),
          mean_(Eigen::Map<const Eigen::VectorXd>(start.data(), std::ssize(start))),
          stepPath_(Eigen::VectorXd::Zero(mean_.size())), shapePath_(stepPath_),
          covariance_(Eigen::MatrixXd::Identity(mean_.size(), mean_.size())), factor_(covariance_),
          z_(mean_.size(), config.cost), points_(config.cost), recommendation_(start)
    {
        keepIntegersVaried();
        factor_ = covariance_.cwiseSqrt();
    }

    const Table& propose() override
    {
        normals_.fill({z_.data(), static_cast<std::size_t>(z_.size())});
        y_.noalias() = factor_ * z_;
        for (Eigen::Index j = 0; j < z_.cols(); ++j)
            place(mean_ + sigma_ * y_.col(j), points_[j]);
        return points_;
    }

    void absorb(VectorView values, StepTrace* trace) override
    {
        if (trace != nullptr)
            describeStep(*trace);
        if (std::ranges::min(values) == infinity) { // Nothing to rank: look nearer the mean.
            sigma_ /= 2;
            return;
        }
        std::vector<Eigen::Index> order(values.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, {}, [values](Eigen::Index j) { return values[j]; });
        Eigen::VectorXd weights(z_.cols());
        for (Eigen::Index rank = 0; rank < weights.size(); ++rank)
            weights[order[rank]] = strategy_.weights[rank];

        const Eigen::VectorXd good = weights.cwiseMax(0);
        const Eigen::VectorXd move = y_ * good;
        mean_ += sigma_ * move;
        place(mean_, recommendation_);
        adaptShape(move, weights, adaptStep(z_ * good));
    }

    const Vector& recommendation() const override { return recommendation_; }

    Ellipse ellipse() const override
    {
        Ellipse drawn{recommendation_};
        for (const auto& column : factor_.colwise())
            drawn.axes.push_back(scaled(2 * sigma_, Vector(column.begin(), column.end())));
        return drawn;
    }

private:
    void place(const Eigen::VectorXd& x, Vector& point) const
    {
        domain_->fold({x.data(), static_cast<std::size_t>(x.size())}, point);
    }

    void updatePath(Eigen::VectorXd& path, double rate, const Eigen::VectorXd& move) const
    {
        path = (1 - rate) * path + std::sqrt(rate * (2 - rate) * strategy_.effectiveParents) * move;
    }

    /// σ grows if successive moves line up more than by chance. Returns true while it grows fast.
    bool adaptStep(const Eigen::VectorXd& whitenedMove)
    {
        const double rate = strategy_.stepPathRate;
        updatePath(stepPath_, rate, whitenedMove);
        const double length = stepPath_.norm() / strategy_.expectedLength();
        sigma_ *= std::exp(std::min(1.0, rate / strategy_.damping * (length - 1)));
        return length / std::sqrt(1 - std::pow(1 - rate, 2 * ++generations_)) >=
               1.4 + 2 / (strategy_.p + 1);
    }

    void adaptShape(const Eigen::VectorXd& move, Eigen::VectorXd weights, bool sigmaGrowsFast)
    {
        const double rate = strategy_.shapePathRate;
        updatePath(shapePath_, rate, (sigmaGrowsFast ? 0 : 1) * move);
        covariance_ *= 1 - strategy_.rankOneRate * (sigmaGrowsFast ? 1 - rate * (2 - rate) : 1) -
                       strategy_.rankMuRate * weights.sum();
        for (Eigen::Index j = 0; j < weights.size(); ++j)
            if (weights[j] < 0) // So that a long bad sample cannot make C indefinite.
                weights[j] *= strategy_.p / z_.col(j).squaredNorm();
        for (Eigen::Index i = 0; i < covariance_.cols(); ++i) {
            const Eigen::Index below = covariance_.rows() - i;
            auto column = covariance_.col(i).tail(below);
            column += strategy_.rankOneRate * shapePath_[i] * shapePath_.tail(below);
            for (Eigen::Index j = 0; j < weights.size(); ++j)
                column += strategy_.rankMuRate * weights[j] * y_(i, j) * y_.col(j).tail(below);
        }
        keepIntegersVaried();
        // Once C is singular to rounding, the last good factor serves.
        if (const Eigen::LLT<Eigen::MatrixXd> cholesky(covariance_);
            cholesky.info() == Eigen::Success)
            factor_ = cholesky.matrixL();
        else
            covariance_.noalias() = factor_ * factor_.transpose();
    }

    /// With a standard deviation of half a step, a third or more of the samples try another value.
    void keepIntegersVaried()
    {
        for (Eigen::Index i = 0; i < std::ssize(domain_->step); ++i)
            covariance_(i, i) =
                std::max(covariance_(i, i), std::pow(domain_->step[i] / 2 / sigma_, 2));
    }

    void describeStep(StepTrace& trace) const
    {
        trace.placement =
            concat("Draw ", z_.cols(),
                   " points around the mean. The ellipse is at two standard deviations.");
        trace.action = concat("Move the mean toward the best ", strategy_.parents,
                              ", and stretch the ellipse along them.");
    }

    const Domain* domain_;
    Strategy strategy_;
    Normals normals_;
    double sigma_;
    double generations_ = 0;
    Eigen::VectorXd mean_;
    Eigen::VectorXd stepPath_;
    Eigen::VectorXd shapePath_;
    Eigen::MatrixXd covariance_;
    Eigen::MatrixXd factor_;
    Eigen::MatrixXd z_; ///< One sample to a column.
    Eigen::MatrixXd y_; ///< Az
    Table points_;
    Vector recommendation_;
};

} // namespace

/// The evolution strategy of Hansen and Ostermeier (2001), with the weights, negative ones
/// included, and the constants of Hansen's tutorial (2016). A Cholesky factor takes the place of
/// C's symmetric root, as in Krause, Arbonès and Igel (2016). It recommends its mean.
AlgorithmKind cmaEs()
{
    return {.entry = {"cma-es", "CMA-ES",
                      "Draws 4 + ⌊3 ln p⌋ points from an ellipse, and fits it to the best of them. "
                      "No gains to tune"},
            .family = Family::OwnSteps,
            .draws = true,
            .averagesNoise = false,
            .mostDimensions = 500,
            .measurements = [](std::int64_t p, const Method&) { return populationFor(p); },
            .vectorsKept =
                [](const MethodConfig& config) {
                    return 2 * static_cast<double>(config.domain->dimension) +
                           4 * static_cast<double>(config.cost) + 8;
                },
            .algebra = [](double p) { return 40 * p * p + p * p * p / 6; },
            .make = eachReplicationAs<CmaEs>};
}

} // namespace perturblab
