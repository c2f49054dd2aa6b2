#include "core/study/study_file.h"
#include "tests/core/support.h"
#include "tests/ui/driver.h"
#include "ui/base/strings.h"
#include "ui/export/view_figures.h"
#include "ui/study/study_figures.h"
#include "ui/views/trajectories/surface_mesh.h"
#include "ui/views/view_tables.h"

#include <QClipboard>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QProcess>

namespace perturblab::testing {

class FiguresTest : public QObject {
    Q_OBJECT

    static ui::FigureParts partsOf(const ui::Figure& figure, const ui::Page& page)
    {
        QImage image(1, 1, QImage::Format_RGB32);
        QPainter painter(&image);
        ui::FigureParts parts;
        ui::Canvas canvas(painter, {.style = page.style}, parts);
        figure(canvas, {{0, 0}, page.units()});
        canvas.drawLayers({});
        return parts;
    }

    static ui::Figure figureOf(const std::string& view, const ViewSettings& settings = {})
    {
        Experiment experiment = presetNamed("race");
        experiment.replications = 20;
        experiment.views[view] = settings;
        const PlanPointer plan = makePlan(experiment);
        return ui::figureOfView(
                   view, ui::inputOfRun(experiment, simulate(plan, recordingForViews(*plan))))
            .figure;
    }

    /// Where a chart draws the playhead's line, on its horizontal axis.
    static double playheadLineIn(const ui::Figure& figure, double measurements)
    {
        QImage image(900, 600, QImage::Format_RGB32);
        QPainter painter(&image);
        ui::FigureParts parts;
        ui::Canvas canvas(painter, {}, parts);
        figure(canvas, image.rect());
        painter.fillRect(image.rect(), Qt::white);
        canvas.drawLayers({measurements, true});
        const ui::Plot& plot = parts.plots.at(0);
        const int row = qRound(plot.area.bottom()) - 3;
        for (int column = qRound(plot.area.left()); column < plot.area.right(); ++column)
            if (image.pixelColor(column, row) != Qt::white)
                return plot.x.valueAt((column + 0.5 - plot.area.left()) / plot.area.width());
        return undefined;
    }

private slots:
    void onAnAxisOfStepsThePlayheadLeavesOutTheMeasurementsOfTheGains()
    {
        Experiment experiment = presetNamed("race");
        experiment.replications = 3;
        experiment.budget = 200;
        experiment.gains = {.from = "measurements"};
        experiment.views["convergence"] = {{"against", "iterations"}};
        const PlanPointer plan = makePlan(experiment);
        const MethodConfig& config = plan->methods[0].config;
        CHECK(config.setUpCost >= 4 * config.cost);
        const ui::ViewInput input =
            ui::inputOfRun(experiment, simulate(plan, recordingForViews(*plan)));
        // The matrices of step 10 are those of the 11 steps from 0.
        for (const auto& [view, x] :
             {std::pair("convergence", 10), {"matrices", 11}, {"terms", 10}}) {
            const Case named(view);
            CHECK_NEAR(playheadLineIn(ui::figureOfView(view, input).figure,
                                      static_cast<double>(config.measurementsAt(10))),
                       x, 0.5);
        }
    }

    void atOneColumnEveryViewIsWholeLabelledAndWithoutNotes()
    {
        const ui::Page column{{8, 6.5}, 300, 8};
        for (const auto& [view, plots] : {std::pair("trajectories", 1U),
                                          {"convergence", 1U},
                                          {"matrices", 1U},
                                          {"sequence", 2U},
                                          {"terms", 2U},
                                          {"limit-law", 2U},
                                          {"gain-map", 1U}}) {
            const Case named(view);
            const ui::FigureParts parts = partsOf(figureOf(view), column);
            QCOMPARE(parts.faults, {});
            QCOMPARE(parts.plots.size(), plots);
            for (const ui::Plot& plot : parts.plots) {
                CHECK(!plot.x.title.isEmpty());
                CHECK(!plot.y.title.isEmpty());
            }
            CHECK(!parts.texts.join(' ').contains(
                QRegularExpression("✓|not proof|In theory|Click|drag")));
        }
        const ui::Figure matrices = figureOf("matrices");
        QCOMPARE(partsOf(matrices, column).texts.count("entry"), 1);
        CHECK(partsOf(matrices, {.style = {.notes = true}}).texts.join(' ').contains("✓"));
        CHECK(!ui::faultsOf(matrices, {{4.5, 3}, 300, 8}).empty());
        CHECK(partsOf(figureOf("matrices", {{"panel", "matrices"}}), column).plots.empty());
    }

    void atOneColumnTwoMethodsMatricesKeepTheirNumbers()
    {
        const ui::FigureParts parts = partsOf(
            figureOf("matrices", {{"beside", "2"}, {"panel", "matrices"}}), {{8, 6}, 200, 8});
        CHECK_EQUAL(parts.texts.filter(QRegularExpression(R"(^−?\d*\.?\d+$)")).size() >= 16, true);
        CHECK_EQUAL(parts.faults, QStringList());
    }

