#include "core/theory/exact_nmse.h"

#include "core/base/parallel.h"
#include "core/engine/simulation.h"
#include "core/method/options.h"

namespace perturblab {
namespace {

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
                    entries_.push_back({i, j, full(i, j) - constant_});
    }

    /// product ← H·m, for matrices of the same shape.
    void multiply(const Matrix& m, Matrix& product) const
    {
        std::ranges::fill(product.row(0), 0);
        for (std::size_t i = 0; i < m.rows; ++i)
            addScaled(product.row(0), constant_, m.row(i));
        for (std::size_t i = 1; i < m.rows; ++i)
            std::ranges::copy(product.row(0), product.row(i).begin());
        for (const Element& entry : entries_)
            addScaled(product.row(entry.row), entry.value, m.row(entry.column));
    }

    Vector times(const Vector& v) const
    {
        Vector product(v.size(), constant_ * std::reduce(v.begin(), v.end()));
        for (const Element& entry : entries_)
            product[entry.row] += entry.value * v[entry.column];
        return product;
    }

private:
    struct Element {
        std::size_t row;
        std::size_t column;
        double value;
    };

    double constant_;
    std::vector<Element> entries_;
};

/// A quadratic is stationary at x* if it rises equally on both sides of it along every axis.
bool isLevelAtOptimum(const Landscape& landscape, double reach)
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
/// so L* + ½eᵀHe is held against the loss near and far from x*.
std::optional<Hessian> quadraticForm(const Landscape& landscape)
{
    const Vector& optimum = landscape.minimisers[0];
    const double length = std::sqrt(landscape.divisor);
    if (!isLevelAtOptimum(landscape, length))
        return std::nullopt;
    Hessian hessian(landscape.loss->hessianAt(optimum, length));
    double reach = 0.1 * length;
    for (const Vector& z : fixedNormalVectors(6, landscape.dimension)) {
        const Vector error = scaled(reach, z);
        const double model = 0.5 * dot(error, hessian.times(error));
        const double rise = landscape.loss->at(along(optimum, 1, error)) - landscape.minimum;
        if (!(std::abs(rise - model) <= 1e-7 * model))
            return std::nullopt;
        reach *= 3;
    }
    return hessian;
}

