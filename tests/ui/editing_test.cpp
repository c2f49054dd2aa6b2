#include "core/base/text.h"
#include "core/io/file_set.h"
#include "tests/core/support.h"
#include "tests/ui/driver.h"
#include "ui/base/strings.h"

#include <QAccessible>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QRandomGenerator>
#include <QSlider>
#include <QTableView>

namespace perturblab::testing {
namespace {

/// Whether the table on screen agrees with a fresh run of the library.
bool showsResultsOf(Driver& driver, const Experiment& experiment)
{
    driver.textsIn("results");
    const QAbstractItemModel* table = driver.view("results")->findChild<QTableView*>()->model();
    const Results results = run(experiment);
    bool same = std::cmp_equal(table->rowCount(), results.methods.size());
    for (int row = 0; same && row < table->rowCount(); ++row) {
        const MethodResult& method = results.methods[row];
        same = table->index(row, 0).data() == ui::toQt(method.name) &&
               parseNumber(table->index(row, 1).data().toString().toStdString()) ==
                   roundToDigits(method.curve.back().nmseMean, 4);
    }
    return same;
}

void dragSlider(QSlider* slider, double fraction)
{
    dragOn(slider, slider->rect().center(),
           {qRound(fraction * slider->width()), slider->height() / 2});
}

} // namespace

class EditingTest : public QObject {
    Q_OBJECT

private slots:
    void clicksAndDragsGiveTheLibrarysNumbers()
    {
        Driver driver;
        driver.choose("loss", "Himmelblau");
        driver.selectMethod(1);
        driver.choose("algorithm", "SPSA");
        driver.choose("sequence", "Segmented uniform");
        driver.settle();
        ui::FigureWidget* picture = driver.view("trajectories")->picture();
        const ui::Plot plot = picture->parts().plots.at(0);
        CHECK_NEAR((plot.x.range.high - plot.x.range.low) / plot.area.width(),
                   (plot.y.range.high - plot.y.range.low) / plot.area.height(), 1e-12);
        dragOn(picture, plot.map({0, 0}).toPoint(), plot.map({-2, 1}).toPoint());

        Experiment expected = presetNamed("race");
        expected.problem = {
            .loss = "himmelblau", .start = driver.experiment().problem.start, .sigma = 0.02};
        expected.gains = {};
        expected.methods[1] = {.algorithm = "spsa", .sequence = "segmented-uniform"};
        CHECK_BELOW(distance(expected.problem.start, Vector{-2, 1}), 0.1);
        CHECK(showsResultsOf(driver, expected));

        dragSlider(driver.window.findChild<QSlider*>("playhead"), 0.25);
        const std::int64_t now = driver.session().playhead.measurements();
        CHECK_NEAR(static_cast<double>(now), 250, 15);
        QCOMPARE(driver.label("position"), QString("%1 of 1000 measurements").arg(now));
        Vector r;
        forEachPair(*configOf(expected, 1).scheme, expected.seed, now / 2 + 1,
                    [&](const Vector& probe, const Vector&) { r = probe; });
        const QStringList matrices = driver.textsIn("matrices");
        CHECK(matrices.contains(QString("this step (n = %1)").arg(now / 2)));
        CHECK(matrices.contains(QString::number(r[1] / r[0], 'f', 2).replace('-', u'−')));

        answerFileDialog(driver.folder.path());
        driver.pick({"File", "Export all"});
        driver.settle();
        const QStringList summary = ui::toQt(driver.bytesIn("summary.csv")).split('\n');
        QCOMPARE(summary.value(2).section(',', 5, 5).toDouble(),
                 resultOf(expected, 1).curve.back().nmseMean);
    }

