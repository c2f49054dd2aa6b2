#include "core/report/change_text.h"
#include "tests/core/support.h"

namespace perturblab::testing {

class VerdictTest : public QObject {
    Q_OBJECT

private slots:
    void aVerdictSaysWhenBetterMeansLittle()
    {
        for (const auto& [problem, first, second, words] :
             {std::tuple("loss = 'ellipsoid'", 0.01, 0.2,
                         "B is better than A in a typical run: it ends "),
              {"loss = 'ellipsoid'", 1e-5, 2e-5,
               "Neither method comes near x*. Against A, a typical run of B ends "},
              {"loss = 'ellipsoid'", 50, 60,
               "Neither method works here. Of 20 runs, 20 diverged under A and 20 under B."},
              {"loss = 'ellipsoid'", 50, 0.2,
               "B is better than A. Of 20 runs, 20 diverged under A and 0 under B."},
              {"formula = 'x^2 - y^2'", 0.01, 0.02, "There is no x* to judge by."}}) {
            const Case named(words);
            const Experiment experiment = parseExperiment(
                concat("replications = 20\nproblem = {", problem,
                       "}\ngains = {c = 0.3, offset = 20}\nmethod = [{name = 'A', gains.a = ",
                       first, "}, {name = 'B', gains.a = ", second, "}]"),
                "test");
            const SnapshotPointer finished = simulate(makePlan(experiment));
            CHECK_HAS(comparisonText(*finished->plan, compareMethods(*finished, 0, 1)), words);
            CHECK_HAS(comparisonText(*finished->plan, compareMethods(*finished, 1, 0)),
                      std::string_view(words).substr(0, 12));
        }
    }
};

PERTURBLAB_SUITE(VerdictTest);

} // namespace perturblab::testing

#include "verdict_test.moc"
