#include "tests/core/support.h"

#include "core/theory/direction_error.h"
#include "core/theory/noise_conditions.h"
#include "core/theory/terms.h"

namespace perturblab::testing {

class DiagnosticsTest : public QObject {
    Q_OBJECT

    static Experiment bowl(const std::string& keys)
    {
        return {.budget = 2000,
                .problem = {.loss = "fourth-order", .sigma = 0.1},
                .gains = {.a = 0.3, .offset = 10, .c = 0.5},
                .methods = {methodOf(keys)}};
    }

private slots:
    void termsAddUpToTheStep()
    {
        for (const std::string form :
             {"sequence = 'segmented-uniform'", "algorithm = 'rdkw', sequence = 'circulant'",
              "algorithm = 'general', sequence = 'custom', rows = [[1, 2], [-1, 3]], move_rows = "
              "[[2, 1], [-3, 1]]"}) {
            for (const std::string option :
                 {"", ", measurements = 1", ", resamples = 3, mirror = true", ", blocking = 0.1",
                  ", step = 'kesten', direction = 'frame-descent'",
                  ", probe_inside = true, shared_noise = true"}) {
                const Case where(form, option);
                Experiment experiment = bowl(form + option);
                if (option.size() > 40)
                    experiment.problem.lower = {0.8};
                const PlannedMethod method = plannedOf(experiment);
                for (Batch batch(method, {.seed = 1});
                     batch.time() < method.config.measurementsAt(20);) {
                    const Step step = traceStep(batch);
                    const Terms terms = termsOf(method, step);
                    Vector end = step.from;
                    for (const Vector& term : terms)
                        addScaled(end, 1, term);
                    CHECK_BELOW(distance(end, step.to), 1e-13 * (1 + norm(step.to)));
                    if (!option.empty())
                        continue;
                    CHECK_EQUAL(norm(terms[OtherTerm]), 0);
                    CHECK_EQUAL(norm(terms[LevelTerm]), 0);
                }
            }
        }
    }

    void eachTermHasItsClosedForm()
    {
        // At x = (1, 1) with r = (1, 1): L = 2, g = (3, 2), and L(x + cr) − L − c·rᵀg = 4c² + c³.
        Experiment experiment = bowl("sequence = 'hadamard', measurements = 1");
        experiment.problem = {
            .formula = "x^3 + y^2", .optimum = {0}, .noise = "constant", .sigma = 0.25};
        const PlannedMethod method = plannedOf(experiment);
        Batch batch(method, {});
        const Terms terms = termsOf(method, traceStep(batch));
        const Table expected{{3, 2}, {2, 3}, {2.25, 2.25}, {0.5, 0.5}, {4, 4}, {0, 0}};
        for (std::size_t term = 0; term < termCount; ++term)
            CHECK_BELOW(
                distance(terms[term], scaled(-method.config.schedule.stepAt(0), expected[term])),
                1e-9);
        CHECK_HAS(whyNoTerms(configOf(bowl("algorithm = 'fdsa'"))), "not for Kiefer–Wolfowitz");
    }

    void evidenceOnKnownSequences()
    {
        const Vector a(100, 0.125);
        Matrix steady(100, 1, 0.125);
        const NoiseEvidence drift = noiseEvidenceOf(steady, a, 1);
        CHECK_EQUAL(drift.curves[KushnerClark].y.back(), 1);
        CHECK_EQUAL(drift.curves[Chen].y.back(), 1);
        CHECK_EQUAL(drift.curves[Decomposition].y.back(), 12.5);
        CHECK_EQUAL(drift.curves[KulkarniHorn].y.back(), 100);
        CHECK_NEAR(drift.curves[WeightedAverage].y.back(), 1 - std::pow(0.875, 100), 1e-14);
        for (std::size_t n = 1; n < 100; n += 2)
            steady(n, 0) *= -1;
        const NoiseEvidence alternating = noiseEvidenceOf(steady, a, 4);
        CHECK_EQUAL(alternating.curves[KushnerClark].y.back(), 0.125);
        CHECK_EQUAL(alternating.curves[Decomposition].y.back(), 0);
        CHECK_EQUAL(alternating.curves[KulkarniHorn].y.back(), 0);
    }

    void evidenceTellsHarmlessNoiseFromHarmful()
    {
        const auto lateAverage = [](const char* noise) {
            Experiment experiment = bowl("");
            experiment.problem.noise = noise;
            const TermHistory history = termHistory(plannedOf(experiment), {.seed = 1});
            return noiseEvidenceOf(history.noise, history.a, 1).curves[WeightedAverage].y.back();
        };
        CHECK_BELOW(lateAverage("constant"), 1e-12);
        CHECK_BELOW(lateAverage("gaussian"), 0.05);
        CHECK_NEAR(lateAverage("aligned"), 0.1, 0.005);
    }

    void directionErrorIsThatOfTheStepTaken()
    {
        const PlanPointer plan = makePlan(bowl("sequence = 'segmented-uniform'"));
        DirectionReplay errors(plan->methods[0], {1, 5}, {.size = 2});
        Replay replay(plan, 0, 5);
        for (const std::int64_t n : {300, 0, 299}) {
            const DirectionPair pair = replay.step(n).trace.pairs[0];
            const Vector expected{0, pair.probe[1] / pair.probe[0], pair.probe[0] / pair.probe[1],
                                  0};
            CHECK_BELOW(distance(errors.at(n).step.values, expected), 1e-15);
        }
        DirectionReplay corner(plan->methods[0], {1, 5}, {1, 0, 1});
        CHECK_EQUAL(corner.at(40).mean(0, 0), errors.at(40).mean(1, 0));
    }

    void aCycleCancelsItsErrorInEveryPeriod()
    {
        const PlannedMethod method = plannedOf(bowl("algorithm = 'rdkw', sequence = 'circulant'"));
        const Vector norms = runningNorms(method, {}).norms;
        for (std::size_t n = 0; n < 30; ++n)
            CHECK_NEAR(norms[n], n % 3 == 0 ? 0 : std::numbers::sqrt2, 1e-12);
        CHECK_BELOW(norm(DirectionReplay(method, {}, {.size = 2}).at(5).mean.values), 1e-15);
        const SequenceSample sample = sampleSequence(*method.config.scheme, {});
        CHECK(sample.wholePeriod);
        CHECK_EQUAL(sample.errors.size(), 3);
        CHECK_EQUAL(sample.errors[2].values, Vector{0, 1, 1, 0});
        CHECK_BELOW(std::abs(sample.eigenvalues.at(0) - 1.0), 1e-12);
    }
};

PERTURBLAB_SUITE(DiagnosticsTest);

} // namespace perturblab::testing

#include "diagnostics_test.moc"