    void atOneColumnAStudysFiguresAreWhole()
    {
        Study study = studyPresetNamed("more-wild");
        study.replications = 1;
        study.budgetFactor = 10;
        const auto summary = summariseStudy(runStudy(study));
        const ui::Page column{{8, 8}, 200, 8};
        const ui::FigureParts profiles = partsOf(ui::profilesFigure(summary, 1), column);
        CHECK_EQUAL(profiles.faults, QStringList());
        CHECK_BELOW(profiles.plots.at(0).area.bottom(), profiles.plots.at(1).area.top());
        CHECK_EQUAL(partsOf(ui::restrictedTo(ui::profilesFigure(summary, 1), {"data"}), column)
                        .plots.size(),
                    1);
        const ui::FigureParts grid = partsOf(ui::gridFigure(summary, 1), column);
        CHECK_EQUAL(grid.faults, QStringList());
        CHECK(grid.texts.contains(ui::toQt(summary->snapshot->study.methods[1].name)));
    }

    void aLabelTakesMathematicsAndSaysWhatItDoesNotKnow()
    {
        const ui::Figure figure = figureOf("convergence");
        const ui::FigureParts parts =
            partsOf(figure, {.style = {.xLabel = R"($\|x_n - x^*\|^2$)"}});
        CHECK_HAS(parts.texts.join('|').toStdString(), "‖x|n| − x*‖|2");
        CHECK_EQUAL(parts.faults, QStringList());
        CHECK_HAS(
            partsOf(figure, {.style = {.xLabel = R"($\frac12$)"}}).faults.join(' ').toStdString(),
            "shown as typed");
    }

    void trajectoriesKeepToTheBounds()
    {
        const Experiment narrow{.replications = 2,
                                .problem = {.formula = "(x - 9)^2 + y^2",
                                            .start = {1, 0.9},
                                            .lower = {0, 0},
                                            .upper = {10, 1}},
                                .methods = {{}}};
        const PlanPointer plan = makePlan(narrow);
        const ui::ViewInput input =
            ui::inputOfRun(narrow, simulate(plan, recordingForViews(*plan)));
        const Range up =
            partsOf(ui::figureOfView("trajectories", input).figure, {}).plots.at(0).y.range;
        CHECK_BELOW(up.high - up.low, 1.3);
    }

    void whatTheDialogMadeIsSavedAndTheCommandDrawsTheSame()
    {
        Driver driver;
        driver.selectMethod(1);
        driver.textsIn("terms");
        driver.pick({"File", "Export a figure", "Error terms"});
        QWidget* dialog = QApplication::activeModalWidget();
        typeInto(dialog->findChild<QLineEdit*>("title"), "<b>Mine</b> & $x$");
        typeInto(dialog->findChild<QLineEdit*>("x_range"), "5 1");
        waitUntil([&] {
            return dialog->findChild<QLabel*>("fault")->text().contains("X-axis range needs two");
        });
        typeInto(dialog->findChild<QLineEdit*>("x_range"), "2; 50");
        QTest::keyClick(dialog->findChild<QComboBox*>("panel"), Qt::Key_Down);
        driver.settle();
        clickOn(buttonIn(dialog, "Copy"));
        driver.settle();
        const QImage copied = QGuiApplication::clipboard()->image();

        const QString file = driver.folder.filePath("mine.toml");
        answerFileDialog(file);
        driver.press(Qt::Key_S, Qt::ControlModifier);
        driver.settle();
        const std::string text = bytesOf(ui::toPath(file));
        CHECK_HAS(text, "format = 4");
        CHECK_HAS(text, "x_range = [2, 50]");
        QCOMPARE(QProcess::execute(
                     PERTURBLAB_PROGRAM,
                     {"run", file, "--out", driver.folder.filePath("out"), "--plots", "png"}),
                 0);
        QCOMPARE(copied.width(), 1937);
        CHECK_EQUAL(
            QImage(driver.folder.filePath("out/terms.png")).convertToFormat(copied.format()),
            copied);
    }

    void reopeningGivesTheSamePicture()
    {
        Driver driver;
        driver.selectMethod(2);
        clickOn(buttonIn(&driver.window, "3-D"));
        driver.settle();
        dragOn(driver.view("trajectories")->picture(), {100, 100}, {160, 120});
        for (const char* name : {"trajectories", "convergence"})
            QTest::keyClick(driver.view(name)->picture(), Qt::Key_Plus);
        const auto pictures = [&] {
            driver.press(Qt::Key_End);
            driver.settle();
            QList<QImage> all;
            for (const ui::View* view : driver.window.workspace().views())
                if (view->isVisible())
                    all << ui::renderImage(view->contentToExport().figure, {.dotsPerInch = 50});
            return all;
        };
        driver.textsIn("sequence");
        const QList<QImage> before = pictures();
        const QString file = driver.folder.filePath("seen.toml");
        answerFileDialog(file);
        driver.press(Qt::Key_S, Qt::ControlModifier);
        driver.settle();
        CHECK_HAS(bytesOf(ui::toPath(file)), "camera = [");

        driver.window.files().openPreset("race");
        driver.textsIn("results");
        CHECK(pictures() != before);
        driver.window.files().open(file);
        driver.settle();
        CHECK_EQUAL(pictures(), before);
    }

