// Input on which a command could give a confident wrong answer, or lose something.
#include "tests/app/shell.h"
#include "tests/core/support.h"

#include "core/io/file_set.h"

namespace perturblab::testing {

class MisleadingInputTest : public QObject {
    Q_OBJECT

    static constexpr const char* bowl = "problem = {loss = 'quadratic', sigma = 0.1}\n";

    /// All that the command prints for this file.
    static std::string printedFor(Shell& shell, const std::string& file, const QString& command)
    {
        putFile(shell.path("e.toml"), "replications = 8\n" + file);
        const ProcessResult result = shell(command);
        return result.out + result.errors;
    }

    static std::string drawnFor(const std::string& file, const QString& view)
    {
        Shell shell;
        printedFor(shell, file, "run e.toml --out o --plots svg --terms");
        return bytesOf(shell.path("o/" + view + ".svg"));
    }

private slots:
    void aFigureSaysWhatItCannotShow()
    {
        CHECK_HAS(drawnFor("problem = {formula = 'sqrt(x) + y^2', start = [-1, 1]}\n"
                           "method = [{gains.from = 'measurements'}]\nbudget = 26\n"
                           "view = {trajectories.anatomy = true, terms = {}}",
                           "trajectories"),
                  "ended before");
        CHECK_HAS(
            drawnFor(
                "problem = {formula = 'x^4 + y^4', sigma = 0.01}\nmethod = [{}]\n[view.limit-law]",
                "limit-law"),
            "positive definite");
        CHECK_HAS(
            drawnFor(
                concat(bowl, "method = [{gains.a = 1e-6}]\nview.results.x_range = [1e-5, 1e-3]"),
                "results"),
            "off the scale →");
        CHECK_HAS(drawnFor(concat(bowl, "method = [{gains.a = 1e6}]\n[view.results]"), "results"),
                  "8 of 8 diverged");
    }

    void aStudyInAViewNamesTheMethodsThatItLeavesOut()
    {
        SKIP_IF_SANITIZED();
        for (const char* methods :
             {"[{algorithm = 'robbins-monro'}]", "[{algorithm = 'robbins-monro'}, {}]"})
            CHECK_HAS(
                drawnFor(concat(bowl, "method = ", methods, "\nview.study.budget = 50"), "study"),
                "is left out");
    }

    void aRangeDoesNotRelabelTheGainMap()
    {
        const std::string file = concat(bowl, "budget = 20\nmethod = [{}]\n[view.gain-map]\n");
        const std::string plain = drawnFor(file, "gain-map");
        CHECK_HAS(plain, "Step a");
        CHECK(drawnFor(file + "x_range = [0.1, 0.2]", "gain-map") == plain);
    }

    void tuningAndSweepsDoubtAWrongOptimum()
    {
        Shell shell;
        for (const char* command :
             {"tune e.toml --gains a --out t.toml", "sweep e.toml --over sigma"})
            CHECK_HAS(printedFor(shell,
                                 "budget = 60\nmethod = [{gains.a = 1}]\nproblem = {formula = "
                                 "'(x-1)^2 + (y-1)^2', start = 3, optimum = 2}",
                                 command),
                      "x* is not the minimiser");
    }

    void aMessageNamesTheRealCause()
    {
        Shell shell;
        const std::string infinite =
            printedFor(shell,
                       "problem = {formula = 'x - log(x) + y^2', start = [3, 1], lower = [0, "
                       "-5]}\nmethod = [{probe_inside = true, gains = {a = 1e-9, c = 4}}]",
                       "run e.toml");
        CHECK_HAS(infinite, "a probe met an infinite loss");
        CHECK_EQUAL(infinite.find("too long"), std::string::npos);
        CHECK_HAS(
            printedFor(
                shell,
                "method = [{}]\nproblem = {formula = 'log(a)^2 + log^2', names = ['a', 'log']}",
                "run e.toml"),
            "where it is a function");
        CHECK_HAS(printedFor(shell,
                             concat("[problem]\nstart = [",
                                    joined(std::vector<std::string>(20, "0.5"), " "), "]"),
                             "run e.toml"),
                  "A list looks like");
        CHECK_HAS(
            printedFor(
                shell,
                "[[problem]]\nformula = '-5 - x^2 - y^2'\nmaximise = true\nleast = -5\n[[method]]",
                "study e.toml"),
            "greatest value is 5");
    }

    void aFolderOfResultsKeepsTheInputAndNamesOldTables()
    {
        Shell shell;
        const std::string mine = concat("# My notes\n", bowl, "method = [{}]");
        putFile(shell.path("experiment.toml"), mine);
        shell("run experiment.toml --out . --tables md");
        CHECK_EQUAL(bytesOf(shell.path("experiment.original.toml")), mine);
        CHECK_HAS(shell("run experiment.toml --out .").errors,
                  "left from an earlier run: results.md");
        CHECK(!exists(shell.path("experiment.original-2.toml")));
    }

    void aLogStaysReadableAndKnowsItsProgramsOutput()
    {
        Shell shell;
        putFile(shell.path("trace"), "");
        const auto runWith = [&](int first, int last) {
            std::string file = "budget = 4\n[problem]\nstart = [1]\ncommand = ['sh', '-c', 'echo "
                               ">> $0; echo $1', 'trace', '{x1}']\n";
            for (int a = first; a <= last; ++a)
                file += concat("[[method]]\nname = 'M", a, "'\ngains = {c = 0.1, a = ", a, "}\n");
            putFile(shell.path("e.toml"), file);
            return shell("run e.toml --allow-command --out o");
        };
        CHECK_EQUAL(runWith(1, 1).status, 0);
        CHECK_EQUAL(runWith(2, 32).status, 0);
        CHECK_HAS(runWith(33, 33).errors, "at most 32");
        CHECK_EQUAL(runWith(1, 1).status, 0);
    }
};

PERTURBLAB_SUITE(MisleadingInputTest);

} // namespace perturblab::testing

#include "misleading_input_test.moc"
