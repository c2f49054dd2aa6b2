#include "tests/core/support.h"

#include "core/engine/optimum_notes.h"

namespace perturblab::testing {

class LossTest : public QObject {
    Q_OBJECT

private slots:
    void valuesMatchTheirFormulas()
    {
        const std::string y1 = "((x+y)/2)";
        const std::string y2 = "(y/2)";
        const std::map<std::string, std::string> formulas{
            {"quadratic", "(x^2 + x*y + y^2)/2 + x + y"},
            {"fourth-order", concat(y1, "^2 + 0.1*", y1, "^3 + 0.01*", y1, "^4 + ", y2, "^2 + 0.1*",
                                    y2, "^3 + 0.01*", y2, "^4")},
            {"ellipsoid", "((x*cos(pi/6) + y/2)^2 + 10*(y*cos(pi/6) - x/2)^2)/2"},
            {"rosenbrock", "100*(y - x^2)^2 + (1 - x)^2"},
            {"more-wild", "100*(y - x^2)^2 + (1 - x)^2"},
            {"himmelblau", "(x^2 + y - 11)^2 + (x + y^2 - 7)^2"},
            {"beale", "(1.5 - x + x*y)^2 + (2.25 - x + x*y^2)^2 + (2.625 - x + x*y^3)^2"},
            {"rastrigin", "20 + x^2 + y^2 - 10*cos(2*pi*x) - 10*cos(2*pi*y)"},
            {"powell", "(x1 + 10*x2)^2 + 5*(x3 - x4)^2 + (x2 - 2*x3)^4 + 10*(x1 - x4)^4"}};
        for (const LossKind& kind : lossCatalogue()) {
            if (kind.isSimulation)
                continue;
            const Case loss(kind.entry.name);
            const std::int64_t p = kind.dimensions.nearest(2);
            const LossPointer typed =
                lossOf(Problem{.formula = formulas.at(kind.entry.name), .dimension = p});
            for (const Vector& x : fixedNormalVectors(10, p))
                CHECK_NEAR(kind.make(p, {})->at(x), typed->at(x),
                           1e-12 * (1 + std::abs(typed->at(x))));
        }
    }

    void gradientsMatchDifferencesAndVanishAtTheMinimisers()
    {
        for (const LossKind& kind : lossCatalogue()) {
            if (kind.isSimulation)
                continue;
            for (const std::int64_t wanted : {1, 2, 5, 8}) {
                const std::size_t p = kind.dimensions.nearest(wanted);
                const Case where(kind.entry.name, " in ", p);
                const LossPointer loss = kind.make(p, {});
                const std::vector<Vector> z = fixedNormalVectors(2, p);
                const double slope = (loss->at(plusScaled(z[0], 1e-6, z[1])) -
                                      loss->at(plusScaled(z[0], -1e-6, z[1]))) /
                                     2e-6;
                CHECK_NEAR(dot(loss->gradientAt(z[0]), z[1]), slope, 1e-6 * (1 + std::abs(slope)));
                for (const Vector& minimiser : kind.minimisers(p)) {
                    CHECK_BELOW(norm(loss->gradientAt(minimiser)), 1e-12);
                    CHECK_BELOW(loss->at(minimiser), loss->at(plusScaled(minimiser, 0.01, z[0])));
                }
            }
        }
    }

    void errorIsMeasuredToTheNearestMinimiser()
    {
        const Landscape landscape = makeLandscape({.loss = "himmelblau", .start = {3, 1}});
        Block points(1, 2);
        points.setPoint(0, Vector{-2.805118086952745, 3.631312518250573});
        Packs nmse(1);
        landscape.squaredErrors(points, nmse);
        CHECK_NEAR(nmse[0][0], 0.25, 1e-12);
    }

    void boundsMoveTheMinimiser()
    {
        // With x₁ held at 0, the quadratic is x₂²/2 + x₂.
        const Landscape landscape = makeLandscape({.loss = "quadratic", .lower = {0, -5}});
        CHECK_EQUAL(landscape.source, OptimumSource::Estimated);
        CHECK_EQUAL(landscape.minimisers.size(), 1);
        CHECK_BELOW(distance(landscape.minimisers[0], Vector{0, -1}), 1e-9);
    }

    void minimisersOfFormulasAreFound()
    {
        const std::vector<std::pair<std::string, Table>> cases{
            {"100*(y - x^2)^2 + (1 - x)^2", {{1, 1}}},
            {"1e-9*((x - 3)^2 + (y + 2)^2)", {{3, -2}}},
            {"1e6 + (x - 3)^2 + (y + 2)^2", {{3, -2}}},
            {"abs(x - 0.5) + abs(y)", {{0.5, 0}}},
            {"x - log(x) + (y - 2)^2", {{1, 2}}},
            {"(x^2 - 4)^2 + y^2", {{2, 0}, {-2, 0}}},
            {"x + y", {}},
            {"7", {}},
            {"(x - y)^2", {}},
            {"exp(-x) + y^2", {}},
            {"-x^2 - y^2", {}}};
        for (const auto& [formula, minimisers] : cases) {
            const Case typed(formula);
            const Landscape landscape = makeLandscape({.formula = formula});
            CHECK_EQUAL(landscape.minimisers.size(), minimisers.size());
            for (const Vector& minimiser : minimisers)
                CHECK_BELOW(distance(landscape.nearestMinimiser(minimiser), minimiser), 1e-4);
            CHECK_HAS(optimumNote(landscape),
                      minimisers.empty() ? "shown in place of NMSE" : "estimated");
        }
    }

    void startAtTheMinimiserDividesByOne()
    {
        const Landscape landscape = makeLandscape({.loss = "ellipsoid", .start = {0}});
        CHECK_EQUAL(landscape.divisor, 1);
        CHECK_HAS(optimumNote(landscape), "divided by 1");
    }
};

PERTURBLAB_SUITE(LossTest);

} // namespace perturblab::testing

#include "loss_test.moc"
