#include "tests/core/support.h"
#include "tests/ui/driver.h"

#include "core/io/file_set.h"
#include "core/report/sweep_results.h"
#include "ui/base/strings.h"

#include <QCheckBox>
#include <QContextMenuEvent>
#include <QDialog>
#include <QLineEdit>
#include <QPlainTextEdit>

namespace perturblab::testing {

class SweepWindowTest : public QObject {
    Q_OBJECT

    static void varyByMenu(Driver& driver, const QString& key)
    {
        QContextMenuEvent click(QContextMenuEvent::Mouse, {5, 5}, {5, 5});
        QApplication::sendEvent(driver.control<QLineEdit>(key), &click);
        auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
        CHECK_EQUAL(menu->actions().back()->text(), QString("Vary this…"));
        clickOn(menu, menu->actionGeometry(menu->actions().back()).center());
        driver.settle();
    }

    static void enterValues(Driver& driver, const char* box, const QString& text)
    {
        auto* values = driver.view("sweep")->findChild<QLineEdit*>(box);
        typeInto(values, text);
        QTest::keyClick(values, Qt::Key_Return);
        driver.settle();
    }

    static std::string dataShown(Driver& driver, const char* view = "sweep")
    {
        driver.textsIn(view);
        std::ostringstream out;
        driver.view(view)->contentToExport().data(out, {});
        return out.str();
    }

    static std::string dataOf(const Experiment& experiment, bool scatters)
    {
        std::ostringstream out;
        writeSweep(out, runSweep(planSweep(experiment, scatters)));
        return out.str();
    }

    static void open(Driver& driver, const std::string& text)
    {
        driver.session().document.load(parseExperiment(text, "test"), {}, {});
        driver.settle();
    }

private slots:
    void aTableOfTunedMethodsIsMadeWithTheMouse()
    {
        Driver driver;
        driver.enter("replications", "8");
        driver.enter("budget", "20");
        varyByMenu(driver, "dimension");
        varyByMenu(driver, "sigma");
        CHECK(driver.view("sweep")->isVisible());
        enterValues(driver, "values", "4 2");
        enterValues(driver, "values2", "0, 0.5");
        enterValues(driver, "values2", "-1");
        CHECK_HAS(driver.view("sweep")->findChild<QLabel*>("fault")->text().toStdString(),
                  "sigma must be");
        clickOn(driver.view("sweep")->findChild<QCheckBox*>("tuneEach"), QPoint(8, 8));
        const Experiment swept = driver.experiment();
        CHECK_EQUAL(swept.vary, Variations{{"dimension", {"2", "4"}}, {"sigma", {"0", "0.5"}}});
        CHECK_EQUAL(dataShown(driver), dataOf(swept, true));

        driver.pickFrom(driver.view("sweep")->optionBar()->findChild<QToolButton*>("table"),
                        "LaTeX…");
        auto* text = driver.window.findChild<QDialog*>()->findChild<QPlainTextEdit*>();
        CHECK_HAS(text->toPlainText().toStdString(), "Tuned for each method in each case");
        text->window()->close();

        ui::FigureWidget* picture = driver.view("sweep")->picture();
        const ui::Plot second = picture->parts().plots.at(1);
        clickOn(picture, second.map({3.9, second.y.valueAt(0.5)}).toPoint());
        driver.settle();
        CHECK_EQUAL(driver.experiment().problem.dimension, 4);
        CHECK_EQUAL(driver.experiment().problem.sigma, 0.5);
        CHECK_EQUAL(driver.session().runner.snapshot()->methods[1].finals->nmse,
                    runSweep(planSweep(swept, true)).cell(3, 1)->errors(Score::Nmse));
        driver.press(Qt::Key_Z, Qt::ControlModifier);
        CHECK_EQUAL(driver.experiment(), swept);
    }

    void onlyASweepThatIsMadeHereScattersUnasked()
    {
        Driver driver;
        driver.enter("replications", "4");
        CHECK(!driver.session().experimentToSave().views.contains("sweep"));
        const std::string scattered = dataShown(driver);
        const std::string saved = experimentText(driver.session().experimentToSave());
        clickOn(driver.view("sweep")->optionBar()->findChild<QCheckBox*>("scatter"), QPoint(8, 8));
        CHECK(dataShown(driver) != scattered);
        open(driver, saved);
        CHECK_EQUAL(dataShown(driver), scattered);

        const std::string bowl = "format = 3\nbudget = 20\nreplications = 4\nmethod = [{}]\n"
                                 "[problem]\nloss = 'ellipsoid'\n";
        open(driver, bowl + "[view.sweep]\nsetting = 'sigma'\nvalues = [1, 2]\n"
                            "[view.gain-map]\nacross = 'alpha'");
        Experiment expected = driver.experiment();
        expected.vary = {{"sigma", {"1", "2"}}};
        CHECK_EQUAL(dataShown(driver), dataOf(expected, false));
        CHECK_HAS(dataShown(driver, "gain-map"), ",alpha,0.0167,");
        CHECK_EQUAL(driver.session().experimentToSave().views.at("sweep").at("values"), "1 2");
        // Release 1.2 left out the setting of a formula, whose first was sigma.
        open(driver, replaced(bowl, "loss = 'ellipsoid'", "formula = 'x^2'") +
                         "[view.sweep]\nvalues = [0.5, 2]");
        CHECK_HAS(dataShown(driver), ",sigma,0.5,");
    }

    void aClickOnTheMapOpensThatCase()
    {
        Driver driver;
        open(driver, "budget = 20\nreplications = 4\nmethod = [{algorithm = 'rdkw'}]\n"
                     "[problem]\nloss = 'ellipsoid'\n[view.sweep]\nmap = true\n"
                     "[vary]\nsequence = ['sphere', 'hadamard']\nbudget = [10, 20, 30]");
        CHECK(driver.textsIn("sweep").contains("Hadamard"));
        ui::FigureWidget* picture = driver.view("sweep")->picture();
        clickOn(picture, picture->parts().plots.at(0).map({1, 2}).toPoint());
        CHECK_EQUAL(driver.experiment().methods[0].sequence, "hadamard");
        CHECK_EQUAL(driver.experiment().budget, 30);
    }
};

PERTURBLAB_SUITE(SweepWindowTest);

} // namespace perturblab::testing

#include "sweep_window_test.moc"