    void aWrongSettingIsRefusedByName()
    {
        CHECK_HAS(refusalOf([] {
                      figureOf("convergence", {{"titel", "x"}});
                  }),
                  "Did you mean \"title\"?");
        CHECK_HAS(refusalOf([] {
                      figureOf("convergence", {{"axes", "logg"}});
                  }),
                  "view.convergence.axes");
        CHECK_HAS(refusalOf([] {
                      figureOf("matrices", {{"beside", "7"}});
                  }),
                  "beside cannot be \"7\"");
        CHECK_HAS(refusalOf([] { figureOf("limit-law", {{"up", "3"}}); }), "up cannot be \"3\"");
        CHECK_HAS(ui::mistakesInViewTables({.views = {{"convergance", {}}}}).at(0).what(),
                  "There is no view");
        const ui::Page page{.style = {.yRange = Range{0, 1}}};
        CHECK_HAS(ui::faultsOf(figureOf("convergence"), page).join(' ').toStdString(),
                  "must lie above 0");
    }

    void theSurfaceOpensOnAViewOfTheMinimumAndCanShowTheGradient()
    {
        Driver driver;
        driver.choose("loss", "Your own formula");
        driver.enter("formula", "1 - exp(-x^2 - y^2)"); // A well.
        clickOn(buttonIn(&driver.window, "Step anatomy"));
        clickOn(buttonIn(&driver.window, "3-D"));
        CHECK(!buttonIn(&driver.window, "Step anatomy")->isChecked());
        CHECK(!driver.textsIn("trajectories").contains("x* is behind the surface"));
        driver.view("trajectories")->adopt({{"surface", "true"}, {"camera", "30 5"}});
        CHECK(driver.textsIn("trajectories").contains("x* is behind the surface"));
        for (const char* surface : {"true", "false"})
            CHECK(partsOf(figureOf("trajectories", {{"surface", surface}, {"ideal", "true"}}), {})
                      .texts.contains("gradient g"));
    }

    void aShortStepIsMagnifiedAndSaysSo()
    {
        Driver driver;
        clickOn(buttonIn(&driver.window, "Step anatomy"));
        driver.session().playhead.seek(2);
        CHECK(driver.textsIn("trajectories").contains("c r"));
        CHECK(driver.textsIn("trajectories").contains("step, along −d"));
        driver.session().playhead.seek(900);
        CHECK_HAS(driver.wordsIn("trajectories"), "steps magnified");
    }

    void aRidgeHidesWhatLiesBehindIt()
    {
        // L = 1 − |y| on the square: from an eye at −y, the far side is seen only from above 45°.
        const ui::SurfaceMesh ridge(sampleGrid(*lossOf({.formula = "1 - abs(y) + 0*x"}),
                                               {{0, 0}, {1, 0}, {0, 1}}, evenlyOver(-1, 1, 73),
                                               evenlyOver(1, -1, 73)));
        CHECK_NEAR(ridge.lift({0.3, 0.25}).z(), 0.75, 1e-6);
        CHECK(ridge.hides(ridge.lift({0, 0.5}), {0, -1, 0.9F}));
        CHECK(!ridge.hides(ridge.lift({0, 0.5}), {0, -1, 1.1F}));
        CHECK(!ridge.hides(ridge.lift({0, -0.5}), {0, -1, 0.1F}));
    }

    void onAProjectorTheWindowFitsAndShowsTheMatricesNumbers()
    {
        Driver driver;
        CHECK_BELOW(driver.window.minimumSizeHint().width(), 1016);
        CHECK_BELOW(driver.window.minimumSizeHint().height(), 660);
        driver.window.resize(1016, 690);
        CHECK(driver.textsIn("matrices").filter(QRegularExpression(R"(^−?0?\.\d\d$)")).size() >= 2);
        CHECK(driver.textsIn("results").contains("RDKW · Gaussian"));
    }

    void enterAndEscapeLeaveABoxSoThatSpacePlays()
    {
        Driver driver;
        for (const Qt::Key key : {Qt::Key_Return, Qt::Key_Escape}) {
            auto* box = driver.control<QLineEdit>("sigma");
            clickOn(box);
            typeInto(box, key == Qt::Key_Return ? "0.5" : "nonsense");
            driver.press(key);
            driver.session().playhead.setPlaying(false);
            driver.press(Qt::Key_Space);
            CHECK(driver.session().playhead.isPlaying());
            CHECK_EQUAL(box->text(), "0.5");
        }
        auto* replication = driver.window.findChild<QWidget*>("replication");
        clickOn(replication);
        typeInto(replication, "9");
        driver.press(Qt::Key_Escape);
        CHECK_EQUAL(driver.session().document.replication(), 0);
        driver.enter("sigma", "nonsense");
        CHECK(driver.control<QLineEdit>("sigma")->hasFocus());
    }
};

PERTURBLAB_SUITE(FiguresTest);

} // namespace perturblab::testing

#include "figures_test.moc"
