#include "tests/core/support.h"

namespace perturblab::testing {

class ExperimentWriterTest : public QObject {
    Q_OBJECT

private slots:
    void aFormulaIsFollowedByItsReading()
    {
        Experiment experiment{.problem = {.formula = "3x[0]**2 +\n|x[1]|"}, .methods = {{}}};
        const std::string text = experimentText(experiment);
        CHECK_HAS(text, "\n# read as: 3*x1^2 + abs(x2)\ndimension");
        CHECK(parseExperiment(text, "f") == experiment);
        experiment.problem.formula = "x +";
        CHECK_HAS(experimentText(experiment), "formula = \"x +\"\ndimension");
    }

    void zeroKeepsItsSign()
    {
        const Experiment saved{
            .problem = {.formula = "atan2(x, y)", .start = {-0.0, 0.0}, .lower = {-0.0}},
            .methods = {{}}};
        const Problem read = parseExperiment(experimentText(saved), "f").problem;
        CHECK(std::signbit(read.start.at(0)) && !std::signbit(read.start.at(1)));
        CHECK(std::signbit(read.lower.at(0)));
    }
};

PERTURBLAB_SUITE(ExperimentWriterTest);

} // namespace perturblab::testing

#include "experiment_writer_test.moc"
