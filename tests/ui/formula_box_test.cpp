#include "tests/core/support.h"
#include "tests/ui/driver.h"

#include <QAbstractButton>
#include <QLabel>
#include <QLineEdit>

namespace perturblab::testing {

class FormulaBoxTest : public QObject {
    Q_OBJECT

private slots:
    void theFormulaIsShownAsItWasRead()
    {
        Driver driver;
        const auto* note = driver.window.findChild<QLabel*>("formulaAsRead");
        CHECK(!note->isVisible());
        driver.choose("loss", "Your own formula");
        driver.enter("formula", "2x[0]**2 + np.abs(x[1])");
        CHECK(note->isVisible());
        QCOMPARE(note->text(), "Read as 2*x1^2 + abs(x2)");

        driver.enter("formula", "x^2" + QString(" + y^2").repeated(30));
        CHECK(note->text().size() < 130);
        CHECK(note->text().endsWith("…"));
        QCOMPARE(note->toolTip().count("x2^2"), 30);

        driver.enter("formula", "x[1]");
        CHECK(!note->isVisible());
        CHECK_HAS(driver.faultOf("formula").toStdString(), "from 0 or from 1");
    }

    void aFormulaSurvivesAVisitToAnotherLoss()
    {
        Driver driver;
        driver.choose("loss", "Your own formula");
        driver.enter("dimension", "3");
        driver.enter("formula", "x^2 + y^2 + (z - 1)^2");
        clickOn(driver.window.findChild<QAbstractButton*>("More"));
        driver.enter("start", "1 2 3");
        driver.enter("lower", "-4");
        driver.enter("upper", "5");
        driver.choose("loss", "Himmelblau");
        CHECK_EQUAL(driver.experiment().problem.dimension, 2);
        CHECK(driver.experiment().problem.formula.empty());
        driver.enter("sigma", "0.25");

        driver.choose("loss", "Your own formula");
        const Problem& problem = driver.experiment().problem;
        QCOMPARE(driver.control<QLineEdit>("formula")->text(), "x^2 + y^2 + (z - 1)^2");
        CHECK_EQUAL(problem.dimension, 3);
        CHECK_EQUAL(problem.start, Vector{1, 2, 3});
        CHECK_EQUAL(problem.lower, Vector{-4});
        CHECK_EQUAL(problem.upper, Vector{5});
        CHECK_EQUAL(problem.sigma, 0.25);
    }
};

PERTURBLAB_SUITE(FormulaBoxTest);

} // namespace perturblab::testing

#include "formula_box_test.moc"
