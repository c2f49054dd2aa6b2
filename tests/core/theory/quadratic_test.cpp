#include "tests/core/support.h"

#include "core/formula/formula.h"
#include "core/theory/exact_nmse.h"

namespace perturblab::testing {

class QuadraticTest : public QObject {
    Q_OBJECT

    static ExactCurve curveFor(const std::string& formula, const Vector& optimum)
    {
        return exactNmse(
            plannedOf({.budget = 20,
                       .problem = {.formula = formula, .start = {2}, .optimum = optimum},
                       .gains = {.a = 1e-12, .c = 0.1},
                       .methods = {{}}}));
    }

private slots:
    void formulasAreKnownByTheirDegree()
    {
        for (const char* formula :
             {"3", "x - y", "(x + 2y)^2/sqrt(7)", "-(x - 1)(y + sin(1))", "pow(x, 1 + 1)",
              "sum(i^3*(x - 1/i)^2)", "sum(x)^2", "prod(x)"}) {
            const Case typed(formula);
            CHECK(makeFormulaLoss(formula, 2)->isQuadratic());
        }
        for (const char* formula :
             {"x*y*x", "x^3", "(x^2)^2", "x^1.5", "x^-2", "1/x", "2^x", "|x|^2", "max(x, y)",
              "sum(x^i)", "sum(x^2)^2", "prod(x)", "(x^4)^0.5"}) {
            const Case typed(formula);
            CHECK(!makeFormulaLoss(formula, 3)->isQuadratic());
        }
    }

    void onlyTwoBuiltInLossesAreQuadratic()
    {
        for (const LossKind& kind : lossCatalogue()) {
            const std::string& name = kind.entry.name;
            const Case loss(name);
            CHECK_EQUAL(kind.make(kind.dimensions.nearest(2), {})->isQuadratic(),
                        (name == "quadratic" || name == "ellipsoid"));
        }
    }

    void aNarrowWellAwayFromTheMinimumCostsTheExactCurve()
    {
        CHECK(!curveFor("x^2 + y^2", {0}).nmse.empty());
        const ExactCurve curve = curveFor("x^2 + y^2 - exp(-200*((x - 2)^2 + (y - 2)^2))", {0});
        CHECK(curve.nmse.empty());
        CHECK_HAS(curve.whyNot, "known to be quadratic");
    }

    void theOptimumMustBeTheStationaryPoint()
    {
        CHECK(!curveFor("1e10*x^2 + (y - 1)^2", {0, 1}).nmse.empty());
        CHECK_HAS(curveFor("1e10*x^2 + (y - 1)^2", {0, 0}).whyNot, "minimum of the quadratic");
    }
};

PERTURBLAB_SUITE(QuadraticTest);

} // namespace perturblab::testing

#include "quadratic_test.moc"
