#include "tests/app/shell.h"
#include "tests/core/support.h"
#include "tests/support/method_script.h"

#include "core/io/file_set.h"
#include "tests/support/processes.h"

#include <QTest>
#include <csignal>

namespace perturblab::testing {

class OwnMethodCommandTest : public QObject {
    Q_OBJECT

    static constexpr const char* run = "run e.toml --allow-command --out out";
    static constexpr const char* bowl = "loss = 'quadratic'\nstart = [1, 2]\nsigma = 0.1";
    static constexpr const char* ownMethod =
        "[[method]]\nname = 'Mine'\nalgorithm = 'program'\ncommand = ['python3', 'm.py']\n";

    /// Kiefer and Wolfowitz's method, with the gains of `builtIn`.
    static constexpr const char* kieferWolfowitz = R"(x = start
for n in range(10**9):
    a, c = 0.4 / (n + 11) ** 0.602, 0.2 / (n + 1) ** 0.101
    moved = lambda i, by: [xj + by * (i == j) for j, xj in enumerate(x)]
    g = [(loss(moved(i, c)) - loss(moved(i, -c))) / (2 * c) for i in range(len(x))]
    x = [min(max(xi - a * gi, low), high) for xi, gi, low, high in zip(x, g, lower, upper)]
    recommend(x))";
    static constexpr const char* builtIn =
        "[[method]]\nname = 'Ours'\nalgorithm = 'fdsa'\nprobe_inside = false\ngains = { a = 0.4, "
        "offset = 10, c = 0.2 }\n";

    static void write(const Shell& shell, const std::string& script,
                      const std::string& problem = bowl, const std::string& more = "")
    {
        putFile(shell.path("m.py"), script);
        putFile(shell.path("e.toml"), concat("budget = 144\nreplications = 6\n[problem]\n", problem,
                                             "\n", builtIn, ownMethod, more));
    }

    /// The cells of the method's rows, after its name.
    static std::vector<std::vector<std::string>> rowsOf(const Shell& shell, const char* file,
                                                        const std::string& method)
    {
        std::vector<std::vector<std::string>> rows;
        for (const std::string& line : split(bytesOf(shell.path(file)), '\n'))
            if (line.starts_with(method + ","))
                rows.push_back(split(trimmed(line.substr(method.size() + 1)), ','));
        return rows;
    }

    static void checkRowsAgree(const Shell& shell, const char* file, std::size_t count)
    {
        constexpr std::size_t columnsBeforeGains = 13; // A script's gains are not known.
        const auto ours = rowsOf(shell, file, "Ours");
        const auto mine = rowsOf(shell, file, "Mine");
        CHECK_EQUAL(ours.size(), count);
        CHECK_EQUAL(mine.size(), count);
        for (std::size_t k = 0; k < count; ++k)
            for (std::size_t i = 0; i < std::min(ours[k].size(), columnsBeforeGains); ++i)
                if (const std::optional<double> value = parseNumber(ours[k][i]))
                    CHECK_NEAR(parseNumber(mine[k][i]).value_or(undefined), *value,
                               1e-9 * (1 + std::abs(*value)));
                else
                    CHECK_EQUAL(mine[k][i], ours[k][i]);
    }

private slots:
    void kieferWolfowitzOutsideEndsWhereTheBuiltInOneDoes()
    {
        for (const std::string& problem :
             {std::string(bowl), concat(bowl, "\nscatter = 0.5\nscale = [1, 3]\nlower = -0.2"),
              concat(bowl, "\nnoise = 'relative'"), std::string("loss = 'circuit'")}) {
            const Case named(problem);
            Shell shell;
            write(shell, methodScript(kieferWolfowitz), problem);
            CHECK_EQUAL(shell(run + QString(" --threads 1")).status, 0);
            checkRowsAgree(shell, "out/finals.csv", 6);
            CHECK_EQUAL(shell(run + QString("3 --threads 3")).status, 0);
            CHECK_EQUAL(bytesOf(shell.path("out3/curves.csv")),
                        bytesOf(shell.path("out/curves.csv")));
        }
    }

