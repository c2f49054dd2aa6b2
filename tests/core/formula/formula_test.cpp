#include "tests/core/support.h"

#include "core/formula/formula.h"
#include "core/formula/functions.h"

namespace perturblab::testing {

class FormulaTest : public QObject {
    Q_OBJECT

private slots:
    void isReadAsPeopleWriteIt()
    {
        const std::vector<std::pair<std::string, double>> atThreeAndTwo{
            {"x**2 + Y", 11},
            {"X1 − 2×x2", -1},
            {"2x", 6},
            {"2(x+1)(y)", 16},
            {"x²y", 18},
            {"x₁·x_2", 6},
            {"-x^2", -9},
            {"2^3^2", 512},
            {"y^-1", 0.5},
            {"y^-x^2", 1.0 / 512},
            {"y^-1*x", 1.5},
            {"y⁻²", 0.25},
            {"x - -y", 5},
            {"--x", 3},
            {"x*-+y", -6},
            {"-x²", -9},
            {"x/y/2", 0.75},
            {"1e2*x", 300},
            {".5x", 1.5},
            {"pi", std::numbers::pi},
            {"2π", 2 * std::numbers::pi},
            {"e^y", std::exp(2.0)},
            {"log(e)", 1},
            {"ln(e)", 1},
            {"log10(100)", 2},
            {"√(x+1)", 2},
            {"SIN (0)", 0},
            {"min(x, y) + max(1, x, y)", 5},
            {"atan2(0, x)", 0},
            {"[x + {y}]\n* 2", 10}};
        for (const auto& [formula, value] : atThreeAndTwo) {
            const Case typed(formula);
            double computed = undefined;
            CHECK_HAS(refusalOf([&, text = formula] {
                          computed = makeFormulaLoss(text, 2)->at(Vector{3, 2});
                      }),
                      "accepted");
            CHECK_NEAR(computed, value, 2e-15 * std::abs(value));
        }
    }

