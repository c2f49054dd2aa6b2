#include "tests/core/lesson/lesson_views.h"
#include "tests/core/support.h"

#include "core/io/file_set.h"
#include "core/io/text_file.h"

#include <QTemporaryDir>

namespace perturblab::testing {

class ExperimentFileTest : public QObject {
    Q_OBJECT

    static constexpr const char* clean =
        "title = \"Café – 5 €\"\nbudget = 10000\n[problem]\nloss = \"fourth-order\"\n"
        "[gains]\na = 2\n[[method]]\nalgorithm = \"rdkw\"\naverage_from = 0.5\n[[method]]\nmirror "
        "= true\n";

    static std::string refusalOfText(const std::string& text)
    {
        return refusalOf([&] { parseExperiment(text, "f.toml"); });
    }

    static std::string utf16Of(const std::string& text, bool bigEndian, bool marked = true)
    {
        std::string bytes = !marked ? "" : (bigEndian ? "\xfe\xff" : "\xff\xfe");
        for (const char16_t unit : QString::fromStdString(text).toStdU16String()) {
            bytes += static_cast<char>(bigEndian ? unit >> 8 : unit);
            bytes += static_cast<char>(bigEndian ? unit : unit >> 8);
        }
        return bytes;
    }

private slots:
    void aFormulaIsMaximisedInEitherSpelling()
    {
        for (const char* key : {"maximise", "Maximize"}) {
            const Experiment experiment = parseExperiment(
                concat("replications = 1\n[problem]\nformula = '5 - sum((x - 2)^2)'\n", key,
                       " = true\n[[method]]\nalgorithm = 'robbins-monro'\ncolor = '#112233'"),
                "e");
            const Results results = run(experiment);
            CHECK_BELOW(distance(results.methods[0].outcomes[0].x, Vector{2, 2}), 1e-3);
            CHECK_NEAR(results.methods[0].outcomes[0].loss, -5, 1e-6);
            CHECK_HAS(results.warnings[0], "the loss is its negative");
            CHECK_HAS(experimentText(experiment), "colour = ");
        }
    }

    void aFormulaTakesNamesOutsideAscii()
    {
        const auto problemOf = [](const char* formula) {
            return Problem{.formula = formula, .dimension = 4, .names = {"α", "α₁", "größe", "Ω"}};
        };
        CHECK_EQUAL(lossOf(problemOf("2α² + α₁ - größe*sqrt(Ω)"))->at(Vector{3, 5, 7, 4}), 9.0);
        CHECK_HAS(refusalOf({.problem = problemOf("α + β")}),
                  "character 5: \"β\" is not a variable");
        for (const char* twoReadings : {"α2", "α₂", "α_1"})
            CHECK_HAS(refusalOf({.problem = problemOf(twoReadings)}), "No variable has this name");
    }

    void formatOneStillOpens()
    {
        const Experiment expected{
            .title = "Every key",
            .seed = 7,
            .replications = 3,
            .budget = 120,
            .problem = {.loss = "ellipsoid",
                        .start = {1, -0.5},
                        .lower = {-2},
                        .upper = {2, infinity},
                        .optimum = {0},
                        .noise = "correlated",
                        .sigma = 0.01,
                        .parameters = {{"condition", 4}, {"angle", 15}, {"correlation", 0.5}}},
            .gains = {0.1, 5, 0.7, 0.2, 0.15},
            .methods = {{.name = "Options",
                         .algorithm = "rdkw",
                         .sequence = "asymmetric-bernoulli",
                         .measurements = 1,
                         .mirror = true,
                         .step = "kesten",
                         .direction = "frame-descent",
                         .conjugate = "fletcher-reeves",
                         .resamples = 2,
                         .blocking = 0.25,
                         .averageFrom = 0.5,
                         .sharedNoise = true,
                         .probeInside = true,
                         .parameters = {{"epsilon", 0.5}, {"kappa", 3}},
                         .gains = {.a = 0.01},
                         .hidden = true,
                         .style = 4},
                        {.algorithm = "general",
                         .sequence = "custom",
                         .rows = {{1, 1}, {1, -1}},
                         .moveRows = {{2, 2}, {2, -2}}},
                        {.algorithm = "general",
                         .sequence = "custom",
                         .rows = {{2, 2}, {2, -2}},
                         .moveRows = {{0.5, 0.5}, {0.5, -0.5}}},
                        {.algorithm = "spsa-newton", .parameters = {{"warm_up", 10}}}}};
        CHECK_EQUAL(loadExperiment(sourcePath("tests/samples/format-1.toml")), expected);
        CHECK_EQUAL(parseExperiment(experimentText(expected), "saved"), expected);
        // These keys cannot be in the same experiment as those above.
        const Problem other =
            parseExperiment("[problem]\nformula = 'x1'\nnoise = 'heavy-tailed'\ndegrees = 2", "f")
                .problem;
        CHECK_EQUAL(
            other,
            Problem{.formula = "x1", .noise = "heavy-tailed", .parameters = {{"degrees", 2}}});
    }

