#include "tests/core/support.h"
#include "tests/ui/driver.h"
#include "ui/views/trajectories/outline.h"

#include <QLineEdit>
#include <QTabBar>

namespace perturblab::testing {

class FairnessTest : public QObject {
    Q_OBJECT

private slots:
    void theCloudOfStartsIsPulledByItsCorner()
    {
        Driver driver;
        ui::FigureWidget* picture = driver.view("trajectories")->picture();
        CHECK(picture->parts().corner.isEmpty());
        driver.pickFrom(driver.view("trajectories")->optionBar()->more(), "Scatter the starts");
        driver.settle();
        const Problem before = driver.experiment().problem;
        CHECK_EQUAL(before.scatter, Vector{0.8});
        const ui::Plot plot = picture->parts().plots.at(0);
        CHECK_BELOW(QLineF(picture->parts().corner.center(), plot.map({-0.8, 2.3})).length(), 1);
        dragOn(picture, picture->parts().corner.center().toPoint(),
               plot.map({-1.2, 1.6}).toPoint());
        driver.settle();
        CHECK_NEAR(driver.experiment().problem.scatter.at(0), 0.4, 0.021);
        CHECK_EQUAL(driver.experiment().problem.start, before.start);
        driver.press(Qt::Key_Z, Qt::ControlModifier);
        CHECK_EQUAL(driver.experiment().problem, before);
    }

    void aScaleIsOfferedOnlyWhenTheStartCallsForOne()
    {
        Driver driver;
        auto* offer = driver.window.findChild<QAbstractButton*>("suggestScale");
        CHECK(!offer->isVisible());
        clickOn(driver.window.findChild<QAbstractButton*>("More"));
        driver.enter("start", "0.002 300");
        clickOn(offer);
        CHECK_EQUAL(driver.experiment().problem.scale, Vector{0.001, 100});
        CHECK(!offer->isVisible());
    }

    void theKindOfAutomaticGainsIsShown()
    {
        Driver driver;
        auto* scope = driver.window.findChild<QAbstractButton*>("scope");
        driver.pickFrom(scope, "from the true loss");
        CHECK_HAS(scope->text().toStdString(), "true loss");
        driver.pickFrom(scope, "from measurements");
        driver.settle();
        CHECK_HAS(scope->text().toStdString(), "Measured");
        CHECK(driver.session().selectedPlan()->config.measuresGains);
        CHECK_EQUAL(driver.control<QLineEdit>("c")->placeholderText().toDouble(),
                    roundToDigits(configOf(driver.experiment()).schedule.c, 3));
    }

    void aMemberOfTheSuiteBringsItsDimension()
    {
        Driver driver;
        driver.choose("loss", "Moré–Wild");
        driver.enter("index", "9");
        driver.settle();
        CHECK_EQUAL(driver.experiment().problem.dimension, 3);
        CHECK(driver.session().runner.isCurrent());
    }

    void baselinesShowTheirStepAndViewsThatDoNotApplySaySo()
    {
        for (const auto& [label, shape] :
             {std::pair("CMA-ES", "ellipse"), std::pair("Nelder–Mead", "simplex")}) {
            Driver driver;
            driver.choose("algorithm", label);
            driver.settle();
            CHECK(driver.session().runner.isCurrent());
            CHECK(!driver.control<QLineEdit>("a")->isVisible());
            for (const auto& [view, words] :
                 {std::pair("gain-map", "takes no gains"), std::pair("terms", "not for"),
                  std::pair("limit-law", "is stated for"), std::pair("sequence", "direction")})
                CHECK_HAS(driver.wordsIn(view), words);
            clickOn(buttonIn(&driver.window, "Step anatomy"));
            CHECK_HAS(driver.wordsIn("trajectories"), shape);
        }
    }

    void theOutlineOfASpreadIsItsEllipse()
    {
        const PlanPointer plan = makePlan(presetNamed("race"));
        const Step step{.trace = {.ellipse = {{1, 2}, {{3, 4}, {-0.4, 0.3}}}}};
        const std::vector<ui::Path> outlines =
            ui::outlinesOf(step, ui::coordinateSlice(plan, 0, 1));
        for (const PlanePoint& point : outlines.at(0)) {
            const Vector offset{point[0] - 1, point[1] - 2};
            CHECK_NEAR(
                std::hypot(dot(offset, Vector{3, 4}) / 25, dot(offset, Vector{-0.4, 0.3}) / 0.25),
                1, 1e-12);
        }
    }

