#include "tests/core/support.h"

namespace perturblab::testing {

class ValidationTest : public QObject {
    Q_OBJECT

    static std::string refusalWith(const std::string& top, const std::string& problem,
                                   const std::string& method)
    {
        const std::string loss = problem.starts_with("loss") ? "" : "loss = 'quadratic'\n";
        return refusalOf([&] {
            parseExperiment(concat(top, "\n[problem]\n", loss, problem, "\n[[method]]\n", method),
                            "f.toml");
        });
    }

private slots:
    void refusalsNameTheKeyAndWhatIsAccepted()
    {
        // The top of the file, the problem, the method; the key, and part of the message.
        const std::vector<std::array<std::string, 5>> cases{
            {"budget = 1000000001", "", "", "budget", "1 to 1000000000"},
            {"budget = 3", "", "algorithm = 'fdsa'", "budget", "too small for one step"},
            {"budget = 1e30", "", "", "budget", "whole number"},
            {"replications = 100001", "", "", "replications", "1 to 100000"},
            {"replications = -1", "", "", "replications", "1 to 100000"},
            {"replications = nan", "", "", "replications", "whole number"},
            {"replications = 100000", "dimension = 10000", "", "replications", "limit is 4 GB"},
            {"seed = -1", "", "", "seed", "at least 0"},
            {"format = 5", "", "", "format", "newer Perturblab"},
            {"gains = {a = 0}", "", "", "gains.a", "above 0"},
            {"gains = {c = nan}", "", "", "gains.c", "above 0"},
            {"", "dimension = 10001", "", "problem.dimension", "1 to 10000"},
            {"", "dimension = 101", "algorithm = 'spsa-newton'", "problem.dimension",
             "100 dimensions"},
            {"", "loss = 'powell'\ndimension = 6", "", "problem.dimension", "multiple of 4"},
            {"", "loss = 'rosenbrok'", "", "problem.loss", "Did you mean \"rosenbrock\""},
            {"", "formula = 'x'", "", "problem.loss", "not both"},
            {"", "sigma = -1", "", "problem.sigma", "at least 0"},
            {"", "sigma = '1'", "", "problem.sigma", "without quotation marks"},
            {"", "sigam = 1", "", "problem.sigam", "Did you mean \"sigma\""},
            {"", "start = nan", "", "problem.start", "1e100"},
            {"", "dimension = 3\nstart = [1, 2]", "", "problem.start", "or 3"},
            {"", "lower = 1\nupper = [2, 0]", "", "problem.lower", "x2"},
            {"", "upper = 1\nstart = 2", "", "problem.start", "outside the bounds"},
            {"", "loss = 'ellipsoid'\ncondition = 0.5", "", "problem.condition", "from 1"},
            {"", "", "measurements = 3", "method[0].measurements", "1 to 2"},
            {"", "", "gains = {alpha = -1}", "method[0].gains.alpha", "from 0"},
            {"", "", "sequence = 'coordinate'", "method[0].sequence", "has a zero"},
            {"", "", "algorithm = 'fdsa'\nsequence = 'hadamard'", "method[0].sequence",
             "no meaning"},
            {"", "", "measurements = 1\nshared_noise = true", "method[0].shared_noise",
             "only one measurement"},
            {"", "", "probe_inside = true", "method[0].probe_inside", "no bounds"},
            {"", "", "conjugate = 'fletcher-reeves'", "method[0].conjugate", "frame"},
            {"", "", "algorithm = 'general'", "method[0].sequence", "custom"},
            {"", "", "sequence = 'custom'", "method[0].rows", "needs a table"},
            {"", "", "sequence = 'custom'\nrows = [[1], [-1]]", "method[0].rows", "dimension 2"},
            {"", "", "sequence = 'custom'\nrows = [[1, 0], [0, 1]]", "method[0].rows",
             "binary = true"},
            {"", "", "algorithm = 'rdkw'\nsequence = 'custom'\nrows = [[0, 0, 2]]",
             "method[0].rows", "cannot be scaled"},
            {"", "", "name = 'a'\n[[method]]\nname = 'a'", "method[1].name", "Two methods"}};
        for (const auto& bad : cases) {
            const std::string refusal = refusalWith(bad[0], bad[1], bad[2]);
            CHECK_HAS(refusal, concat("[", bad[3], "] f.toml:"));
            CHECK_HAS(refusal, bad[4]);
        }
    }

    void aProblemWithNoLossIsToldSo() { CHECK_HAS(refusalOf(Experiment()), "nothing to minimise"); }

    void limitsThemselvesAreAccepted()
    {
        CHECK_HAS(refusalWith("budget = 1e9\nreplications = 1e5", "", ""), "accepted");
        CHECK_HAS(refusalWith("", "dimension = 10000", ""), "accepted");
        Experiment crowd{.problem = {.loss = "beale"}, .methods = std::vector<Method>(32)};
        CHECK_HAS(refusalOf(crowd), "accepted");
        crowd.methods.emplace_back();
        CHECK_HAS(refusalOf(crowd), "32 methods");
    }

    void absurdNestingIsRefused()
    {
        std::string dotted = "a";
        for (int level = 0; level < 100'000; ++level)
            dotted += ".a";
        CHECK_HAS(refusalWith(dotted + " = 1", "", ""), "16 levels");
        CHECK_HAS(refusalWith(replaced(dotted, ".", "=1\n"), "", ""), "100000 keys");
        CHECK_HAS(refusalWith("title = \"\"\"a\"\"\"\"\n" + dotted + " = 1", "", ""),
                  "f.toml:2: The limit for a key is 16 levels");
        CHECK_HAS(refusalWith("a = " + std::string(50'000, '['), "", ""), "f.toml:1:");
    }
};

PERTURBLAB_SUITE(ValidationTest);

} // namespace perturblab::testing

#include "validation_test.moc"
