#include "tests/core/support.h"
#include "tests/ui/driver.h"

#include <QClipboard>
#include <QLineEdit>
#include <QSpinBox>

#include <atomic>
#include <thread>

namespace perturblab::testing {
namespace {

/// A quadratic loss that counts all its calls, and separately those from the GUI thread.
struct WatchedLoss {
    Experiment experiment(std::int64_t dimension)
    {
        const auto bowl = [this, maker = std::this_thread::get_id()](std::span<const double> x) {
            ++calls;
            guiCalls += std::this_thread::get_id() == maker ? 1 : 0;
            return dot(x, x);
        };
        return {.replications = 20,
                .budget = 40,
                .problem = {.function = makeLoss(bowl),
                            .dimension = dimension,
                            .start = {1},
                            .optimum = {0},
                            .sigma = 0.1},
                .gains = {.a = 0.1, .c = 0.5},
                .methods = {{}, {.algorithm = "rdkw"}}};
    }

    std::atomic<int> calls = 0;
    std::atomic<int> guiCalls = 0;
};

int busyJobs(const Driver& driver)
{
    return static_cast<int>(std::ranges::count_if(driver.window.findChildren<ui::BackgroundJob*>(),
                                                  &ui::BackgroundJob::isBusy));
}

void typeReplication(Driver& driver, const QString& number)
{
    auto* box = driver.window.findChild<QSpinBox*>("replication");
    clickOn(box);
    typeInto(box, number);
    driver.press(Qt::Key_Return);
    driver.settle();
}

} // namespace

/// Checks that the window does no needless work, and frees results that it no longer shows.
class RecomputationTest : public QObject {
    Q_OBJECT

private slots:
    void theGuiThreadNeverCallsTheLoss()
    {
        for (const std::int64_t dimension : {1, 2, 3}) {
            const Case named("p = ", dimension);
            WatchedLoss loss;
            Driver driver;
            driver.session().document.load(loss.experiment(dimension));
            driver.session().playhead.seek(infinity);
            driver.textsIn("trajectories");
            ui::FigureWidget* picture = driver.view("trajectories")->picture();
            const QPoint start = picture->parts().handle.center().toPoint();
            dragOn(picture, start, start + QPoint(-20, 20));
            driver.press(Qt::Key_Minus);
            driver.settle();
            const ui::Plot plot = picture->parts().plots.at(0);
            const QString tip = picture->parts().tips.at(0).text(plot.map({1, 1}));
            CHECK_NEAR(tip.section(" = ", 1).toDouble(), dimension == 1 ? 1 : 2, 0.1);
            clickOn(buttonIn(&driver.window, "Step anatomy"));
            for (const ui::View* view : driver.window.workspace().views())
                driver.textsIn(view->objectName());

            QGuiApplication::clipboard()->clear();
            const int onScreen = loss.calls;
            driver.pick({"File", "Export a figure", "Trajectories"});
            driver.settle();
            clickOn(buttonIn(QApplication::activeModalWidget(), "Copy"));
            driver.settle();
            CHECK(loss.calls > onScreen);
            CHECK(!QGuiApplication::clipboard()->image().isNull());
            QCOMPARE(loss.guiCalls.load(), 0);
        }
    }

    void aSlowPreviewCanBeEditedAndClosed()
    {
        std::atomic<bool> isSlow = false;
        std::atomic<int> slowCalls = 0;
        Driver driver;
        Experiment experiment = WatchedLoss().experiment(2);
        experiment.problem.function = makeLoss([&](std::span<const double> x) {
            if (isSlow) {
                ++slowCalls;
                std::this_thread::sleep_for(std::chrono::milliseconds(2));
            }
            return dot(x, x);
        });
        driver.session().document.load(experiment);
        driver.textsIn("trajectories");
        isSlow = true;
        onNextDialog([](QWidget* dialog) {
            QTimer::singleShot(200, dialog, [dialog] {
                QTimer::singleShot(200, dialog, [dialog] { dialog->close(); });
                for (QLineEdit* box : dialog->findChildren<QLineEdit*>())
                    if (box->accessibleName() == "Width")
                        box->setText("12");
            });
        });
        driver.pick({"File", "Export a figure", "Trajectories"});
        waitUntil([&] { return slowCalls > 0 && QApplication::activeModalWidget() == nullptr; });
        CHECK_BELOW(slowCalls.load(), 3000); // A whole preview takes over 10 000.
        isSlow = false;
    }