    void aMethodThatCreepsIsSaidToAndItsRemedyCanBeUndone()
    {
        Driver driver;
        auto* remedy = driver.window.findChild<QAbstractButton*>("remedy");
        CHECK(!remedy->isVisible());
        CHECK(driver.label("verdict").startsWith("✓ The conditions"));
        driver.choose("loss", "Rosenbrock");
        driver.settle();
        CHECK_HAS(driver.label("status").toStdString(), "still creeping");
        CHECK(!driver.label("verdict").contains("✓"));
        const Range errors = driver.view("convergence")->picture()->parts().plots.at(0).y.range;
        CHECK(errors.high >= 10 * errors.low);
        const Experiment before = driver.experiment();
        clickOn(remedy);
        driver.settle();
        CHECK_EQUAL(driver.experiment().methods.back().algorithm, "robust");
        CHECK_HAS(driver.wordsIn("trajectories"), "on or about its ellipse");
        driver.selectMethod(3);
        CHECK_HAS(driver.wordsIn("matrices"), "learnt basis");
        driver.press(Qt::Key_Z, Qt::ControlModifier);
        CHECK_EQUAL(driver.experiment(), before);
    }

    void aBrokenConditionIsSaidOnceAndCuredByAClick()
    {
        Driver driver;
        driver.choose("sequence", "Gaussian");
        driver.settle();
        CHECK_HAS(driver.label("status").toStdString(), "The mean of d rᵀ does not exist");
        CHECK_EQUAL(driver.label("verdict"), "");
        clickOn(buttonIn(&driver.window, "Switch to RDKW"));
        driver.settle();
        CHECK(driver.label("verdict").startsWith("✓"));
    }

    void aVerdictSaysIfOnlyOneMethodHasItsOwnGains()
    {
        Driver driver;
        driver.textsIn("results");
        CHECK(!driver.label("comparison").contains("Only"));
        driver.session().document.edit("",
                                       [](Experiment& edited) { edited.methods[1].gains.a = 0.3; });
        driver.settle();
        CHECK_HAS(driver.label("comparison").toStdString(), "Only RDKW · Gaussian has tuned");
    }

    void theTuningRemedyTunesEveryMethod()
    {
        Driver driver;
        driver.choose("loss", "Rastrigin");
        driver.settle();
        clickOn(buttonIn(&driver.window, "Tune the gains"));
        driver.settle();
        for (const std::string& name : methodNames(driver.experiment().methods))
            CHECK_HAS(driver.label("report").toStdString(), name);
    }

    void aSimulationBringsItsNamesBoundsAndNoise()
    {
        Driver driver;
        driver.choose("loss", "Newsvendor");
        CHECK_EQUAL(driver.experiment().problem.sigma, 0);
        CHECK(driver.experiment().methods[0].probeInside);
        CHECK(driver.textsIn("trajectories").contains("cakes"));
        driver.window.workspace().reveal(driver.view("noise"));
        driver.settle();
        CHECK(driver.view("noise")->picture()->parts().texts.contains("dots: measurements"));
        driver.choose("loss", "Ellipsoid");
        CHECK(!driver.session().document.error());
        CHECK(!driver.view("noise")->isVisible());
    }

    void aTabThatASimulationAddsHidesNoOther()
    {
        Driver driver;
        driver.press(Qt::Key_5, Qt::ControlModifier);
        driver.choose("loss", "Newsvendor");
        driver.settle();
        const auto* tabs = driver.window.workspace().findChild<QTabBar*>();
        CHECK_EQUAL(tabs->tabRect(0).left(), 0);
        for (int tab = 0; tab < tabs->count(); ++tab)
            if (tabs->isTabVisible(tab))
                CHECK(tabs->rect().contains(tabs->tabRect(tab).center()));
    }

    void gainsDoNotOutliveTheirFormula()
    {
        Driver driver;
        driver.choose("loss", "Your own formula");
        driver.enter("formula", "x^2+y^2");
        driver.enter("a", "0.125");
        driver.enter("formula", "x^2 + y^2");
        CHECK_EQUAL(driver.experiment().gains.a, 0.125);
        driver.enter("formula", "x^2 + 100*y^2");
        CHECK_EQUAL(driver.experiment().gains, Gains());
    }

    void theOpeningSceneSurvivesFiftyDimensions()
    {
        Driver driver;
        driver.enter("dimension", "50");
        driver.settle();
        for (const Summary& summary : driver.session().runner.snapshot()->summaries) {
            CHECK_EQUAL(summary.diverged, 0);
            CHECK(summary.nmse.median < 1);
        }
    }
};

PERTURBLAB_SUITE(FairnessTest);

} // namespace perturblab::testing

#include "fairness_test.moc"