    void opensAsPeopleSaveIt()
    {
        const std::string text = clean;
        const std::vector<std::string> variants{
            "\xef\xbb\xbf" + text,
            replaced(text, "\n", "\r\n"),
            replaced(text, "\n", "\r"),
            utf16Of(text, false),
            utf16Of(text, true),
            text + "# caf\xe9, \xcf\xf0\xe8 \x95\x5c\n",
            replaced(text, "10000", "1e4"),
            replaced(text, "[[method]]\nmirror", "[[Method]]\nMIRROR"),
            replaced(replaced(text, "\"rdkw\"", "' RDKW'"), "fourth-order", "Fourth_Order"),
            replaced(replaced(text, "[gains]\na", "[GAINS]\na"), "average_from", "Average-From")};
        const QTemporaryDir folder;
        const std::filesystem::path file =
            pathFromUtf8(folder.filePath("my déjà vu.toml").toStdString());
        for (std::size_t k = 0; k < variants.size(); ++k) {
            const Case variant("variant ", k);
            putFile(file, variants[k]);
            CHECK_EQUAL(loadFileOrPreset(utf8Of(file)), parseExperiment(text, "clean"));
        }
        CHECK_EQUAL(decodeText(utf16Of("😀", false), "f"), "😀");
    }

    void otherEncodingsAreRefusedByName()
    {
        CHECK_HAS(refusalOfText("# caf\xe9\ntitle = '# caf\xe9'\n"),
                  "f.toml:2: This line is not UTF-8. Open the file, and save it as UTF-8.");
        CHECK_HAS(refusalOf([] { decodeText(utf16Of(clean, false, false), "f"); }),
                  "Save it as UTF-8");
        CHECK_HAS(refusalOf([] { decodeText(utf16Of("a", false) + "\x01\xdc", "f"); }),
                  "f: This is not valid UTF-16");
    }

    void messagesGiveTheFileTheLineAndTheCause()
    {
        CHECK_HAS(refusalOfText(replaced(clean, "0.5", "2")),
                  "f.toml:9: method 1.average_from: average_from must be a number from 0 to 1");
        CHECK_HAS(refusalOfText(replaced(clean, "mirror", "miror")),
                  "f.toml:11: method 2.miror: This key is unknown here. Did you mean \"mirror\"?");
        CHECK_HAS(refusalOfText(replaced(clean, "0.5", "0,5")), "decimal point");
        CHECK_HAS(refusalOfText(replaced(clean, "\"rdkw\"", "“rdkw”")), "straight quotation marks");
        CHECK_HAS(refusalOfText(replaced(clean, "a = 2", "a = 2\nA = 100")),
                  "offset for the papers' A");
        CHECK_HAS(refusalOfText(replaced(clean, "a = 2", "c = 2\nA = 100")),
                  "offset for the papers' A");
        CHECK_HAS(refusalOfText(replaced(clean, "budget", "Budget = 5\nbudget")), "given twice");
        CHECK_HAS(refusalOfText(
                      replaced(clean, "[[method]]\nmirror = true", "[[Method]]\nresamples = 0")),
                  "f.toml:11: method 2");
    }

