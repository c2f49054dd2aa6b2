#include "core/io/file_set.h"
#include "core/table/table_text.h"
#include "tests/app/shell.h"
#include "tests/core/support.h"

namespace perturblab::testing {

class CommandTest : public QObject {
    Q_OBJECT

private slots:
    void aMisspeltViewKeyIsRefusedWithItsLineWithOrWithoutPlots()
    {
        Shell shell;
        putFile(
            shell.path("e.toml"),
            "[problem]\nloss = 'ellipsoid'\n[[method]]\n[view.convergence]\naxis = 'log-log'\n");
        for (const char* command : {"run e.toml", "run e.toml --out out --plots svg",
                                    "tune e.toml --out out", "sweep e.toml --over sigma"}) {
            const Case named(command);
            const ProcessResult result = shell(command);
            CHECK_EQUAL(result.status, 2);
            CHECK_HAS(result.errors, "e.toml:5: view.convergence.axis");
            CHECK_HAS(result.errors, "Did you mean \"axes\"");
        }
        CHECK(!exists(shell.path("out")));
    }

    void aStudysTolerancesNameItsColumnsAndFlagsChangeIt()
    {
        Shell shell;
        CHECK_EQUAL(shell("study simulations --replications 2 --budget-factor 30 --shared-noise "
                          "--add fdsa --out out")
                        .status,
                    0);
        CHECK_HAS(bytesOf(shell.path("out/runs.csv")),
                  "solved_at_1e-1,solved_at_1e-2,solved_at_1e-3");
        for (const char* part : {"format = 4", "replications = 2\n", "budget_factor = 30\n",
                                 "shared_noise = true", "\"fdsa\""})
            CHECK_HAS(bytesOf(shell.path("out/study.toml")), part);
        const std::string rest =
            "\nsuite = 'simulations'\nbudget_factor = 10\nmethod = [{algorithm = 'robust'}]";
        putFile(shell.path("s.toml"), "tolerances = [0.5, 0.25, 0.025]" + rest);
        CHECK_HAS(shell("study s.toml").out, "τ = 5e-1  τ = 2.5e-1  τ = 2.5e-2");
        for (const std::string wrong :
             {"0.1", "[0.1, 0.01]", "[0.001, 0.01, 0.1]", "[1, 0.1, 0]"}) {
            putFile(shell.path("s.toml"), concat("tolerances = ", wrong, rest));
            CHECK_HAS(shell("study s.toml").errors, "s.toml:1: tolerances");
        }
    }

    void aHandoutHasTheAnswersOnlyIfAsked()
    {
        Shell shell;
        const auto textOf = [&](const QString& arguments) {
            const int status = shell("handout 1 --out h.pdf " + arguments).status;
            QProcess reader;
            reader.start("pdftotext", {shell.folder.filePath("h.pdf"), "-"});
            return status == 0 && reader.waitForFinished()
                       ? reader.readAllStandardOutput().toStdString()
                       : "";
        };
        const std::string questions = textOf("");
        CHECK_HAS(questions, "How many measurements does one step cost");
        CHECK_HAS(questions, "loss measurements"); // Of a figure.
        CHECK_EQUAL(questions.find("two for each axis"), std::string::npos);
        CHECK_HAS(textOf("--answers"), "two for each axis");
        CHECK_HAS(shell("handout 13 --out h.pdf").errors, "from 0 to 12");
        CHECK_HAS(shell("handout 1 --out h.txt").errors, ".pdf or .html");
        const QString three = QString::fromStdString(textOf("0 6"));
        CHECK(three.contains("Choosing the gains"));
        CHECK(three.contains(QString("Page %1").arg(three.count('\f'))));
        CHECK(!three.contains("Space"));
        CHECK(!three.contains("slider"));
    }

    void runPrintsTheTableAndWritesFilesThatRunAgain()
    {
        Shell shell;
        const ProcessResult first = shell("run table-1-noiseless --out \"mes résultats\" --plots "
                                          "png,SVG,pdf --terms --threads 1");
        QCOMPARE(first.status, 0);
        CHECK_HAS(first.out, "2.474e-8");
        const QStringList written = shell.filesIn("mes résultats");
        QCOMPARE(written.filter(".part"), QStringList());
        for (const QString figure : {"convergence", "trajectories", "matrices"})
            for (const char* format : {".png", ".svg", ".pdf"})
                CHECK(written.contains(figure + format));
        CHECK_HAS(bytesOf(shell.path("mes résultats/convergence.svg")), "DSPKW-2C");

        QCOMPARE(shell("run \"mes résultats/experiment.toml\" --out again --terms --threads 3").out,
                 first.out);
        for (const QString file : {"summary.csv", "curves.csv", "finals.csv", "trajectories.csv",
                                   "terms.csv", "experiment.toml"})
            CHECK_EQUAL(bytesOf(shell.path("again/" + file)),
                        bytesOf(shell.path("mes résultats/" + file)));
        const ProcessResult reseeded = shell("run table-1-noiseless --seed 2 --out again");
        CHECK(reseeded.out != first.out);
        CHECK_HAS(reseeded.errors, "left from an earlier run: terms.csv");
    }

