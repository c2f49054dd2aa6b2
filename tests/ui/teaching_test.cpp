#include "tests/core/support.h"
#include "tests/ui/driver.h"
#include "ui/base/strings.h"
#include "ui/base/symbols.h"
#include "ui/views/colours.h"
#include "ui/views/registry.h"
#include "ui/window/lesson_panel.h"

#include <QLineEdit>
#include <QSignalSpy>
#include <QSlider>
#include <QToolTip>
#include <set>

namespace perturblab::testing {

class TeachingTest : public QObject {
    Q_OBJECT

private slots:
    void everyStepShowsItsOwnViewsAndNoOthers()
    {
        Driver driver;
        driver.window.resize(952, 720);
        QCOMPARE(ui::builtInLessons().size(), 13U);
        for (const Lesson& lesson : ui::builtInLessons()) {
            CHECK(!lesson.summary.empty());
            driver.pick({"Lessons", ui::toQt(lesson.title)});
            for (const LessonStep& step : lesson.steps) {
                const Case named(step.title);
                QCOMPARE(driver.session().presentation.hidesEnd(), step.holdBack.has_value());
                if (step.holdBack)
                    driver.press(Qt::Key_PageDown);
                driver.settle();
                CHECK_EQUAL(driver.experiment(), step.experiment);
                QCOMPARE(driver.label("lesson fault"), "");
                QCOMPARE(driver.window.size(), QSize(952, 720));
                for (const ui::View* view : driver.window.workspace().views()) {
                    QCOMPARE(view->isVisible(),
                             std::ranges::count(step.views, view->entry().name) == 1);
                    CHECK(!view->isVisible() || view->contentToExport().data != nullptr);
                }
                driver.press(Qt::Key_PageDown);
            }
        }
    }

    void controlsStayLiveAndOneClickReturns()
    {
        Driver driver;
        driver.pick({"Lessons", "SPSA against RDKW"});
        const Experiment taught = driver.experiment();
        driver.enter("sigma", "3");
        CHECK(driver.experiment() != taught);
        clickOn(buttonIn(&driver.window, "Reset"));
        CHECK_EQUAL(driver.experiment(), taught);
        QCOMPARE(driver.label("answer"), "");
        clickOn(buttonIn(&driver.window, "Show the answer"));
        CHECK_HAS(driver.label("answer").toStdString(), "1/(±1) = ±1");
        clickOn(buttonIn(&driver.window, "Leave the lesson"));
        CHECK(driver.view("convergence")->isVisible());
    }

    void changesOnAnEarlierStepAreNotLostInSilence()
    {
        Driver driver;
        driver.pick({"Lessons", "SPSA against RDKW"});
        driver.press(Qt::Key_PageDown);
        CHECK(!driver.window.isWindowModified());
        driver.enter("sigma", "3");
        driver.press(Qt::Key_PageDown); // It shows the result that was held back.
        driver.press(Qt::Key_PageDown);
        CHECK(driver.window.isWindowModified());
        driver.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(driver.experiment().problem.sigma, 3.0);
        CHECK(driver.view("matrices")->isVisible()); // As on the step before.
    }

    void aResultIsHeldBackUntilTheAnswer()
    {
        Driver driver;
        driver.pick({"Lessons", "Two measurements"});
        driver.press(Qt::Key_PageDown);
        driver.press(Qt::Key_PageDown);
        driver.press(Qt::Key_End);
        QCOMPARE(driver.session().playhead.measurements(), 16);
        CHECK(driver.textsIn("convergence").contains("?"));
        CHECK(driver.textsIn("results").join(' ').contains("Make a guess"));
        driver.press(Qt::Key_PageDown);
        driver.press(Qt::Key_End);
        QCOMPARE(driver.session().playhead.measurements(), 1000);
        CHECK(!driver.textsIn("convergence").contains("?"));
    }

