#include "core/study/differences.h"
#include "core/study/study_file.h"
#include "tests/core/support.h"
#include "tests/ui/driver.h"
#include "ui/base/strings.h"
#include "ui/study/study_window.h"

#include <QLineEdit>
#include <QProcess>
#include <QTableWidget>

namespace perturblab::testing {

class StudyWindowTest : public QObject {
    Q_OBJECT

    static ui::StudyWindow* shownStudy()
    {
        ui::StudyWindow* found = nullptr;
        waitUntil([&] {
            for (QWidget* widget : QApplication::topLevelWidgets())
                if (auto* study = dynamic_cast<ui::StudyWindow*>(widget);
                    study != nullptr && study->isVisible())
                    found = study;
            return found != nullptr;
        });
        found->activateWindow();
        waitUntil([found] { return found->isActiveWindow(); });
        return found;
    }

    static void finish(ui::StudyWindow* window)
    {
        waitUntil([window] { return window->isFinished(); });
        window->repaint();
    }

    static ui::StudyWindow* openSmall(Driver& driver)
    {
        const QString file = driver.folder.filePath("small.toml");
        writeFile(
            file.toStdString(),
            "replications = 3\nbudget_factor = 30\nmethod = [{}, {algorithm = 'cma-es'}]\n"
            "[[problem]]\nname = '<b>bowl'\nformula = 'x^2 + y^2'\n[[problem]]\nloss = 'beale'",
            FileRole::Document);
        driver.window.files().open(file);
        ui::StudyWindow* window = shownStudy();
        finish(window);
        return window;
    }

    static void enter(ui::StudyWindow* window, const QString& key, const QString& text)
    {
        auto* box = window->findChild<QLineEdit*>(key);
        clickOn(box);
        typeInto(box, text);
        QTest::keyClick(box, Qt::Key_Return);
    }

private slots:
    void thePresentMethodsAreComparedAndACellOpensItsCase()
    {
        Driver driver;
        driver.pick({"Run", "Compare on many problems"});
        ui::StudyWindow* window = shownStudy();
        CHECK_EQUAL(window->study().suite, "more-wild");
        CHECK_EQUAL(window->study().methods.size(), 3);
        enter(window, "budget_factor", "12");
        enter(window, "replications", "2");
        finish(window);
        const StudyPointer expected = runStudy(window->study());
        CHECK_EQUAL(window->summary()->scores[2].score.value, scoresOf(*expected)[2].score.value);

        auto* grid = window->findChild<ui::FigureWidget*>("grid");
        clickOn(grid, grid->parts().plots.at(0).map({8.5, -1.5}).toPoint());
        driver.settle();
        CHECK_EQUAL(driver.experiment().title, "more-wild-9");
        CHECK_EQUAL(driver.session().document.selected(), 1);
        CHECK_EQUAL(driver.session().runner.snapshot()->methods[1].finals->loss[1],
                    expected->results.at(8, 1)->runs[1].finalLoss);
        CHECK(driver.textsIn("convergence").contains("solved, τ = 0.001"));
        CHECK_EQUAL(window->findChild<QLabel*>("verdict")->text().toStdString(),
                    verdictOn(*expected));
        clickOn(buttonIn(window, "Differences"));
        CHECK_EQUAL(window->findChild<QTableWidget*>()->rowCount(), 3);
    }

    void problemsAreAddedAndRemovedAndMethodsHidden()
    {
        Driver driver;
        driver.pick({"Run", "Compare on many problems"});
        ui::StudyWindow* window = shownStudy();
        enter(window, "budget_factor", "12");
        enter(window, "replications", "2");
        clickOn(window->findChild<QToolButton*>("removeProblem"));
        driver.pickFrom(window->findChild<QToolButton*>("addProblem"), "The main window's problem");
        finish(window);
        const std::vector<StudyProblem> problems = problemsOf(window->study());
        CHECK_EQUAL(problems.size(), 53);
        CHECK_EQUAL(problems.front().name, "more-wild-2");
        CHECK_EQUAL(problems.back().problem, driver.experiment().problem);

        const QString name = ui::toQt(window->study().methods[0].name);
        auto* profiles = window->findChild<ui::FigureWidget*>("profiles");
        const auto* grid = window->findChild<ui::FigureWidget*>("grid");
        CHECK(grid->parts().texts.contains(name));
        clickOn(profiles, profiles->parts().legend.at(0).area.center().toPoint());
        finish(window);
        CHECK(window->study().methods[0].hidden);
        CHECK(!grid->parts().texts.contains(name));
    }