    void errorsAreReportedWithTheirPosition()
    {
        const std::vector<std::array<std::string, 3>> cases{
            {"1,5*x", "2", "decimal comma"}, {"x=3", "2", "assign"},
            {"x1 + x3", "6", "dimension 2"}, {"x0", "1", "does not exist"},
            {"−1/2x", "5", "two ways"},      {"sine(x)", "1", "\"sin"},
            {"(x + 1", "1", "never closed"}, {"x)", "2", "never opened"},
            {"x +", "4", "too early"},       {"x 2", "3", "operator is missing"},
            {"x < y", "3", "no meaning"},    {"x, y", "2", "comma"},
            {"sin x", "1", "brackets"},      {" ", "2", "empty"},
            {"1e999", "1", "too large"},     {std::string(10'001, '1'), "10001", "limit"}};
        for (const auto& bad : cases) {
            const std::string refusal = refusalOf([&] { makeFormulaLoss(bad[0], 2); });
            CHECK_HAS(refusal, concat("[problem.formula] At character ", bad[1], ":"));
            CHECK_HAS(refusal, bad[2]);
        }
        CHECK_HAS(refusalOf([] { makeFormulaLoss("x + y", 4); }), "x1 to x4");
    }

    void isShownBackAsItWasRead()
    {
        const std::vector<std::pair<std::string, std::string>> inThreeDimensions{
            {"x[0] + x[1]**2", "x1 + x2^2"},
            {"x(1) .* x(3).^2;", "x1*x3^2"},
            {"x[0] - x[-1] + x[p-2]", "x1 - x3 + x2"},
            {"x(end) + x(1)", "x3 + x1"},
            {"x[1] + sum(i*x[i-1])", "x1 + sum(i*x[i-1])"},
            {"x[0] + np.sum(x)**2/len(x)", "x1 + sum(x[i])^2/p"},
            {"sum(x[2i-1] x_{p+1-i})", "sum(x[2*i-1]*x[4-i])"},
            {"x(x+1) + x(1/2) + x[1 - y]", "x1*(x1 + 1) + x1*(1/2) + x1*(1 - x2)"},
            {"0.48xy^2 - 2pixz", "0.48*x1*x2^2 - 2*pi*x1*x3"},
            {"x1x2 + x_1x_3", "x1*x2 + x1*x3"},
            {"xsin(y) + xe^y", "x1*sin(x2) + x1*e^x2"},
            {"2.**x + 2.^y + 1./z", "2^x1 + 2^x2 + 1/x3"},
            {"2^3^x - -y", "2^(3^x1) - (-x2)"},
            {"e^-x² + (-x)^2", "e^(-x1^2) + (-x1)^2"},
            {"x - (y - z)/(x*y)", "x1 - (x2 - x3)/(x1*x2)"},
            {"|x| - 2|y||z|", "abs(x1) - 2*abs(x2)*abs(x3)"},
            {"||x| - |y||", "abs(abs(x1) - abs(x2))"},
            {"sin^2(x)cos²(y)", "sin(x1)^2*cos(x2)^2"},
            {"$\\frac{1}{2}x^{2}y + \\log_{10}(z)$", "1/2*x1^2*x2 + log10(x3)"},
            {"max(0,1-x) + pow(y-1,2) + min(x, y, z)",
             "max(0, 1 - x1) + (x2 - 1)^2 + min(x1, x2, x3)"},
            {"round(x) + np.round(y)", "round(x1) + rint(x2)"}};
        for (const auto& [typed, asRead] : inThreeDimensions) {
            const std::string shown = formulaAsRead({.formula = typed, .dimension = 3});
            const Case formula(typed, " as ", shown);
            CHECK_EQUAL(shown, asRead);
            CHECK_EQUAL(formulaAsRead({.formula = asRead, .dimension = 3}), asRead);
        }
    }

    void refusalsSayWhatToWriteInstead()
    {
        const std::vector<std::pair<std::string, std::string>> inThreeDimensions{
            {"x[1] + x[2]", "from 0 or from 1"},
            {"x(2)", "from 0 or from 1"},
            {"x[-1]", "from 0 or from 1"},
            {"x[1] + sum(x)", "from 0 or from 1"},
            {"x[0] + x[3]", "x[0] counts from 0"},
            {"x[0] + x1", "x[0] counts from 0"},
            {"x[0] + sum(i*x[i])", "x[0] counts from 0"},
            {"x[3] + x[-1]", "does not exist"},
            {"x[0] + x[4]", "does not exist"},
            {"x[0] + x[-4]", "does not exist"},
            {"x(3) + x", "two ways"},
            {"sum(x*y)", "two ways"},
            {"y[0]", "Only x"},
            {"x[1.5]", "An index is"},
            {"x[[3]]", "An index is"},
            {"x(1+2)", "An index is"},
            {"x[len(x)-1]", "An index is"},
            {"sum(x(floor(i/2)))", "An index is"},
            {"x[i]", "only inside sum"},
            {"sum(x1)", "changes with i"},
            {"sum(x[i+3])", "no i makes"},
            {"sum(xi^2)", "x[i]"},
            {"sum(x[1:]**2)", "Slices"},
            {"sum(v**2 for v in x)", "sum(x[i]^2)"},
            {"\\sum_{i=1}^{3} x_i", "sum(x[i]^2)"},
            {"sum(x)/n", "The dimension is p"},
            {"x²^3", "(a^b)^c"},
            {"sin^2(x)^3", "(a^b)^c"},
            {"x.^2.^3", "MATLAB"},
            {"x(3)^2^3", "MATLAB"},
            {"e^2x", "two ways"},
            {"1/xy", "two ways"},
            {"1/x^{2}y", "two ways"},
            {"x2y", "unknown"},
            {"sin^-1(x)", "asin"},
            {"sinx", "sin(x1)"},
            {"\\sin{x}^2", "round brackets"},
            {"\\sqrt[3]{x}", "a^(1/n)"},
            {"2\\frac{1}{2}", "+ or *"},
            {"\\frac12", "braces"},
            {"⌊x⌉", "never closed"},
            {"|2|x| - 1|", "abs("},
            {"|2|-x| - 1|", "abs("},
            {"||x||", "sqrt(sum(x^2))"},
            {"np.linalg.norm(x)", "sqrt(sum(x^2))"},
            {"max(abs(x))", "two arguments or more"},
            {"np.max(x, 0)", "max(a, b)"},
            {"max(x,1,5)", "decimal comma"},
            {"atan2(x)", "two arguments"},
            {"log(x, 2)", "log(a)/log(base)"},
            {"round(x, 2)", "round(100*a)/100"},
            {"x % 2", "a - b*floor(a/b)"},
            {"x // 2", "floor(a/b)"},
            {"lambda x: x", "only the expression"},
            {"@(x) x", "only the expression"}};
        for (const auto& bad : inThreeDimensions) {
            const Case typed(bad.first);
            CHECK_HAS(refusalOf([&] { makeFormulaLoss(bad.first, 3); }), bad.second);
        }
    }

    void functionsAreThoseOfTheCLibrary()
    {
        const std::map<std::string, double (*)(double)> functions{
            {"sin", ::sin},     {"cos", ::cos},     {"tan", ::tan},     {"asin", ::asin},
            {"acos", ::acos},   {"atan", ::atan},   {"sinh", ::sinh},   {"cosh", ::cosh},
            {"tanh", ::tanh},   {"asinh", ::asinh}, {"acosh", ::acosh}, {"atanh", ::atanh},
            {"exp", ::exp},     {"expm1", ::expm1}, {"log", ::log},     {"log10", ::log10},
            {"log2", ::log2},   {"log1p", ::log1p}, {"sqrt", ::sqrt},   {"cbrt", ::cbrt},
            {"erf", ::erf},     {"abs", ::fabs},    {"floor", ::floor}, {"ceil", ::ceil},
            {"trunc", ::trunc}, {"round", ::round}, {"rint", ::rint}};
        const std::map<std::string, double (*)(double, double)> binary{{"pow", ::pow},
                                                                       {"atan2", ::atan2},
                                                                       {"hypot", ::hypot},
                                                                       {"min", ::fmin},
                                                                       {"max", ::fmax}};
        Vector awkward{0,   5e-324, 1e-20,   0.49999999999999994, 0.5, 1, 1 + 1e-15, 2.5, 710,
                       1e8, 1e300,  infinity};
        std::ranges::copy(scaled(-1, awkward), std::back_inserter(awkward));
        const auto same = [](double u, double v) {
            return u == v || (std::isnan(u) && std::isnan(v));
        };
        for (const double u : awkward) {
            for (const auto& [name, function] : functions) {
                const Case call(name, " of ", u);
                CHECK(same(makeFormulaLoss(name + "(x)", 1)->at(Vector{u}), function(u)));
            }
            for (const auto& [name, function] : binary) {
                const Case call(name, " of ", u);
                const LossPointer loss = makeFormulaLoss(name + "(x, y)", 2);
                for (const double v : awkward)
                    CHECK(same(loss->at(Vector{u, v}), function(u, v)));
            }
            CHECK_EQUAL(makeFormulaLoss("sign(x)", 1)->at(Vector{u}), (u > 0) - (u < 0));
        }
    }

    void nothingHidesAnUndefinedValue()
    {
        for (const char* pattern : {"max(0, @)", "max(@, 0)", "min(0, 1, @)", "min(@, 0)",
                                    "sign(@)", "@^0", "1^@", "0*@", "hypot(1/0, @)"}) {
            for (const char* hole : {"log(x)", "log(-1)"}) {
                const std::string formula = replaced(pattern, "@", hole);
                const Case typed(formula);
                CHECK(std::isnan(makeFormulaLoss(formula, 1)->at(Vector{-1})));
            }
        }
    }

    void sumsWorkUpToTheLargestDimension()
    {
        for (const std::int64_t p : {2, 7, 10'000}) {
            const Case dimension(p);
            const Vector x = fixedNormalVectors(1, p)[0];
            const LossPointer builtIn = lossOf({.loss = "rosenbrock", .dimension = p});
            const LossPointer typed = makeFormulaLoss("sum(100*(x[i+1]-x[i]^2)^2 + (1-x[i])^2)", p);
            CHECK_NEAR(typed->at(x), builtIn->at(x), 1e-12 * builtIn->at(x));
            const Vector slopes = builtIn->gradientAt(x);
            CHECK_BELOW(distance(typed->gradientAt(x), slopes), 1e-12 * norm(slopes));
            CHECK_NEAR(makeFormulaLoss("prod(1 + x/i)", p)->at(Vector(p, 1)), p + 1.0, 1e-7);
        }
        const LossPointer even = makeFormulaLoss("sum(i*x[2i])", 5);
        CHECK_EQUAL(even->at(Vector{1, 10, 100, 1000, 10'000}), 2010);
        CHECK(even->dependsOn(3));
        CHECK(!even->dependsOn(4));
    }

    void theChainRuleAgreesWithDifferences()
    {
        std::vector<std::string> formulas{"prod(x - 0.3)", "x2*prod(x[i+1]/i + x1)^3",
                                          "sum((x - sum(x)/p)^4/-x2)",
                                          "sum(x^i) + sum(acosh(1 + x))"};
        for (const FormulaFunction& function : formulaFunctions())
            if (function.name != "acosh")
                formulas.push_back(concat("sum(", function.name,
                                          function.unary != nullptr ? "(x))" : "(x, x[i+1]))"));
        const Vector x{0.3, 0.8, 0.6, 0.1};
        for (const std::string& formula : formulas) {
            const Case typed(formula);
            const LossPointer loss = makeFormulaLoss(formula, 4);
            const LossPointer opaque =
                makeCallableLoss(makeLoss([&](VectorView at) { return loss->at(at); }));
            CHECK_BELOW(distance(loss->gradientAt(x), opaque->gradientAt(x)), 1e-7);
        }
        CHECK_EQUAL(makeFormulaLoss("sqrt(sum(x^2))", 2)->gradientAt(Vector{0, 0}), Vector{0, 0});
    }

    void longestAndDeepestFormulasWork()
    {
        std::string sum = "x";
        while (sum.size() < 9999)
            sum += "+y";
        CHECK_EQUAL(makeFormulaLoss(sum, 2)->at(Vector{1, 1}), 5000);
        CHECK_EQUAL(makeFormulaLoss(std::string(4999, '(') + "x" + std::string(4999, ')'), 1)
                        ->at(Vector{3}),
                    3);
        CHECK_EQUAL(makeFormulaLoss(std::string(9999, '-') + "x", 1)->at(Vector{3}), -3);
        std::string product = "x";
        while (product.size() < 9998)
            product += "(y)";
        CHECK_EQUAL(makeFormulaLoss(product, 2)->at(Vector{3, -1}), -3);
    }

    void twoFormulasDoNotMix()
    {
        const LossPointer first = makeFormulaLoss("x", 1);
        const LossPointer second = makeFormulaLoss("-x", 1);
        CHECK_EQUAL(first->at(Vector{2}), 2);
        CHECK_EQUAL(second->at(Vector{2}), -2);
        CHECK_EQUAL(first->at(Vector{3}), 3);
    }

    void derivativesAreNumerical()
    {
        const LossPointer loss = makeFormulaLoss("x^3 + x*y", 2);
        CHECK_BELOW(distance(loss->gradientAt(Vector{2, 1}), Vector{13, 2}), 1e-8);
        CHECK_BELOW(distance(loss->hessianAt(Vector{2, 1}, 1e-3).values, Vector{12, 1, 1, 0}),
                    1e-5);
    }

    void unusedVariablesHaveNoSlope()
    {
        CHECK_BELOW(
            distance(makeFormulaLoss("x2^2", 3)->gradientAt(Vector{1, 2, 3}), Vector{0, 4, 0}),
            1e-8);
    }

    void undefinedPointsAreNanAndAreReported()
    {
        const Experiment experiment{.replications = 4,
                                    .problem = {.formula = "x - log(x) + y^2", .start = {0.1, 1}},
                                    .gains = {.a = 0.1, .c = 0.5},
                                    .methods = {{}}};
        const Landscape landscape = makeLandscape(experiment.problem);
        const Matrix grid =
            sampleLoss(*landscape.loss, coordinatePlane(landscape, 0, 1), Vector{-1, 1}, Vector{2});
        CHECK(std::isnan(grid(0, 0)));
        CHECK_EQUAL(grid(0, 1), 5);
        const Results results = run(experiment);
        CHECK(results.methods[0].outcomes[0].diverged);
        CHECK_HAS(joined(results.warnings, " "), "4 of 4 runs stopped where the loss is undefined");
    }
};

PERTURBLAB_SUITE(FormulaTest);

} // namespace perturblab::testing

#include "formula_test.moc"
