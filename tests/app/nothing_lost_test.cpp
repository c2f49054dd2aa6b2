#include "tests/app/shell.h"
#include "tests/core/support.h"

namespace perturblab::testing {

/// The commands never replace a file that they did not write.
class NothingLostTest : public QObject {
    Q_OBJECT

    static constexpr const char* byHand = "# My notes\r\nbudget = 20\r\nreplications = "
                                          "4\r\n[problem]\r\nloss = 'quadratic'\r\n[[method]]\r\n";

private slots:
    void usersFilesAreSetAsideAndOurOwnResultsReplaced()
    {
        Shell shell;
        putFile(shell.path("mine.toml"), byHand);
        const std::vector<std::pair<QString, QString>> names{
            {"experiment.toml", "experiment.original.toml"},
            {"summary.csv", "summary.original.csv"},
            {"convergence.svg", "convergence.original.svg"}};
        for (const auto& [name, aside] : names)
            putFile(shell.path(name), byHand);
        const std::string errors = shell("run mine.toml --out . --plots svg").errors;
        for (const auto& [name, aside] : names) {
            CHECK_EQUAL(bytesOf(shell.path(aside)), byHand);
            CHECK_HAS(errors, aside.toStdString());
        }
        const QStringList files = shell.filesIn(".");
        CHECK_EQUAL(shell("run mine.toml --seed 2 --out . --plots svg").status, 0);
        QCOMPARE(shell.filesIn("."), files);

        const std::string annotated = bytesOf(shell.path("summary.csv")) + "my remark";
        putFile(shell.path("summary.csv"), annotated);
        CHECK_HAS(shell("run mine.toml --out .").errors, "summary.original-2.csv");
        CHECK_EQUAL(bytesOf(shell.path("summary.original-2.csv")), annotated);
    }

    void everyCommandKeepsWhatIsInItsWay()
    {
        for (const auto& [command, name, aside] :
             {std::tuple("tune mine.toml --gains a --out mine.toml", "mine.toml",
                         "mine.original.toml"),
              {"run experiment.toml --out .", "experiment.toml", "experiment.original.toml"},
              {"sweep mine.toml --over sigma --out .", "sweep.csv", "sweep.original.csv"},
              {"study mine.toml --out . --tables tex", "scores.tex", "scores.original.tex"},
              {"handout 8 --out notes.pdf", "notes.pdf", "notes.original.pdf"}}) {
            const Case named(command);
            Shell shell;
            putFile(shell.path("mine.toml"), byHand);
            putFile(shell.path(name), byHand);
            CHECK_HAS(shell(command).errors, aside);
            CHECK_EQUAL(bytesOf(shell.path(aside)), byHand);
        }
    }

    void aResultDoesNotReplaceASavedExperiment()
    {
        Shell shell;
        putFile(shell.path("mine.toml"), byHand);
        saveExperiment(presetNamed("race"), shell.path("experiment.toml"));
        const std::string saved = bytesOf(shell.path("experiment.toml"));
        CHECK_EQUAL(shell("run mine.toml --out .").status, 0);
        CHECK_EQUAL(bytesOf(shell.path("experiment.original.toml")), saved);
    }
};

PERTURBLAB_SUITE(NothingLostTest);

} // namespace perturblab::testing

#include "nothing_lost_test.moc"
