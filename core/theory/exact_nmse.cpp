#include "core/theory/exact_nmse.h"

#include "core/base/parallel.h"
#include "core/engine/simulation.h"
#include "core/method/options.h"

#include <Eigen/Core>

namespace perturblab {
namespace {

using Square = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using Column = Eigen::VectorXd;

Column columnOf(VectorView v)
{
    return Eigen::Map<const Column>(v.data(), std::ssize(v));
}

/// A symmetric matrix as a constant plus a few entries. The built-in quadratics have this form, and
/// it brings a step of the recursion from p³ operations down to p².
class Hessian {
public:
    explicit Hessian(const Matrix& full) : constant_(full.rows > 2 ? full(0, full.rows - 1) : 0)
    {
        for (std::size_t i = 0; i < full.rows; ++i)
            for (std::size_t j = 0; j < full.rows; ++j)
                if (!(std::abs(full(i, j) - constant_) <=
                      1e-12 * std::sqrt(full(i, i) * full(j, j))))
                    entries_.push_back({static_cast<Eigen::Index>(i), static_cast<Eigen::Index>(j),
                                        full(i, j) - constant_});
    }

    /// product ← H·m, for a Square or a Column.
    template <typename Dense>
    void multiply(const Dense& m, Dense& product) const
    {
        product = (constant_ * m.colwise().sum()).eval().replicate(m.rows(), 1);
        for (const Element& entry : entries_)
            product.row(entry.row) += entry.value * m.row(entry.column);
    }

    Column times(const Column& v) const
    {
        Column product;
        multiply(v, product);
        return product;
    }

private:
    struct Element {
        Eigen::Index row;
        Eigen::Index column;
        double value;
    };

    double constant_;
    std::vector<Element> entries_;
};

/// A quadratic is stationary at x* if it rises equally on both sides of it along every axis.
bool isStationaryAtOptimum(const Landscape& landscape, double reach)
{
    const auto riseAt = [&](std::size_t axis, double step) {
        Vector x = landscape.minimisers[0];
        x[axis] += step;
        return landscape.loss->at(x) - landscape.minimum;
    };
    for (std::size_t i = 0; i < landscape.dimension; ++i) {
        const double above = riseAt(i, reach);
        const double below = riseAt(i, -reach);
        if (!(std::abs(above - below) <= 1e-7 * (above + below)))
            return false;
    }
    return true;
}

/// The Hessian of a quadratic loss, if x* is its stationary point. Rounding can spoil the Hessian,
/// so L* + ½eᵀHe is checked against the loss near x* and far from it.
std::optional<Hessian> quadraticForm(const Landscape& landscape)
{
    const Vector& optimum = landscape.minimisers[0];
    const double length = std::sqrt(landscape.divisor);
    if (!isStationaryAtOptimum(landscape, length))
        return std::nullopt;
    Hessian hessian(landscape.loss->hessianAt(optimum, length));
    double reach = 0.1 * length;
    for (const Vector& z : fixedNormalVectors(6, landscape.dimension)) {
        const Vector error = scaled(reach, z);
        const double model = 0.5 * columnOf(error).dot(hessian.times(columnOf(error)));
        const double rise = landscape.loss->at(plusScaled(optimum, 1, error)) - landscape.minimum;
        if (!(std::abs(rise - model) <= 1e-7 * model))
            return std::nullopt;
        reach *= 3;
    }
    return hessian;
}

std::string whyNoExactCurve(const MethodConfig& config, const Landscape& landscape)
{
    if (!config.algorithm->takesSequence() || config.hasOneMeasurement())
        return "it is known for SPSA and RDKW with two measurements";
    if (hasOptions(config.method))
        return "it does not cover the options";
    if (config.scheme->isRandom() &&
        (!config.scheme->probes->hasOnlySigns() || config.method.mirror))
        return "it is known for plain Bernoulli directions and for cycles";
    if (config.measuresGains)
        return "each run measures gains of its own";
    if (!landscape.scatter.empty())
        return "it needs one start, and these are scattered";
    if (const std::string reason = landscape.whyNoNoiseTheory(); !reason.empty())
        return "it " + reason;
    if (landscape.dimension > mostTheoryDimensions)
        return "it is left out above 100 dimensions";
    if (!landscape.loss->isQuadratic())
        return "it needs a loss that is known to be quadratic";
    return "";
}

/// The mean m and the covariance C of x − x*. Its second moment is S = C + m mᵀ, but the rounding
/// of m mᵀ would swamp a tiny NMSE if S were carried instead.
class ErrorMoments {
public:
    ErrorMoments(const MethodConfig& config, const Landscape& landscape, Hessian hessian)
        : config_(config), landscape_(landscape), optimum_(columnOf(landscape.minimisers[0])),
          directions_(*config.scheme, {}), hessian_(std::move(hessian)),
          m_(columnOf(landscape.start) - optimum_), covariance_(Square::Zero(m_.size(), m_.size()))
    {
    }

