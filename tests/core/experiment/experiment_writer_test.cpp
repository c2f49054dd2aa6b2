#include "tests/core/support.h"

#include "core/study/study_file.h"

namespace perturblab::testing {

class ExperimentWriterTest : public QObject {
    Q_OBJECT

private slots:
    void aFormulaIsFollowedByItsReading()
    {
        Experiment experiment{.problem = {.formula = "3x[0]**2 +\n|x[1]|"}, .methods = {{}}};
        const std::string text = experimentText(experiment);
        CHECK_HAS(text, "\n# read as: 3*x1^2 + abs(x2)\ndimension");
        CHECK_EQUAL(parseExperiment(text, "f"), experiment);
        experiment.problem.formula = "x +";
        CHECK_HAS(experimentText(experiment), "formula = \"x +\"\ndimension");
    }

    void zeroKeepsItsSign()
    {
        const Experiment saved{
            .problem = {.formula = "atan2(x, y)", .start = {-0.0, 0.0}, .lower = {-0.0}},
            .methods = {{}}};
        const Problem read = parseExperiment(experimentText(saved), "f").problem;
        CHECK(std::signbit(read.start.at(0)));
        CHECK(!std::signbit(read.start.at(1)));
        CHECK(std::signbit(read.lower.at(0)));
    }

    void samplesAreReadWholeAndWrittenAgain()
    {
        const auto inNewestFormat = [](std::string text) {
            return text.replace(0, text.find('\n'), concat("format = ", newestFormat));
        };
        for (const char* file :
             {"format-2.toml", "program-format-2.toml", "format-3.toml", "program-format-3.toml",
              "method-format-3.toml", "format-4.toml"}) {
            const std::string experiment = bytesOf(sourcePath("tests/samples") / file);
            CHECK_EQUAL(experimentText(parseExperiment(experiment, "sample")),
                        inNewestFormat(experiment));
        }
        for (const char* file :
             {"study-format-2.toml", "study-format-3.toml", "study-format-4.toml"}) {
            const std::string study = bytesOf(sourcePath("tests/samples") / file);
            CHECK(isStudy(study, "sample"));
            CHECK_EQUAL(studyText(parseStudy(study, "sample")), inNewestFormat(study));
        }
    }

    void aStudysViewTablesAreChecked()
    {
        for (const auto& [table, refusal] :
             {std::pair("[view.profile]", "Did you mean \"profiles\""),
              {"[view.grid]\ntitel = 'A'", "s:4: view.grid.titel"},
              {"[view.grid]\nwidth = 0", "width must be"},
              {"[view]\ntolerance = 0.01", "tolerance must be 0.1, 0.001 or"}})
            CHECK_HAS(refusalOf([text = concat("suite = 'more-wild'\n[[method]]\n", table)] {
                          parseStudy(text, "s");
                      }),
                      refusal);
    }
};

PERTURBLAB_SUITE(ExperimentWriterTest);

} // namespace perturblab::testing

#include "experiment_writer_test.moc"
