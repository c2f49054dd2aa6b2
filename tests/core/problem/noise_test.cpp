#include "tests/core/support.h"

namespace perturblab::testing {

class NoiseTest : public QObject {
    Q_OBJECT

    static constexpr std::size_t runs = 8000;

    /// Ten successive errors of each replication, measured at (1, 2) with σ = 2.
    static std::vector<Vector> errorsOf(const std::string& name, const Parameters& parameters = {})
    {
        const NoisePointer noise = lookUp(noiseCatalogue(), name, "noise").make(parameters);
        NoiseDraws draws({.seed = 1, .count = runs});
        Block points(packsFor(runs), 2);
        for (std::size_t k = 0; k < runs; ++k)
            points.setPoint(k, Vector{1, 2});
        std::vector<Vector> errors(10);
        for (Vector& sample : errors) {
            Packs values(points.packs());
            noise->draw(draws);
            noise->add(points, points, draws.current, 2, values);
            for (std::size_t k = 0; k < runs; ++k)
                sample.push_back(laneOf(values, k));
        }
        return errors;
    }

private slots:
    void momentsAreAsStated()
    {
        struct Expected {
            std::string name;
            Parameters parameters;
            double variance;
            double correlation;
        };
        for (const Expected& law :
             std::vector<Expected>{{"gaussian", {}, 4, 0},
                                   {"state-dependent", {}, 24, 0},
                                   {"heavy-tailed", {{"degrees", 10}}, 5, 0},
                                   {"correlated", {{"correlation", -0.6}}, 4, -0.6}}) {
            const std::vector<Vector> errors = errorsOf(law.name, law.parameters);
            for (std::size_t j = 0; j + 1 < errors.size(); ++j) {
                const Case draw(law.name, ", draw ", j);
                const Estimate mean = estimateOf(errors[j]);
                CHECK_NEAR(mean.mean, 0, 4 * mean.error);
                for (const std::size_t lag : {0, 1}) {
                    Vector products = errors[j];
                    for (std::size_t k = 0; k < runs; ++k)
                        products[k] *= errors[j + lag][k];
                    const Estimate moment = estimateOf(products);
                    CHECK_NEAR(moment.mean, law.variance * (lag == 0 ? 1 : law.correlation),
                               4 * moment.error);
                }
            }
        }
    }

    void oneDegreeIsCauchy()
    {
        const Vector errors = errorsOf("heavy-tailed", {{"degrees", 1}})[0];
        for (const double t : {0.3, 1.0, 10.0}) {
            const auto below = std::ranges::count_if(errors, [t](double e) { return e < 2 * t; });
            const double chance = 0.5 + std::atan(t) / std::numbers::pi;
            CHECK_NEAR(static_cast<double>(below) / runs, chance,
                       4 * std::sqrt(chance * (1 - chance) / runs));
        }
    }

    void constantNoiseCancelsAndAlignedNoiseMovesTheLimit()
    {
        Experiment experiment{.replications = 1,
                              .budget = 3000,
                              .problem = {.loss = "ellipsoid",
                                          .noise = "constant",
                                          .sigma = 0.5,
                                          .parameters = {{"condition", 2}}},
                              .gains = {.a = 1, .offset = 20, .c = 0.5},
                              .methods = {{.algorithm = "rdkw", .sequence = "circulant"}}};
        const LossPointer loss = lossOf(experiment.problem);
        CHECK_EQUAL(errorsOf("constant")[3], Vector(runs, 2));
        CHECK_BELOW(norm(resultOf(experiment).outcomes[0].x), 1e-9);
        experiment.problem.noise = "aligned";
        CHECK_BELOW(distance(loss->gradientAt(resultOf(experiment).outcomes[0].x), Vector{-0.5, 0}),
                    1e-9);
    }
};

PERTURBLAB_SUITE(NoiseTest);

} // namespace perturblab::testing

#include "noise_test.moc"