    void itScoresTheSameInASweepAndAStudy()
    {
        Shell shell;
        write(shell, methodScript(kieferWolfowitz));
        CHECK_EQUAL(
            shell("sweep e.toml --over dimension --values 2,3 --allow-command --out out").status,
            0);
        checkRowsAgree(shell, "out/sweep.csv", 2);
        CHECK_EQUAL(shell("study e.toml --allow-command --out out").status, 0);
        checkRowsAgree(shell, "out/runs.csv", 6);
        CHECK(!rowsOf(shell, "out/runs.csv", "Mine")[0][8].empty()); // It was solved.
    }

    void resumeKeepsOnlyTheCasesOfAnUnchangedScript()
    {
        Shell shell;
        write(shell, methodScript(concat("open('runs.log', 'a').write('x')\n", kieferWolfowitz)));
        const auto runsIn = [&](const QString& command) {
            putFile(shell.path("runs.log"), "");
            const int status = shell(command + " --threads 1 --allow-command --out out").status;
            return status == 0 ? std::ssize(bytesOf(shell.path("runs.log"))) : -1;
        };
        for (const auto& [command, all] : std::map<QString, int>{
                 {"sweep e.toml --over sigma --values 0,1,2", 18}, {"study e.toml", 6}}) {
            CHECK_EQUAL(runsIn(command), all);
            const std::string runs = bytesOf(shell.path("out/runs.csv"));
            CHECK_EQUAL(runsIn(command + " --resume"), 0);
            CHECK_EQUAL(bytesOf(shell.path("out/runs.csv")), runs);
            CHECK_EQUAL(runsIn(command), all);
            putFile(shell.path("m.py"), bytesOf(shell.path("m.py")) + "\n# Changed.");
            CHECK_EQUAL(runsIn(command + " --resume"), all);
        }
    }

    void nothingRunsWithoutConsent()
    {
        Shell shell;
        write(shell, "open('ran', 'w')");
        putFile(shell.path("l.toml"), concat("title = 'L'\n[experiment.problem]\n", bowl, "\n",
                                             replaced(ownMethod, "[[", "[[experiment."),
                                             "[[step]]\ntext = 'T'\nviews = ['convergence']\n"));
        for (const char* command : {"run e.toml", "study e.toml", "sweep e.toml --over sigma",
                                    "handout l.toml --out l.pdf"})
            CHECK_HAS(shell(command).errors, "If you trust it, add --allow-command");
        CHECK_EQUAL(shell("tune e.toml --gains a --out t.toml").status, 0);
        CHECK(!exists(shell.path("ran")));
        CHECK_HAS(refusalOf([&] { perturblab::run(loadExperiment(shell.path("e.toml"))); }),
                  "starts no other program");
    }

    void eachMisbehaviourCostsOnlyItsOwnRunsAndIsNamed()
    {
        const auto raw = [](const char* body) {
            return concat("import sys, time\nsay = lambda line: print(line, flush=True)\nwhile "
                          "sys.stdin.readline():\n    ",
                          body, "\n");
        };
        for (const auto& [script, cause] : std::vector<std::pair<std::string, std::string>>{
                 {methodScript("1 / 0"), "failed in m.py, line 24:\nZeroDivisionError"},
                 {"def f(:", "m.py, line 1:\nSyntaxError"},
                 {methodScript("os.abort()"), "crashed, or was killed"},
                 {raw("say('measure 1 2'); break"), "exited before it had sent done"},
                 {raw("time.sleep(600)"), "asked for nothing for 2 s"},
                 {raw("while True: say('best 1 2')"), "asked for nothing for 2 s"},
                 {raw("say('step 1')"), "printed \"step 1\", which is not measure, best or done"},
                 {raw("while True: sys.stdout.write('.' * 9999)"), "4 MB without ending the line"},
                 {raw("say('done')"), "without measuring"},
                 {raw("say('measure 1,5 2')"), "\"1,5\", which is not a plain number"},
                 {raw("say('measure 1')"), "measure with 1 number, but the problem has 2"},
                 {methodScript("loss([1])"), "The point has length 1, and should have 2"},
                 {methodScript("recommend([math.nan, 0])"), "best with NaN"},
                 {raw("say('measure 1 2')"), "another measurement after stop"}}) {
            const Case named(cause);
            Shell shell;
            write(shell, script, bowl, cause.ends_with(" s") ? "timeout = 2" : "");
            const ProcessResult result = shell(run);
            CHECK_HAS(result.errors, cause);
            CHECK_HAS(result.errors, "Mine: 6 of 6 runs failed");
            CHECK_EQUAL(result.status, 1);
            CHECK_EQUAL(rowsOf(shell, "out/summary.csv", "Ours").at(0)[1], "0");
        }
    }