    void sequencePrintsOnePeriod()
    {
        Shell shell;
        QCOMPARE(shell("sequence hadamard --dimension 2").out,
                 "n,r1,r2,d1,d2\r\n0,1,1,1,1\r\n1,-1,1,-1,1\r\n2,1,-1,1,-1\r\n3,-1,-1,-1,-1\r\n");
        const std::string random =
            shell("sequence gaussian --dimension 3 --algorithm spsa --count 5 --seed 9").out;
        const Table probes = parseTable(random, "output");
        QCOMPARE(probes.size(), 5U);
        QCOMPARE(parseTable(random, "output", TablePart::Moves)[4][2], 1 / probes[4][2]);
    }

    void listNamesEverything()
    {
        const std::string listed = Shell()("list").out;
        for (const std::vector<Entry>& catalogue :
             {entriesOf(lossCatalogue()), entriesOf(noiseCatalogue()),
              entriesOf(algorithmCatalogue()), entriesOf(sequenceCatalogue()), presetCatalogue()})
            for (const Entry& entry : catalogue)
                CHECK_HAS(listed, "  " + entry.name + " ");
        for (const char* option :
             {"kesten", "frame-vanishing", "fletcher-reeves", "probe_inside", "mirror"})
            CHECK_HAS(listed, option);
    }

    void aSweepOfTwoKeysCanBeRepeatedFromItsOwnFile()
    {
        Shell shell;
        putFile(shell.path("e.toml"), "budget = 20\nreplications = 3\nmethod = [{name = 'M'}]\n"
                                      "[problem]\nloss = 'ellipsoid'");
        const ProcessResult first = shell("sweep e.toml --over start --values=-1,2,3 --over noise "
                                          "--tune a,gamma --scatter --run-curves --out a");
        CHECK_HAS(first.out, "nmse_q90,setting2,value2,gap_mean,gap_median,gap_q10,gap_q90,a,c,"
                             "gamma\r\nM,start,-1,0,");
        CHECK_HAS(bytesOf(shell.path("a/runs.csv")),
                  "method,setting,value,setting2,value2,replication,ending,nmse,loss\r\n"
                  "M,start,-1,noise,gaussian,1,budget,");
        CHECK_HAS(bytesOf(shell.path("a/run_curves.csv")),
                  "method,replication,iteration,measurements,nmse,gap,setting,value,setting2,"
                  "value2\r\nM,1,0,0,1,");
        CHECK_HAS(bytesOf(shell.path("a/sweep.toml")), programAndVersion());
        CHECK_EQUAL(shell("sweep a/sweep.toml").out, first.out);
        CHECK_EQUAL(shell("run e.toml --run-curves --out r").status, 0);
        CHECK_HAS(bytesOf(shell.path("r/run_curves.csv")), "\nM,3,10,20,");
    }

    void tuneAndSweepWriteTheirResults()
    {
        Shell shell;
        QCOMPARE(shell("tune race --out tuned.toml").status, 0);
        CHECK_BELOW(resultOf(loadExperiment(shell.path("tuned.toml"))).curve.back().nmseMean,
                    resultOf(presetNamed("race")).curve.back().nmseMean);
        const ProcessResult sweep =
            shell("sweep race --over budget --values 1000,10 --out swept --plots svg");
        CHECK_HAS(sweep.out,
                  "," + exactText(resultOf(presetNamed("race")).curve.back().nmseMedian) + ",");
        QCOMPARE(bytesOf(shell.path("swept/sweep.csv")), sweep.out);
        CHECK_HAS(bytesOf(shell.path("swept/sweep.svg")), "Budget");
    }

    void csvHasAByteOrderMarkOnlyOnRequest()
    {
        Shell shell;
        const std::string mark = "\xEF\xBB\xBF";
        for (const QString command :
             {"run race --terms", "sweep race --over budget --values 100"}) {
            const std::string plain = shell(command + " --out plain").out;
            QCOMPARE(shell(command + " --out marked --bom").out,
                     (command.startsWith("sweep") ? mark : "") + plain);
        }
        CHECK(bytesOf(shell.path("plain/summary.csv")).starts_with("method,"));
        CHECK_HAS(bytesOf(shell.path("plain/summary.csv")), "\nSPSA · Bernoulli,");
        for (const QString& file : shell.filesIn("plain")) {
            const Case named(file.toStdString());
            CHECK_EQUAL(bytesOf(shell.path("marked/" + file)),
                        (file.endsWith(".csv") ? mark : "") + bytesOf(shell.path("plain/" + file)));
        }
    }

