#include "tests/app/shell.h"
#include "tests/core/support.h"
#include "tests/support/processes.h"

#include <csignal>

namespace perturblab::testing {

/// A logged value belongs to its point and to its program.
class RightPointTest : public QObject {
    Q_OBJECT

    static constexpr const char* run = "run e.toml --allow-command --out out";
    static constexpr const char* keptRunning = "'python3', 'p.py'";

    static void writeExperiment(const Shell& shell, const std::string& command,
                                const std::string& more = "[[method]]\nalgorithm = 'robust'")
    {
        putFile(shell.path("e.toml"), concat("budget = 60\n[problem]\ncommand = [", command,
                                             "]\nstart = [3, 4]\n", more));
    }

    /// It prints one number too many at its fifth request, and does `later` at its twentieth. It
    /// does both only once in its folder.
    static void writeStrayProgram(const Shell& shell, const std::string& later,
                                  const char* noise = "0")
    {
        putFile(shell.path("p.py"), concat(R"(import os, random, sys, time
is_first = not os.path.exists('ran')
open('ran', 'w')
for n, line in enumerate(sys.stdin):
    _, u, v = map(float, line.split())
    y = u * u + 2 * v * v + )",
                                           noise, R"(
    if is_first and n == 4:
        print(77, flush=True)
    time.sleep(0.02 if is_first else 0)
    if is_first and n == 19:
        )",
                                           later, "\n    print(y, flush=True)\n"));
        writeExperiment(shell, keptRunning);
    }

    /// The exported values that are not those of their points.
    static int wrongValuesIn(const Shell& shell)
    {
        int wrong = 0;
        for (const std::string& line : split(bytesOf(shell.path("out/measurements.csv")), '\n')) {
            Vector row;
            for (const std::string& cell : split(trimmed(line), ','))
                row.push_back(parseNumber(cell).value_or(undefined));
            wrong +=
                row.size() == 7 && std::abs(row[5] * row[5] + 2 * row[6] * row[6] - row[4]) > 1e-5
                    ? 1
                    : 0;
        }
        return wrong;
    }

    static void signalOnceThere(Shell& shell, const char* file, int number)
    {
        CHECK(QTest::qWaitFor([&] { return exists(shell.path(file)); }, 60'000));
        kill(static_cast<pid_t>(shell.process.processId()), number);
    }

private slots:
    void aStrayLineIsFoundWhateverFollowsIt()
    {
        for (const char* later : {"y = float('nan')", "sys.exit(3)", "y = 'no licence'"}) {
            const Case named(later);
            Shell shell;
            writeStrayProgram(shell, later);
            const ProcessResult result = shell(run);
            CHECK_EQUAL(result.status, 1);
            CHECK_HAS(result.errors, "Send all other output to stderr");
            CHECK_EQUAL(wrongValuesIn(shell), 0);
            CHECK_EQUAL(shell(run).status, 0);
            CHECK_EQUAL(wrongValuesIn(shell), 0);
        }
    }

    void aStrayLineIsFoundAfterAnInterruption()
    {
        for (const auto& [number, noise] :
             {std::pair(SIGINT, "0"), {SIGINT, "1e-6 * random.random()"}, {SIGKILL, "0"}}) {
            const Case named(number, noise);
            Shell shell;
            writeStrayProgram(shell, "open('there', 'w')", noise);
            shell.start(run);
            signalOnceThere(shell, "there", number);
            const std::string errors = shell.finish().errors;
            CHECK_HAS(errors + shell(run).errors, "were moved from the log to out/doubtful.csv");
            CHECK_EQUAL(shell(run).status, 0);
            CHECK_EQUAL(wrongValuesIn(shell), 0);
        }
    }

    void nanIsAnAnswerThatCostsOneCallAndNoProcess()
    {
        Shell shell;
        putFile(shell.path("p.py"), R"(import sys
open('starts', 'a').write('.')
for n, line in enumerate(sys.stdin):
    open('calls', 'a').write('.')
    print('nan' if n % 9 == 8 else sum(float(v) ** 2 for v in line.split()[1:]), flush=True)
)");
        writeExperiment(shell, keptRunning);
        CHECK_HAS(shell(run).errors, "6 of 60 measurements failed");
        CHECK_EQUAL(bytesOf(shell.path("starts")).size(), 1);
        CHECK_EQUAL(bytesOf(shell.path("calls")).size(), 60);
    }

    void aChangeThatNoChecksumSeesDoesNotGiveTheOldAnswer()
    {
        for (const auto& [command, edited] : {std::pair("'sh', '-c', 'python3 -B p.py'", "p.py"),
                                              {"'python3', '-B', 'p.py'", "centre"}}) {
            const Case named(command);
            Shell shell;
            putFile(shell.path("centre"), "1.0");
            putFile(shell.path("p.py"), R"(import sys
at = float(open("centre").read())
for line in sys.stdin:
    print(sum((float(v) - 1.0 * at) ** 2 for v in line.split()[1:]), flush=True)
)");
            writeExperiment(shell, command);
            CHECK_EQUAL(shell(run).status, 0);
            putFile(shell.path(edited), replaced(bytesOf(shell.path(edited)), "1.0", "2.0"));
            for (const char* flag : {"", " --resume-changed"}) {
                const ProcessResult result = shell(run + QString(flag));
                CHECK_EQUAL(result.status, 2);
                CHECK_HAS(result.errors, "has changed");
                CHECK_EQUAL(result.out, "");
            }
            CHECK_HAS(shell(run + QString(" --start-afresh")).out, "x1 = 2\nx2 = 2\n");
        }
    }

    void aFileThatIsSavedInMidRunMixesNoTwoPrograms()
    {
        for (const auto& [edited, from, status] : {std::tuple("p.sh", "+ 0", 2),
                                                   {"part.sh", "=2", 2},
                                                   {"data", "0", 2},
                                                   {"output", "none", 0}}) {
            const Case named(edited);
            Shell shell;
            // Its tenth call ends by changing a file.
            putFile(shell.path("edit"),
                    concat("sed 's/", from, "/&9/' ", edited, " > new; mv new ", edited, "\n"));
            putFile(shell.path("p.sh"), R"sh(. ./part.sh; echo >> calls
awk -v u="$1" -v v="$2" -v w="$weight" -v d="$(cat "$3")" 'BEGIN { printf "%.17g\n", u * u + w * v * v + d + 0 }'
[ "$(wc -l < calls)" != 10 ] || sh edit
)sh");
            putFile(shell.path("part.sh"), "weight=2\n");
            putFile(shell.path("data"), "0\n");
            putFile(shell.path("output"), "none\n");
            writeExperiment(shell, "'sh', 'p.sh', '{x}', 'data', 'output'");
            CHECK_EQUAL(shell(run).status, status);
            CHECK_EQUAL(wrongValuesIn(shell), 0);
        }
    }

    void aProgramThatIsNotRepeatableStopsWhenItsDataChange()
    {
        Shell shell;
        putFile(shell.path("p.sh"),
                "echo >> calls; echo $(cat data).$$; [ $(wc -l < calls) != 9 ] || echo 2 > data");
        putFile(shell.path("data"), "1");
        writeExperiment(shell, "'sh', 'p.sh', '{x}', 'data'");
        const ProcessResult result = shell("run e.toml --allow-command");
        CHECK_HAS(result.errors, "data has changed");
        CHECK_HAS(result.out, "so far");
        CHECK_EQUAL(result.status, 2);
    }

    void anOutputFileAndAFarewellDoNoHarm()
    {
        Shell shell;
        putFile(shell.path("p.sh"),
                "while read seed u v; do echo $u | tee -a $1; done; echo best: inf");
        writeExperiment(shell, "'sh', 'p.sh', 'calls'");
        for (int again = 0; again < 3; ++again)
            CHECK_EQUAL(shell(run).status, 0);
    }

    void allThatAProgramPrintsIsRead()
    {
        Shell shell;
        putFile(shell.path("p.sh"), R"(awk -v u="$1" -v v="$2" 'BEGIN {
    for (k = 499; k >= 0; --k) print "objective:", u * u + 2 * v * v + k / 3 }'
)");
        writeExperiment(shell, "'sh', 'p.sh', '{x}'");
        CHECK_EQUAL(shell(run).errors, "");
        putFile(shell.path("p.sh"), "echo loss: 5; echo Seconds spent on the loss: 0.$$");
        const ProcessResult timed = shell(run + QString("2"));
        CHECK_EQUAL(timed.status, 1);
        CHECK_HAS(timed.errors, "printed both \"loss: 5\" and \"Seconds spent on the loss");
    }

    void aMethodThatWouldMissAnIntegerIsRefusedBeforeAnyCall()
    {
        for (const char* more :
             {"[[method]]\nalgorithm = 'fdsa-forward'", "lower = 3\nupper = 4\n[[method]]"}) {
            Shell shell;
            writeExperiment(shell, "'touch', 'called'", concat("kinds = 'integer'\n", more));
            const ProcessResult result = shell(run);
            CHECK_EQUAL(result.status, 2);
            CHECK_HAS(result.errors, "cannot tune x1");
            CHECK(!exists(shell.path("called")));
        }
    }

    void timeSpentSuspendedIsNoTimeout()
    {
        const std::string pause = "open('there', 'w')\nwhile not os.path.exists('go'): "
                                  "time.sleep(0.01)\ntime.sleep(0.1)\n";
        for (const bool isMethod : {false, true}) {
            Shell shell;
            putFile(shell.path("p.py"),
                    concat("import os, sys, time\n", pause, "for line in sys.stdin: print(",
                           isMethod ? "'best 1 1\\ndone'" : "line.split()[1]", ", flush=True)\n"));
            writeExperiment(shell, keptRunning, "timeout = 3\n[[method]]");
            if (isMethod)
                putFile(
                    shell.path("e.toml"),
                    concat("replications = 1\n[problem]\nloss = 'quadratic'\n[[method]]\nalgorithm "
                           "= 'program'\ntimeout = 3\ncommand = [",
                           keptRunning, "]"));
            shell.start(run);
            signalOnceThere(shell, "there", SIGSTOP);
            QTest::qSleep(3200);
            putFile(shell.path("go"), "");
            signalOnceThere(shell, "go", SIGCONT);
            const ProcessResult result = shell.finish();
            CHECK_EQUAL(result.errors.find("timeout"), std::string::npos);
            CHECK_EQUAL(result.status, 0);
        }
    }

    void sigquitLeavesNoProcessBehind()
    {
        Shell shell;
        shell.process.setChildProcessModifier([] { std::signal(SIGQUIT, SIG_DFL); });
        writeExperiment(shell, "'sh', '-c', 'sleep 600 & echo $! > id; mv id child; wait'");
        shell.start(run);
        signalOnceThere(shell, "child", SIGQUIT);
        CHECK_EQUAL(shell.finish().signal, SIGQUIT);
        const std::string child(trimmed(bytesOf(shell.path("child"))));
        CHECK(QTest::qWaitFor([&] { return !isAlive(child); }, 10'000));
    }
};

PERTURBLAB_SUITE(RightPointTest);

} // namespace perturblab::testing

#include "right_point_test.moc"
