#include "core/base/elementary.h"
#include "core/loss/loss.h"
#include "core/loss/more_wild.h"

namespace perturblab {
namespace {

/// A Definition derives from this if it is a polynomial of degree 2.
struct QuadraticTag {};

/// Makes a Loss from a Definition, which has value() and gradient() for one pack of points.
template <typename Definition>
class BuiltInLoss final : public Loss {
public:
    explicit BuiltInLoss(Definition definition) : definition_(std::move(definition)) {}

    void evaluate(const Block& points, Packs& values) const override
    {
        forEachSlot(points.packs(), [&]<typename V>(Slot<V> slot) {
            slot.set(values, definition_.template value<V>(slot.of(points)));
        });
    }

    void gradient(const Block& points, Block& slopes) const override
    {
        forEachPack(points.packs(),
                    [&](std::size_t k) { definition_.gradient(points[k], slopes[k]); });
    }

    bool hasExactGradient() const override { return true; }
    bool isQuadratic() const override { return std::is_base_of_v<QuadraticTag, Definition>; }

private:
    Definition definition_;
};

template <typename Definition>
LossPointer makeBuiltInLoss(std::size_t dimension, const Parameters& parameters)
{
    if constexpr (std::is_empty_v<Definition>)
        return std::make_shared<BuiltInLoss<Definition>>(Definition());
    else
        return std::make_shared<BuiltInLoss<Definition>>(Definition(dimension, parameters));
}

template <typename V>
PERTURBLAB_INLINE V square(V x)
{
    return x * x;
}

/// pA is the upper triangle of ones, so (Ax)ᵢ = (xᵢ + … + xₚ)/p.
struct Quadratic : QuadraticTag {
    template <typename V>
    PERTURBLAB_INLINE static V value(RowOf<V> x)
    {
        V suffix{};
        V form{};
        for (std::size_t i = x.size(); i-- > 0;) {
            suffix += x[i];
            form += x[i] * suffix;
        }
        return form * (1.0 / static_cast<double>(x.size())) + suffix;
    }

    static void gradient(PackView x, PackRow g)
    {
        Pack sum{};
        for (const Pack& coordinate : x)
            sum += coordinate;
        for (std::size_t i = 0; i < x.size(); ++i)
            g[i] = (sum + x[i]) * (1.0 / static_cast<double>(x.size())) + 1;
    }
};

struct FourthOrder {
    /// Sums the powers of s = xᵢ + … + xₚ = p·yᵢ, and divides by the powers of p at the end.
    template <typename V>
    PERTURBLAB_INLINE static V value(RowOf<V> x)
    {
        const double inverseP = 1.0 / static_cast<double>(x.size());
        V s{};
        V squares{};
        V cubes{};
        V fourths{};
        for (std::size_t i = x.size(); i-- > 0;) {
            s += x[i];
            const V power = s * s;
            squares += power;
            cubes += power * s;
            fourths += power * power;
        }
        return (squares + 0.1 * inverseP * cubes + 0.01 * inverseP * inverseP * fourths) *
               (inverseP * inverseP);
    }

    static void gradient(PackView x, PackRow g)
    {
        const double inverseP = 1.0 / static_cast<double>(x.size());
        Pack y{};
        for (std::size_t i = x.size(); i-- > 0;) {
            y += x[i] * inverseP;
            g[i] = y * (2 + y * (0.3 + 0.04 * y)) * inverseP;
        }
        for (std::size_t i = 1; i < x.size(); ++i)
            g[i] += g[i - 1];
    }
};

Parameter conditionParameter()
{
    return {.key = "condition",
            .label = "Condition",
            .summary = "The largest eigenvalue of H over the smallest",
            .byDefault = 10,
            .accepted = {1, 1e12},
            .slider = {1, 1e4},
            .scale = Scale::Logarithmic};
}

Parameter angleParameter()
{
    return {.key = "angle",
            .label = "Angle",
            .summary = "Degrees by which each pair of axes (x₁, x₂), (x₃, x₄), … is turned",
            .byDefault = 30,
            .accepted = {-360, 360},
            .slider = {-90, 90}};
}

/// Turning the axes in pairs keeps H block-diagonal, and the cost O(p).
class Ellipsoid : QuadraticTag {
public:
    Ellipsoid(std::size_t dimension, const Parameters& parameters) : eigenvalues_(dimension, 1)
    {
        const double condition = conditionParameter().valueIn(parameters);
        const double angle = angleParameter().valueIn(parameters) * std::numbers::pi / 180;
        cosine_ = std::cos(angle);
        sine_ = std::sin(angle);
        for (std::size_t i = 1; i < dimension; ++i)
            eigenvalues_[i] =
                std::pow(condition, static_cast<double>(i) / static_cast<double>(dimension - 1));
    }