    void aStepsSliderStaysWhilePresentingAndTheEndLeadsOn()
    {
        Driver driver;
        driver.pick({"Lessons", "SPSA against RDKW"});
        driver.press(Qt::Key_F5);
        for (int k = 0; k < 4; ++k)
            driver.press(Qt::Key_PageDown);
        driver.settle();
        auto* slider = driver.window.findChild<QWidget*>("lesson sliders")->findChild<QSlider*>();
        dragOn(slider, slider->rect().center(), {10, slider->height() / 2});
        CHECK_BELOW(driver.experiment().gains.a.value_or(1), 0.05);
        driver.settle();
        QCOMPARE(driver.label("status").trimmed(), ""); // Its remedies are for hidden controls.

        for (int k = 0; k < 6; ++k)
            driver.press(Qt::Key_PageDown);
        CHECK_HAS(driver.label("answer").toStdString(),
                  "Page Down goes on to “Wrong at every step");
        driver.press(Qt::Key_PageDown); // Nothing is asked about the slider's change.
        CHECK_EQUAL(driver.window.lessons().lesson().number, 3);
        CHECK(driver.window.isFullScreen());
    }

    void symbolsAreExplainedOnHoverAndTextStaysText()
    {
        QCOMPARE(ui::meaningsIn("It is a plain sentence, and Kesten's."), "");
        QCOMPARE(ui::symbolsIn("With a = 2, −a (d rᵀ − I) g and x*").size(), 4U);
        ui::NoteWithGlossary note;
        note.setMessage("NMSE <b>");
        note.resize(300, 20);
        note.show();
        CHECK(QTest::qWaitForWindowExposed(&note));
        QTest::mouseMove(note.windowHandle(), {200, 10});
        QTest::mouseMove(note.windowHandle(), {12, note.height() / 2});
        waitUntil([] { return QToolTip::text().contains("normalised mean squared error"); });
        CHECK(note.text().endsWith("&lt;b&gt;"));
    }

    void showingAnAnswerLeavesThePictureItsSize()
    {
        Driver driver;
        driver.window.resize(952, 720);
        for (const char* lesson : {"Going downhill", "SPSA against RDKW"}) {
            driver.pick({"Lessons", lesson});
            driver.settle();
            const QSize before = driver.window.workspace().size();
            clickOn(buttonIn(&driver.window, "Show the answer"));
            driver.settle();
            CHECK(!driver.label("answer").isEmpty());
            CHECK(driver.window.workspace().size() == before);
        }
    }

    void wordsTakeTheColoursOfTheirCurvesAndArrows()
    {
        const ui::Theme& theme = ui::lightTheme();
        const Experiment race = presetNamed("race");
        const auto colourOf = [&](const QString& word, bool arrows) {
            for (const ui::TextRun& run :
                 ui::runsOf("Is SPSA, RDKW or the circulant along d, c r or g?",
                            ui::textColoursFor(theme, race, 1, arrows)))
                if (run.text == word)
                    return run.colour;
            return QColor(Qt::red);
        };
        QCOMPARE(colourOf("SPSA", false), theme.colour(0));
        QCOMPARE(colourOf("circulant", false), theme.colour(2));
        QCOMPARE(colourOf("RDKW", false), QColor()); // Two curves have that name.
        QCOMPARE(colourOf("d", false), QColor());
        QCOMPARE(colourOf("d", true), theme.colour(1));
        QCOMPARE(colourOf("r", true), ui::probeColour(theme));

        Driver driver;
        driver.pick({"Lessons", "SPSA against RDKW"});
        CHECK_HAS(driver.label("equation").toStdString(), "SPSA: dᵢ = 1/rᵢ");
        CHECK(
            driver.window.findChild<QLabel*>("equation")->text().contains(theme.colour(1).name()));
    }

    void aFormulaIsNotBrokenAcrossLines()
    {
        CHECK_EQUAL(ui::withUnbrokenFormulas("one\nparagraph\n \nand another\n"),
                    "one paragraph\nand another");
        const auto pieces = [](const char* text) {
            return ui::withUnbrokenFormulas(text).remove(u'\u2060').replace(" ", "|").replace(
                QChar::Nbsp, ' ');
        };
        QCOMPARE(pieces("So −a (d rᵀ − I) g is a step, with c = 0.3, x or y."),
                 "So|−a (d rᵀ − I) g|is|a|step,|with|c = 0.3,|x|or|y.");
        QCOMPARE(pieces("Шаг идёт вниз"), "Шаг|идёт|вниз");
        CHECK(pieces("1 + 2 + 3 + 4 + 5 + 6 + 7 + 8 + 9 + 10 + 11 + 12").contains('|'));
    }