    void aBadValueIsExplainedAndThePictureStays()
    {
        Driver driver;
        const SnapshotPointer before = driver.session().runner.snapshot();
        for (const auto& [key, text, reason] : {std::tuple("sigma", "-1", "at least 0"),
                                                {"a", "abc", "is not a number"},
                                                {"budget", "1,000", "could mean 1000 or 1.000"},
                                                {"replications", "1e9", "from 1 to 100000"},
                                                {"dimension", "2.5", "whole number"},
                                                {"c", "nan", "is not a number"},
                                                {"seed", "", "is empty"}}) {
            driver.enter(key, text);
            CHECK_HAS(driver.faultOf(key).toStdString(), reason);
            driver.press(Qt::Key_Escape);
            QCOMPARE(driver.faultOf(key), "");
        }
        CHECK_EQUAL(driver.experiment(), presetNamed("race"));
        driver.enter("budget", "1");
        driver.settle();
        CHECK_HAS(driver.faultOf("budget").toStdString(), "too small for one step");
        CHECK_HAS(driver.label("status").toStdString(), "last valid settings");
        CHECK_EQUAL(driver.session().runner.snapshot(), before);
        QCOMPARE(driver.label("position"), "1000 of 1000 measurements");
    }

    void aSliderWorksAroundAValueBeyondItsUsualRange()
    {
        Driver driver;
        driver.enter("a", "3e-9");
        dragSlider(driver.control<QSlider>("a"), 0.5);
        CHECK_NEAR(std::log10(*driver.experiment().gains.a), -6, 0.2);
    }

    void boxesTakeAnyWayOfWritingAHalf()
    {
        QLocale::setDefault(QLocale::German);
        Driver driver;
        for (const char* half : {"0.5", "0,5", "5e-1", " .5 "}) {
            driver.enter("sigma", "1");
            driver.enter("sigma", half);
            QCOMPARE(driver.experiment().problem.sigma, 0.5);
        }
        QLocale::setDefault(QLocale::c());
    }

    void aFormulaIsCheckedAsItIsTyped()
    {
        Driver driver;
        driver.choose("loss", "Your own formula");
        auto* box = driver.control<QLineEdit>("formula");
        clickOn(box);
        typeInto(box, "x^2 + <y");
        waitUntil([&] { return !driver.faultOf("formula").isEmpty(); });
        CHECK_HAS(driver.faultOf("formula").toStdString(), "white'>&lt;</span>");
        driver.enter("formula", "(x - 1)**2 + (y - 2)**2 - log(x + 2)");
        QCOMPARE(driver.faultOf("formula"), "");
        CHECK(showsResultsOf(driver, driver.experiment()));
        CHECK(driver.textsIn("convergence").join(' ').contains("median NMSE (x* estimated)"));
        driver.textsIn("trajectories");
        for (int k = 0; k < 4; ++k)
            driver.press(Qt::Key_Minus);
        CHECK(driver.textsIn("trajectories").contains("red: L is undefined"));
    }

    void editingALongRunNeverShowsItsResults()
    {
        Driver driver;
        driver.enter("budget", "1e9");
        ui::Runner& runner = driver.session().runner;
        waitUntil([&] { return runner.snapshot() && !runner.snapshot()->finished; });
        CHECK_HAS(driver.label("status").toStdString(), "left");
        clickOn(buttonIn(&driver.window, "Stop"));
        CHECK_HAS(driver.label("status").toStdString(), "Stopped");
        CHECK_HAS(driver.wordsIn("results"), "stopped before its end");
        clickOn(buttonIn(&driver.window, "Run again"));
        waitUntil([&] { return runner.snapshot() && runner.isRunning(); });

        driver.enter("budget", "300");
        bool stale = false;
        connect(&runner, &ui::Runner::snapshotChanged, this, [&] {
            stale |= runner.snapshot() && runner.snapshot()->plan->experiment.budget != 300;
        });
        CHECK(showsResultsOf(driver, driver.experiment()));
        CHECK(!stale);
        runner.disconnect(this);

        driver.enter("budget", "1e9");
        answerNextDialog("Discard");
        driver.press(Qt::Key_Q, Qt::ControlModifier);
        CHECK(!driver.window.isVisible());
        CHECK(!runner.isRunning());
    }

