#include "tests/core/support.h"

#include "core/engine/replay.h"
#include "core/problem/units.h"
#include "core/theory/exact_nmse.h"

namespace perturblab::testing {

class StartsTest : public QObject {
    Q_OBJECT

private slots:
    void scatteredStartsAreUniformWithinTheBounds()
    {
        const Domain domain =
            domainOf({.dimension = 3, .start = {1}, .lower = {-9, 0.5, -9}, .scatter = {2, 2, 0}});
        constexpr std::size_t count = 4001;
        const Block starts = domain.startsOf({.seed = 1, .count = count});
        const std::vector<Range> expected{{-1, 3}, {0.5, 3}, {1, 1}};
        for (std::size_t i = 0; i < 3; ++i) {
            Vector sample;
            for (std::size_t k = 0; k < count; ++k)
                sample.push_back(starts.point(k)[i]);
            std::ranges::sort(sample);
            // Kolmogorov's distance passes 1.95/√n once in a thousand.
            const auto [low, high] = expected[i];
            for (std::size_t k = 0; k < count; ++k)
                CHECK_NEAR(sample[k], std::lerp(low, high, static_cast<double>(k) / count),
                           1.95 / std::sqrt(count) * (high - low));
            CHECK(sample.front() >= low);
            CHECK(sample.back() <= high);
        }
        CHECK_EQUAL(domain.startsOf({.seed = 1, .first = 6}).point(0), starts.point(6));
        CHECK(domain.startsOf({.seed = 2}).point(0) != starts.point(0));
    }

    void everyMethodMeetsTheSameStartAndIsScoredAgainstIt()
    {
        const Experiment experiment{.replications = 6,
                                    .budget = 40,
                                    .problem = {.loss = "ellipsoid", .start = {0}, .scatter = {1}},
                                    .methods = {{}, methodOf("algorithm = 'fdsa'")}};
        const Results results = run(experiment);
        const Block starts = domainOf(experiment.problem).startsOf({.seed = 1, .count = 6});
        for (const MethodResult& method : results.methods) {
            CHECK_EQUAL(method.curve[0].nmseQ10, 1);
            CHECK_EQUAL(method.curve[0].nmseQ90, 1);
            CHECK(method.curve.back().nmseMean < 0.9);
            for (std::size_t k = 0; k < 6; ++k)
                CHECK_NEAR(method.outcomes[k].nmse,
                           std::pow(norm(method.outcomes[k].x) / norm(starts.point(k)), 2), 1e-14);
        }
        CHECK_HAS(exactNmse(plannedOf(experiment)).whyNot, "scattered");
    }

    void fromScatteredStartsTheCirculantTiesWithRandomDirections()
    {
        SKIP_IF_SANITIZED();
        const Results results = run(presetNamed("table-1-scattered"));
        const double ratio =
            results.methods[0].curve.back().nmseMean / results.methods[2].curve.back().nmseMean;
        // From the published start it is 260.
        CHECK(ratio > 0.8);
        CHECK(ratio < 1.3);
    }

    /// Powers of two, so that nothing is rounded.
    void aScaleIsAChangeOfVariables()
    {
        Experiment plain{.replications = 5,
                         .budget = 200,
                         .problem = {.formula = "(x1 - 1)^2 + 3*(x2 - x1)^2",
                                     .start = {-1, 2},
                                     .lower = {-2},
                                     .optimum = {1},
                                     .sigma = 0.1,
                                     .scatter = {0.5}},
                         .methods = {{},
                                     methodOf("algorithm = 'robbins-monro'"),
                                     methodOf("algorithm = 'spsa-newton', probe_inside = true")}};
        Experiment scaled = plain;
        scaled.problem = {.formula = "(x1*64 - 1)^2 + 3*(x2/1024 - x1*64)^2",
                          .start = {-1.0 / 64, 2048},
                          .lower = {-1.0 / 32, -2048},
                          .optimum = {1.0 / 64, 1024},
                          .sigma = 0.1,
                          .scatter = {1.0 / 128, 512},
                          .scale = {1.0 / 64, 1024}};
        for (std::size_t i = 0; i < plain.methods.size(); ++i) {
            const Outcome expected = resultOf(plain, i).outcomes[4];
            const Outcome outcome = resultOf(scaled, i).outcomes[4];
            CHECK_EQUAL(outcome.nmse, expected.nmse);
            CHECK_EQUAL(outcome.x, Vector{expected.x[0] / 64, expected.x[1] * 1024});
        }
        const PlanPointer plan = makePlan(scaled);
        const SnapshotPointer last =
            simulate(plan, {.cloudPlane = coordinatePlane(*plan->truth, 0, 1)});
        const Checkpoint& end = last->methods[0].curve.back();
        CHECK(std::ranges::equal(end.x, last->methods[0].finals->x.row(0)));
        CHECK_EQUAL(replayPaths(plan, 0)->methods[0].curve.back().x, end.x);
        CHECK_NEAR(end.cloud[0][1], end.x[1] - 1024, 1e-3);
    }

    void aScaleLeavesTheNoiseAndTheBoundsAsTheyAre()
    {
        const Problem problem{.formula = "x1 + x2",
                              .start = {3, 4},
                              .lower = {0.7},
                              .optimum = {0.7},
                              .noise = "state-dependent",
                              .sigma = 1,
                              .scale = {0.3, 49}};
        const PlannedMethod method = plannedOf({.problem = problem, .methods = {{}}});
        Block start(1, 2);
        start.setPoint(0, method.truth->start);
        Packs error(1);
        method.truth->noise->add(start, start, Packs(1, broadcast(1)), 1, error);
        CHECK_NEAR(error[0][0], std::sqrt(26), 1e-14);
        CHECK(domainOf(problem).contains(method.truth->toUserUnits(method.truth->lower)));
    }

    void aScaleIsSuggestedOnlyWhereUnitsSeemToDiffer()
    {
        CHECK_EQUAL(suggestedScale({.dimension = 3, .start = {0.02, 4000, 0}}),
                    Vector{0.01, 10'000, 1});
        CHECK_EQUAL(suggestedScale({.start = {0}, .lower = {0}, .upper = {2e-3, 30}}),
                    Vector{1e-3, 10});
        CHECK(suggestedScale({.start = {0.001, 3}, .lower = {-5}, .upper = {5}}).empty());
        CHECK(suggestedScale({.start = {0.1, 3}}).empty());
        CHECK(suggestedScale({.start = {1e-3, 3}, .scale = {1}}).empty());
        CHECK_HAS(joined(run({.replications = 1,
                              .problem = {.loss = "quadratic", .start = {0.01, 90}},
                              .methods = {{}}})
                             .warnings,
                         " "),
                  "scale = [0.01, 100]");
    }

    void badValuesAreRefusedByName()
    {
        CHECK_HAS(refusalOf({.problem = {.loss = "quadratic", .scatter = {-1}}}),
                  "[problem.scatter]");
        CHECK_HAS(refusalOf({.problem = {.loss = "quadratic", .scale = {1, 0}}}),
                  "[problem.scale]");
        CHECK_HAS(refusalOf({.problem = {.loss = "quadratic", .scale = {1, 2, 3}}}),
                  "scale has 3 numbers");
    }
};

PERTURBLAB_SUITE(StartsTest);

} // namespace perturblab::testing

#include "starts_test.moc"