    void aFailureInSomeRunsLeavesTheOthersAsTheyWere()
    {
        Shell shell;
        write(shell, methodScript("print('harmless')"));
        CHECK_EQUAL(shell(run).status, 0);
        const auto sound = rowsOf(shell, "out/finals.csv", "Mine");
        write(shell, methodScript("assert seed % 2 == 0"));
        CHECK_EQUAL(shell(run).status, 0);
        const auto mixed = rowsOf(shell, "out/finals.csv", "Mine");
        std::size_t failed = 0;
        for (std::size_t k = 0; k < 6; ++k)
            if (mixed.at(k)[5] == "failed")
                ++failed;
            else
                CHECK_EQUAL(mixed[k], sound[k]);
        CHECK(failed > 0);
        CHECK(failed < 6);
    }

    void withoutBestTheLowestPointCountsAndAnEarlyEndKeepsIt()
    {
        Shell shell;
        write(shell, methodScript("loss([9, 9]); loss([-3, 0.25]); loss([8, 8])\nreturn None"),
              "formula = 'x^2 + y^2'\nlower = -1");
        CHECK_HAS(shell(run).errors, "never recommended a point");
        const std::vector<std::string> row = rowsOf(shell, "out/finals.csv", "Mine").at(0);
        CHECK_EQUAL(joined(row, ","), "1,ok,3,0.53125,1.0625,early,-1,0.25");
    }

    void namingTheStartIsNoRecommendation()
    {
        Shell shell;
        write(shell, methodScript("recommend(start)\nloss([0.5, 0])\nwhile True: loss([9, 9])"),
              "formula = 'x^2 + y^2'");
        CHECK_HAS(shell(run).errors, "never recommended a point");
        CHECK_EQUAL(joined(rowsOf(shell, "out/finals.csv", "Mine").at(0), ","),
                    "1,ok,144,0.125,0.25,budget,0.5,0");
    }

    void aRunThatEndsByItselfReportsWhatItTook()
    {
        Shell shell;
        write(shell, methodScript("budget = 30"));
        CHECK_HAS(shell(run + QString(" --tables md")).errors,
                  "6 of 6 runs ended by themselves, after 30 measurements");
        CHECK_EQUAL(rowsOf(shell, "out/summary.csv", "Mine").at(0)[3], "30");
        CHECK_HAS(bytesOf(shell.path("out/results.md")), "ended by themselves");
    }

    void anIterationEndsWithEachRecommendation()
    {
        Shell shell;
        write(shell, methodScript(kieferWolfowitz));
        CHECK_EQUAL(shell(run).status, 0);
        checkRowsAgree(shell, "out/summary.csv", 1);
        for (const auto& row : rowsOf(shell, "out/curves.csv", "Mine"))
            CHECK_EQUAL(std::stoi(row[0]), std::stoi(row[1]) / 4);
    }

    void aPapersTableCountsTheFailedRuns()
    {
        Shell shell;
        write(shell, methodScript("assert seed % 2 == 0"));
        shell(run + QString(" --tables tex --columns median"));
        const auto failed = rowsOf(shell, "out/summary.csv", "Mine").at(0)[1];
        shell("study e.toml --allow-command --out out --tables tex --columns score");
        for (const char* file : {"out/results.tex", "out/scores.tex"})
            CHECK_HAS(bytesOf(shell.path(file)), concat("Mine: ", failed, " of 6 runs failed"));
    }