    double nmse() const
    {
        const double square = covariance_.trace() + m_.squaredNorm();
        return std::isfinite(square) ? square / landscape_.divisor : infinity;
    }

    void step(double n)
    {
        const double a = config_.schedule.stepAt(n);
        const double c = config_.schedule.probeAt(n);
        directions_.next();
        const Column r = columnOf(directions_.probe().point(0));
        const double squaredNorm =
            covariance_.trace() + (optimum_ + m_).squaredNorm() + c * c * r.squaredNorm();
        const double sigma = landscape_.sigma;
        const double v =
            sigma == 0 ? 0 : sigma * sigma * landscape_.noise->variance(squaredNorm) / (2 * c * c);
        if (config_.scheme->isRandom())
            bernoulliStep(a, v);
        else
            cycleStep(a, v, hessian_.times(r), columnOf(directions_.move().point(0)));
    }

    /// Whether a bound lies within three standard deviations of the mean.
    bool nearsBound() const
    {
        for (Eigen::Index i = 0; landscape_.bounded && i < m_.size(); ++i) {
            const double reach = 3 * std::sqrt(std::max(0.0, covariance_(i, i)));
            const double mean = optimum_[i] + m_[i];
            if (mean - reach < landscape_.lower[i] || mean + reach > landscape_.upper[i])
                return true;
        }
        return false;
    }

private:
    /// With g = Hm and M = HCH + g gᵀ:  m ← m − ag;
    /// C ← C − a(HC + CH) + a²[(tr M + v) I + 2M − 2 diag M − g gᵀ]
    void bernoulliStep(double a, double v)
    {
        const Column g = hessian_.times(m_);
        hessian_.multiply(covariance_, hc_);
        ch_ = hc_.transpose();
        hessian_.multiply(ch_, hch_);
        const Column variances = covariance_.diagonal().array() - 2 * a * hc_.diagonal().array() +
                                 a * a * (hch_.trace() + g.squaredNorm() + v - g.array().square());
        covariance_ +=
            a * a * (hch_ + hch_.transpose() + g.lazyProduct(g.transpose())) - a * (hc_ + ch_);
        covariance_.diagonal() = variances;
        m_ -= a * g;
    }

    /// With h = Hr and T = I − a d hᵀ:  m ← Tm;  C ← T C Tᵀ + a²v d dᵀ
    void cycleStep(double a, double v, const Column& h, const Column& d)
    {
        const Column w = covariance_.lazyProduct(h);
        const double spread = a * a * (h.dot(w) + v);
        covariance_ += spread * d.lazyProduct(d.transpose()) -
                       a * (d.lazyProduct(w.transpose()) + w.lazyProduct(d.transpose()));
        m_ -= a * h.dot(m_) * d;
    }

    const MethodConfig& config_;
    const Landscape& landscape_;
    Column optimum_;
    Directions directions_;
    Hessian hessian_;
    Column m_;
    Square covariance_;
    Square hc_;
    Square ch_;
    Square hch_;
};

} // namespace

bool hasOptions(const Method& method)
{
    Method plain = method;
    plain.mirror = false;
    return std::any_of(methodKeys().begin() + basicMethodKeys, methodKeys().end(),
                       [&](const MethodKey& key) { return key.isSet(plain); });
}

ExactCurve exactNmse(const PlannedMethod& method, const std::stop_token& stop,
                     const std::function<void(double)>& progress)
{
    const MethodConfig& config = method.config;
    const Landscape& landscape = *method.truth;
    if (std::string reason = whyNoExactCurve(config, landscape); !reason.empty())
        return {.whyNot = std::move(reason)};
    const std::optional<Hessian> hessian =
        landscape.minimisers.size() == 1 ? quadraticForm(landscape) : std::nullopt;
    if (!hessian)
        return {.whyNot = "it needs x* to be the minimum of the quadratic, inside the bounds"};

    ErrorMoments moments(config, landscape, *hessian);
    ExactCurve curve;
    std::int64_t n = 0;
    for (const std::int64_t checkpoint : checkpointsFor(config.iterations)) {
        for (; n < checkpoint; ++n) {
            throwIfStopped(stop);
            moments.step(static_cast<double>(n));
            if (moments.nearsBound())
                return {.whyNot = "runs reach the bounds"};
        }
        curve.nmse.push_back(moments.nmse());
        if (progress)
            progress(static_cast<double>(n) / static_cast<double>(config.iterations));
    }
    return curve;
}

} // namespace perturblab