std::string whyNoExactCurve(const Recipe& recipe, const Landscape& landscape)
{
    if (!recipe.algorithm->takesSequence() || recipe.hasOneMeasurement())
        return "it is known for SPSA and RDKW with two measurements";
    if (hasOptions(recipe.method))
        return "it does not cover the options";
    if (recipe.pairing->isRandom() &&
        (!recipe.pairing->probes->hasOnlySigns() || recipe.method.mirror))
        return "it is known for plain Bernoulli directions and for cycles";
    if (landscape.sigma > 0 && (landscape.noiseKind->nature != NoiseNature::Independent ||
                                !std::isfinite(landscape.noise->variance(0))))
        return "it needs independent noise with a variance";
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
    ErrorMoments(const Recipe& recipe, const Landscape& landscape, Hessian hessian)
        : recipe_(recipe), landscape_(landscape), optimum_(landscape_.minimisers[0]),
          directions_(*recipe.pairing, {}), hessian_(std::move(hessian)),
          m_(along(landscape_.start, -1, optimum_)), covariance_(m_.size(), m_.size()),
          hc_(covariance_), ch_(covariance_), hch_(covariance_)
    {
    }

    double nmse() const
    {
        const double square = traceOf(covariance_) + dot(m_, m_);
        return std::isfinite(square) ? square / landscape_.divisor : infinity;
    }

    void step(double n)
    {
        const double a = recipe_.schedule.stepAt(n);
        const double c = recipe_.schedule.probeAt(n);
        directions_.next();
        const Vector r = directions_.probe().point(0);
        const Vector mean = along(optimum_, 1, m_);
        const double squaredNorm = traceOf(covariance_) + dot(mean, mean) + c * c * dot(r, r);
        const double sigma = landscape_.sigma;
        const double v =
            sigma == 0 ? 0 : sigma * sigma * landscape_.noise->variance(squaredNorm) / (2 * c * c);
        if (recipe_.pairing->isRandom())
            bernoulliStep(a, v);
        else
            cycleStep(a, v, hessian_.times(r), directions_.move().point(0));
    }

    /// Whether a bound lies within three standard deviations of the mean.
    bool nearsBound() const
    {
        for (std::size_t i = 0; landscape_.bounded && i < m_.size(); ++i) {
            const double reach = 3 * std::sqrt(std::max(0.0, covariance_(i, i)));
            const double mean = optimum_[i] + m_[i];
            if (mean - reach < landscape_.lower[i] || mean + reach > landscape_.upper[i])
                return true;
        }
        return false;
    }

private:
    static double traceOf(const Matrix& square)
    {
        double trace = 0;
        for (std::size_t i = 0; i < square.rows; ++i)
            trace += square(i, i);
        return trace;
    }

    /// With g = Hm and M = HCH + g gᵀ:  m ← m − ag;
    /// C ← C − a(HC + CH) + a²[(tr M + v) I + 2M − 2 diag M − g gᵀ]
    void bernoulliStep(double a, double v)
    {
        const Vector g = hessian_.times(m_);
        hessian_.multiply(covariance_, hc_);
        for (std::size_t i = 0; i < g.size(); ++i)
            for (std::size_t j = 0; j < g.size(); ++j)
                ch_(i, j) = hc_(j, i);
        hessian_.multiply(ch_, hch_);
        const double diagonal = traceOf(hch_) + dot(g, g) + v;
        for (std::size_t i = 0; i < g.size(); ++i) {
            const double variance =
                covariance_(i, i) - 2 * a * hc_(i, i) + a * a * (diagonal - g[i] * g[i]);
            for (std::size_t j = 0; j < g.size(); ++j)
                covariance_(i, j) +=
                    a * a * (hch_(i, j) + hch_(j, i) + g[i] * g[j]) - a * (hc_(i, j) + ch_(i, j));
            covariance_(i, i) = variance;
        }
        addScaled(m_, -a, g);
    }

    /// With h = Hr and T = I − a d hᵀ:  m ← Tm;  C ← T C Tᵀ + a²v d dᵀ
    void cycleStep(double a, double v, const Vector& h, const Vector& d)
    {
        Vector w(h.size());
        for (std::size_t i = 0; i < h.size(); ++i)
            addScaled(w, h[i], covariance_.row(i));
        const double spread = a * a * (dot(h, w) + v);
        for (std::size_t i = 0; i < h.size(); ++i)
            for (std::size_t j = 0; j < h.size(); ++j)
                covariance_(i, j) += spread * (d[i] * d[j]) - a * (d[i] * w[j] + w[i] * d[j]);
        addScaled(m_, -a * dot(h, m_), d);
    }

    const Recipe& recipe_;
    const Landscape& landscape_;
    const Vector& optimum_;
    Directions directions_;
    Hessian hessian_;
    Vector m_;
    Matrix covariance_;
    Matrix hc_;
    Matrix ch_;
    Matrix hch_;
};

} // namespace

bool hasOptions(const Method& method)
{
    Method plain = method;
    plain.mirror = false;
    return std::any_of(methodKeys().begin() + basicMethodKeys, methodKeys().end(),
                       [&](const MethodKey& key) { return key.isSet(plain); });
}

ExactCurve exactNmse(const PlannedMethod& method, const std::stop_token& stop)
{
    const Recipe& recipe = method.recipe;
    const Landscape& landscape = *method.landscape;
    if (std::string reason = whyNoExactCurve(recipe, landscape); !reason.empty())
        return {.whyNot = std::move(reason)};
    const std::optional<Hessian> hessian =
        landscape.minimisers.size() == 1 ? quadraticForm(landscape) : std::nullopt;
    if (!hessian)
        return {.whyNot = "it needs x* to be the minimum of the quadratic, inside the bounds"};

    ErrorMoments moments(recipe, landscape, *hessian);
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
