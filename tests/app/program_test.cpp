#include "tests/app/simulator_experiment.h"
#include "tests/support/processes.h"

#include <QTest>
#include <csignal>

namespace perturblab::testing {

class ProgramTest : public QObject, SimulatorExperiment {
    Q_OBJECT

private slots:
    void aCommandNeedsAllowCommand()
    {
        Shell shell;
        writeExperiment(shell, "plain", "");
        const ProcessResult refused = shell("run e.toml --out out");
        CHECK_EQUAL(refused.status, 2);
        CHECK_HAS(refused.errors, "\"plain\"]. If you trust it, add --allow-command");
        for (const char* other :
             {"tune e.toml --out t.toml", "sweep e.toml --over budget", "study e.toml"})
            CHECK_HAS(shell(QString(other) + " --allow-command").errors, "needs the true loss");
        CHECK(!exists(shell.path("calls")));
    }

    void bothFormsGiveAFormulasIteratesForNoMoreCallsThanTheBudget()
    {
        const std::string methods =
            "[gains]\na = 0.2\nc = 0.1\n[[method]]\n[[method]]\nalgorithm = 'fdsa'\nblocking = "
            "0\n[[method]]\nalgorithm = 'self-scaling'\n[[method]]\nalgorithm = 'cma-es'\n";
        Shell formula;
        putFile(formula.path("e.toml"), "budget = 80\nreplications = 1\n[problem]\nformula = "
                                        "'u*u + 3*(v*v)'\nnames = ['u', 'v']\nstart = [1, 2]\n" +
                                            methods);
        CHECK_EQUAL(formula(run).status, 0);
        for (const auto& [behaviour, form, more] :
             {std::tuple("plain", "", ""),
              {"plain", once, ""},
              {"negated", ", '{seed}', '{u}', '{x2}'", "maximise = true\nnames = ['u', 'v']"}}) {
            const Case named(behaviour, form);
            Shell shell;
            writeExperiment(shell, behaviour, form, methods, more);
            CHECK_EQUAL(shell(run).status, 0);
            // The searches end a few steps sooner, to confirm their answers.
            const std::vector<std::string> iterates = linesOf(shell, "out/trajectories.csv");
            const std::string whole = bytesOf(formula.path("out/trajectories.csv"));
            for (const std::string& line : iterates)
                CHECK_HAS(whole, concat(trimmed(line), "\r\n"));
            CHECK(10 * std::ssize(iterates) > 9 * std::ranges::count(whole, '\n'));
            const std::size_t calls = linesOf(shell, "calls").size();
            CHECK(calls > 290);
            CHECK(calls <= 320);
            CHECK_EQUAL(shell(run + QString(behaviour[0] == 'n' ? " --plots svg" : "")).status, 0);
            QCOMPARE(linesOf(shell, "calls").size(), calls + 1); // One checks the log.
            CHECK(behaviour[0] != 'n' ||
                  bytesOf(shell.path("out/variables.svg")).find(">v<") != std::string::npos);
        }
    }

    void theResultsDoNotDependOnTheCopiesAndNoRunIsCopied()
    {
        Shell shell;
        writeExperiment(shell, "noisy", "",
                        "[[method]]\nalgorithm = 'rdkw'\nsequence = 'circulant'\n");
        putFile(shell.path("e.toml"), "replications = 3\n" + bytesOf(shell.path("e.toml")));
        CHECK_EQUAL(shell(run + QString(" --threads 1")).status, 0);
        CHECK_EQUAL(shell(run + QString("5 --threads 5")).status, 0);
        for (const QString file : {"/measurements.csv", "/finals.csv", "/answers.csv"})
            CHECK_EQUAL(bytesOf(shell.path("out" + file)), bytesOf(shell.path("out5" + file)));
        QCOMPARE(linesOf(shell, "calls").size(), 2U * 3 * 80);
    }

    void oneCopyRunsUnlessMoreAreAskedFor()
    {
        for (const auto& [key, flag, copies] :
             {std::tuple("", "", 1), {"copies = 3", "", 3}, {"copies = 3", " --threads 1", 1}}) {
            const Case named(key, flag);
            Shell shell;
            // Each copy leaves a file, and answers only once all are there.
            putFile(shell.path("copy.sh"),
                    concat("mkdir -p copies; touch copies/$1\nwhile [ $(ls copies | wc -l) -lt ",
                           copies,
                           " ]; do sleep 0.01; done\nwhile read seed x; do echo $x; done\n"));
            putFile(shell.path("e.toml"),
                    concat("budget = 8\nreplications = 4\n[problem]\ndimension = 1\ntimeout = 60\n"
                           "command = ['sh', 'copy.sh', '{copy}']\n",
                           key, "\n[[method]]\ngains = {a = 0.1, c = 0.1}\n"));
            CHECK_EQUAL(shell(run + QString(flag)).status, 0);
            QCOMPARE(shell.filesIn("copies"), QStringList({"1", "2", "3"}).first(copies));
        }
    }