    void messagesNameWhatWasGiven()
    {
        const std::vector<std::pair<std::string, std::string>> cases{
            {"blocking = true", "A number is needed here, not true."},
            {"blocking = [1]", "A number is needed here, not a list."},
            {"blocking = 'on'", "not the text \"on\"."},
            {"blocking = '1'", "without quotation marks"},
            {"mirror = 'true'", "Write true without quotation marks."},
            {"mirror = 1", "true or false is needed here, not the number 1."},
            {"mirror = True", "in small letters"},
            {"algorithm = ['spsa']", "not a list."},
            {"resamples = 2.5", "A whole number is needed here, not 2.5."},
            {"gains = {A = 100}", "Write a for the step, and offset for the papers' A."},
            {"rows = [1 1; 1 -1]", "a table like [[1, 1], [1, -1]]"},
            {"name = f(x, y)", "Names go in quotation marks"},
            {"name = \"\\sin\"", "'single quotes'"},
            {"file = ''", "name is empty"}};
        for (const auto& [line, message] : cases)
            CHECK_HAS(refusalOfText(concat(clean, "[[method]]\n", line)), message);
        CHECK(refusalOfText("seed = 1\nseed = 2").ends_with("'seed'."));
        CHECK_HAS(refusalOfText("step = 'kesten'"), "This key is unknown here");
        CHECK_HAS(refusalOfText("[[step]]"), "is a lesson");
        CHECK_HAS(refusalOfText("[[problem]]\nloss = 'beale'"), "write [problem]");
    }

    void aListOfOneStartsInOneDimension()
    {
        const auto dimensionWith = [](const std::string& keys) {
            return parseExperiment("[problem]\nloss = 'quadratic'\n" + keys, "f").problem.dimension;
        };
        QCOMPARE(dimensionWith("start = [3]"), 1);
        QCOMPARE(dimensionWith("start = 3"), 2);
        QCOMPARE(dimensionWith("start = [3]\ndimension = 5"), 5);
        CHECK_HAS(refusalOfText("[problem]\nloss = 'beale'\nstart = [3]"),
                  "f.toml:3: problem.start: The length of start gives the dimension");
    }

    void levelsAreReadAsTheFileSays()
    {
        const QTemporaryDir temporary;
        const std::filesystem::path folder = temporary.path().toStdString();
        putFile(folder / "levels.txt", "22\n12\n");
        putFile(folder / "narrow.txt", "1\n-1\n");
        const auto read = [&](const std::string& top, const std::string& keys) {
            return parseExperiment(concat(top,
                                          "\n[problem]\nloss = 'quadratic'\n[[method]]\n"
                                          "algorithm = 'rdkw'\nsequence = 'custom'\n",
                                          keys),
                                   "f", folder);
        };
        const auto refusalWith = [&](const std::string& top, const std::string& keys) {
            return refusalOf([&] { read(top, keys); });
        };
        CHECK_EQUAL(read("", "file = 'levels.txt'\nbinary = true").methods[0].rows,
                    Table{{1, 1}, {-1, 1}});
        CHECK_HAS(refusalWith("format = 1", "file = 'levels.txt'"),
                  "file: This table has only 1 and 2");
        CHECK_HAS(refusalWith("", "rows = [[2, 2], [1, 2]]"), "rows: This table has only 1 and 2");
        CHECK_HAS(refusalWith("", "rows = [[3, 2], [1, 2]]\nbinary = true"),
                  "binary has no meaning");
        CHECK_HAS(refusalWith("", "file = 'narrow.txt'"),
                  "f:7: method 1.file: The table has 1 col");
        // As release 1.0 saved it.
        const Experiment saved = read("format = 1", "rows = [[2, 2], [1, 2]]");
        CHECK_EQUAL(saved.methods[0].rows, Table{{2, 2}, {1, 2}});
        CHECK_EQUAL(parseExperiment(experimentText(saved), "again"), saved);
    }