    void methodsAreManagedAndEveryEditUndone()
    {
        Driver driver;
        const Experiment first = driver.experiment();
        auto* list = driver.window.findChild<QListWidget*>("methods");
        const auto landscape = driver.session().runner.snapshot()->plan->truth;
        driver.selectMethod(0);
        driver.press(Qt::Key_F2);
        typeInto(QApplication::focusWidget(), "<i>mine</i>");
        driver.press(Qt::Key_Return);
        CHECK(driver.textsIn("convergence").contains("<i>mine</i>"));
        ui::FigureWidget* chart = driver.view("convergence")->picture();
        clickOn(chart, chart->parts().legend.at(1).area.center().toPoint());
        QCOMPARE(list->item(1)->checkState(), Qt::Unchecked);
        // Renaming and hiding need no new run.
        CHECK_EQUAL(driver.session().runner.snapshot()->plan->truth, landscape);

        driver.pickFrom(buttonIn(&driver.window, "+ Add"), "A built-in method");
        driver.selectMethod(2);
        driver.press(Qt::Key_D, Qt::ControlModifier);
        QCOMPARE(list->item(4)->text(), "RDKW · Circulant (2)");
        dragSlider(driver.control<QSlider>("a"), 0.3);
        CHECK(showsResultsOf(driver, driver.experiment()));
        driver.selectMethod(0);
        for (int k = 0; k < 6; ++k)
            driver.press(Qt::Key_Delete);
        CHECK_HAS(driver.wordsIn("convergence"), "There are no methods");

        const int edits = 2 + 3 + 5; // A drag counts as one edit.
        for (int k = 0; k < edits; ++k) {
            CHECK(driver.window.isWindowModified());
            driver.press(Qt::Key_Z, Qt::ControlModifier);
        }
        CHECK_EQUAL(driver.experiment(), first);
        CHECK(!driver.window.isWindowModified());
        driver.press(Qt::Key_Y, Qt::ControlModifier);
        QCOMPARE(driver.experiment().methods[0].name, "<i>mine</i>");
    }

    void theStartSurvivesAnotherDimension()
    {
        Driver driver;
        driver.enter("dimension", "1");
        CHECK(driver.textsIn("trajectories").contains("L(x)"));
        driver.enter("dimension", "200");
        CHECK_HAS(driver.wordsIn("trajectories"), "Slice through x* in 200 dimensions");
        driver.enter("dimension", "2");
        CHECK_EQUAL(driver.experiment(), presetNamed("race"));
    }

    void gainsAreSharedOwnOrAutomatic()
    {
        Driver driver;
        driver.pickFrom(driver.window.findChild<QToolButton*>("scope"), "own");
        driver.enter("a", "0.05");
        CHECK_EQUAL(driver.experiment().methods[0].gains.a, 0.05);
        CHECK_EQUAL(driver.experiment().gains.a, 0.2);
        driver.selectMethod(1);
        driver.enter("a", "");
        driver.enter("alpha", "1.2");
        driver.settle();
        QCOMPARE(driver.control<QLineEdit>("a")->placeholderText().toDouble(),
                 configOf(driver.experiment(), 1).schedule.a);
        CHECK_HAS(driver.label("verdict").toStdString(), "α ≤ 1");
    }

    void aPastedTableIsCheckedAndRun()
    {
        Driver driver;
        driver.selectMethod(2);
        driver.choose("sequence", "Custom table");
        clickOn(buttonIn(&driver.window, "Edit the table"));
        const QWidget* dialog = QApplication::activeModalWidget();
        const auto verdictOn = [&](const QString& table) {
            typeInto(dialog->findChild<QPlainTextEdit*>(), table);
            driver.settle();
            return dialog->findChild<QLabel*>("verdict")->text().toStdString();
        };
        CHECK_HAS(verdictOn("1 1\n1 −1\n1\n"),
                  "Line 3 of the probes: This row has 1 cells, and line 1 has 2.");
        CHECK(!buttonIn(dialog, "OK")->isEnabled());
        CHECK_HAS(verdictOn("1 1\n1 1\n"), "✗ mean of d rᵀ is not I");
        CHECK_HAS(verdictOn("1 0\n0 1\n"), "This table can be read in two ways.");
        CHECK(!buttonIn(dialog, "OK")->isEnabled());
        clickOn(buttonIn(dialog, "Use 0 and 1 as they are"), QPoint(8, 8));
        driver.settle();
        clickOn(buttonIn(dialog, "OK"));
        CHECK_EQUAL(driver.experiment().methods[2].rows, Table{{1, 0}, {0, 1}});
        CHECK(showsResultsOf(driver, driver.experiment()));
    }

