#include "core/io/file_set.h"
#include "tests/app/shell.h"
#include "tests/core/support.h"

#include <csignal>
#include <fstream>
#include <thread>

#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

namespace perturblab::testing {
namespace {

/// Resets the child's signals, except `ignored`. It would inherit any that the test ignores.
void resetSignals(Shell& shell, int ignored = 0)
{
    shell.process.setChildProcessModifier([ignored] {
        for (const int number : {SIGINT, SIGTERM, SIGHUP})
            std::signal(number, number == ignored ? SIG_IGN : SIG_DFL);
    });
}

void sendSignal(const Shell& shell, int number)
{
    if (const auto id = static_cast<pid_t>(shell.process.processId()); id > 0)
        kill(id, number);
}

/// Gives the child a closed pipe for its output, as after `| head` has exited.
void closeThePipe(Shell& shell, bool errorsToo)
{
    shell.process.setChildProcessModifier([errorsToo] {
        std::signal(SIGPIPE, SIG_DFL);
        std::array<int, 2> ends{};
        if (pipe(ends.data()) != 0)
            _exit(EXIT_FAILURE);
        close(ends[0]);
        dup2(ends[1], STDOUT_FILENO);
        if (errorsToo)
            dup2(ends[1], STDERR_FILENO);
    });
}

/// Returns once the program has opened its input, which then stays silent.
std::ofstream startOnSilentInput(Shell& shell, const QString& arguments)
{
    mkfifo(shell.path("input").c_str(), 0600);
    shell.start(arguments);
    return {shell.path("input")};
}

} // namespace

class SignalsTest : public QObject {
    Q_OBJECT

private slots:
    void aClosedPipeCostsNoFiles()
    {
        for (const auto& [arguments, file] :
             {std::pair("run race --out . --plots svg", "summary.csv"),
              {"sweep race --over budget --values 1,100 --out .", "sweep.csv"},
              {"tune small.toml --out tuned.toml", "tuned.toml"}}) {
            const Case named(arguments);
            Shell shell;
            Experiment small = presetNamed("race");
            small.budget = 20;
            saveExperiment(small, shell.path("small.toml"));
            closeThePipe(shell, true);
            QCOMPARE(shell(arguments).status, 0);
            CHECK(shell.filesIn(".").contains(file));
        }
    }

    void aClosedPipeEndsTheOutputQuietly()
    {
        for (const char* arguments : {"sequence gaussian --dimension 1000 --count 1e9", "list"}) {
            Shell shell;
            closeThePipe(shell, false);
            const ProcessResult result = shell(arguments);
            QCOMPARE(result.errors, "");
            QCOMPARE(result.status, 0);
        }
    }

    void aFullOutputIsAFailureThatCostsNoFiles()
    {
        if (!std::filesystem::exists("/dev/full"))
            QSKIP("There is no /dev/full.");
        Shell shell;
        shell.process.setStandardOutputFile("/dev/full");
        for (const char* arguments :
             {"run race --out .", "sequence gaussian --dimension 1000 --count 1e9"}) {
            const ProcessResult result = shell(arguments);
            CHECK_HAS(result.errors, "standard output could not be written");
            QCOMPARE(result.status, 1);
        }
        CHECK(shell.filesIn(".").contains("summary.csv"));
    }

    void aCommandDiesOfTheSignalWhileItsInputBlocks()
    {
        for (const auto& [arguments, number] : {std::pair("run input", SIGINT),
                                                {"tune input --out tuned.toml", SIGTERM},
                                                {"sweep input --over sigma", SIGHUP}}) {
            const Case named(arguments);
            Shell shell;
            resetSignals(shell);
            const std::ofstream input = startOnSilentInput(shell, arguments);
            sendSignal(shell, number);
            QCOMPARE(shell.finish().signal, number);
        }
    }

    void aCommandDiesOfTheSignalWhileItsOutputBlocks()
    {
        Shell shell;
        resetSignals(shell);
        shell.start("sequence gaussian --dimension 1000 --count 1e9");
        CHECK(shell.process.waitForReadyRead(60'000));
        sendSignal(shell, SIGINT);
        siginfo_t death{}; // Waiting through Qt would read the output.
        waitid(P_PID, shell.process.processId(), &death, WEXITED | WNOWAIT);
        QCOMPARE(shell.finish().signal, SIGINT);
    }

    void anIgnoredSignalStaysIgnored()
    {
        Shell shell;
        resetSignals(shell, SIGHUP);
        std::ofstream input = startOnSilentInput(shell, "run input");
        sendSignal(shell, SIGHUP);
        input << experimentText(presetNamed("race"));
        input.close();
        QCOMPARE(shell.finish().status, 0);
    }

    void anInterruptionAmongTheFiguresLeavesTheEarlierFilesAndNoOthers()
    {
        Shell shell;
        resetSignals(shell);
        QCOMPARE(shell("run race --out results").status, 0);
        const QStringList files = shell.filesIn("results");
        const std::string summary = bytesOf(shell.path("results/summary.csv"));
        // The fonts are set up once the CSV files are written, and this holds the program there.
        shell.environment.insert("FONTCONFIG_FILE", shell.folder.filePath("input"));
        const std::ofstream fonts =
            startOnSilentInput(shell, "run race --seed 2 --out results --plots png");
        CHECK(!shell.filesIn("results").filter(".part").empty());
        sendSignal(shell, SIGINT);
        QCOMPARE(shell.finish().signal, SIGINT);
        QCOMPARE(shell.filesIn("results"), files);
        QCOMPARE(bytesOf(shell.path("results/summary.csv")), summary);
    }

    void aSetThatIsBeingRenamedIsNotAbandoned()
    {
        const Shell shell;
        constexpr int count = 200;
        FileSet files;
        for (int k = 0; k < count; ++k)
            files.add(shell.path(QString::number(k)), "");
        const std::filesystem::path first = shell.path("0");
        const std::jthread renaming([&] { files.commit(); });
        while (!std::filesystem::exists(first))
            std::this_thread::yield();
        const auto fileLock = FileSet::abandonAll();
        QCOMPARE(shell.filesIn(".").size(), count);
        QCOMPARE(shell.filesIn(".").filter(".part"), QStringList());
    }
};

PERTURBLAB_SUITE(SignalsTest);

} // namespace perturblab::testing

#include "signals_test.moc"
