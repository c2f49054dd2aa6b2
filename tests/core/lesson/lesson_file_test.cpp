#include "tests/core/lesson/lesson_views.h"
#include "tests/core/support.h"

#include "core/io/file_set.h"

#include <QTemporaryDir>

namespace perturblab::testing {

class LessonFileTest : public QObject {
    Q_OBJECT

    static Lesson sample(int format = 3)
    {
        return parseLesson(
            bytesOf(sourcePath(concat("tests/samples/lesson-format-", format, ".toml"))), "sample",
            someViews, sourcePath("tests/samples"));
    }

    static void checkSame(const LessonStep& read, const LessonStep& written)
    {
        for (const auto member :
             {&LessonStep::title, &LessonStep::text, &LessonStep::hint, &LessonStep::equation,
              &LessonStep::question, &LessonStep::answer})
            CHECK_EQUAL(read.*member, written.*member);
        Experiment expected = written.experiment;
        expected.views = written.settings;
        CHECK_EQUAL(read.experiment, expected);
        CHECK_EQUAL(read.views, written.views);
        CHECK_EQUAL(read.viewTables(), written.viewTables());
        CHECK_EQUAL(read.playhead, written.playhead);
        CHECK_EQUAL(read.holdBack, written.holdBack);
        CHECK(std::ranges::equal(read.sliders, written.sliders, {}, &Parameter::key,
                                 &Parameter::key));
    }

private slots:
    void lessonsOfEarlierFormatsOpenWhole()
    {
        for (const int format : {1, 2}) {
            LessonStep expected{.title = "More noise",
                                .text = "The curves level off higher.",
                                .question = "Why?",
                                .answer = "The noise is louder.",
                                .experiment = presetNamed("race"),
                                .views = {"convergence"},
                                .settings = {{"convergence", {{"axes", "log-log"}}}},
                                .method = 2,
                                .playhead = 100};
            expected.experiment.problem.sigma = 0.2;
            if (format == 2) {
                expected.holdBack = 20;
                expected.sliders = {{.key = "sigma"}};
            }
            LessonStep read = sample(format).steps.at(0);
            read.experiment.views = read.settings;
            checkSame(read, expected);
        }
    }

    void aLessonAndAStepCanNameAnExperimentsFile()
    {
        const Lesson lesson = sample();
        CHECK_EQUAL(lesson.steps.at(0).experiment,
                    loadExperiment(sourcePath("tests/samples/format-2.toml")));
        CHECK_EQUAL(lesson.steps[0].hint, "Press Space to play.");
        Experiment changed = loadExperiment(sourcePath("tests/samples/format-1.toml"));
        changed.seed = 77;
        CHECK_EQUAL(lesson.steps.at(1).experiment, changed);
    }

    void aFileThatCannotServeIsRefusedWithItsCause()
    {
        const QTemporaryDir temporary;
        const std::filesystem::path folder = temporary.path().toStdString();
        create_directory(folder / "sub");
        putFile(folder / "bad.toml", "budgit = 3");
        putFile(
            folder / "sub/own.toml",
            "[problem]\nloss = 'quadratic'\n[[method]]\nalgorithm = 'program'\ncommand = ['./m']");
        putFile(folder / "lesson.toml", "[[step]]");
        for (const auto& [keys, cause] : std::vector<std::pair<std::string, std::string>>{
                 {"preset = 'Mine.toml'", "write experiment_file = \"Mine.toml\""},
                 {"preset = 'rase'", "Did you mean"},
                 {"preset = 'race'\nexperiment_file = 'bad.toml'", "not both"},
                 {"experiment_file = 'absent.toml'", "absent.toml"},
                 {"experiment_file = 'bad.toml'", "budgit"},
                 {"experiment_file = 'lesson.toml'", "This file is a lesson"},
                 {"experiment_file = 'sub/own.toml'", "Put the two files in one folder"}})
            CHECK_HAS(refusalOf([&, &keys = keys] {
                          parseLesson("[[step]]\n" + keys, "l", someViews, folder);
                      }),
                      cause);
    }

    void aWrittenLessonReadsBackTheSame()
    {
        std::vector<Lesson> lessons = parseBuiltInLessons(someViews);
        lessons.push_back(sample());
        lessons.back().steps[1].text = "Two\n[[step]]\nlines, \"quoted\" \\ # <b>";
        lessons.back().steps[1].experiment.title = "a\n[problem]";
        for (const Lesson& lesson : lessons) {
            const Case named(lesson.title);
            const Lesson read = parseLesson(lessonText(lesson), "written", someViews);
            CHECK_EQUAL(read.title, lesson.title);
            CHECK_EQUAL(read.summary, lesson.summary);
            CHECK_EQUAL(read.steps.size(), lesson.steps.size());
            for (std::size_t k = 0; k < read.steps.size(); ++k)
                checkSame(read.steps[k], lesson.steps[k]);
            CHECK_EQUAL(lessonText(read), lessonText(lesson));
        }
    }
};

PERTURBLAB_SUITE(LessonFileTest);

} // namespace perturblab::testing

#include "lesson_file_test.moc"