    void eachMisbehaviourIsReportedWithItsPointAndCause()
    {
        for (const auto& [behaviour, form, cause] :
             {std::tuple("exits", once, "exited with status 3"),
              {"exits", "", "something broke"},
              {"crashes", once, "crashed"},
              {"words", once, "\"all done\", which is not one number"},
              {"nan", "", "printed NaN"},
              {"floods", once, "more than 16 MB"},
              {"floods", "", "more than 16 MB"},
              {"shouts", "", "more than 16 MB"},

              {"unflushed", "", "and then printed one"},
              {"hangs", once, "timeout of 0.3 s"},
              {"hangs", "", "it hangs"}}) {
            const Case named(behaviour, form);
            Shell shell;
            // After a timeout, a program has as long again to exit and print its unflushed answer.
            // So it would have to stall for six seconds to be mistaken for one that hangs.
            const std::map<std::string, std::string> timeouts{{"hangs", "timeout = 0.3"},
                                                              {"unflushed", "timeout = 3"}};
            writeExperiment(
                shell, behaviour, form,
                "[gains]\na = 1\nc = 0.5\n[[method]]\nalgorithm = 'rdkw'\nsequence = 'hadamard'\n",
                timeouts.contains(behaviour) ? timeouts.at(behaviour) : "");
            const ProcessResult result = shell(run + QString(" --threads 2"));
            CHECK_HAS(result.errors, cause);
            CHECK_HAS(result.errors, "At x1 = 1.5, x2 = 2.5, the program ");
            CHECK_EQUAL(result.status, 1);
            CHECK(linesOf(shell, "calls").size() <= 4); // Two points, tried twice.
            CHECK_HAS(linesOf(shell, "out/finals.csv")[1], ",diverged,2,,inf,failed,");
        }
    }

    void anExtraValueStopsTheRunAndNoDoubtfulOneStaysInTheLog()
    {
        for (const char* script :
             {"while read seed x; do printf '7\\n%s\\n' $x; done",
              "while read seed x; do echo 7; sleep 0.01; echo $x; done",
              "while read seed x; do echo step: 7; sleep 0.01; echo $x; done",
              // Always one answer behind, which shows only once its input has ended.
              "last=7; while read seed x; do echo $last; last=$x; done; echo $last"}) {
            const Case named(script);
            Shell shell;
            putFile(shell.path("e.toml"),
                    "budget = 8\n[problem]\ncommand = ['sh', 's.sh']\ndimension = 1\n"
                    "[[method]]\ngains = {a = 0.1, c = 0.1}\n");
            putFile(shell.path("s.sh"), script);
            const ProcessResult result = shell(run);
            CHECK_EQUAL(result.status, 1);
            CHECK_HAS(result.errors, "Send all other output to stderr");
            CHECK_EQUAL(linesOf(shell, "out/measurements.csv").size(), 1);
            CHECK(script[0] != 'l' || linesOf(shell, "out/doubtful.csv").size() == 9);

            putFile(shell.path("s.sh"),
                    "while read seed x; do echo $x; done; sleep 0.5; touch saved; echo best: 7");
            CHECK_EQUAL(shell(run).status, 0);
            CHECK(exists(shell.path("saved")));
        }
    }

    void anErrorCodeAmongBareAnswersIsAFailure()
    {
        for (const char* form : {"", ", '{x}'"}) {
            Shell shell;
            putFile(shell.path("s.sh"),
                    "answer() { [ -e once ] && echo Error: 404 || echo 1; touch once; }\n"
                    "if [ $# = 1 ]; then answer; else while read line; do answer; done; fi\n");
            putFile(shell.path("e.toml"),
                    concat("[problem]\ncommand = ['sh', 's.sh'", form,
                           "]\ndimension = 1\n[[method]]\ngains = {a = 0.1, c = 0.1}\n"));
            const std::string errors = shell(run).errors;
            CHECK_HAS(errors,
                      "printed 404 with the label \"error\", but its earlier answers had no label");
            CHECK_HAS(errors, "1 of 2 measurements failed");
        }
    }

