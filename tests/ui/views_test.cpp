#include "core/engine/replay.h"
#include "core/theory/limit_law.h"
#include "core/theory/terms.h"
#include "tests/core/support.h"
#include "tests/ui/driver.h"
#include "ui/base/strings.h"
#include "ui/base/theme.h"

#include <QAbstractItemModelTester>
#include <QClipboard>
#include <QHeaderView>
#include <QSignalSpy>
#include <QSpinBox>
#include <QTableView>

namespace perturblab::testing {
namespace {

/// How many pixels of a view's first plot have a method's colour.
int pixelsInColour(Driver& driver, const QString& view, std::size_t style)
{
    driver.textsIn(view);
    ui::FigureWidget* picture = driver.view(view)->picture();
    QImage image = picture->grab().toImage();
    QPainter painter(&image);
    for (const ui::FigureParts::LegendEntry& entry : picture->parts().legend)
        painter.fillRect(entry.area, Qt::white);
    const QColor wanted = ui::currentTheme().colour(style);
    int count = 0;
    for (int y = 0; y < image.height(); ++y)
        for (int x = 0; x < image.width(); ++x)
            if (const QColor at = image.pixelColor(x, y);
                std::abs(at.red() - wanted.red()) + std::abs(at.green() - wanted.green()) +
                    std::abs(at.blue() - wanted.blue()) <
                60)
                ++count;
    return count;
}

QString tipAt(const ui::FigureWidget* picture, const QPointF& point)
{
    for (const ui::FigureParts::Tip& tip : picture->parts().tips)
        if (tip.area.contains(point))
            return tip.text(point);
    return {};
}

} // namespace

class ViewsTest : public QObject {
    Q_OBJECT

private slots:
    void theChartSurvivesZeroTinyAndInfinite()
    {
        Driver driver;
        Experiment experiment{.replications = 3,
                              .budget = 200,
                              .problem = {.loss = "ellipsoid", .dimension = 1, .start = {1}}};
        for (const double a : {1.0, 0.3, 1e3}) // x is multiplied by 1 − a at each step.
            experiment.methods.push_back(
                {.algorithm = "robbins-monro", .gains = {.a = a, .offset = 0, .alpha = 0}});
        driver.session().document.load(experiment);
        driver.session().playhead.seek(infinity);
        const QStringList texts = driver.textsIn("convergence");
        CHECK(texts.contains("bottom edge: 0"));
        CHECK(texts.contains("top edge: off the scale or ∞"));
        const ui::FigureWidget* picture = driver.view("convergence")->picture();
        const ui::Plot plot = picture->parts().plots.at(0);
        CHECK_BELOW(plot.y.range.low, 1e-61);
        for (std::size_t method = 0; method < 3; ++method)
            CHECK_BELOW(100, pixelsInColour(driver, "convergence", method));
        const std::string tip = tipAt(picture, plot.map({100, 1e-10})).toStdString();
        CHECK_HAS(tip, ui::prettyNumber(std::pow(0.7, 200), 4).toStdString());
        CHECK_HAS(tip, "∞");
        CHECK_HAS(driver.label("status").toStdString(), "3 of 3 runs diverged");
    }

    void zoomingAndFittingChangeTheAxes()
    {
        Driver driver;
        for (const char* name : {"convergence", "trajectories"}) {
            const auto width = [&] {
                driver.textsIn(name);
                const Range range = driver.view(name)->picture()->parts().plots.at(0).x.range;
                return range.high - range.low;
            };
            const double whole = width();
            driver.press(Qt::Key_Plus);
            CHECK_NEAR(width(), 0.8 * whole, 0.02 * whole);
            driver.press(Qt::Key_0);
            CHECK_NEAR(width(), whole, 1e-9);
        }
        driver.pickFrom(driver.view("trajectories")->optionBar()->more(), "Follow");
        driver.settle();
        const Range followed = driver.view("trajectories")->picture()->parts().plots.at(0).x.range;
        CHECK(followed.low < 0);
        CHECK(followed.high > 0);
        CHECK(followed.high - followed.low < 0.3);
    }

    void theAnatomyWalksThroughTheChosenReplicationsStep()
    {
        Driver driver;
        auto* replication = driver.window.findChild<QSpinBox*>("replication");
        clickOn(replication);
        typeInto(replication, "7");
        driver.press(Qt::Key_Return);
        clickOn(buttonIn(&driver.window, "Step anatomy"));
        driver.press(Qt::Key_Home);
        const Step step = Replay(makePlan(driver.experiment()), 0, 6).step(1);
        const std::array<QString, 4> captions{
            "Probe at x ± c r, with c = " + ui::prettyNumber(step.trace.c),
            "Measure y⁺ = " + ui::prettyNumber(step.trace.readings[0].value, 4),
            ui::prettyVector(step.trace.estimate),
            "Move by " + ui::prettyVector(plusScaled(step.to, -1, step.from))};
        for (std::size_t stage = 0; stage < captions.size(); ++stage) {
            driver.press(Qt::Key_Right);
            const QString words = driver.textsIn("trajectories").join(' ');
            CHECK_HAS(words.toStdString(), "step n = 1");
            for (std::size_t k = 0; k < captions.size(); ++k)
                QCOMPARE(words.contains(captions[k]), k <= stage);
        }
        driver.press(Qt::Key_Left);
        CHECK(!driver.textsIn("trajectories").join(' ').contains(captions[3]));
        for (int k = 0; k < 3; ++k)
            driver.press(Qt::Key_Left);
        CHECK_HAS(driver.wordsIn("trajectories"), "step n = 0");
    }

