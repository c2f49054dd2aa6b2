#include "tests/core/support.h"

#include "core/problem/formula.h"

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

    void whatCouldBeMisreadIsRefusedAtItsPlace()
    {
        const std::vector<std::array<std::string, 3>> cases{
            {"1,5*x", "2", "decimal comma"}, {"x=3", "2", "assign"},
            {"x1 + x3", "6", "dimension 2"}, {"x0", "1", "does not exist"},
            {"−1/2x", "5", "two ways"},      {"sine(x)", "1", "\"sin"},
            {"(x + 1", "1", "never closed"}, {"x)", "2", "never opened"},
            {"x +", "4", "too early"},       {"x 2", "3", "operator is missing"},
            {"x < y", "3", "no meaning"},    {"x, y", "2", "comma"},
            {"sin x", "1", "brackets"},      {" ", "2", "empty"},
            {"1e999", "1", "not a number"},  {std::string(10'001, '1'), "10001", "limit"}};
        for (const auto& bad : cases) {
            const std::string refusal = refusalOf([&] { makeFormulaLoss(bad[0], 2); });
            CHECK_HAS(refusal, concat("[problem.formula] At character ", bad[1], ":"));
            CHECK_HAS(refusal, bad[2]);
        }
        CHECK_HAS(refusalOf([] { makeFormulaLoss("x + y", 3); }), "x1 to x3");
        CHECK_HAS(refusalOf([] { makeFormulaLoss("atan2(x)", 2); }), "parameters");
    }

    void longestAndDeepestFormulasWork()
    {
        std::string sum = "x";
        while (sum.size() < 9999)
            sum += "+y";
        CHECK(makeFormulaLoss(sum, 2)->at(Vector{1, 1}) == 5000);
        CHECK(makeFormulaLoss(std::string(4999, '(') + "x" + std::string(4999, ')'), 1)
                  ->at(Vector{3}) == 3);
    }

    void twoFormulasDoNotMix()
    {
        const LossPointer first = makeFormulaLoss("x", 1);
        const LossPointer second = makeFormulaLoss("-x", 1);
        CHECK(first->at(Vector{2}) == 2 && second->at(Vector{2}) == -2 &&
              first->at(Vector{3}) == 3);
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

    void undefinedPlacesAreHolesAndAreAccountedFor()
    {
        const Experiment experiment{.replications = 4,
                                    .problem = {.formula = "x - log(x) + y^2", .start = {0.1, 1}},
                                    .gains = {.a = 0.1, .c = 0.5},
                                    .methods = {{}}};
        const Landscape landscape = makeLandscape(experiment.problem);
        const Matrix grid =
            sampleLoss(*landscape.loss, coordinatePlane(landscape, 0, 1), Vector{-1, 1}, Vector{2});
        CHECK(std::isnan(grid(0, 0)) && grid(0, 1) == 5);
        const Results results = run(experiment);
        CHECK(results.methods[0].outcomes[0].diverged);
        CHECK_HAS(joined(results.warnings, " "), "4 of 4 runs stopped where the loss is undefined");
    }
};

PERTURBLAB_SUITE(FormulaTest);

} // namespace perturblab::testing

#include "formula_test.moc"
