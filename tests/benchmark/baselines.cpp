#include "tests/benchmark/baselines.h"

#include "core/base/numbers.h"
#include "core/base/text.h"

#include <muParser.h>

#include <algorithm>
#include <random>

namespace perturblab::benchmark {

bool runYardstick([[maybe_unused]] std::int64_t replications, [[maybe_unused]] std::int64_t budget)
{
#ifdef PERTURBLAB_YARDSTICK
    const std::string command =
        concat("'" PERTURBLAB_YARDSTICK "' ", replications, " ", budget, " > /dev/null");
    return __builtin_cpu_supports("avx2") && std::system(command.c_str()) == 0;
#else
    return false;
#endif
}

double runPlainLoop(std::int64_t budget)
{
    constexpr std::size_t p = 10;
    std::mt19937_64 random(1);
    std::normal_distribution<double> normal;
    Vector x(p, 1);
    Vector r(p);
    const auto measure = [&](double c) {
        double y = 0;
        double loss = 0;
        double variance = 1;
        for (std::size_t i = p; i-- > 0;) {
            const double point = x[i] + c * r[i];
            variance += point * point;
            y += point * (1.0 / p);
            loss += y * y * (1 + y * (0.1 + 0.01 * y));
        }
        return loss + 0.01 * std::sqrt(variance) * normal(random);
    };
    for (std::int64_t n = 0; n < budget / 2; ++n) {
        const double a = 1 / std::pow(static_cast<double>(n + 1001), 0.602);
        const double c = 1.15 / std::pow(static_cast<double>(n + 1), 0.101);
        const std::uint64_t signs = random();
        for (std::size_t i = 0; i < p; ++i)
            r[i] = 2 * static_cast<double>(signs >> i & 1) - 1;
        const double plus = measure(c);
        const double slope = (plus - measure(-c)) / (2 * c);
        for (std::size_t i = 0; i < p; ++i)
            x[i] = std::clamp(x[i] - a * slope * r[i], -2.048, 2.047);
    }
    return dot(x, x) / p;
}

double runMuparser(const std::string& formula, std::size_t dimension, std::int64_t evaluations)
{
    Vector x(dimension, 1);
    mu::Parser parser;
    for (std::size_t i = 0; i < dimension; ++i)
        parser.DefineVar(concat("x", i + 1), &x[i]);
    parser.SetExpr(formula);
    double sum = 0;
    for (std::int64_t k = 0; k < evaluations; ++k) {
        x[0] = 1e-3 * static_cast<double>(k % 1024);
        sum += parser.Eval();
    }
    return sum;
}

} // namespace perturblab::benchmark