    void aMissingProgramEndsTheRunAndAFixedOneStartsAfresh()
    {
        Shell shell;
        putFile(shell.path("e.toml"), "[problem]\ncommand = ['./gone; touch pwned']\n[[method]]\n");
        const ProcessResult missing = shell(run);
        CHECK_HAS(missing.errors, "could not be started");
        CHECK_EQUAL(missing.status, 1);
        CHECK(!exists(shell.path("pwned")));
        writeExperiment(shell, "exits", "", "[[method]]\nalgorithm = 'self-scaling'\n");
        CHECK_HAS(shell(run).errors, "32 of the last 32 measurements failed");
        writeExperiment(shell, "plain", "");
        CHECK_EQUAL(shell(run).status, 0);
    }

    void aDoubtfulAnswerSaysSo()
    {
        Shell shell;
        const std::string gainless = "[[method]]\nalgorithm = 'self-scaling'\n";
        writeExperiment(shell, "tires", once, gainless);
        // It fails from its 46th call on, so this budget ends before the failures stop the run.
        putFile(shell.path("e.toml"),
                replaced(bytesOf(shell.path("e.toml")), "budget = 80", "budget = 70"));
        const ProcessResult tired = shell(run);
        CHECK_HAS(tired.out, "The loss there is not known.");
        CHECK_HAS(tired.out, "of them gave no value");
        CHECK_HAS(tired.errors, "gave no value at the answer");
        CHECK_EQUAL(tired.status, 1);
        writeExperiment(shell, "deaf", "");
        CHECK_HAS(shell(run + QString("2")).out, "the same value every time");

        writeExperiment(shell, "penalty", "", gainless);
        CHECK_HAS(shell(run + QString("5")).out,
                  "gave exactly 99999. If that stands for a failure, print NaN");

        const std::string uneven = "lower = [0, -500]\nupper = [2, 500]";
        writeExperiment(shell, "plain", "", "[[method]]\n", uneven);
        CHECK_HAS(shell(run + QString("3")).out, "Give each a scale");
        writeExperiment(shell, "plain", "", gainless, uneven);
        QCOMPARE(std::ranges::count(shell(run + QString("4")).out, '#'), 3);
    }

    void measuringStopsWhenMostRecentMeasurementsFail()
    {
        Shell shell;
        // Nine in ten measurements fail, each on two calls.
        writeExperiment(shell, "flaky", once, "[[method]]\nalgorithm = 'self-scaling'\n");
        const ProcessResult result = shell(run);
        CHECK_EQUAL(result.status, 1);
        CHECK_EQUAL(result.out, "");
        CHECK_HAS(result.errors, "32 of the last 36 measurements failed");
        CHECK(result.errors.ends_with("early words\nsomething broke\n"));
        CHECK_EQUAL(linesOf(shell, "out/measurements.csv").size(), 1 + 36);
    }

    void anExactMinimumIsNoFailure()
    {
        Shell shell;
        writeExperiment(shell, "rounded", "", "[[method]]\nalgorithm = 'self-scaling'\n");
        CHECK_EQUAL(shell(run).status, 0);
        CHECK_EQUAL(linesOf(shell, "calls").size(), 80);
        CHECK_HAS(linesOf(shell, "out/answers.csv")[1], ",budget,");
    }

    void aVariableThatIsNeverSentIsRefused()
    {
        Shell shell;
        writeExperiment(shell, "plain", ", '{seed}', '{x1}'");
        CHECK_HAS(shell(run).errors, "Write {x2} where");
    }

    void aFailureIsTriedAgainAndThenCountsAsUndefined()
    {
        Shell shell;
        writeExperiment(shell, "hiccups", once);
        CHECK_HAS(shell(run + QString(" --threads 1")).errors, "It is tried again");
        CHECK_EQUAL(linesOf(shell, "calls").size(), 160);
        CHECK(linesOf(shell, "out/finals.csv")[1].find(",budget,") != std::string::npos);

        writeExperiment(shell, "cliff", "", "[[method]]\nalgorithm = 'nelder-mead'\n");
        CHECK_HAS(shell(run + QString("2")).errors, "count as undefined");
        CHECK_NEAR(*parseNumber(split(linesOf(shell, "out2/finals.csv")[1], ',')[7]), 0.55, 0.05);
    }