    void anImportedTableShowsItsColumnsAndLevels()
    {
        Driver driver;
        const QString file = driver.folder.filePath("design.csv");
        putFile(ui::toPath(file), "Essai,Blocks,A,B\n2,1,1,1\n4,1,2,1\n1,1,1,2\n3,1,2,2\n");
        driver.selectMethod(2);
        driver.choose("sequence", "Custom table");
        clickOn(buttonIn(&driver.window, "Edit the table"));
        const QWidget* dialog = QApplication::activeModalWidget();
        answerFileDialog(file);
        clickOn(buttonIn(dialog, "Import a file"));
        driver.settle();
        QCOMPARE(dialog->findChild<QLabel*>("columns")->text(),
                 "Columns taken: A, B. Left out: Essai, Blocks.");
        CHECK(!buttonIn(dialog, "OK")->isEnabled());
        clickOn(buttonIn(dialog, "Read 1 and 2 as −1 and +1"), QPoint(8, 8));
        driver.settle();
        CHECK_HAS(dialog->findChild<QLabel*>("verdict")->text().toStdString(),
                  "✓ mean of d rᵀ is I");
        clickOn(buttonIn(dialog, "OK"));
        CHECK_EQUAL(driver.experiment().methods[2].rows, Table{{-1, -1}, {1, -1}, {-1, 1}, {1, 1}});
    }

    void tuningCanBeUndone()
    {
        Driver driver;
        const double before = resultOf(driver.experiment()).curve.back().nmseMean;
        clickOn(buttonIn(&driver.window, "Tune"));
        QTest::keyClick(QApplication::activeModalWidget(), Qt::Key_Escape);
        driver.settle();
        CHECK(!driver.window.isWindowModified());
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        clickOn(buttonIn(&driver.window, "Tune"));
        QWidget* question = QApplication::activeModalWidget();
        clickOn(buttonIn(question, "Decay α"), QPoint(8, 8));
        clickOn(buttonIn(question, "Tune"));
        driver.settle();
        const Gains& found = driver.experiment().methods[0].gains;
        CHECK_EQUAL(found.alpha, 0.602);
        CHECK(found.a != 0.2);
        for (const std::string& part :
             {std::string("times lower"), std::string("From widely scattered starts"),
              concat("a = ", found.a.value_or(0), ",")})
            CHECK_HAS(driver.label("report").toStdString(), part);
        clickOn(buttonIn(QApplication::activeModalWidget(), "Close"));
        CHECK_BELOW(resultOf(driver.experiment()).curve.back().nmseMean, before);
        driver.press(Qt::Key_Z, Qt::ControlModifier);
        CHECK_EQUAL(driver.experiment(), presetNamed("race"));
    }

    void everyControlHasANameAndTakesTheKeyboard()
    {
        Driver driver;
        int controls = 0;
        for (QWidget* widget : driver.window.centralWidget()->findChildren<QWidget*>()) {
            const bool isControl = widget->inherits("QAbstractButton") ||
                                   widget->inherits("QSlider") || widget->inherits("QComboBox") ||
                                   widget->inherits("QLineEdit");
            if (!isControl || !widget->isVisible() || widget->objectName().startsWith("qt_"))
                continue;
            const Case named(widget->metaObject()->className(), " in ",
                             widget->parent()->objectName().toStdString());
            CHECK(
                !QAccessible::queryAccessibleInterface(widget)->text(QAccessible::Name).isEmpty());
            CHECK((widget->focusPolicy() & Qt::TabFocus) != 0);
            ++controls;
        }
        CHECK_BELOW(40, controls);
    }

