#include "tests/core/support.h"
#include "tests/ui/driver.h"
#include "ui/base/strings.h"
#include "ui/views/registry.h"

#include <QSlider>

namespace perturblab::testing {

class TeachingTest : public QObject {
    Q_OBJECT

private slots:
    void everyStepShowsItsOwnViewsAndNoOthers()
    {
        Driver driver;
        QCOMPARE(ui::builtInLessons().size(), 9U);
        for (const Lesson& lesson : ui::builtInLessons()) {
            driver.pick({"Lessons", ui::toQt(lesson.title)});
            for (const LessonStep& step : lesson.steps) {
                const Case named(step.title);
                driver.settle();
                CHECK(driver.experiment() == step.experiment);
                QCOMPARE(driver.label("lesson fault"), "");
                QCOMPARE(driver.window.size(), QSize(1280, 720));
                for (const ui::View* view : driver.window.workspace().views()) {
                    QCOMPARE(view->isVisible(),
                             std::ranges::count(step.views, view->entry().name) == 1);
                    CHECK(!view->isVisible() || !view->picture()->parts().plots.empty());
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
        CHECK(driver.experiment() == taught);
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
        driver.press(Qt::Key_PageDown);
        CHECK(driver.window.isWindowModified());
        driver.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(driver.experiment().problem.sigma, 3.0);
        CHECK(driver.view("matrices")->isVisible()); // As on the step before.
    }

    void aClickerRunsThePresentation()
    {
        Driver driver;
        driver.pick({"Lessons", "SPSA against RDKW"});
        driver.press(Qt::Key_F5);
        CHECK(driver.window.isFullScreen() && !driver.control<QSlider>("sigma")->isVisible());
        driver.press(Qt::Key_PageDown);
        CHECK(!driver.label("answer").isEmpty());
        driver.press(Qt::Key_PageDown);
        QCOMPARE(driver.experiment().methods[0].sequence, "segmented-uniform");
        driver.press(Qt::Key_PageUp);
        QCOMPARE(driver.experiment().methods[0].sequence, "bernoulli");
        driver.press(Qt::Key_Escape);
        CHECK(!driver.window.isFullScreen() && driver.control<QSlider>("sigma")->isVisible());
    }
};

PERTURBLAB_SUITE(TeachingTest);

} // namespace perturblab::testing

#include "teaching_test.moc"
