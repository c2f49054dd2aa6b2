#include "tests/app/simulator_experiment.h"

namespace perturblab::testing {

class ProgramLogTest : public QObject, SimulatorExperiment {
    Q_OBJECT

private slots:
    void aLockThatNoProcessHoldsIsTakenOver()
    {
        for (const char* lock : {"", "4321\nperturblab\nanother-machine\n0123abcd\n4567cdef\n"}) {
            Shell shell;
            writeExperiment(shell, "plain", "");
            create_directory(shell.path("out"));
            putFile(shell.path("out/.measurements.lock"), lock);
            CHECK_EQUAL(shell(run).status, 0);
        }
    }

    void aLogThatDoesNotFitIsLeftAloneUntilAskedToStartAfresh()
    {
        Shell shell;
        writeExperiment(shell, "plain", "");
        CHECK_EQUAL(shell(run).status, 0);
        const std::string log = bytesOf(shell.path("out/measurements.journal"));
        writeExperiment(shell, "plain", "", "[[method]]\n", "copies = 2\ntimeout = 9");
        CHECK_HAS(shell(run).errors, "80 of 80 measurements were read from the log");
        CHECK_HAS(shell(run + QString(" --seed 2")).errors, "other settings");
        for (const auto& [damaged, why] :
             {std::pair(replaced(log, "search 1 1 7 ", "search 1 1 seven "),
                        "\"seven\" is not a number"),
              {replaced(log, " 13 1 2\n", " 13 1 3\n"), "is not the one that the method takes"},
              {"a,b\n1,2\n", "is not a log of measurements"}}) {
            putFile(shell.path("out/measurements.journal"), damaged);
            const ProcessResult refused = shell(run);
            CHECK_EQUAL(refused.status, 2);
            CHECK_HAS(refused.errors, why);
            CHECK_HAS(refused.errors, "add --start-afresh");
            CHECK_EQUAL(refused.out.find("the best point in the log") != std::string::npos,
                        damaged[0] != 'a');
            CHECK_EQUAL(bytesOf(shell.path("out/measurements.journal")), damaged);
        }
        CHECK_EQUAL(linesOf(shell, "calls").size(), 80 + 1); // One checked the log.
        CHECK_EQUAL(shell(run + QString(" --start-afresh")).status, 0);
        CHECK(bytesOf(shell.path("out/measurements.journal"))
                  .ends_with(log.substr(log.find("\nsearch"))));
        CHECK_EQUAL(bytesOf(shell.path("out/earlier/measurements.journal")), "a,b\n1,2\n");
    }

    void answerPrintsFromTheLogAndRunsNothing()
    {
        Shell shell;
        CHECK_HAS(shell("answer out").errors, "it has no measurements.journal");
        writeExperiment(shell, "noisy", "", "[[method]]\n[[method]]\nalgorithm = 'robust'\n");
        const std::string printed = shell(run).out;
        const std::size_t calls = linesOf(shell, "calls").size();
        CHECK_EQUAL(shell("answer out").out, printed);

        const std::string log = bytesOf(shell.path("out/measurements.journal"));
        putFile(shell.path("out/measurements.journal"), log.substr(0, log.find("\nstart ") + 1));
        const ProcessResult unfinished = shell("answer out");
        CHECK_EQUAL(unfinished.status, 0);
        CHECK_HAS(unfinished.out, "so far\n# The loss there is not confirmed.");
        CHECK_HAS(unfinished.errors, "To go on, run it with that budget");
        CHECK_EQUAL(linesOf(shell, "calls").size(), calls);
    }

    void aChangedScriptIsRefusedUntilTheUserDecides()
    {
        Shell shell;
        const std::string script = "while read seed x; do echo $x; done\n";
        putFile(shell.path("s.sh"), script);
        putFile(shell.path("e.toml"),
                "budget = 40\n[problem]\ncommand = ['sh', 's.sh']\ndimension = 1\n[[method]]\n");
        CHECK_EQUAL(shell(run).status, 0);
        // The script is not in the folder of results, and is not needed to print them again.
        CHECK_EQUAL(shell("run out/experiment.toml --allow-command --out out").status, 0);
        putFile(shell.path("s.sh"), script + "# A comment\n");
        const ProcessResult refused = shell(run);
        CHECK_EQUAL(refused.status, 2);
        CHECK_HAS(refused.errors, "s.sh has changed");
        CHECK_HAS(shell(run + QString(" --resume-changed")).errors, "were read from the log");
        CHECK_EQUAL(shell(run).status, 0);
    }
};

PERTURBLAB_SUITE(ProgramLogTest);

} // namespace perturblab::testing

#include "program_log_test.moc"