    void aKilledRunResumesWithTheSameResult()
    {
        Shell whole;
        writeExperiment(whole, "stalls", "");
        CHECK_EQUAL(whole(run).status, 0);
        for (const int signal : {SIGKILL, SIGINT}) {
            Shell shell;
            writeExperiment(shell, "stalls", "");
            putFile(shell.path("stall"), "");
            shell.start(run + QString(" --threads 1"));
            CHECK(QTest::qWaitFor([&] { return exists(shell.path("grandchild")); }, 60'000));
            Shell rival;
            CHECK_HAS(rival("run " + shell.folder.filePath("e.toml") + " --allow-command --out " +
                            shell.folder.filePath("out"))
                          .errors,
                      "Another run is measuring");
            const std::string grandchild = linesOf(shell, "grandchild")[0];
            CHECK(isAlive(grandchild));
            kill(static_cast<pid_t>(shell.process.processId()), signal);
            const ProcessResult ended = shell.finish();
            QCOMPARE(ended.signal, signal);
            if (signal == SIGINT) {
                CHECK_HAS(ended.out, "measurements, so far");
                CHECK_HAS(ended.errors, "To go on from the log, repeat the command");
            }
            if (signal == SIGKILL) // Only the child itself can be ended then.
                kill(std::stoi(grandchild), SIGKILL);
            CHECK(QTest::qWaitFor([&] { return !isAlive(grandchild); }, 60'000));

            const std::string log = bytesOf(shell.path("out/measurements.journal"));
            // Cut the last line short, as a crash might.
            putFile(shell.path("out/measurements.journal"), log.substr(0, log.size() - 5));
            std::filesystem::remove(shell.path("stall"));
            CHECK_EQUAL(shell(run).status, 0);
            for (const char* file : {"out/measurements.csv", "out/finals.csv"})
                CHECK_EQUAL(bytesOf(shell.path(file)), bytesOf(whole.path(file)));
            // The measurement that hung, and the one whose line was cut short, are taken twice.
            // Two more check the process that was cut off.
            QCOMPARE(linesOf(shell, "calls").size(), 80U + 2 + 2);
        }
    }

    void aStoppedProgramIsAskedToEndAndLeavesNoProcess()
    {
        Shell shell;
        // Its child has a session of its own, and ignores SIGTERM.
        putFile(shell.path("child.sh"),
                "trap '' TERM; echo $$ > id; mv id child; exec sleep 600\n");
        putFile(shell.path("main.sh"),
                "trap 'touch asked; echo 7; exit' TERM; setsid sh child.sh & wait\n");
        putFile(shell.path("e.toml"), "[problem]\ncommand = ['sh', 'main.sh']\n[[method]]\n");
        shell.start(run);
        CHECK(QTest::qWaitFor([&] { return exists(shell.path("child")); }, 60'000));
        kill(static_cast<pid_t>(shell.process.processId()), SIGINT);
        QCOMPARE(shell.finish().signal, SIGINT);
        CHECK(exists(shell.path("asked")));
        CHECK(QTest::qWaitFor([&] { return !isAlive(linesOf(shell, "child")[0]); }, 60'000));
        CHECK_EQUAL(linesOf(shell, "out/measurements.csv").size(), 1); // The 7 is no measurement.
    }

    void theLauncherKeepsItsFontsToItself()
    {
        for (const std::string own : {"unset", "my fonts.conf"}) {
            Shell shell;
            create_directory(shell.path("bin"));
            create_symlink(std::filesystem::path(PERTURBLAB_PROGRAM), shell.path("bin/perturblab"));
            copy_file(sourcePath("app/packaging/launcher"), shell.path("launcher"));
            shell.program = "sh";
            shell.environment.remove("FONTCONFIG_FILE");
            if (own != "unset")
                shell.environment.insert("FONTCONFIG_FILE", own.c_str());
            putFile(shell.path("e.toml"), "budget = 40\n[problem]\ncommand = ['sh', '-c', 'echo "
                                          "${FONTCONFIG_FILE-unset} > seen; "
                                          "while read line; do echo 1; done']\n[[method]]\n");
            CHECK_EQUAL(shell(QString("launcher ") + run).status, 0);
            CHECK_EQUAL(linesOf(shell, "seen")[0], own);
        }
    }

    void theExamplesWorkAndSharedNoiseHelps()
    {
        Shell shell;
        const auto example = [&](const char* name) {
            return shell(QString("run \"" PERTURBLAB_SOURCE_DIR
                                 "/examples/%1.toml\" --allow-command --out %1")
                             .arg(name));
        };
        CHECK_EQUAL(example("inventory").status, 0);
        std::array<Vector, 2> reorders;
        for (const std::string& line : linesOf(shell, "inventory/finals.csv"))
            if (!line.starts_with("method"))
                reorders[line.starts_with("Shared") ? 1 : 0].push_back(
                    *parseNumber(split(line, ',')[7]));
        // By chance, one spread of ten runs is twice another three times in a hundred.
        CHECK_BELOW(2 * estimateOf(reorders[1]).error, estimateOf(reorders[0]).error);

        SKIP_IF_SANITIZED();
        // The least loss on a grid is 0.892.
        CHECK_HAS(example("thermostat").out, "The loss there is about 0.89");
    }
};

PERTURBLAB_SUITE(ProgramTest);

} // namespace perturblab::testing

#include "program_test.moc"
