#include "core/engine/remedy.h"
#include "tests/core/support.h"

namespace perturblab::testing {

class DiagnosisTest : public QObject {
    Q_OBJECT

    static Experiment experimentOf(const std::string& keys)
    {
        return parseExperiment(
            concat("replications = 20\n", keys,
                   keys.find("method") == std::string::npos ? "\nmethod = [{}]" : ""),
            "test");
    }

    static std::optional<Diagnosis> diagnosisOf(const Experiment& experiment)
    {
        return simulate(makePlan(experiment))->summaries[0].diagnosis;
    }

private slots:
    void eachTroubleIsFoundInACaseMadeToHaveIt()
    {
        const std::vector<std::tuple<std::string, Trouble, Remedy>> cases{
            {"problem = {loss = 'rosenbrock', sigma = 0.02}", Trouble::Creeping, Remedy::AddMethod},
            {"problem = {loss = 'powell', sigma = 0.02}", Trouble::Creeping, Remedy::AddMethod},
            {"budget = 20\nproblem = {loss = 'ellipsoid', condition = 1}\ngains = {a = 0.2, offset "
             "= 0, alpha = 0.51, gamma = 0.001}",
             Trouble::Creeping, Remedy::MoreBudget},
            {"problem = {loss = 'ellipsoid'}\ngains = {a = 1e-5, c = 0.3}", Trouble::Stuck,
             Remedy::AutomaticGains},
            {"problem = {loss = 'rastrigin', sigma = 0.02}", Trouble::LocalMinimum, Remedy::Tune},
            {"problem = {formula = '(x^2 - 1)^2 + x/3 + y^2', start = 1.2}", Trouble::LocalMinimum,
             Remedy::Tune},
            {"problem = {loss = 'ellipsoid', condition = 1, sigma = 3}\ngains = {a = 1, c = 0.5}",
             Trouble::NoiseFloor, Remedy::Tune},
            {"problem = {loss = 'ellipsoid', sigma = 1e4}\nmethod = [{algorithm = 'self-scaling'}]",
             Trouble::Stuck, Remedy::None},
            {"budget = 1400\nproblem.loss = 'deadline'\nmethod = [{algorithm = 'self-scaling'}]",
             Trouble::Stuck, Remedy::AddMethod},
            {"problem = {loss = 'rosenbrock'}\ngains = {a = 1, c = 0.1}", Trouble::Unstable,
             Remedy::AutomaticGains},
            {"problem = {loss = 'ellipsoid', lower = -9, upper = 9}\ngains = {a = 90, c = 0.1}",
             Trouble::Unstable, Remedy::AutomaticGains},
            {"problem = {formula = '1e6*x^2 + y^2', start = [0.001, 1]}", Trouble::BadlyScaled,
             Remedy::Scale},
            {"budget = 60\nproblem = {loss = 'quadratic', dimension = 8}\nmethod = [{sequence = "
             "'lexicographic'}]",
             Trouble::ShortOfPeriod, Remedy::MoreBudget},
            {"problem = {formula = 'exp(x) - x', start = [1]}\ngains = {a = 1, c = 2, gamma = 0}",
             Trouble::Stopped, Remedy::Tune}};
        for (const auto& [keys, trouble, remedy] : cases) {
            const Diagnosis found =
                diagnosisOf(experimentOf(keys)).value_or(Diagnosis{.text = "none"});
            const Case where(keys, " → ", found.text, " ", found.remedyText());
            CHECK_EQUAL(found.trouble, trouble);
            CHECK_EQUAL(found.remedy, remedy);
        }
    }