    void randomEditsEndWithAFreshRunsResults()
    {
        Driver driver;
        QRandomGenerator random(7);
        const auto anyOf = [&](const QStringList& choices) {
            return choices[random.bounded(choices.size())];
        };
        const auto chooseAny = [&](const QString& key) {
            if (const auto* box = driver.control<QComboBox>(key); box->isVisible())
                driver.choose(key, box->itemText(random.bounded(box->count())));
        };
        // A method without gains hides their boxes, and a loss may hide the dimension's.
        const auto enterAny = [&](const QStringList& keys, const QStringList& texts) {
            const QString key = anyOf(keys);
            if (const QString text = anyOf(texts); driver.control<QLineEdit>(key)->isVisible())
                driver.enter(key, text);
        };
        const auto anyView = [&] { return driver.window.workspace().views()[random.bounded(8)]; };
        const std::vector<std::function<void()>> moves{
            [&] {
                chooseAny(anyOf({"loss", "noise", "algorithm", "sequence", "measurements"}));
            },
            [&] {
                enterAny({"sigma", "a", "c", "offset", "alpha", "gamma"},
                         {"0", "1e-300", "1e300", "0.3", "7", "", "x"});
            },
            [&] {
                enterAny({"dimension", "replications", "budget"}, {"1", "2", "3", "12", "40"});
            },
            [&] {
                auto* slider =
                    driver.control<QSlider>(anyOf({"sigma", "a", "c", "offset", "alpha", "gamma"}));
                if (const double share = random.bounded(1.2) - 0.1; slider->isVisible())
                    dragSlider(slider, share);
            },
            [&] {
                driver.press(static_cast<Qt::Key>(Qt::Key_1 + random.bounded(9)),
                             Qt::ControlModifier);
            },
            [&] {
                driver.press(
                    std::array{Qt::Key_Z, Qt::Key_Y, Qt::Key_Period, Qt::Key_R}[random.bounded(4)],
                    Qt::ControlModifier);
            },
            [&] {
                clickOn(
                    buttonIn(&driver.window, anyOf({"Play or pause", "Step back", "Step forward",
                                                    "Step anatomy", "Theory"})));
            },
            [&] { driver.pickFrom(buttonIn(&driver.window, "+ Add"), "A built-in method"); },
            [&] {
                dragOn(driver.view("trajectories")->picture(),
                       driver.view("trajectories")->picture()->parts().handle.center().toPoint(),
                       {random.bounded(400), random.bounded(300)});
            },
            [&] {
                driver.pick({"File", "Export a figure", ui::toQt(anyView()->entry().label)});
                QCoreApplication::processEvents();
                clickOn(buttonIn(QApplication::activeModalWidget(), anyOf({"Close", "Copy"})));
                if (QWidget* refused = QApplication::activeModalWidget())
                    refused->close();
            },
            [&] {
                if (driver.experiment().methods.empty())
                    return;
                driver.selectMethod(0);
                driver.press(Qt::Key_D, Qt::ControlModifier);
                for (int k = random.bounded(6); k > 0; --k)
                    driver.press(Qt::Key_Delete);
            },
            [&] { waitUntil([&] { return !driver.session().runner.isRunning(); }); }};
        for (int k = 0; k < 300; ++k) {
            moves[random.bounded(static_cast<int>(moves.size()))]();
            driver.window.repaint();
        }
        while (driver.session().document.error())
            driver.press(Qt::Key_Z, Qt::ControlModifier);
        driver.pickFrom(buttonIn(&driver.window, "+ Add"), "A built-in method");
        if (driver.session().runner.isStopped())
            driver.press(Qt::Key_R, Qt::ControlModifier);
        driver.session().playhead.setPlaying(false);
        driver.textsIn("results");
        const Results fresh = run(driver.experiment());
        CHECK(driver.session().runner.isCurrent());
        CHECK(driver.experiment() != presetNamed("race"));
        for (std::size_t i = 0; i < fresh.methods.size(); ++i)
            for (std::size_t k = 0; k < fresh.methods[i].outcomes.size(); ++k)
                CHECK_EQUAL(driver.session().runner.snapshot()->methods.at(i).finals->loss.at(k),
                            fresh.methods[i].outcomes[k].loss);
    }
};

PERTURBLAB_SUITE(EditingTest);

} // namespace perturblab::testing

#include "editing_test.moc"
