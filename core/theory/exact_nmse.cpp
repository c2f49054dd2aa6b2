#include "core/theory/exact_nmse.h"

#include "core/base/eigen.h"
#include "core/base/parallel.h"
#include "core/engine/simulation.h"
#include "core/method/options.h"

namespace perturblab {
namespace {

/// The Hessian, if the loss equals L* + ½eᵀHe at points near and far from x*.
std::optional<Matrix> quadraticForm(const Landscape& landscape)
{
    const Vector& optimum = landscape.minimisers[0];
    const double length = std::sqrt(landscape.divisor);
    Matrix hessian = landscape.loss->hessianAt(optimum, length);
    double reach = 0.1 * length;
    for (const Vector& z : fixedNormalVectors(6, landscape.dimension)) {
        const Vector error = scaled(reach, z);
        const double model = 0.5 * asEigen(error).dot(asEigen(hessian) * asEigen(error));
        const double rise = landscape.loss->at(along(optimum, 1, error)) - landscape.minimum;
        if (!(std::abs(rise - model) <= 1e-7 * model))
            return std::nullopt;
        reach *= 3;
    }
    return hessian;
}

std::string whyNoExactCurve(const Recipe& recipe)
{
    const Landscape& landscape = *recipe.landscape;
    if (!recipe.algorithm->takesSequence() || recipe.hasOneMeasurement())
        return "it is known for SPSA and RDKW with two measurements";
    if (hasOptions(recipe.method))
        return "it does not cover the options";
    if (recipe.pairing->isRandom() &&
        (!recipe.pairing->probes->hasOnlySigns() || recipe.method.mirror))
        return "it is known for plain Bernoulli directions and for cycles";
    if (landscape.sigma > 0 && (landscape.noiseNature != NoiseNature::Independent ||
                                !std::isfinite(landscape.noise->variance(0))))
        return "it needs independent noise with a variance";
    if (landscape.dimension > mostTheoryDimensions)
        return "it is left out above 100 dimensions";
    return "";
}

/// m = E(x − x*) and S = E(x − x*)(x − x*)ᵀ.
class ErrorMoments {
public:
    ErrorMoments(const Recipe& recipe, const Matrix& hessian)
        : recipe_(recipe), landscape_(*recipe.landscape), directions_(*recipe.pairing, {}),
          hessian_(asEigen(hessian)), optimum_(asEigen(landscape_.minimisers[0])),
          m_(asEigen(landscape_.start) - optimum_), s_(m_ * m_.transpose())
    {
    }

    double nmse() const { return s_.allFinite() ? s_.trace() / landscape_.divisor : infinity; }

    void step(double n)
    {
        const double a = recipe_.schedule.stepAt(n);
        const double c = recipe_.schedule.probeAt(n);
        directions_.next();
        const Vector r = directions_.probe().point(0);
        const double squaredNorm =
            s_.trace() + (2 * m_ + optimum_).dot(optimum_) + c * c * dot(r, r);
        const double sigma = landscape_.sigma;
        const double v =
            sigma == 0 ? 0 : sigma * sigma * landscape_.noise->variance(squaredNorm) / (2 * c * c);
        if (recipe_.pairing->isRandom())
            bernoulliStep(a, v);
        else
            cycleStep(a, v, asEigen(r), asEigen(directions_.move().point(0)));
    }

    /// Whether a bound lies within three standard deviations of the mean.
    bool nearsBound() const
    {
        for (Eigen::Index i = 0; landscape_.bounded && i < m_.size(); ++i) {
            const double reach = 3 * std::sqrt(std::max(0.0, s_(i, i) - m_[i] * m_[i]));
            const double mean = optimum_[i] + m_[i];
            if (mean - reach < landscape_.lower[i] || mean + reach > landscape_.upper[i])
                return true;
        }
        return false;
    }

private:
    /// M = HSH;  m ← m − aHm;  S ← S − a(HS + SH) + a²[(tr M + v) I + 2M − 2 diag M]
    void bernoulliStep(double a, double v)
    {
        hs_.noalias() = hessian_ * s_;
        hsh_.noalias() = hs_ * hessian_;
        const double diagonal = hsh_.trace() + v;
        hsh_.diagonal().setZero();
        s_ += a * a * (hsh_ + hsh_.transpose()) - a * (hs_ + hs_.transpose());
        s_.diagonal().array() += a * a * diagonal;
        m_ -= a * (hessian_ * m_).eval();
    }

    /// T = I − a d hᵀ with h = Hr;  m ← Tm;  S ← T S Tᵀ + a²v d dᵀ
    void cycleStep(double a, double v, const Eigen::VectorXd& r, const Eigen::VectorXd& d)
    {
        // The covariance is carried apart from m mᵀ, whose rounding would swamp a tiny NMSE.
        const Eigen::VectorXd h = hessian_ * r;
        const Eigen::VectorXd w = covariance_ * h;
        covariance_ += a * a * (h.dot(w) + v) * d * d.transpose() -
                       a * (d * w.transpose() + w * d.transpose());
        m_ -= a * h.dot(m_) * d;
        s_ = covariance_ + m_ * m_.transpose();
    }

    const Recipe& recipe_;
    const Landscape& landscape_;
    Directions directions_;
    Eigen::MatrixXd hessian_;
    Eigen::VectorXd optimum_;
    Eigen::VectorXd m_;
    Eigen::MatrixXd s_;
    Eigen::MatrixXd covariance_ = Eigen::MatrixXd::Zero(m_.size(), m_.size());
    Eigen::MatrixXd hs_;
    Eigen::MatrixXd hsh_;
};

} // namespace

bool hasOptions(const Method& method)
{
    return std::any_of(
        methodKeys().begin() + basicMethodKeys, methodKeys().end(),
        [&](const MethodKey& key) { return key.about.key != "mirror" && key.isSet(method); });
}

ExactCurve exactNmse(const Recipe& recipe, const std::stop_token& stop)
{
    if (std::string reason = whyNoExactCurve(recipe); !reason.empty())
        return {.whyNot = std::move(reason)};
    const std::optional<Matrix> hessian =
        recipe.landscape->minimisers.size() == 1 ? quadraticForm(*recipe.landscape) : std::nullopt;
    if (!hessian)
        return {.whyNot = "it needs a quadratic loss with its minimum inside the bounds"};

    ErrorMoments moments(recipe, *hessian);
    ExactCurve curve;
    std::int64_t n = 0;
    for (const std::int64_t checkpoint : checkpointsFor(recipe.iterations)) {
        for (; n < checkpoint; ++n) {
            throwIfStopped(stop);
            moments.step(static_cast<double>(n));
            if (moments.nearsBound())
                return {.whyNot = "runs reach the bounds"};
        }
        curve.nmse.push_back(moments.nmse());
    }
    return curve;
}

} // namespace perturblab