    void aFailureHasItsStatusAndItsReason()
    {
        Shell shell;
        putFile(shell.path("typo.toml"), "format = 1\n[problem]\nloss = 'quadratic'\nsigam = 1\n");
        putFile(shell.path("lesson.toml"), "preset = 'race'\n[[step]]\n");
        putFile(shell.path("empty.toml"), "format = 1\n[problem]\nloss = 'quadratic'\n");
        for (const auto& [arguments, status, reason] :
             {std::tuple("run typo.toml", 2, "typo.toml:4"),
              {"run empty.toml", 2, "no [[method]]"},
              {"run table-9", 2, "table-1"},
              {"tabel-1", 2, "table-1"},
              {"rn table-1", 2, "Did you mean \"run\""},
              {"run lesson.toml", 2, "is a lesson"},
              {"sweep race --over budget --values 1", 2, "too small"},
              {"run race --threads 0", 2, "--threads must be"},
              {"run race --seed -1", 2, "seed must be"},
              {"run race --out a --plots jpg", 2, "png, svg, pdf"},
              {"run race --plots png", 2, "--out"},
              {"run race --bom", 2, "--out"},
              {"run race --colour", 2, "--colour"},
              {"sequence circulent --dimension 2", 2, "circulant"},
              {"sequence coordinate --dimension 2 --algorithm spsa", 2, "has a zero"},
              {"sequence lexicographic --dimension 60", 2, "--count"},
              {"sweep race --over colour", 2, "no key \"colour\""},
              {"run race --out typo.toml/inside", 1, "typo.toml/inside"},
              {"", 1, "no display"}}) {
            const Case named(arguments);
            const ProcessResult result = shell(arguments);
            CHECK_HAS(result.errors, reason);
            QCOMPARE(result.status, status);
            QCOMPARE(result.out, "");
        }
    }

    void aFlagIsNotTakenForAValue()
    {
        Shell shell;
        for (const auto& [arguments, flag] :
             {std::pair("run race --out --terms", "--out"),
              {"run race --out= --terms", "--out"},
              {"run race --out --plots png", "--out"},
              {"run race --out a --plots --terms", "--plots"},
              {"tune race --out -h", "--out"},
              {"tune race --out -", "--out"},
              {"sweep race --over --values 1", "--over"},
              {"sequence hadamard --dimension --count", "--dimension"}}) {
            const Case named(arguments);
            const ProcessResult result = shell(arguments);
            CHECK_HAS(result.errors, concat(flag, " needs a value"));
            QCOMPARE(result.status, 2);
            CHECK(std::filesystem::is_empty(shell.path(".")));
        }
        QCOMPARE(shell("run race --terms --out=-a").status, 0);
        CHECK(shell.filesIn("-a").contains("terms.csv"));
    }

    void aMissingPluginIsNamedAndCostsOnlyTheFigures()
    {
        Shell shell;
        QCOMPARE(shell("run race --out whole").status, 0);
        // Qt looks for its plugins where a qt.conf beside the program says.
        CHECK(QFile::copy(shell.program, shell.folder.filePath("perturblab")));
        shell.program = shell.folder.filePath("perturblab");
        putFile(shell.path("qt.conf"), "[Paths]\nPlugins = nowhere\n");
        shell("run race --out probe --plots png");
        if (exists(shell.path("probe/convergence.png")))
            QSKIP("This build of Qt has the folder of its plugins compiled in, so they cannot be "
                  "hidden.");
        for (const auto& [arguments, plugin] :
             {std::pair("run race --out bare --plots png", "offscreen"),
              {"sweep race --over budget --values 100 --out swept --plots pdf", "offscreen"},
              {"race", "xcb"}}) {
            const Case named(arguments);
            const ProcessResult result = shell(arguments);
            CHECK_HAS(result.errors, concat("plugin \"", plugin, "\" is missing"));
            CHECK_EQUAL(result.errors.find("display"), std::string::npos);
            QCOMPARE(result.status, 1);
        }
        QCOMPARE(shell.filesIn("bare"), shell.filesIn("whole"));
        QCOMPARE(bytesOf(shell.path("bare/finals.csv")), bytesOf(shell.path("whole/finals.csv")));
        QCOMPARE(shell.filesIn("swept"), QStringList({"runs.csv", "sweep.csv", "sweep.toml"}));
    }
};

PERTURBLAB_SUITE(CommandTest);

} // namespace perturblab::testing

#include "command_test.moc"