    template <typename V>
    PERTURBLAB_INLINE V value(RowOf<V> x) const
    {
        V sum = x.size() % 2 == 1 ? eigenvalues_.back() * square(x[x.size() - 1]) : V{};
        for (std::size_t i = 0; i + 1 < x.size(); i += 2)
            sum += eigenvalues_[i] * square(cosine_ * x[i] + sine_ * x[i + 1]) +
                   eigenvalues_[i + 1] * square(cosine_ * x[i + 1] - sine_ * x[i]);
        return 0.5 * sum;
    }

    void gradient(PackView x, PackRow g) const
    {
        g.back() = eigenvalues_.back() * x.back();
        for (std::size_t i = 0; i + 1 < x.size(); i += 2) {
            const Pack u = eigenvalues_[i] * (cosine_ * x[i] + sine_ * x[i + 1]);
            const Pack v = eigenvalues_[i + 1] * (cosine_ * x[i + 1] - sine_ * x[i]);
            g[i] = cosine_ * u - sine_ * v;
            g[i + 1] = sine_ * u + cosine_ * v;
        }
    }

private:
    Vector eigenvalues_;
    double cosine_ = 1;
    double sine_ = 0;
};

struct Rosenbrock {
    template <typename V>
    PERTURBLAB_INLINE static V value(RowOf<V> x)
    {
        V sum{};
        for (std::size_t i = 0; i + 1 < x.size(); ++i)
            sum += 100 * square(x[i + 1] - square(x[i])) + square(1 - x[i]);
        return sum;
    }

    static void gradient(PackView x, PackRow g)
    {
        g[0] = Pack{};
        for (std::size_t i = 0; i + 1 < x.size(); ++i) {
            const Pack valley = x[i + 1] - square(x[i]);
            g[i] += -400 * x[i] * valley - 2 * (1 - x[i]);
            g[i + 1] = 200 * valley;
        }
    }
};

struct Himmelblau {
    template <typename V>
    PERTURBLAB_INLINE static V value(RowOf<V> x)
    {
        return square(square(x[0]) + x[1] - 11) + square(x[0] + square(x[1]) - 7);
    }

    static void gradient(PackView x, PackRow g)
    {
        const Pack u = square(x[0]) + x[1] - 11;
        const Pack v = x[0] + square(x[1]) - 7;
        g[0] = 4 * x[0] * u + 2 * v;
        g[1] = 2 * u + 4 * x[1] * v;
    }
};

struct Beale {
    static constexpr std::array<double, 3> targets{1.5, 2.25, 2.625};

    template <typename V>
    PERTURBLAB_INLINE static V value(RowOf<V> x)
    {
        V sum{};
        V power = x[1];
        for (const double target : targets) {
            sum += square(target - x[0] * (1 - power));
            power *= x[1];
        }
        return sum;
    }

    static void gradient(PackView x, PackRow g)
    {
        g[0] = g[1] = Pack{};
        Pack lowerPower = broadcast(1);
        double exponent = 1;
        for (const double target : targets) {
            const Pack power = lowerPower * x[1];
            const Pack residual = target - x[0] * (1 - power);
            g[0] += 2 * residual * (power - 1);
            g[1] += 2 * residual * x[0] * exponent * lowerPower;
            lowerPower = power;
            exponent += 1;
        }
    }
};

struct Rastrigin {
    /// 10 − 10 cos 2πx = 20 sin² πx, which does not cancel near the minimum.
    template <typename V>
    PERTURBLAB_INLINE static V value(RowOf<V> x)
    {
        V sum{};
        for (std::size_t i = 0; i < x.size(); ++i)
            sum += square(x[i]) + 20 * square(sine(0.5 * x[i]));
        return sum;
    }

    static void gradient(PackView x, PackRow g)
    {
        for (std::size_t i = 0; i < x.size(); ++i)
            g[i] = 2 * x[i] + 20 * std::numbers::pi * sine(x[i]);
    }