    void aCellDoesNotReplaceTheExperimentUnderADialog()
    {
        Driver driver;
        ui::StudyWindow* window = openSmall(driver);
        const Experiment before = driver.experiment();
        driver.pick({"Run", "ne the gains"});
        auto* grid = window->findChild<ui::FigureWidget*>("grid");
        QTest::mouseClick(grid, Qt::LeftButton, {},
                          grid->parts().plots.at(0).map({0.5, -0.5}).toPoint());
        driver.settle();
        CHECK_EQUAL(driver.experiment(), before);
    }

    void aRemovedMethodCanBeBroughtBack()
    {
        Driver driver;
        ui::StudyWindow* window = openSmall(driver);
        const Study before = window->study();
        clickOn(window->findChild<QToolButton*>("removeMethod"));
        CHECK_EQUAL(window->study().methods.size(), 1);
        window->findChild<QListWidget*>()->setFocus();
        QTest::keyClick(window, Qt::Key_Z, Qt::ControlModifier);
        finish(window);
        CHECK_EQUAL(window->study(), before);
        CHECK_EQUAL(window->summary()->scores.size(), 2);
    }

    void aBadValueIsExplainedAndChangesNothing()
    {
        Driver driver;
        ui::StudyWindow* window = openSmall(driver);
        const Study before = window->study();
        for (const auto& [typed, words] :
             {std::pair("many", "not a number"), std::pair("2", "too small for one step")}) {
            enter(window, "budget_factor", typed);
            CHECK_HAS(window->findChild<QLabel*>("fault")->text().toStdString(), words);
            CHECK_EQUAL(window->study(), before);
            CHECK(window->isFinished());
            CHECK(!window->isWindowModified());
        }
    }

    void theToleranceChoosesWhatIsDrawn()
    {
        Driver driver;
        ui::StudyWindow* window = openSmall(driver);
        QTest::keyClick(window->findChild<QComboBox*>("tolerance"), Qt::Key_Down);
        window->repaint();
        for (const char* figure : {"profiles", "grid"})
            CHECK_HAS(
                window->findChild<ui::FigureWidget*>(figure)->parts().texts.join(' ').toStdString(),
                "τ = 10⁻⁵");
    }

    void itAsksBeforeLosingChangesAndSavesThem()
    {
        Driver driver;
        const QPointer<ui::StudyWindow> window = openSmall(driver);
        enter(window, "seed", "77");
        answerNextDialog("Cancel");
        window->close();
        CHECK(window->isVisible());
        CHECK(window->isWindowModified());
        answerNextDialog("Save");
        window->close();
        waitUntil([&] { return !window || !window->isVisible(); });
        CHECK_EQUAL(loadStudy(driver.folder.filePath("small.toml").toStdString()).seed, 77);
        CHECK_EQUAL(driver.experiment(), presetNamed("race"));
    }

