#include "tests/app/shell.h"
#include "tests/core/support.h"

#include "core/base/math_text.h"
#include "core/io/file_set.h"
#include "core/report/document_table.h"

#include <QRegularExpression>
#include <QStandardPaths>

namespace perturblab::testing {

class PaperTest : public QObject {
    Q_OBJECT

    static bool hasLatex() { return !QStandardPaths::findExecutable("pdflatex").isEmpty(); }

    /// Sets the tables in a two-column article, and returns LaTeX's errors and overfull boxes.
    static QString faultsInPaper(const Shell& shell, const std::vector<std::string>& tables)
    {
        std::string paper = "\\documentclass[twocolumn]{article}\\usepackage{booktabs}\n"
                            "\\begin{document}\n";
        for (const std::string& table : tables) {
            const char* place =
                table.find("fits the page") == std::string::npos ? "table" : "table*";
            paper += concat("\\begin{", place, "}\\caption{A table}\n", table, "\\end{", place,
                            "}\\clearpage\n");
        }
        putFile(shell.path("paper.tex"), paper + "\\end{document}\n");
        QProcess latex;
        latex.setWorkingDirectory(shell.folder.path());
        latex.start("pdflatex", {"-interaction=nonstopmode", "paper.tex"});
        if (!latex.waitForFinished(120'000))
            return "pdflatex did not run.";
        const QStringList log = QString(latex.readAllStandardOutput()).split('\n');
        return log.filter(QRegularExpression("^(!|Overfull|No pages)")).join('\n');
    }

    static std::string methodsNamed(const std::vector<std::string>& names)
    {
        std::string text;
        for (const std::string& name : names)
            text += concat("[[method]]\nname = ", tomlString(name), "\n");
        return text;
    }

private slots:
    void theTablesOfTheCommandsFit()
    {
        if (!hasLatex())
            QSKIP("pdfLaTeX is not installed.");
        Shell shell;
        std::vector<std::string> tables;
        for (const char* flags :
             {"", "--full-width", "--digits 10", "--digits 1",
              "--columns mean,interval,sd,median,diverged,published,published-sd"}) {
            CHECK_EQUAL(
                shell(QString("run table-1-noiseless --out r --tables tex,md ") + flags).status, 0);
            tables.push_back(bytesOf(shell.path("r/results.tex")));
        }
        CHECK_HAS(tables[0], "Noise: none. Starts not scattered.");
        CHECK_HAS(tables[0], "2.47\\times 10^{-8}");
        CHECK_HAS(bytesOf(shell.path("r/results.md")), "| Published SD |");
        for (const char* flags : {"", "--full-width"}) {
            CHECK_EQUAL(shell(QString("study simulations --replications 2 --budget-factor 20 --out "
                                      "s --tables tex ") +
                              flags)
                            .status,
                        0);
            tables.push_back(bytesOf(shell.path("s/scores.tex")));
            tables.push_back(bytesOf(shell.path("s/differences.tex")));
        }
        putFile(
            shell.path("e.toml"),
            "budget = 20\nreplications = 8\n[problem]\nloss = 'ellipsoid'\n" +
                methodsNamed({"50 % & #1", std::string(60, 'W'), "a b c d e f g h i j k l m n"}) +
                "[[method]]\nalgorithm = 'fdsa'\n[[method]]\ngains = {a = 1e200}");
        for (const char* sweep :
             {"table-1 --over dimension --values 2,10 --over sigma --values 0,1e-7,0.1",
              "e.toml --over dimension --values 2,50 --over noise",
              "e.toml --over loss --over sequence --values sphere --digits 8",
              "e.toml --over replications --values 1,10 --full-width"}) {
            CHECK_EQUAL(shell(QString("sweep %1 --out w --tables tex").arg(sweep)).status, 0);
            tables.push_back(bytesOf(shell.path("w/sweep.tex")));
        }
        CHECK_EQUAL(QString::fromStdString(tables[tables.size() - 4]).count("begin{tabular}"), 1);
        CHECK_EQUAL(faultsInPaper(shell, tables), "");
        CHECK_HAS(faultsInPaper(shell, {"\\hbox to 1pt{too wide}"}).toStdString(), "Overfull");
    }

    void anyNameCompilesAndFits()
    {
        if (!hasLatex())
            QSKIP("pdfLaTeX is not installed.");
        std::vector<std::string> names{"CMA-ES (μ, λ) ≈ √β₂",
                                       "#$%&_{}~^\\<>|\"[*`",
                                       R"($\|\hat{g}_n - x^*\|^2$)",
                                       "[first",
                                       "Ærø, Łódź, Þór, İzmir, Việt",
                                       "最適化 метод 🙂",
                                       std::string(120, 'W'),
                                       "a\nb\t--c",
                                       "my_very_long_script_name_for_a_method_v2.py --rate=0.5",
                                       "$" + std::string(90, 'm'),
                                       ""};
        for (const MathSymbol& symbol : mathSymbols())
            names.back() += concat(symbol.character, names.back().size() % 5 == 0 ? " " : "");
        Shell shell;
        putFile(shell.path("e.toml"),
                "replications = 5\nbudget = 40\n[problem]\nformula = '(α - 1)^2 + β^2'\n"
                "names = ['α', 'β']\nstart = [3, 2]\nsigma = 1e30\nscatter = 0.5\n" +
                    methodsNamed(names));
        CHECK_EQUAL(shell("run e.toml --out r --tables tex").status, 0);
        const std::string table = bytesOf(shell.path("r/results.tex"));
        CHECK_HAS(table, "Starts scattered by");
        CHECK_EQUAL(faultsInPaper(shell, {table}), "");
    }

    void theAnswerOfAProgramWithManyVariablesFits()
    {
        if (!hasLatex())
            QSKIP("pdfLaTeX is not installed.");
        Shell shell;
        putFile(shell.path("m.py"), "import sys\nprint(sum(float(x)**2 for x in sys.argv[1:]))");
        putFile(shell.path("e.toml"),
                "budget = 12\nreplications = 1\n[problem]\ncommand = ['python3', 'm.py', '{x}']\n"
                "start = [1, 2, 3, 4, 5, 6, 7000, 8e-9]\n[gains]\na = 0.01\nc = 0.1\n[[method]]");
        const ProcessResult result = shell("run e.toml --allow-command --out r --tables tex");
        const Case named(result.errors);
        CHECK_EQUAL(result.status, 0);
        CHECK_EQUAL(faultsInPaper(shell, {bytesOf(shell.path("r/results.tex"))}), "");
    }

    void fiveVariablesFitOneColumn()
    {
        Shell shell;
        putFile(shell.path("e.toml"),
                "budget = 4\n[problem]\ncommand = ['python3', '-c', 'print(1)', '{x}']\n"
                "start = [1, 2, 3, 4, 5]\n[gains]\na = 0.01\nc = 0.1\n[[method]]\n"
                "[view.variables]\nwidth = 8.1\nheight = 6.2\ntype_size = 8");
        shell("run e.toml --allow-command --out r --plots svg");
        const std::string figure = bytesOf(shell.path("r/variables.svg"));
        CHECK_HAS(figure, "x₅");
    }

    void aWrongColumnIsNamedAndTheResultsAreKept()
    {
        Shell shell;
        const ProcessResult result = shell("run race --out r --tables md --columns meen");
        CHECK_EQUAL(result.status, 2);
        CHECK_HAS(result.errors, "no column \"meen\". Did you mean");
        CHECK(exists(shell.path("r/summary.csv")));
    }

    void aPdfIsTheSameFromRunToRun()
    {
        Shell shell;
        const auto withoutDateAndId = [&] {
            shell("run race --out r --plots pdf");
            return QString::fromLatin1(
                       QByteArray::fromStdString(bytesOf(shell.path("r/matrices.pdf"))))
                .remove(QRegularExpression(R"(\(D:[^)]*\)|Date=\S*|uuid:[-\w]+|/ID *\[[^\]]*\])"));
        };
        const QString first = withoutDateAndId();
        CHECK_BELOW(1000, static_cast<double>(first.size()));
        for (int k = 0; k < 3; ++k)
            CHECK(withoutDateAndId() == first);
    }
};

PERTURBLAB_SUITE(PaperTest);

} // namespace perturblab::testing

#include "paper_test.moc"