    /// sin(2π · turns). The series fails for huge arguments, so they are clipped at 2⁴⁸, where x²
    /// makes the sine term negligible anyway.
    template <typename V>
    PERTURBLAB_INLINE static V sine(V turns)
    {
        return sineCosineOfTurns(clip(turns, -0x1p48 - V{}, 0x1p48 - V{})).sine;
    }
};

struct Powell {
    template <typename V>
    PERTURBLAB_INLINE static V value(RowOf<V> x)
    {
        V sum{};
        for (std::size_t i = 0; i < x.size(); i += 4)
            sum += square(x[i] + 10 * x[i + 1]) + 5 * square(x[i + 2] - x[i + 3]) +
                   square(square(x[i + 1] - 2 * x[i + 2])) + 10 * square(square(x[i] - x[i + 3]));
        return sum;
    }

    static void gradient(PackView x, PackRow g)
    {
        for (std::size_t i = 0; i < x.size(); i += 4) {
            const Pack first = 2 * (x[i] + 10 * x[i + 1]);
            const Pack second = 10 * (x[i + 2] - x[i + 3]);
            const Pack third = 4 * (x[i + 1] - 2 * x[i + 2]) * square(x[i + 1] - 2 * x[i + 2]);
            const Pack fourth = 40 * (x[i] - x[i + 3]) * square(x[i] - x[i + 3]);
            g[i] = first + fourth;
            g[i + 1] = 10 * first + third;
            g[i + 2] = second - 2 * third;
            g[i + 3] = -second - fourth;
        }
    }
};

Table atOrigin(std::size_t p)
{
    return {Vector(p, 0)};
}

std::vector<LossKind> formulaLosses()
{
    return {
        {{"quadratic", "Quadratic", "L = xᵀAx + Σxᵢ, with pA the upper triangle of ones"},
         {},
         {1},
         makeBuiltInLoss<Quadratic>,
         [](std::size_t p) {
             return Table{Vector(p, -static_cast<double>(p) / static_cast<double>(p + 1))};
         }},
        {{"fourth-order", "Fourth-order", "L = Σ(yᵢ² + 0.1yᵢ³ + 0.01yᵢ⁴), y = Ax"},
         {},
         {1},
         makeBuiltInLoss<FourthOrder>,
         atOrigin},
        {{"ellipsoid", "Ellipsoid", "L = ½ xᵀHx", {conditionParameter(), angleParameter()}},
         {},
         {-1.6, 1.5},
         makeBuiltInLoss<Ellipsoid>,
         atOrigin},
        {{"rosenbrock", "Rosenbrock", "L = Σ 100(xᵢ₊₁ − xᵢ²)² + (1 − xᵢ)²"},
         {.least = 2},
         {-1.2, 1},
         makeBuiltInLoss<Rosenbrock>,
         [](std::size_t p) { return Table{Vector(p, 1)}; }},
        {{"himmelblau", "Himmelblau", "L = (x² + y − 11)² + (x + y² − 7)²"},
         {.least = 2, .only = true},
         {0, 0},
         makeBuiltInLoss<Himmelblau>,
         [](std::size_t) {
             return Table{{3, 2},
                          {-2.805118086952745, 3.131312518250573},
                          {-3.779310253377747, -3.283185991286170},
                          {3.584428340330492, -1.848126526964404}};
         }},
        {{"beale", "Beale", "L = Σₖ (tₖ − x + xyᵏ)², t = (1.5, 2.25, 2.625)"},
         {.least = 2, .only = true},
         {1, 1},
         makeBuiltInLoss<Beale>,
         [](std::size_t) {
             return Table{{3, 0.5}};
         }},
        {{"rastrigin", "Rastrigin", "L = Σ(xᵢ² + 10 − 10 cos 2πxᵢ)"},
         {},
         {2.3, -1.6},
         makeBuiltInLoss<Rastrigin>,
         atOrigin},
        {{"powell", "Powell",
          "L = (x₁ + 10x₂)² + 5(x₃ − x₄)² + (x₂ − 2x₃)⁴ + 10(x₁ − x₄)⁴, in blocks of four"},
         {.least = 4, .multipleOf = 4},
         {3, -1, 0, 1},
         makeBuiltInLoss<Powell>,
         atOrigin},
        moreWild(),
    };
}

} // namespace

const std::vector<LossKind>& lossCatalogue()
{
    static const std::vector<LossKind> catalogue = [] {
        std::vector<LossKind> kinds = formulaLosses();
        std::ranges::copy(simulations(), std::back_inserter(kinds));
        return kinds;
    }();
    return catalogue;
}

} // namespace perturblab
