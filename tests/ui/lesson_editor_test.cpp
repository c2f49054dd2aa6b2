#include "tests/core/support.h"
#include "tests/ui/driver.h"

#include "core/io/file_set.h"
#include "ui/base/strings.h"
#include "ui/export/lesson_runs.h"
#include "ui/web/web_page.h"
#include "ui/window/lesson_panel.h"

#include <QComboBox>
#include <QListWidget>
#include <QPlainTextEdit>

namespace perturblab::testing {

class LessonEditorTest : public QObject {
    Q_OBJECT

    static QWidget* openEditor(Driver& driver, const QString& command)
    {
        driver.pick({"Lessons", command});
        driver.settle();
        return QApplication::activeModalWidget();
    }

    static void type(QWidget* editor, const QString& box, const QString& text)
    {
        typeInto(editor->findChild<QPlainTextEdit*>("step " + box), text);
    }

    static void selectStep(QWidget* editor, int row)
    {
        auto* list = editor->findChild<QListWidget*>();
        clickOn(list->viewport(), list->visualItemRect(list->item(row)).center());
    }

    static Lesson saved(const Driver& driver)
    {
        return ui::readLessonFile(ui::toPath(driver.folder.filePath("l.toml")));
    }

private slots:
    void twoScenesBecomeALessonThatShowsThem()
    {
        Driver driver;
        driver.enter("sigma", "0.5");
        driver.selectMethod(1);
        driver.session().playhead.seek(40);
        driver.textsIn("sequence");
        const Experiment first = driver.experiment();
        QWidget* editor = openEditor(driver, "Add this");
        type(editor, "Text", "Look <b>here</b>.");
        type(editor, "Question", "Why?");
        type(editor, "Answer", "Because.");
        clickOn(buttonIn(editor, "Hide the result"), QPoint(8, 8));
        QTest::keyClicks(editor->findChild<QComboBox*>("First slider"), "Noise");
        answerFileDialog(driver.folder.filePath("l.toml"));
        clickOn(buttonIn(editor, "Save"));
        driver.settle();

        driver.enter("sigma", "0.1");
        editor = openEditor(driver, "Add this");
        type(editor, "Title", "Second");
        answerNextDialog("Discard"); // The experiment has not been saved by itself.
        clickOn(buttonIn(editor, "Save and show"));
        waitUntil([&] { return driver.window.lessons().isActive(); });
        driver.settle();
        const Lesson lesson = saved(driver);
        CHECK_EQUAL(lesson.steps.size(), 2);
        CHECK_EQUAL(lesson.steps[1].experiment.problem.sigma, 0.1);
        const LessonStep& step = lesson.steps[0];
        CHECK_EQUAL(step.text, "Look <b>here</b>.");
        CHECK_EQUAL(step.views,
                    std::vector<std::string>{"trajectories", "convergence", "sequence"});
        CHECK_EQUAL(step.playhead, 40.0);
        CHECK_EQUAL(step.holdBack, 0.0);
        CHECK_EQUAL(step.sliders.at(0).key, "sigma");
        CHECK_EQUAL(numericalSettings(driver.experiment()), numericalSettings(first));
        CHECK_EQUAL(driver.session().document.selected(), 1);
        CHECK(!QFile::exists(driver.folder.filePath("l.original.toml")));
    }

    void stepsAreEditedMovedAndRemovedAndAHandWrittenFileIsKept()
    {
        Driver driver;
        const std::string original = "# My notes\npreset = 'race'\n[[step]]\ntitle = "
                                     "'A'\n[[step]]\ntitle = 'B'\n[[step]]\ntitle = 'C'";
        putFile(ui::toPath(driver.folder.filePath("l.toml")), original);
        driver.window.files().open(driver.folder.filePath("l.toml"));
        driver.settle();
        QWidget* editor = openEditor(driver, "Edit this");
        clickOn(buttonIn(editor, "Remove"));
        selectStep(editor, 1);
        type(editor, "Title", "C again");
        clickOn(buttonIn(editor, "Up"));
        answerNextDialog("Cancel");
        QTest::keyClick(editor, Qt::Key_Escape);
        CHECK(editor->isVisible());
        answerNextDialog("OK"); // It says where the original is.
        clickOn(buttonIn(editor, "Save"));
        driver.settle();
        CHECK_EQUAL(saved(driver).steps.size(), 2);
        CHECK_EQUAL(saved(driver).steps[1].title, "B");
        CHECK_EQUAL(driver.window.lessons().lesson().steps[0].title, "C again");
        CHECK_EQUAL(driver.bytesIn("l.original.toml"), original);
    }

    void theWindowWritesTheSamePageAsTheCommand()
    {
        SKIP_IF_SANITIZED();
        Driver driver;
        driver.window.files().openLesson(ui::loadLessons("9").at(0));
        driver.settle();
        answerFileDialog(driver.folder.filePath("l.html"));
        driver.pick({"Lessons", "web page"});
        driver.settle();
        CHECK(driver.bytesIn("l.html") == ui::webPageOf(ui::loadLessons("9"), false));
    }

    void theSceneOnScreenBecomesAPage()
    {
        Driver driver;
        driver.enter("replications", "3");
        driver.session().playhead.seek(40);
        answerFileDialog(driver.folder.filePath("s.html"));
        driver.pick({"File", "web page"});
        driver.settle();
        const QString page = ui::toQt(driver.bytesIn("s.html"));
        CHECK_EQUAL(page.count("<img "), 3);
        CHECK(page.contains("NMSE after 40 measurements"));
    }

    void aPagesSliderHasTheStepsOwnValueAmongSevenInOrder()
    {
        for (const Parameter& about : slidersFor({.loss = "ellipsoid"})) {
            for (const double share : {0.0, 0.08, 0.5, 0.91, 1.0}) {
                const double own = std::lerp(about.slider.low, about.slider.high, share);
                const Case named(about.key, " = ", own);
                const ui::WebSlider slider =
                    ui::webSliderOf(about, about.whole ? std::round(own) : own);
                CHECK_NEAR(slider.values.at(slider.own), own, about.whole ? 0.5 : 0);
                CHECK_EQUAL(slider.values.size(), 7);
                CHECK(std::ranges::is_sorted(slider.values));
            }
        }
    }
};

PERTURBLAB_SUITE(LessonEditorTest);

} // namespace perturblab::testing

#include "lesson_editor_test.moc"