    void aSummaryStandsOverTheLessonsOwnPicture()
    {
        Driver driver;
        driver.pick({"Lessons", "Wrong at every step"});
        driver.press(Qt::Key_PageDown);
        driver.press(Qt::Key_PageDown);
        driver.enter("a", "100");
        driver.press(Qt::Key_PageDown);
        CHECK_HAS(driver.label("answer").toStdString(), "Page Down goes on");
        CHECK_EQUAL(driver.experiment().gains.a, 0.1);
    }

    void aChangeThatTheWordsDoNotAllowForIsPointedOut()
    {
        Driver driver;
        driver.pick({"Lessons", "Which noise"});
        driver.enter("sigma", "3"); // The step has that slider.
        CHECK_EQUAL(driver.label("lesson changed"), "");
        driver.enter("budget", "10");
        CHECK_HAS(driver.label("lesson changed").toStdString(), "own settings");
        clickOn(buttonIn(&driver.window, "Reset"));
        CHECK_EQUAL(driver.label("lesson changed"), "");
    }

    void spacePlaysAndPausesWhereverTheFocusIs()
    {
        Driver driver;
        driver.pick({"Lessons", "SPSA against RDKW"});
        driver.enter("sigma", "3");
        driver.settle();
        const Experiment changed = driver.experiment();
        const QSignalSpy toggles(&driver.session().playhead, &ui::Playhead::playingChanged);
        const auto checkSpace = [&] {
            driver.session().playhead.seek(0);
            driver.session().playhead.setPlaying(false);
            const qsizetype before = toggles.size();
            driver.press(Qt::Key_Space);
            driver.press(Qt::Key_Space);
            CHECK_EQUAL(toggles.size(), before + 2);
            CHECK_EQUAL(driver.experiment(), changed);
        };
        std::set<const QWidget*> visited;
        for (driver.press(Qt::Key_Tab); visited.insert(driver.window.focusWidget()).second;
             driver.press(Qt::Key_Tab)) {
            const QWidget* focused = driver.window.focusWidget();
            const Case where(focused->metaObject()->className(), " ",
                             focused->accessibleName().toStdString());
            if (!focused->inherits("QLineEdit"))
                checkSpace();
        }
        CHECK(visited.size() > 30);
        clickOn(driver.control<QLineEdit>("sigma"));
        driver.press(Qt::Key_F5);
        checkSpace();
    }

    void enterPressesTheButtonThatHasTheFocus()
    {
        Driver driver;
        const std::int64_t seed = driver.experiment().seed;
        buttonIn(&driver.window, "New")->setFocus();
        driver.press(Qt::Key_Return);
        CHECK(driver.experiment().seed != seed);
    }

    void oneKeyShowsTheControlsWhilePresenting()
    {
        Driver driver;
        const auto* slider = driver.control<QSlider>("sigma");
        driver.press(Qt::Key_F6);
        CHECK(slider->isVisible());
        driver.choose("sequence", "Gaussian");
        driver.press(Qt::Key_F5);
        driver.settle();
        for (const bool shown : {true, false}) {
            driver.press(Qt::Key_F6);
            CHECK_EQUAL(slider->isVisible(), shown);
            CHECK_EQUAL(driver.label("status").contains("does not exist"), shown);
            CHECK(driver.window.isPresenting());
        }
    }

    void aClickerRunsThePresentation()
    {
        Driver driver;
        driver.pick({"Lessons", "SPSA against RDKW"});
        driver.press(Qt::Key_F5);
        CHECK(driver.window.isFullScreen());
        CHECK(!driver.control<QSlider>("sigma")->isVisible());
        driver.press(Qt::Key_PageDown);
        CHECK(!driver.label("answer").isEmpty());
        driver.press(Qt::Key_PageDown);
        QCOMPARE(driver.experiment().methods[0].sequence, "segmented-uniform");
        driver.press(Qt::Key_PageUp);
        QCOMPARE(driver.experiment().methods[0].sequence, "bernoulli");
        driver.press(Qt::Key_Escape);
        CHECK(!driver.window.isFullScreen());
        CHECK(driver.control<QSlider>("sigma")->isVisible());
    }
};

PERTURBLAB_SUITE(TeachingTest);

} // namespace perturblab::testing

#include "teaching_test.moc"