    void aBrokenConditionIsTheOnlyNoteAndItsRemedyCures()
    {
        const std::string scene = "problem = {loss = 'ellipsoid', sigma = 0.02, dimension = 4}\n"
                                  "gains = {a = 0.2, offset = 20, c = 0.3}\nmethod = ";
        for (const auto& [method, words, remedy] :
             {std::tuple("[{sequence = 'gaussian'}]", "d rᵀ does not exist", Remedy::UseRdkw),
              {"[{sequence = 'circulant'}]", "d rᵀ is not I", Remedy::UseRdkw},
              {"[{sequence = 'custom', rows = [[1, 1, 1, -1]]}]", "d rᵀ is not I",
               Remedy::UseBernoulli}}) {
            const Case where(method);
            Experiment experiment = experimentOf(scene + method);
            const std::vector<std::string> warnings = run(experiment).warnings;
            CHECK_EQUAL(warnings.size(), 1);
            CHECK_HAS(warnings.at(0), words);
            CHECK_EQUAL(diagnosisOf(experiment).value_or(Diagnosis()).remedy, remedy);
            changeDirections(experiment.methods[0], remedy);
            CHECK_EQUAL(run(experiment).warnings, std::vector<std::string>());
        }
    }

    /// The loss is flat for a long way round the start, so nothing that is local can help.
    void aRemedyThatFailsItsTrialIsNotOffered()
    {
        const Diagnosis found =
            diagnosisOf(experimentOf("problem = {formula = 'min(1, x^2 + y^2)', start = 1e3, "
                                     "optimum = 0}\ngains = {a = 1, c = 0.1}"))
                .value_or(Diagnosis{.remedy = Remedy::Tune});
        CHECK_EQUAL(found.remedy, Remedy::None);
    }

    void aRunThatDidWellGetsNoNote()
    {
        for (const char* keys :
             {"problem = {loss = 'ellipsoid', sigma = 0.02}",
              "problem = {loss = 'himmelblau', sigma = 0.02}",
              "problem = {loss = 'rastrigin', start = 0.2}",
              "problem = {loss = 'beale', sigma = 0.02}\nmethod = [{algorithm = 'self-scaling'}]",
              "problem = {formula = '1e6*x^2 + y^2', start = [0.001, 1], scale = [0.001, 1]}",
              "problem = {loss = 'ellipsoid', start = 0, sigma = 1}"}) {
            const Case where(keys);
            CHECK(!diagnosisOf(experimentOf(keys)));
        }
        CHECK(run(presetNamed(openingPreset)).warnings.empty());
    }

    /// A narrow valley is no local minimum, and one that is turned is not cured by a scale.
    void troublesThatLookAlikeAreToldApart()
    {
        for (const char* keys : {"problem = {loss = 'ellipsoid', condition = 1e6}",
                                 "problem = {loss = 'rosenbrock', dimension = 6}",
                                 "problem = {loss = 'beale', sigma = 1e-4}\nbudget = 100",
                                 "problem = {formula = '100*abs(x - y) + abs(x + y)', start = [1, "
                                 "1.5]}\nbudget = 100"}) {
            const Diagnosis found =
                diagnosisOf(experimentOf(keys)).value_or(Diagnosis{Trouble::Unstable});
            const Case where(keys, " → ", found.text);
            CHECK(found.trouble == Trouble::Stuck || found.trouble == Trouble::Creeping ||
                  found.trouble == Trouble::Stopped);
        }
    }

    void theOfferedScaleAndBudgetCure()
    {
        Experiment scaled =
            experimentOf("problem = {formula = '1e6*x^2 + y^2', start = [0.001, 1]}");
        CHECK_HAS(joined(run(scaled).warnings, " "), "To try: Set scale = [0.001, 1].");
        scaled.problem.scale = diagnosisOf(scaled).value_or(Diagnosis()).scale;
        CHECK(!diagnosisOf(scaled));
        Experiment brief = experimentOf("budget = 60\nproblem = {loss = 'ellipsoid', dimension = "
                                        "8}\nmethod = [{sequence = 'lexicographic'}]");
        brief.budget = diagnosisOf(brief).value_or(Diagnosis()).budget;
        CHECK(!diagnosisOf(brief));
    }
};

PERTURBLAB_SUITE(DiagnosisTest);

} // namespace perturblab::testing

#include "diagnosis_test.moc"