    void theMatricesOfTwoMethodsStandSideBySide()
    {
        Driver driver;
        driver.selectMethod(2);
        driver.pickFrom(buttonIn(&driver.window, "One method"), "Bernoulli");
        driver.press(Qt::Key_Home);
        driver.session().playhead.seek(4);
        // Step 2 of the circulant has r = (−1, −1), and completes a period.
        const QStringList texts = driver.textsIn("matrices");
        QCOMPARE(texts.count("this step (n = 2)"), 2);
        CHECK_HAS(texts.join(' ').toStdString(), "in this run 0 1 1 0 0 0 0 0");

        driver.enter("dimension", "1000");
        driver.enter("replications", "2");
        driver.view("matrices")->optionBar()->set("row", "950");
        CHECK_HAS(driver.wordsIn("matrices"), "rows 901–1000, columns 1–100 of 1000");
    }

    void aViewThatDoesNotApplySaysWhy()
    {
        Driver driver;
        driver.choose("algorithm", "Kiefer–Wolfowitz");
        CHECK_HAS(driver.wordsIn("matrices"), "no directions d and r");
        CHECK_HAS(driver.wordsIn("sequence"), "no directions d and r");
        CHECK_HAS(driver.wordsIn("terms"), "not for Kiefer");
        CHECK_HAS(driver.wordsIn("limit-law"), "is stated for SPSA");
        clickOn(buttonIn(&driver.window, "Theory"));
        CHECK_HAS(driver.wordsIn("convergence"), "No exact curve for Kiefer–Wolfowitz");
        CHECK(driver.textsIn("convergence").contains("exact mean"));
    }

    void theSlopeIsPredictedOnlyWhereTheLimitLawHolds()
    {
        Driver driver;
        driver.pickFrom(buttonIn(&driver.window, "NMSE"), "Log–log");
        clickOn(buttonIn(&driver.window, "Theory"));
        CHECK(driver.textsIn("convergence").contains("predicted slope −0.4"));
        driver.choose("noise", "Aligned");
        CHECK(!driver.textsIn("convergence").contains("predicted slope −0.4"));
        CHECK_HAS(driver.wordsIn("convergence"), "No predicted slope");
    }

    void theTheoryViewsShowTheLibrarysNumbers()
    {
        Driver driver;
        const SnapshotPointer run = simulate(makePlan(driver.experiment()));
        const PlannedMethod& method = run->plan->methods[0];
        const LimitSample sample =
            sampleAgainst(limitLaw(method), method, *run->methods[0].finals, 0, 1);
        CHECK_HAS(driver.wordsIn("limit-law"),
                  "(dashed): " + QString::number(100 * sample.inside95, 'f', 1).toStdString());
        driver.textsIn("terms");
        const ui::FigureWidget* picture = driver.view("terms")->picture();
        const ui::Plot plot = picture->parts().plots.at(0);
        CHECK_HAS(
            tipAt(picture, plot.map({2, plot.y.valueAt(0.5)})).toStdString(),
            "noise:  " +
                ui::prettyNumber(termHistory(method, {3}).sizes[NoiseTerm][1], 4).toStdString());
        driver.pickFrom(driver.view("trajectories")->optionBar()->more(), "Ideal");
        CHECK(driver.textsIn("trajectories").contains("ideal gradient path"));
    }

    void stopReachesTheViewsOwnWork()
    {
        Driver driver;
        driver.view("sweep")->optionBar()->set("map", "true");
        driver.press(Qt::Key_8, Qt::ControlModifier);
        driver.press(Qt::Key_Period, Qt::ControlModifier);
        CHECK_HAS(driver.wordsIn("sweep"), "Stopped");
        driver.press(Qt::Key_R, Qt::ControlModifier);
        CHECK_HAS(driver.wordsIn("sweep"), "Lowest");
    }

    void noViewIsUpsetByLosingItsMethods()
    {
        Driver driver;
        driver.enter("replications", "4");
        driver.enter("budget", "50");
        for (const ui::View* view : driver.viewsOfALoss()) {
            const QStringList before = driver.textsIn(view->objectName());
            driver.selectMethod(0);
            // Each key comes before the run that the last one started.
            for (const auto& [key, modifier] :
                 {std::pair(Qt::Key_Delete, Qt::NoModifier), {Qt::Key_Z, Qt::ControlModifier}}) {
                for (int k = 0; k < 3; ++k) {
                    driver.press(key, modifier);
                    driver.window.repaint();
                }
                driver.settle();
            }
            QCOMPARE(driver.textsIn(view->objectName()), before);
        }
    }

