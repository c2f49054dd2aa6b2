#include "core/loss/more_wild.h"

#include "core/base/elementary.h"

#include <utility>

namespace perturblab {
namespace {

/// Σ residual(i)² for i = 1 … m.
template <typename Residual>
Pack sumOfSquares(int m, Residual residual)
{
    Pack sum{};
    for (int i = 1; i <= m; ++i) {
        const Pack f = residual(i);
        sum += f * f;
    }
    return sum;
}

Pack sumOfSquares(std::initializer_list<Pack> residuals)
{
    return dot(PackView(residuals), PackView(residuals));
}

Pack exponential(Pack x)
{
    return eachLane(x, [](double v) { return std::exp(v); });
}

Pack total(PackView x)
{
    return std::accumulate(x.begin(), x.end(), Pack{});
}

/// Σ j·xⱼ for j = first … last.
Pack weightedTotal(PackView x, std::size_t first, std::size_t last)
{
    Pack sum{};
    for (std::size_t j = first; j <= last; ++j)
        sum += static_cast<double>(j) * x[j - 1];
    return sum;
}

Pack linearFullRank(PackView x, int m)
{
    const Pack common = 2 * total(x) / static_cast<double>(m) + 1;
    return sumOfSquares(m,
                        [&](int i) { return (i <= std::ssize(x) ? x[i - 1] : Pack{}) - common; });
}

Pack linearRankOne(PackView x, int m)
{
    const Pack sum = weightedTotal(x, 1, x.size());
    return sumOfSquares(m, [&](double i) { return i * sum - 1; });
}

Pack linearWithZeroRows(PackView x, int m)
{
    const Pack sum = weightedTotal(x, 2, x.size() - 1);
    return sumOfSquares(m - 1, [&](double i) { return (i - 1) * sum - 1; }) + 1;
}

Pack rosenbrockResiduals(PackView x, int /*m*/)
{
    return sumOfSquares({10 * (x[1] - x[0] * x[0]), 1 - x[0]});
}

Pack helicalValley(PackView x, int /*m*/)
{
    Pack turns =
        eachLane(x[1] / x[0], [](double v) { return std::atan(v) / (2 * std::numbers::pi); });
    turns = x[0] < 0 ? turns + 0.5 : turns;
    turns = x[0] == 0 ? (x[1] == 0 ? Pack{} : broadcast(0.25)) : turns;
    return sumOfSquares(
        {10 * (x[2] - 10 * turns), 10 * (squareRoot(x[0] * x[0] + x[1] * x[1]) - 1), x[2]});
}

Pack powellSingular(PackView x, int /*m*/)
{
    const Pack u = x[1] - 2 * x[2];
    const Pack v = x[0] - x[3];
    return sumOfSquares(
        {x[0] + 10 * x[1], std::sqrt(5) * (x[2] - x[3]), u * u, std::sqrt(10) * v * v});
}

Pack freudensteinRoth(PackView x, int /*m*/)
{
    return sumOfSquares(
        {x[0] - 13 + ((5 - x[1]) * x[1] - 2) * x[1], x[0] - 29 + ((1 + x[1]) * x[1] - 14) * x[1]});
}

Pack bard(PackView x, int m)
{
    static const Vector y{0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39,
                          0.37, 0.58, 0.73, 0.96, 1.34, 2.1,  4.39};
    return sumOfSquares(m, [&](int i) {
        const double u = i;
        return y[i - 1] - x[0] - u / ((16 - u) * x[1] + std::min(u, 16 - u) * x[2]);
    });
}

Pack kowalikOsborne(PackView x, int m)
{
    static const Vector us{4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625};
    static const Vector y{0.1957, 0.1947, 0.1735, 0.16,   0.0844, 0.0627,
                          0.0456, 0.0342, 0.0323, 0.0235, 0.0246};
    return sumOfSquares(m, [&](int i) {
        const double u = us[i - 1];
        return y[i - 1] - x[0] * u * (u + x[1]) / (u * (u + x[2]) + x[3]);
    });
}

Pack meyer(PackView x, int m)
{
    static const Vector y{34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744,
                          8261,  7030,  6005,  5147,  4427,  3820,  3307,  2872};
    return sumOfSquares(
        m, [&](int i) { return x[0] * exponential(x[1] / (5.0 * i + 45 + x[2])) - y[i - 1]; });
}

Pack watson(PackView x, int /*m*/)
{
    const auto residual = [&](double i) {
        Pack value{};
        Pack slope{};
        for (std::size_t j = x.size(); j-- > 0;) { // Horner's rule, with the derivative.
            slope = slope * (i / 29) + value;
            value = value * (i / 29) + x[j];
        }
        return slope - value * value - 1;
    };
    return sumOfSquares(29, residual) + sumOfSquares({x[0], x[1] - x[0] * x[0] - 1});
}

Pack box(PackView x, int m)
{
    return sumOfSquares(m, [&](double i) {
        const double t = i / 10;
        return exponential(-t * x[0]) - exponential(-t * x[1]) +
               (std::exp(-i) - std::exp(-t)) * x[2];
    });
}

Pack jennrichSampson(PackView x, int m)
{
    return sumOfSquares(
        m, [&](double i) { return 2 + 2 * i - exponential(i * x[0]) - exponential(i * x[1]); });
}

Pack brownDennis(PackView x, int m)
{
    return sumOfSquares(m, [&](double i) {
        const double t = i / 5;
        return sumOfSquares(
            {x[0] + t * x[1] - std::exp(t), x[2] + x[3] * std::sin(t) - std::cos(t)});
    });
}

Pack chebyquad(PackView x, int m)
{
    std::array<Pack, 12> sums{}; // sums[i] = Σⱼ Tᵢ(2xⱼ − 1), with Chebyshev's Tᵢ.
    for (const Pack& coordinate : x) {
        const Pack z = 2 * coordinate - 1;
        Pack previous = broadcast(1);
        Pack current = z;
        for (int i = 1; i <= m; ++i) {
            sums.at(i) += current;
            previous = std::exchange(current, 2 * z * current - previous);
        }
    }
    return sumOfSquares(m, [&](int i) {
        return sums[i] / static_cast<double>(x.size()) + (i % 2 == 0 ? 1.0 / (i * i - 1) : 0);
    });
}

Pack brownAlmostLinear(PackView x, int m)
{
    const Pack common = total(x) - (m + 1.0);
    const Pack product = std::accumulate(x.begin(), x.end(), broadcast(1), std::multiplies());
    return sumOfSquares(m, [&](int i) { return i < m ? x[i - 1] + common : product - 1; });
}

Pack osborneOne(PackView x, int m)
{
    static const Vector y{0.844, 0.908, 0.932, 0.936, 0.925, 0.908, 0.881, 0.85,  0.818,
                          0.784, 0.751, 0.718, 0.685, 0.658, 0.628, 0.603, 0.58,  0.558,
                          0.538, 0.522, 0.506, 0.49,  0.478, 0.467, 0.457, 0.448, 0.438,
                          0.431, 0.424, 0.42,  0.414, 0.411, 0.406};
    return sumOfSquares(m, [&](int i) {
        const double t = 10.0 * (i - 1);
        return y[i - 1] - x[0] - x[1] * exponential(-t * x[3]) - x[2] * exponential(-t * x[4]);
    });
}

Pack osborneTwo(PackView x, int m)
{
    static const Vector y{
        1.366, 1.191, 1.112, 1.013, 0.991, 0.885, 0.831, 0.847, 0.786, 0.725, 0.746, 0.679, 0.608,
        0.655, 0.616, 0.606, 0.602, 0.626, 0.651, 0.724, 0.649, 0.649, 0.694, 0.644, 0.624, 0.661,
        0.612, 0.558, 0.533, 0.495, 0.5,   0.423, 0.395, 0.375, 0.372, 0.391, 0.396, 0.405, 0.428,
        0.429, 0.523, 0.562, 0.607, 0.653, 0.672, 0.708, 0.633, 0.668, 0.645, 0.632, 0.591, 0.559,
        0.597, 0.625, 0.739, 0.71,  0.729, 0.72,  0.636, 0.581, 0.428, 0.292, 0.162, 0.098, 0.054};
    return sumOfSquares(m, [&](int i) {
        const double t = (i - 1) / 10.0;
        Pack model = x[0] * exponential(-t * x[4]);
        for (std::size_t k = 1; k <= 3; ++k)
            model += x[k] * exponential(-x[k + 4] * (t - x[k + 7]) * (t - x[k + 7]));
        return y[i - 1] - model;
    });
}

Pack bdqrtic(PackView x, int /*m*/)
{
    Pack sum{};
    for (std::size_t i = 0; i + 4 < x.size(); ++i) {
        Pack squares = 5 * x.back() * x.back();
        for (std::size_t j = 0; j < 4; ++j)
            squares += static_cast<double>(j + 1) * x[i + j] * x[i + j];
        sum += sumOfSquares({3 - 4 * x[i], squares});
    }
    return sum;
}

Pack cube(PackView x, int m)
{
    return sumOfSquares(m, [&](int i) {
        return i == 1 ? x[0] - 1 : 10 * (x[i - 1] - x[i - 2] * x[i - 2] * x[i - 2]);
    });
}

/// (i − 50)³ + Σⱼ v(sin⁵ ln v + cos⁵ ln v), with v = √(z² + i/j).
Pack mancinoTerm(Pack z, double i, std::size_t p)
{
    const auto fifth = [](Pack s) { return s * s * s * s * s; };
    Pack sum = broadcast((i - 50) * (i - 50) * (i - 50));
    for (std::size_t j = 1; j <= p; ++j) {
        const Pack square = z * z + i / static_cast<double>(j);
        const SineCosine<Pack> angle =
            sineCosineOfTurns(logarithm(square) / (4 * std::numbers::pi));
        sum += squareRoot(square) * (fifth(angle.sine) + fifth(angle.cosine));
    }
    return sum;
}

Pack mancino(PackView x, int m)
{
    return sumOfSquares(
        m, [&](int i) { return 1400 * x[i - 1] + mancinoTerm(x[i - 1], i, x.size()); });
}

/// The real and imaginary parts of a·sᵏ + b·tᵏ − cₖ, for k = 0 … 3.
Pack heart(PackView x, int /*m*/)
{
    using Complex = std::array<Pack, 2>;
    const auto times = [](const Complex& u, const Complex& v) {
        return Complex{u[0] * v[0] - u[1] * v[1], u[0] * v[1] + u[1] * v[0]};
    };
    constexpr std::array<std::array<double, 2>, 4> targets{
        {{-0.69, -0.044}, {-1.57, -1.31}, {-2.65, 2}, {-12.6, 9.48}}};
    Complex first{x[0], x[2]};
    Complex second{x[1], x[3]};
    Pack sum{};
    for (const auto& c : targets) {
        sum += sumOfSquares({first[0] + second[0] - c[0], first[1] + second[1] - c[1]});
        first = times(first, {x[4], x[6]});
        second = times(second, {x[5], x[7]});
    }
    return sum;
}

Vector evenlySpaced(std::size_t p)
{
    Vector start;
    for (std::size_t j = 1; j <= p; ++j)
        start.push_back(static_cast<double>(j) / static_cast<double>(p + 1));
    return start;
}

Vector mancinoStart(std::size_t p)
{
    Vector start;
    for (std::size_t i = 1; i <= p; ++i)
        start.push_back(-8.710996e-4 * mancinoTerm(Pack{}, static_cast<double>(i), p)[0]);
    return start;
}

} // namespace

Vector LeastSquares::start(std::size_t p) const
{
    if (computeStart != nullptr)
        return computeStart(p);
    Vector x(p);
    for (std::size_t i = 0; i < p; ++i)
        x[i] = startPattern[i % startPattern.size()];
    return x;
}

const std::vector<LeastSquares>& leastSquaresFunctions()
{
    static const std::vector<LeastSquares> functions{
        {"Linear, full rank", linearFullRank, {1}},
        {"Linear, rank 1", linearRankOne, {1}},
        {"Linear, with zero rows", linearWithZeroRows, {1}},
        {"Rosenbrock", rosenbrockResiduals, {-1.2, 1}},
        {"Helical valley", helicalValley, {-1, 0, 0}},
        {"Powell, singular", powellSingular, {3, -1, 0, 1}},
        {"Freudenstein and Roth", freudensteinRoth, {0.5, -2}},
        {"Bard", bard, {1}},
        {"Kowalik and Osborne", kowalikOsborne, {0.25, 0.39, 0.415, 0.39}},
        {"Meyer", meyer, {0.02, 4000, 250}},
        {"Watson", watson, {0.5}},
        {"Box", box, {0, 10, 20}},
        {"Jennrich and Sampson", jennrichSampson, {0.3, 0.4}},
        {"Brown and Dennis", brownDennis, {25, 5, -5, -1}},
        {"Chebyquad", chebyquad, {}, evenlySpaced},
        {"Brown, almost linear", brownAlmostLinear, {0.5}},
        {"Osborne 1", osborneOne, {0.5, 1.5, 1, 0.01, 0.02}},
        {"Osborne 2", osborneTwo, {1.3, 0.65, 0.65, 0.7, 0.6, 3, 5, 7, 2, 4.5, 5.5}},
        {"Bdqrtic", bdqrtic, {1}},
        {"Cube", cube, {0.5}},
        {"Mancino", mancino, {}, mancinoStart},
        {"Heart", heart, {-0.3, -0.39, 0.3, -0.344, -1.2, 2.69, 1.59, -1.5}},
    };
    return functions;
}

} // namespace perturblab
