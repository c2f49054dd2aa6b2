#include "tests/core/support.h"

#include "core/theory/exact_nmse.h"
#include "core/theory/limit_law.h"

namespace perturblab::testing {

class PredictionTest : public QObject {
    Q_OBJECT

    /// H = [[2, 0.8], [0.8, 1]], started at x*.
    static Experiment limitCase(const std::string& keys, const std::string& extra = "")
    {
        const Method method = methodOf(keys);
        return {.replications = 1000,
                .budget = 5000 * method.measurements,
                .problem = {.formula = "x^2 + 0.8*x*y + 0.5*y^2" + extra,
                            .start = {0},
                            .optimum = {0},
                            .sigma = 0.5},
                .gains = {.a = 1.5, .offset = 50, .alpha = 1, .c = 0.7, .gamma = 1.0 / 6},
                .methods = {method}};
    }

private slots:
    void exactNmseMatchesTheReference()
    {
        const std::map<std::string, Vector> expected{
            {"table-1-noiseless", {5.719175728e-3, 1.600938151e-5, 2.474242357e-8}},
            {"table-1", {5.743315123e-3, 3.924167158e-5, 2.321318245e-5}}};
        for (const auto& [preset, values] : expected) {
            for (std::size_t i = 0; i < values.size(); ++i) {
                const ExactCurve curve = exactNmse(plannedOf(presetNamed(preset), i));
                const Case where(preset, ", method ", i + 1, " ", curve.whyNot);
                CHECK_EQUAL(curve.nmse.size(), 1001);
                CHECK_NEAR(curve.nmse.back(), values[i], 1e-8 * values[i]);
            }
        }
    }

    void exactNmseMatchesTheSimulation()
    {
        Experiment experiment = presetNamed("race");
        experiment.replications = sanitized ? 400 : 8000;
        experiment.budget = 200;
        experiment.problem = {.loss = "ellipsoid", .dimension = 3, .sigma = 0.3};
        experiment.gains = {.a = 0.2, .offset = 20, .c = 0.5};
        experiment.methods = {{},
                              {.sequence = "circulant"},
                              {.algorithm = "rdkw", .sequence = "circulant", .mirror = true}};
        for (const char* noise : {"gaussian", "state-dependent"}) {
            experiment.problem.noise = noise;
            const SnapshotPointer last = simulate(makePlan(experiment));
            for (std::size_t i = 0; i < 3; ++i) {
                const Vector exact = exactNmse(last->plan->methods[i]).nmse;
                for (const std::size_t n : {1, 10, 100}) {
                    const Case where(noise, ", method ", i + 1, ", step ", n);
                    const Statistics& nmse = last->methods[i].curve[n].nmse;
                    CHECK_NEAR(nmse.mean, exact.at(n),
                               4 * nmse.sd / std::sqrt(experiment.replications));
                }
            }
        }
    }

    /// Without noise a cycle has one path, which the recursion must follow for any Hessian.
    void exactNmseFollowsATypedQuadratic()
    {
        const Experiment experiment{
            .budget = 100,
            .problem = {.formula = "x1^2 + 2*x2^2 + 3*x3^2 + x1*x2 - 0.5*x1*x3 + x3",
                        .dimension = 3},
            .methods = {{.algorithm = "rdkw", .sequence = "circulant"}}};
        const double simulated = resultOf(experiment).curve.back().nmseMean;
        CHECK_NEAR(exactNmse(plannedOf(experiment)).nmse.at(50), simulated, 1e-6 * simulated);
    }

    void exactNmseSaysWhyItDoesNotApply()
    {
        CHECK_HAS(exactNmse(plannedOf(presetNamed("table-2"))).whyNot, "quadratic");
        CHECK_HAS(exactNmse(plannedOf(presetNamed("table-3"))).whyNot, "two measurements");
        Experiment experiment = presetNamed("table-1");
        experiment.methods[0].step = "kesten";
        CHECK_HAS(exactNmse(plannedOf(experiment)).whyNot, "options");
        experiment.problem.upper = {1};
        experiment.gains.a = 50;
        CHECK_HAS(exactNmse(plannedOf(experiment, 2)).whyNot, "bounds");
    }

    void limitCovarianceMatchesTheReference()
    {
        for (const int measurements : {2, 1}) {
            const LimitLaw law = limitLaw(
                makePlan(limitCase(concat(
                             "algorithm = 'rdkw', sequence = 'orthogonal-array', measurements = ",
                             measurements)))
                    ->methods[0]);
            CHECK(law.whyNot.empty());
            CHECK_NEAR(law.beta, 2.0 / 3, 1e-15);
            CHECK_BELOW(distance(scaled(measurements / 2.0, law.covariance.values),
                                 Vector{0.200, -0.206, -0.206, 0.458}),
                        1e-3);
        }
    }

    void limitLawMatchesTheSimulation()
    {
        SKIP_IF_SANITIZED();
        // A third derivative gives the law a mean. With one measurement along random directions,
        // the level of the loss widens the law.
        const std::vector<std::pair<std::string, std::string>> cases{
            {"sequence = 'orthogonal-array'", ""},
            {"sequence = 'orthogonal-array', measurements = 1", " + 0.5"},
            {"measurements = 1", " + 0.5"},
            {"sequence = 'segmented-uniform'", " + 0.3*x^3 + 0.1*x^4"}};
        for (const auto& [keys, extra] : cases) {
            const Case where(keys, extra);
            const SnapshotPointer last = simulate(makePlan(limitCase(keys, extra)));
            const LimitLaw law = limitLaw(last->plan->methods[0]);
            const LimitSample sample =
                sampleAgainst(law, last->plan->methods[0], *last->methods[0].finals, 0, 1);
            CHECK_NEAR(sample.inside50, 0.5, 4 * std::sqrt(0.25 / 1000));
            CHECK_NEAR(sample.inside95, 0.95, 4 * std::sqrt(0.95 * 0.05 / 1000));
            for (std::size_t i = 0; i < 2; ++i) {
                Vector errors;
                Vector products;
                for (const PlanePoint& error : sample.errors) {
                    errors.push_back(error[i]);
                    products.push_back((error[0] - law.mean[0]) * (error[i] - law.mean[i]));
                }
                CHECK_NEAR(estimateOf(errors).mean, law.mean[i], 4 * estimateOf(errors).error);
                CHECK_NEAR(estimateOf(products).mean, law.covariance(0, i),
                           4 * estimateOf(products).error);
            }
        }
    }

    void limitLawSaysWhyItDoesNotApply()
    {
        const auto whyNot = [](const std::string& keys) {
            return limitLaw(makePlan(limitCase(keys))->methods[0]).whyNot;
        };
        CHECK_HAS(whyNot("gains = {a = 0.1}"), "needs a above 0.599");
        CHECK_HAS(whyNot("gains = {gamma = 0.1}"), "3γ ≥ α/2");
        CHECK_HAS(whyNot("algorithm = 'rdkw', sequence = 'circulant', measurements = 1"),
                  "d ⊗ r ⊗ r");
        CHECK_HAS(whyNot("algorithm = 'fdsa'"), "SPSA, RDKW");
        Experiment kinked = limitCase("");
        kinked.problem = {.formula = "abs(x) + abs(y)", .optimum = {0}, .sigma = 0.1};
        CHECK_HAS(limitLaw(plannedOf(kinked)).whyNot, "kink");
    }
};

PERTURBLAB_SUITE(PredictionTest);

} // namespace perturblab::testing

#include "prediction_test.moc"