    void anInterruptionLeavesNoProcessBehind()
    {
        Shell shell;
        write(
            shell,
            methodScript(
                "import signal, time\nsignal.signal(signal.SIGTERM, signal.SIG_IGN)\n"
                "open('p', 'w').write(str(os.getpid())); os.rename('p', 'pid')\ntime.sleep(600)"));
        shell.start(run + QString(" --threads 1"));
        CHECK(QTest::qWaitFor([&] { return exists(shell.path("pid")); }, 60'000));
        kill(static_cast<pid_t>(shell.process.processId()), SIGINT);
        CHECK_EQUAL(shell.finish().signal, SIGINT);
        CHECK(QTest::qWaitFor([&] { return !isAlive(bytesOf(shell.path("pid"))); }, 60'000));
    }

    void theTemplateConvergesAndIsDrawn()
    {
        Shell shell;
        const QString example = QString::fromStdString(sourcePath("examples/my_method.toml"));
        CHECK_EQUAL(
            shell("run " + example + " --allow-command --out out --plots svg --terms").status, 0);
        CHECK_BELOW(
            parseNumber(rowsOf(shell, "out/summary.csv", "my_method.py").at(0)[6]).value_or(1),
            1e-3);
        CHECK_HAS(bytesOf(shell.path("out/convergence.svg")), "my_method.py");
    }

    void ourBaselinesScoreCloseToTheLibraries()
    {
        SKIP_IF_SANITIZED();
        Shell shell;
        const QString python = QString::fromStdString(sourcePath("build/python/bin"));
        if (!QFile::exists(python))
            QSKIP("SciPy and pycma are not in build/python. tests/run installs them with "
                  "micromamba.");
        shell.environment.insert("PATH", python + ":" + shell.environment.value("PATH"));
        shell.environment.insert("PYTHONDONTWRITEBYTECODE", "1");
        const QString example = QString::fromStdString(sourcePath("examples/libraries.toml"));
        const ProcessResult result =
            shell("study " + example + " --allow-command --replications 1 --out out");
        CHECK_EQUAL(result.errors, "");
        const auto scoreOf = [&](const char* method) {
            double total = 0;
            for (const auto& row : rowsOf(shell, "out/scores.csv", method))
                total += parseNumber(row[1]).value_or(undefined) / 3;
            return total;
        };
        // The score of one run on one problem differs between two runs by about 0.2.
        const double tolerance = 3 * 0.2 / std::sqrt(53);
        CHECK_BELOW(0.5, scoreOf("pycma"));
        CHECK_NEAR(scoreOf("CMA-ES"), scoreOf("pycma"), tolerance);
        CHECK_NEAR(scoreOf("Nelder–Mead"), scoreOf("SciPy's Nelder–Mead"), tolerance);
    }

    void aStudyFindsATableForEachDimensionAndSavesThemAll()
    {
        Shell shell;
        putFile(shell.path("t2.csv"), "1,1\n1,0\n");
        putFile(shell.path("t3.csv"), "1,1,1\n1,0,1\n1,1,0\n1,0,0\n");
        const auto studyOn = [&](int dimension, const char* keys) {
            putFile(
                shell.path("s.toml"),
                concat("[[problem]]\nloss = 'quadratic'\n[[problem]]\nloss = "
                       "'quadratic'\ndimension = ",
                       dimension,
                       "\n[[method]]\nname = 'Mine'\nalgorithm = 'rdkw'\nsequence = 'custom'\n",
                       keys,
                       "\n[[method]]\nname = 'Ours'\nalgorithm = 'rdkw'\nsequence = 'custom'\nrows "
                       "= [[1, 1, 1], [1, -1, 1], [1, 1, -1], [1, -1, -1]]\n"));
            return shell("study s.toml --out out");
        };
        CHECK_HAS(studyOn(3, "file = 't{p}.csv'").errors, "Add binary = true");
        CHECK_HAS(studyOn(3, "file = 'u{p}.csv'").errors, "No file fits");
        CHECK_HAS(studyOn(4, "file = 't{p}.csv'\nbinary = true").errors,
                  "no table for dimension 4, only for 2, 3");
        CHECK_EQUAL(studyOn(3, "file = 't{p}.csv'\nbinary = true").status, 0);
        checkRowsAgree(shell, "out/runs.csv", 20);
        CHECK_EQUAL(shell("study out/study.toml --out again").status, 0);
        CHECK_EQUAL(bytesOf(shell.path("again/runs.csv")), bytesOf(shell.path("out/runs.csv")));
    }
};

PERTURBLAB_SUITE(OwnMethodCommandTest);

} // namespace perturblab::testing

#include "own_method_command_test.moc"