    void theFiguresSettingsAreSavedAndTheCommandUsesThem()
    {
        Driver driver;
        ui::StudyWindow* window = openSmall(driver);
        const ui::StudySummaryPointer summary = window->summary();
        QTest::keyClick(window->findChild<QComboBox*>("tolerance"), Qt::Key_Down);
        QTest::keyClick(window->windowHandle(), Qt::Key_F, Qt::AltModifier);
        QTest::keyClick(QApplication::activePopupWidget(), Qt::Key_P);
        QWidget* dialog = QApplication::activeModalWidget();
        typeInto(dialog->findChild<QLineEdit*>("title"), "My profiles");
        clickOn(buttonIn(dialog, "Close"));
        CHECK(window->isWindowModified());
        CHECK_EQUAL(window->summary(), summary); // It has not been run again.
        answerNextDialog("Save");
        window->close();
        driver.settle();

        const QString file = driver.folder.filePath("small.toml");
        CHECK_HAS(bytesOf(ui::toPath(file)), "format = 4\n");
        driver.window.files().open(file);
        window = shownStudy();
        CHECK_EQUAL(window->study().views.at("profiles").at("title"), "My profiles");
        CHECK_EQUAL(window->findChild<QComboBox*>("tolerance")->currentText(), "τ = 10⁻⁵");
        CHECK_EQUAL(QProcess::execute(PERTURBLAB_PROGRAM, {"study", file, "--out",
                                                           driver.folder.path(), "--plots", "svg"}),
                    0);
        CHECK_HAS(driver.bytesIn("profiles-1e-1.svg"), "My profiles");

        putFile(ui::toPath(file), driver.bytesIn("small.toml") +
                                      "[view.grid]\nwidth = 100\nheight = 100\ndpi = 1200\n");
        CHECK_EQUAL(QProcess::execute(
                        PERTURBLAB_PROGRAM,
                        {"study", file, "--out", driver.folder.filePath("huge"), "--plots", "svg"}),
                    2);
    }

    void aStudyAndAnExperimentAreBothRecoveredAfterACrash()
    {
        const QDir kept(ui::RecoveryCopy::folder());
        {
            Driver crashing;
            crashing.enter("seed", "41");
            enter(openSmall(crashing), "seed", "42");
            waitUntil([&] { return kept.entryList({"*.toml"}).size() == 2; });
            for (const QString& copy : kept.entryList({"*.toml"}))
                CHECK(QFile::copy(kept.filePath(copy), kept.filePath("left-" + copy)));
        }
        QCOMPARE(kept.entryList({"*.toml"}), kept.entryList({"left-*.toml"}));
        Driver driver;
        driver.window.offerRecovery();
        for (int question = 0; question < 2; ++question) {
            waitUntil([] { return QApplication::activeModalWidget() != nullptr; });
            clickOn(buttonIn(QApplication::activeModalWidget(), "Restore"));
        }
        driver.settle();
        CHECK_EQUAL(driver.experiment().seed, 41);
        const ui::StudyWindow* window = shownStudy();
        CHECK_EQUAL(window->study().seed, 42);
        CHECK(window->isWindowModified());
        CHECK_HAS(window->windowTitle().toStdString(), "small.toml");
        CHECK(kept.entryList({"left-*.toml"}).empty());
    }

    void exportAllWritesWhatTheCommandDoes()
    {
        Driver driver;
        ui::StudyWindow* window = openSmall(driver);
        QDir(driver.folder.path()).mkdir("out");
        answerFileDialog(driver.folder.filePath("out"));
        QTest::keyClick(window->windowHandle(), Qt::Key_E, Qt::ControlModifier);
        waitUntil([&] { return window->findChild<QLabel*>("status")->text().contains("out"); });
        CHECK_EQUAL(QProcess::execute(PERTURBLAB_PROGRAM,
                                      {"study", driver.folder.filePath("small.toml"), "--out",
                                       driver.folder.filePath("command"), "--plots", "svg"}),
                    0);
        for (const char* name : {"runs.csv", "differences.csv", "scores.csv", "profiles.csv",
                                 "scores.tex", "study.toml"}) {
            const std::string bytes = driver.bytesIn(QString("out/") + name);
            CHECK(!bytes.empty());
            CHECK_EQUAL(bytes, driver.bytesIn(QString("command/") + name));
        }
        for (const char* folder : {"out", "command"})
            CHECK_HAS(driver.bytesIn(QString(folder) + "/grid-1e-3.svg"), "&lt;b&gt;bowl");
    }
};

PERTURBLAB_SUITE(StudyWindowTest);

} // namespace perturblab::testing

#include "study_window_test.moc"