    void aClosedViewDoesNoWork()
    {
        Driver driver;
        const ui::View* sweep = driver.view("sweep");
        const auto isWorking = [sweep] {
            return std::ranges::any_of(sweep->findChildren<ui::BackgroundJob*>(),
                                       &ui::BackgroundJob::isBusy);
        };
        driver.session().document.edit("Vary", [](Experiment& experiment) {
            experiment.vary = {{"budget", {"1e9"}}}; // It will not end by itself.
        });
        CHECK(!isWorking());
        driver.press(Qt::Key_8, Qt::ControlModifier);
        CHECK(sweep->isVisible());
        CHECK(isWorking());

        driver.press(Qt::Key_5, Qt::ControlModifier);
        CHECK(!sweep->isVisible());
        CHECK(!isWorking());
        const QSignalSpy refreshed(sweep, &ui::View::refreshed);
        driver.enter("sigma", "0.5");
        waitUntil([&] { return driver.session().runner.isCurrent(); });
        CHECK(refreshed.empty());
        CHECK(!isWorking());

        driver.press(Qt::Key_8, Qt::ControlModifier);
        CHECK(isWorking());
    }

    void resultsSortCopyAndCompare()
    {
        Driver driver("table-1");
        driver.textsIn("results");
        auto* table = driver.view("results")->findChild<QTableView*>();
        const QAbstractItemModelTester tester(table->model());
        QCOMPARE(table->model()->index(0, 7).data().toString(), "5.762e−3");
        CHECK_HAS(driver.label("comparison").toStdString(), "RDKW-2H is better than RDKW-2R");
        CHECK_HAS(driver.label("published").toStdString(), "Chandramouli");
        CHECK_HAS(driver.label("published").toStdString(), "lies outside our interval");
        QHeaderView* header = table->horizontalHeader();
        clickOn(header->viewport(), QPoint(header->sectionViewportPosition(1) + 20, 8));
        clickOn(table->viewport(), QPoint(30, 8));
        driver.press(Qt::Key_C, Qt::ControlModifier);
        const QString best = QGuiApplication::clipboard()->text().section('\n', 1, 1);
        QCOMPARE(best.section('\t', 0, 0), "DSPKW-2C");
        QCOMPARE(best.section('\t', 1, 1).toDouble(),
                 resultOf(driver.experiment(), 2).curve.back().nmseMean);
    }

    void aClickOnTheGainMapAdoptsThePoint()
    {
        Driver driver;
        driver.enter("replications", "4");
        driver.enter("budget", "100");
        CHECK_HAS(driver.wordsIn("gain-map"), "Lowest");
        ui::FigureWidget* picture = driver.view("gain-map")->picture();
        const QPoint point = picture->parts().plots.at(0).map({0.05, 1.2}).toPoint();
        const QString tip = tipAt(picture, point);
        clickOn(picture, point);
        CHECK_NEAR(*driver.experiment().gains.a, 0.05, 0.01);
        CHECK_NEAR(*driver.experiment().gains.c, 1.2, 0.4);
        CHECK_HAS(tip.toStdString(),
                  "NMSE " + ui::prettyNumber(resultOf(driver.experiment()).curve.back().nmseMean)
                                .toStdString());
        const QStringList axes = driver.textsIn("gain-map");
        driver.textsIn("results");
        CHECK_EQUAL(driver.textsIn("gain-map"), axes); // It is not centred afresh.
    }

    void anotherPlaneHasItsOwnCloud()
    {
        Driver driver("table-1");
        ui::OptionBar* options = driver.view("trajectories")->optionBar();
        options->set("up", "7");
        CHECK(driver.textsIn("trajectories").contains("x₇"));
        driver.pickFrom(buttonIn(options, "Coordinates"), "Principal");
        CHECK(driver.textsIn("trajectories").contains("principal axis 1"));

        const QImage before = driver.view("trajectories")->picture()->grab().toImage();
        driver.pickFrom(options->more(), "Cloud");
        driver.settle();
        CHECK(driver.view("trajectories")->picture()->grab().toImage() != before);
    }

    void steppingGoesByWholeStepsBothWays()
    {
        Driver driver;
        driver.textsIn("trajectories"); // This takes the focus from the controls.
        driver.press(Qt::Key_Home);
        for (int k = 0; k < 3; ++k)
            driver.press(Qt::Key_Right);
        driver.press(Qt::Key_Left);
        CHECK_EQUAL(driver.session().playhead.measurements(), 4);
    }
};

PERTURBLAB_SUITE(ViewsTest);

} // namespace perturblab::testing

#include "views_test.moc"