    void filesThatCannotBeReadAreRefused()
    {
        const QTemporaryDir temporary;
        const std::filesystem::path folder = temporary.path().toStdString();
        CHECK_HAS(refusalOf([&] { loadExperiment(folder / "absent.toml"); }),
                  "absent.toml: No such file");
        CHECK_HAS(refusalOf([&] { loadExperiment(folder); }), "is a folder");
        putFile(folder / "big.toml", std::string("PK\3\4\0\0", 6));
        CHECK_HAS(refusalOf([&] { loadExperiment(folder / "big.toml"); }), "not a text file");
        std::filesystem::resize_file(folder / "big.toml", 16'000'001);
        CHECK_HAS(refusalOf([&] { loadExperiment(folder / "big.toml"); }), "16 MB");
        CHECK_HAS(refusalOf([] { loadFileOrPreset("tabel-1"); }), "Did you mean \"table-1\"");
    }

    void everyPresetIsSound()
    {
        CHECK(presetCatalogue().size() >= 10);
        for (const Entry& preset : presetCatalogue())
            for (const PlannedMethod& method :
                 std::vector(makePlan(presetNamed(preset.name))->methods)) {
                CHECK(!preset.label.empty());
                CHECK(method.warnings.empty());
            }
    }

    void lessonStepsAreLaidOverTheLessonsExperiment()
    {
        const std::string text =
            "title = 'T'\npreset = 'table-1'\n[experiment]\nbudget = 50\n"
            "[[step]]\ntext = 'Look.'\nviews = ['Convergence']\nconvergence = {Axes = 'Log-Log'}\n"
            "method = 3\nplayhead = 20\nexperiment = {problem = {sigma = 2}}\n"
            "[[step]]\nquestion = 'Why?'\nanswer = 'So.'\n";
        CHECK(isLesson(text, "l"));
        CHECK(!isLesson(clean, "e"));
        const Lesson lesson = parseLesson(text, "l", someViews);
        Experiment expected = presetNamed("table-1");
        expected.budget = 50;
        CHECK_EQUAL(lesson.steps.size(), 2);
        CHECK_EQUAL(lesson.steps[1].experiment, expected);
        CHECK_EQUAL(lesson.steps[1].answer, "So.");
        expected.problem.sigma = 2;
        const LessonStep& first = lesson.steps[0];
        CHECK_EQUAL(first.experiment, expected);
        CHECK_EQUAL(first.method, 3);
        CHECK_EQUAL(first.playhead, 20);
        CHECK(first.views == std::vector<std::string>{"convergence"});
        CHECK_EQUAL(first.settings.at("convergence").at("axes"), "log-log");
        const auto refusalWith = [&](const char* from, const char* to) {
            return refusalOf([&] { parseLesson(replaced(text, from, to), "l", someViews); });
        };
        CHECK_HAS(refusalWith("'Convergence'", "'convergance'"), "l:7: step 1.views");
        CHECK_EQUAL(lesson.steps[1].views, someViews.byDefault);
        CHECK_HAS(refusalOf([&] {
                      parseLesson(text, "l", {{{"map"}}, {"map"}});
                  }),
                  "Accepted: map.");
        CHECK_HAS(refusalWith("method = 3", "method = 4"), "1 to 3");
        CHECK_HAS(refusalWith("playhead = 20", "playhead = 51"), "0 to 50");
        CHECK_HAS(refusalWith("sigma = 2", "sigma = -2"), "l:11: step 1.experiment.problem.sigma");
        CHECK_HAS(refusalOf([] { parseLesson("[[step]]", "l", someViews); }), "needs a preset");
    }
};

PERTURBLAB_SUITE(ExperimentFileTest);

} // namespace perturblab::testing

#include "experiment_file_test.moc"