    void contoursMoveWithTheAxesBeforeNewOnesCome()
    {
        Driver driver;
        driver.textsIn("trajectories");
        ui::FigureWidget* picture = driver.view("trajectories")->picture();
        const QRect patch(picture->parts().plots.at(0).area.topLeft().toPoint() + QPoint(40, 10),
                          QSize(200, 60));
        const auto shades = [picture](const QRect& part) {
            return picture->grab(part).toImage().scaled(10, 3, Qt::IgnoreAspectRatio,
                                                        Qt::SmoothTransformation);
        };
        const QImage before = shades(patch);
        QTest::keyClick(picture, Qt::Key_Left, Qt::ShiftModifier);
        const QImage after = shades(patch.translated(30, 0)); // No event has been handled since.
        CHECK_EQUAL(busyJobs(driver), 1);
        for (int k = 0; k < 30; ++k)
            CHECK_NEAR(qGray(after.pixel(k % 10, k / 10)), qGray(before.pixel(k % 10, k / 10)), 2);
    }

    void hidingOrRenamingComputesNothing()
    {
        Driver driver;
        driver.enter("replications", "4");
        driver.enter("budget", "50");
        typeReplication(driver, "2");
        clickOn(buttonIn(&driver.window, "Theory"));
        driver.pickFrom(driver.view("trajectories")->optionBar()->more(), "Ideal");
        for (const QString view :
             {"sweep", "gain-map", "results", "sequence", "terms", "limit-law", "matrices"}) {
            const Case named(view.toStdString());
            driver.textsIn(view);
            driver.session().document.editSelected(
                "", [&](Method& method) { method.name = "In " + view.toStdString(); });
            CHECK_EQUAL(busyJobs(driver), 0);
            CHECK_HAS(driver.wordsIn(view), "In " + view.toStdString());
            ui::FigureWidget* chart = driver.view("convergence")->picture();
            QTest::mouseClick(chart, Qt::LeftButton, {},
                              chart->parts().legend.at(1).area.center().toPoint());
            CHECK_EQUAL(busyJobs(driver), 0);
        }
        CHECK(driver.experiment().methods[1].hidden);
    }

    void showingAReplicationSimulatesOne()
    {
        WatchedLoss loss;
        Driver driver;
        Experiment experiment = loss.experiment(2);
        experiment.replications = 500;
        driver.session().document.load(experiment);
        driver.session().playhead.seek(infinity);
        driver.settle();
        // Painting would call the loss for the new viewport's contours.
        driver.window.setUpdatesEnabled(false);
        loss.calls = 0;
        driver.window.findChild<QSpinBox*>("replication")->setValue(500);
        driver.settle();
        // Two methods, each with its budget.
        CHECK(loss.calls >= 2 * 40);
        CHECK(loss.calls < 4 * 40);
    }

    void aHiddenViewLetsGoOfItsSnapshot()
    {
        Driver driver;
        driver.enter("replications", "4");
        driver.enter("budget", "50");
        for (const ui::View* view : driver.viewsOfALoss()) {
            const Case named(view->objectName().toStdString());
            driver.textsIn(view->objectName());
            const std::weak_ptr finals = driver.session().runner.snapshot()->methods[0].finals;
            driver.window.workspace().showOnly(
                {view == driver.view("sequence") ? "terms" : "sequence"});
            driver.session().document.edit("", [](Experiment& experiment) { ++experiment.seed; });
            driver.settle();
            CHECK(!view->isVisible());
            CHECK(finals.expired());
        }
    }
};

PERTURBLAB_SUITE(RecomputationTest);

} // namespace perturblab::testing

#include "recomputation_test.moc"
