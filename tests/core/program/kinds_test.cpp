#include "tests/core/program/function_copy.h"
#include "tests/core/support.h"

#include "core/report/answer_text.h"

#include <perturblab/optimiser.h>

#include <set>

namespace perturblab::testing {

class KindsTest : public QObject {
    Q_OBJECT

    static constexpr const char* mixed =
        "kinds = ['integer', 'real']\nstart = [4, 2]\nlower = [1, -3]\nupper = [6, 3]";

    /// One step of the integer matters much. The least value is at (2, 0.7).
    static double layers(VectorView x, std::mt19937_64& /*generator*/)
    {
        return 3 * std::pow(x[0] - 2.3, 2) + std::pow(x[1] - 0.7, 2);
    }

private slots:
    void everyMethodSendsWholeNumbersAndKeepsTryingTheNext()
    {
        for (const char* algorithm :
             {"robust", "self-scaling", "spsa", "rdkw", "fdsa", "cma-es", "nelder-mead"}) {
            for (const char* scale : {"", "\nscale = [0.5, 1]"}) {
                const Case named(algorithm, scale);
                const SnapshotPointer finished =
                    runOn(layers, programExperiment(400, concat(mixed, scale), {algorithm}));
                const RunRecord& record = recordOf(finished);
                std::set<double> late;
                for (std::size_t k = 0; k < record.points.rows; ++k) {
                    const double count = record.points(k, 0);
                    CHECK_EQUAL(count, std::clamp(std::round(count), 1.0, 6.0));
                    if (k >= 350)
                        late.insert(count);
                }
                CHECK(late.size() > 1);
                const Method plain{.algorithm = algorithm};
                const AlgorithmKind& kind = algorithmOf(plain);
                CHECK_EQUAL(record.answer[0], 2.0);
                CHECK_NEAR(record.answer[1], 0.7, kind.takesGains() ? 0.6 : 0.05);
            }
        }
    }

    void anIntegerLeavesZeroAndReachesItsBound()
    {
        for (const char* algorithm : {"robust", "self-scaling", "cma-es", "nelder-mead"}) {
            const Case named(algorithm);
            const SnapshotPointer finished =
                runOn([](VectorView x, std::mt19937_64&) { return std::abs(x[0] + 4) + x[1]; },
                      programExperiment(
                          300, "kinds = 'integer'\nstart = [0, 6]\nlower = [-inf, 0]\nupper = 9",
                          {algorithm}));
            CHECK_HAS(answerText(*finished, 0, 0), "\nx1 = -4\nx2 = 0\n");
        }
    }

    void aLogVariableIsFoundAcrossDecadesAndIsOtherwiseSuggested()
    {
        const ProgramFunction rates = [](VectorView x, std::mt19937_64& generator) {
            return 0.05 * std::pow(std::log10(x[0]) + 3.5, 2) +
                   0.02 * std::pow(std::log10(x[1]) + 5, 2) +
                   std::normal_distribution(0.0, 0.005)(generator);
        };
        const std::string problem = "start = 0.01\nlower = [1e-6, 1e-8]\nupper = 1\n";
        const SnapshotPointer finished =
            runOn(rates, programExperiment(200, problem + "kinds = 'Log'",
                                           {"robust", "self-scaling", "spsa"}));
        for (std::size_t method = 0; method < 3; ++method) {
            const RunRecord& record = recordOf(finished, method);
            CHECK_EQUAL(record.start(), Vector{0.01, 0.01});
            // At these distances the loss has risen by one standard deviation of the noise.
            CHECK_NEAR(std::log10(record.answer[0]), -3.5, 0.32);
            CHECK_NEAR(std::log10(record.answer[1]), -5, 0.5);
            for (std::size_t k = 0; k < record.points.rows; ++k)
                CHECK(domainOf(finished->plan->experiment.problem).contains(record.points.row(k)));
        }
        CHECK_EQUAL(allAnswersText(*finished).find("decades"), std::string::npos);
        CHECK_HAS(allAnswersText(*runOn(rates, programExperiment(40, problem, {"robust"}))),
                  "The bounds of x1, x2 span three decades");
    }

    void anOptimiserTakesKindsAndMaximises()
    {
        Optimiser optimiser(
            {.budget = 300,
             .problem = {.start = {10, 1}, .maximise = true, .kinds = {"integer", "log"}},
             .methods = {{.algorithm = "robust"}}});
        while (!optimiser.done()) {
            Vector values;
            for (const Vector& x : optimiser.ask()) {
                CHECK_EQUAL(x[0], std::round(x[0]));
                values.push_back(-std::pow(x[0] - 25, 2) / 100 - std::pow(std::log10(x[1]) + 4, 2));
            }
            optimiser.tell(values);
        }
        CHECK_EQUAL(optimiser.recommendation()[0], 25.0);
        CHECK_NEAR(optimiser.recommendation()[1], 1e-4, 1e-6);
    }

    void anOptimiserRefusesAMethodThatWouldMissAnInteger()
    {
        const auto refusal = [](const char* algorithm, double upper) {
            return refusalOf([=] {
                const Optimiser optimiser({.problem = {.start = {1, 1},
                                                       .lower = {0},
                                                       .upper = {upper},
                                                       .kinds = {"real", "integer"}},
                                           .methods = {{.algorithm = algorithm}}});
            });
        };
        CHECK_HAS(refusal("fdsa-forward", 9), "cannot tune x2, an integer");
        CHECK_HAS(refusal("spsa", 1), "cannot tune x2, which has only two values");
        CHECK_EQUAL(refusal("spsa", 9), "accepted");
        CHECK_EQUAL(refusal("robust", 1), "accepted");
    }

    void kindsThatDoNotSuitTheProblemAreRefused()
    {
        for (const auto& [problem, why] :
             {std::pair("kinds = 'integer'\nstart = 1.5", "start must be a whole number"),
              {"kinds = 'integer'\nupper = 7.5", "upper must be a whole number"},
              {"kinds = 'log'\nstart = 0", "start must be above 0"},
              {"kinds = 'log'\nlower = -1", "lower must be 0 or more"},
              {"kinds = 'intger'", "Did you mean \"integer\""},
              {"kinds = ['log', 'log', 'log']\nstart = [1, 1]", "kinds has 3 words"}})
            CHECK_HAS(refusalOf([text = problem] { programExperiment(99, text, {}); }), why);
        CHECK_HAS(refusalOf({.problem = {.formula = "x^2", .kinds = {"log"}}}), "only a command's");
        const Experiment saved = programExperiment(99, mixed, {});
        CHECK_EQUAL(parseExperiment(experimentText(saved), "e"), saved);
    }
};

PERTURBLAB_SUITE(KindsTest);

} // namespace perturblab::testing

#include "kinds_test.moc"
