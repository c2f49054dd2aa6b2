#include "core/io/file_set.h"
#include "core/program/program_run.h"
#include "tests/core/support.h"
#include "tests/ui/driver.h"
#include "ui/base/strings.h"
#include "ui/controls/consent.h"

#include <QAbstractButton>
#include <QClipboard>
#include <QCryptographicHash>
#include <QDir>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QSignalSpy>
#include <QSpinBox>
#include <QStandardPaths>
#include <QTableWidget>

namespace perturblab::testing {

class OwnProgramTest : public QObject {
    Q_OBJECT

    /// Opens an experiment on the simulator. Its seed is new, so no earlier test's log is found.
    static void open(Driver& driver, const std::string& behaviour)
    {
        QFile::link(PERTURBLAB_SIMULATOR, driver.folder.filePath("simulator"));
        const auto seed = static_cast<std::int64_t>(qHash(driver.folder.path()) >> 1);
        saveExperiment({.seed = seed,
                        .replications = 1,
                        .budget = 80,
                        .problem = {.start = {1, 2},
                                    .names = {"gain", "delay"},
                                    .command = {"./simulator", behaviour}},
                        .methods = {{}}},
                       ui::toPath(driver.folder.filePath("e.toml")));
        driver.window.files().open(driver.folder.filePath("e.toml"));
        driver.settle();
    }

    static std::ptrdiff_t callsIn(const Driver& driver)
    {
        const QString file = driver.folder.filePath("calls");
        return QFile::exists(file) ? std::ranges::count(driver.bytesIn("calls"), '\n') : 0;
    }

    static void startAndAnswer(Driver& driver, const char* button, QString* shown = nullptr)
    {
        onNextDialog([=](QWidget* dialog) {
            if (shown != nullptr)
                *shown = dialog->findChild<QPlainTextEdit*>()->toPlainText();
            clickOn(buttonIn(dialog, button));
        });
        clickOn(buttonIn(&driver.window, "Start"));
    }

private slots:
    void aFileRunsOnlyAfterAYesAndAChangedCommandAsksAgain()
    {
        Driver driver;
        open(driver, "noisy");
        driver.enter("budget", "60");
        driver.press(Qt::Key_R, Qt::ControlModifier);
        driver.session().runner.measure(LogMode::Resume);
        driver.settle();
        QString shown;
        startAndAnswer(driver, "Cancel", &shown);
        driver.settle();
        CHECK_EQUAL(shown, R"(["./simulator", "noisy"])");
        CHECK_EQUAL(callsIn(driver), 0);
        CHECK_EQUAL(driver.label("position").toStdString(), "0 of 60 measurements");

        startAndAnswer(driver, "Run it");
        driver.settle();
        QCOMPARE(callsIn(driver), 60);
        CHECK_EQUAL(driver.label("position").toStdString(), "60 of 60 measurements");

        const std::map<QString, std::string> drawn{
            {"trajectories", "delay"},         {"convergence", "measured loss"},
            {"matrices", "mean of d rᵀ is I"}, {"sequence", "SPSA · Bernoulli"},
            {"answer", "confirmed loss"},      {"variables", "gain"}};
        for (const ui::View* view : driver.window.workspace().views()) {
            const Case named(view->entry().name);
            const QString name = view->objectName();
            CHECK_HAS(driver.wordsIn(name),
                      drawn.contains(name) ? drawn.at(name) : "This view needs the true loss");
            CHECK_EQUAL(view->contentToExport().data != nullptr, drawn.contains(name));
        }
        driver.textsIn("answer");
        clickOn(buttonIn(&driver.window, "Copy the settings"));
        CHECK_HAS(QGuiApplication::clipboard()->text().toStdString(), ".\ngain = ");

        driver.session().document.edit(
            "", [](Experiment& experiment) { experiment.problem.command[1] = "plain"; });
        driver.settle();
        startAndAnswer(driver, "Cancel", &shown);
        CHECK(shown.contains("plain"));
        driver.press(Qt::Key_Z, Qt::ControlModifier);
        driver.settle();
        CHECK_HAS(driver.label("program status").toStdString(),
                  "Finished: 60 measurements taken earlier");
        answerFileDialog(driver.folder.path());
        driver.press(Qt::Key_E, Qt::ControlModifier);
        driver.settle();
        CHECK(QFile::exists(driver.folder.filePath("variables.pdf")));
        CHECK_EQUAL(callsIn(driver), 60);
    }

    void aSavedZoomSurvivesBeingOpenedAfterAProgram()
    {
        Driver driver;
        Experiment zoomed = driver.experiment();
        zoomed.views["trajectories"] = {{"zoom", "-0.5 0.5 -0.5 0.5"}};
        saveExperiment(zoomed, ui::toPath(driver.folder.filePath("zoomed.toml")));
        open(driver, "plain");
        startAndAnswer(driver, "Run it");
        driver.settle();
        CHECK_HAS(driver.wordsIn("trajectories"), "delay");
        // The program's measurements stay on screen until the file's own run arrives.
        driver.window.files().open(driver.folder.filePath("zoomed.toml"));

        driver.settle();
        CHECK_EQUAL(driver.view("trajectories")->settingsToSave(), zoomed.views["trajectories"]);
    }

    void closingAndOpeningAskBeforeTheyEndTheMeasuring()
    {
        Driver driver;
        open(driver, "hangs");
        startAndAnswer(driver, "Run it");
        waitUntil([&] { return callsIn(driver) > 0; });
        answerNextDialog("Go on measuring");
        driver.press(Qt::Key_Q, Qt::ControlModifier);
        CHECK(driver.window.isVisible());
        answerNextDialog("Go on measuring");
        driver.pick({"File", "Presets", "Table IV"});
        CHECK(driver.session().runner.isMeasuring());
        answerNextDialog("Stop measuring");
        driver.pick({"File", "Presets", "Table IV"});
        driver.settle();
        CHECK(!driver.session().runner.usesProgram());
    }

    void choosingAProgramDoesNotLetCtrlSOverwriteTheOpenFile()
    {
        Driver driver;
        const QString file = driver.folder.filePath("race.toml");
        answerFileDialog(file);
        driver.press(Qt::Key_S, Qt::ControlModifier);
        driver.settle();
        const std::string saved = driver.bytesIn("race.toml");
        driver.choose("loss", "Your own program");
        QWidget* dialog = QApplication::activeModalWidget();
        typeInto(dialog->findChild<QLineEdit*>("command"), "./simulate {gain}");
        clickOn(buttonIn(dialog, "OK"));
        CHECK(driver.session().document.file().isEmpty());
        answerFileDialog(driver.folder.filePath("program.toml"));
        driver.press(Qt::Key_S, Qt::ControlModifier);
        driver.settle();
        CHECK_EQUAL(driver.bytesIn("race.toml"), saved);
        CHECK_HAS(driver.bytesIn("program.toml"), "./simulate");
    }

    void aRenamedFolderFindsItsLog()
    {
        Driver driver;
        open(driver, "noisy");
        startAndAnswer(driver, "Run it");
        driver.settle();
        Driver other;
        for (const char* file : {"e.toml", "simulator"})
            CHECK(QFile::rename(driver.folder.filePath(file), other.folder.filePath(file)));
        other.window.files().open(other.folder.filePath("e.toml"));
        other.settle();
        other.enter("budget", "100");
        startAndAnswer(other, "Run it");
        other.settle();
        CHECK_EQUAL(callsIn(other), 20 + 1); // One checked the log.
    }

    void startTakesWhatIsHalfTyped()
    {
        Driver driver;
        open(driver, "plain");
        clickOn(driver.control<QLineEdit>("budget"));
        typeInto(driver.control<QLineEdit>("budget"), "40");
        startAndAnswer(driver, "Run it");
        driver.settle();
        CHECK_EQUAL(callsIn(driver), 40);
        CHECK(driver.control<QLineEdit>("budget")->isEnabled());
    }

    void savingAwayFromAProgramThatCannotBeFollowedIsQuestioned()
    {
        Driver driver;
        open(driver, "plain");
        const QTemporaryDir elsewhere;
        ui::ExperimentDocument& document = driver.session().document;
        CHECK(ui::confirmChangeOfFolder(elsewhere.filePath("e.toml"), document, &driver.window));
        document.edit("", [](Experiment& experiment) {
            experiment.problem.command = {"sh", "-c", "./simulator plain"};
        });
        answerNextDialog("Cancel");
        CHECK(!ui::confirmChangeOfFolder(elsewhere.filePath("e.toml"), document, &driver.window));
        CHECK(
            ui::confirmChangeOfFolder(driver.folder.filePath("f.toml"), document, &driver.window));
    }

    void aStoppedRunGoesOnFromItsLog()
    {
        Driver driver;
        open(driver, "stalls");
        putFile(ui::toPath(driver.folder.filePath("stall")), "");
        startAndAnswer(driver, "Run it");
        CHECK(QTest::qWaitFor([&] { return QFile::exists(driver.folder.filePath("grandchild")); },
                              60'000));
        CHECK(!driver.control<QLineEdit>("budget")->isEnabled());
        driver.press(Qt::Key_R, Qt::ControlModifier);
        CHECK(driver.session().runner.isMeasuring());
        clickOn(buttonIn(&driver.window, "Pause"));
        CHECK_HAS(driver.label("program status").toStdString(), "Pausing");
        clickOn(buttonIn(&driver.window, "Stop"));
        driver.settle();
        CHECK_HAS(driver.label("program status").toStdString(), "Stopped at");

        QFile::remove(driver.folder.filePath("stall"));
        clickOn(buttonIn(&driver.window, "Start"));
        driver.settle();
        const MeasuredRuns& measured = *driver.session().runner.snapshot()->measured;
        CHECK_EQUAL(measured.taken, 80);
        CHECK(measured.fromLog > 10);
        CHECK_EQUAL(measured.failed, 0);
        CHECK_EQUAL(callsIn(driver), 80 + 1 + 2); // One hung, and two checked the log.
    }

    void noEditAbortsARunningProgram()
    {
        Driver driver;
        open(driver, "stalls");
        driver.enter("budget", "90"); // So that there is something to undo.
        driver.settle();
        putFile(ui::toPath(driver.folder.filePath("stall")), "");
        startAndAnswer(driver, "Run it");
        CHECK(QTest::qWaitFor([&] { return QFile::exists(driver.folder.filePath("grandchild")); },
                              60'000));
        const Experiment before = driver.experiment();
        const QSignalSpy refusals(&driver.session().document, &ui::Document::editRefused);
        const std::map<std::string, std::function<void()>> edits{
            {"Delete", [&] { driver.press(Qt::Key_Delete); }},
            {"Ctrl+D", [&] { driver.press(Qt::Key_D, Qt::ControlModifier); }},
            {"Ctrl+Z", [&] { driver.press(Qt::Key_Z, Qt::ControlModifier); }},
            {"Add",
             [&] { driver.pickFrom(buttonIn(&driver.window, "+ Add"), "A built-in method"); }}};
        for (const auto& [name, edit] : edits) {
            const Case named(name);
            driver.selectMethod(0);
            const qsizetype earlier = refusals.count();
            edit();
            CHECK_EQUAL(driver.experiment(), before);
            CHECK(driver.session().runner.isMeasuring());
            if (name == "Ctrl+Z") // Undo is disabled, and so asks nothing.
                continue;
            CHECK_EQUAL(refusals.count(), earlier + 1);
            CHECK_HAS(driver.label("program status").toStdString(),
                      "while the program is measuring");
        }

        driver.selectMethod(0);
        driver.press(Qt::Key_H); // Hiding changes no number.
        CHECK(driver.experiment().methods[0].hidden);
        CHECK(driver.session().runner.isMeasuring());
        clickOn(buttonIn(&driver.window, "Stop"));
        driver.settle();
        driver.pickFrom(buttonIn(&driver.window, "+ Add"), "A built-in method");
        CHECK_EQUAL(driver.experiment().methods.size(), 2);
    }

    /// The sample was written by the window of release 1.1. Its name follows that release's rule.
    void aLogIsFoundHoweverItsSettingsAreLaidOut()
    {
        const std::string settings = bytesOf(sourcePath("tests/samples/log-1.1/measurements.toml"));
        for (const std::string& layout :
             {settings, "# Another layout\n" + replaced(settings, " = ", "=")}) {
            Driver driver;
            const QByteArray named = QByteArray::fromStdString(layout) +
                                     QDir(driver.folder.path()).canonicalPath().toUtf8();
            const std::filesystem::path log = ui::toPath(
                QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) +
                "/measurements/" +
                QCryptographicHash::hash(named, QCryptographicHash::Sha256).toHex().left(20));
            createFolder(log);
            putFile(log / "measurements.toml", layout);
            std::filesystem::copy(sourcePath("tests/samples/log-1.1/measurements.csv"), log);
            QFile::link(PERTURBLAB_SIMULATOR, driver.folder.filePath("simulator"));
            const Experiment experiment = loadExperiment(log / "measurements.toml");
            driver.session().document.load(experiment, {}, driver.folder.path());
            driver.settle();
            CHECK_HAS(driver.label("program status").toStdString(),
                      "Finished: 40 measurements taken earlier");

            answerNextDialog("Yes");
            driver.session().document.trust(experiment.problem.command);
            clickOn(buttonIn(&driver.window, "Start afresh"));
            driver.settle();
            CHECK_EQUAL(callsIn(driver), 40);
            CHECK_EQUAL(bytesOf(log / "earlier/measurements.toml"), layout);

            const QTemporaryDir elsewhere; // The same command there is another program.
            driver.session().document.load(experiment, {}, elsewhere.path());
            driver.settle();
            CHECK_HAS(driver.label("program status").toStdString(), "Start takes up to 40");
        }
    }

    void aRunIsExtendedAndAMethodAddedWithNoCallRepeated()
    {
        Driver driver;
        open(driver, "noisy");
        startAndAnswer(driver, "Run it");
        driver.settle();
        CHECK_HAS(driver.wordsIn("convergence"), "running median");
        driver.enter("budget", "120");
        driver.settle();
        CHECK_HAS(driver.label("program status").toStdString(), "80 measurements taken earlier");
        CHECK_HAS(driver.wordsIn("answer"), "SPSA · Bernoulli: gain = ");
        driver.pickFrom(buttonIn(&driver.window, "+ Add"), "A built-in method");
        driver.settle();
        clickOn(buttonIn(&driver.window, "Start"));
        driver.settle();
        CHECK(driver.session().runner.isCurrent());
        const std::vector<std::string> calls = split(trimmed(driver.bytesIn("calls")), '\n');
        CHECK_EQUAL(std::set(calls.begin(), calls.end()).size() + 1,
                    calls.size()); // One checked the log.
        // A running median would rank the methods by the widths of their probes.
        CHECK_EQUAL(driver.wordsIn("convergence").find("median"), std::string::npos);
        CHECK_HAS(driver.wordsIn("convergence"), "level confirmed at an answer");

        const Vector answer = driver.session().runner.snapshot()->measured->records[1][0]->answer;
        driver.textsIn("answer");
        clickOn(buttonIn(&driver.window, "Start from this answer"));
        driver.settle();
        CHECK(driver.session().runner.isCurrent());
        CHECK_EQUAL(driver.session().runner.snapshot()->measured->records[0][0]->start(), answer);
    }

    void measurementsGoAlongWithAnExportAndWithSaveAs()
    {
        Driver driver;
        open(driver, "noisy");
        startAndAnswer(driver, "Run it");
        driver.settle();
        const QTemporaryDir exported;
        answerFileDialog(exported.path());
        driver.press(Qt::Key_E, Qt::ControlModifier);
        driver.settle();
        const QTemporaryDir saved;
        QFile::link(PERTURBLAB_SIMULATOR, saved.filePath("simulator"));
        answerFileDialog(saved.filePath("moved.toml"));
        driver.press(Qt::Key_S, Qt::ControlModifier | Qt::ShiftModifier);
        driver.settle();
        for (const QString& argument : {exported.path(), saved.filePath("moved.toml")}) {
            Driver other;
            other.window.files().openArgument(argument.toStdString());
            other.settle();
            CHECK_HAS(other.label("program status").toStdString(),
                      "Finished: 80 measurements taken earlier");
        }
    }

    void aChangedFileIsAskedAboutAndAPartRunCanStartAfresh()
    {
        Driver driver;
        open(driver, "noisy");
        const std::filesystem::path script = ui::toPath(driver.folder.filePath("s.sh"));
        putFile(script, "exec ./simulator noisy\n");
        driver.session().document.edit("", [](Experiment& changed) {
            changed.problem.command = {"sh", "s.sh"};
        });
        startAndAnswer(driver, "Run it");
        driver.settle();
        putFile(script, "exec ./simulator noisy # A comment\n");
        driver.enter("budget", "100");
        driver.settle();
        CHECK_HAS(driver.label("program status").toStdString(), "s.sh has changed");
        answerNextDialog("Go on from the log");
        clickOn(buttonIn(&driver.window, "Start"));
        waitUntil([&] { return driver.session().runner.isCurrent(); });
        driver.settle();
        CHECK_EQUAL(callsIn(driver), 100 + 1); // One checked the log.

        driver.enter("budget", "120");
        driver.settle();
        answerNextDialog("Yes");
        clickOn(buttonIn(&driver.window, "Start afresh"));
        driver.settle();
        CHECK_EQUAL(callsIn(driver), 101 + 120);
    }

    void namesInBracesFillTheTableAndKindsAreChosenThere()
    {
        Driver driver;
        driver.choose("loss", "Your own program");
        QWidget* dialog = QApplication::activeModalWidget();
        typeInto(dialog->findChild<QLineEdit*>("command"),
                 "p --passes={passes} {rate} {seed} {decay}");
        auto* table = dialog->findChild<QTableWidget*>();
        CHECK_EQUAL(table->rowCount(), 4);
        QTest::keyClick(table->cellWidget(0, 5), Qt::Key_Down);
        for (const auto& [column, text] : {std::pair(2, "1e-5"), {3, "1"}}) {
            clickOn(table->viewport(),
                    table->visualRect(table->model()->index(1, column)).center());
            typeInto(table->indexWidget(table->currentIndex()), text);
        }
        const QWidget* warning = dialog->findChild<QWidget*>("sharing");
        CHECK(!warning->isVisible());
        QTest::keyClick(dialog->findChild<QSpinBox*>(), Qt::Key_Up);
        CHECK(warning->isVisible());
        clickOn(buttonIn(dialog, "OK"));
        driver.settle();
        CHECK_EQUAL(driver.experiment().problem.names,
                    std::vector<std::string>{"passes", "rate", "decay"});
        clickOn(driver.window.findChild<QToolButton*>("suggestLog"));
        CHECK_EQUAL(driver.experiment().problem.kinds,
                    std::vector<std::string>{"integer", "log", "real"});
    }

    void theDialogTriesOnceAndSetsUpTheExperiment()
    {
        Driver driver;
        driver.choose("loss", "Your own program");
        QWidget* dialog = QApplication::activeModalWidget();
        auto* command = dialog->findChild<QLineEdit*>("command");
        typeInto(command, "simulate | tail");
        clickOn(buttonIn(dialog, "Try once"));
        CHECK_HAS(dialog->findChild<QLabel*>("fault")->text().toStdString(), "no shell");

        typeInto(command, "\"" PERTURBLAB_SIMULATOR "\" quiet");
        auto* table = dialog->findChild<QTableWidget*>();
        for (const auto& [column, text] : {std::pair(0, "gain"), {1, "0,5"}, {2, "0"}}) {
            clickOn(table->viewport(),
                    table->visualRect(table->model()->index(0, column)).center());
            typeInto(table->indexWidget(table->currentIndex()), text);
        }
        clickOn(buttonIn(dialog, "Try once"));
        driver.settle();
        const std::string report =
            dialog->findChild<QPlainTextEdit*>()->toPlainText().toStdString();
        CHECK_HAS(report, " 0.5 1\nCame back: 3.25\nIt took ");

        clickOn(buttonIn(dialog, "OK"));
        driver.settle();
        const Experiment& made = driver.experiment();
        CHECK_EQUAL(made.replications, 1);
        CHECK_EQUAL(made.methods, std::vector<Method>{{.algorithm = "robust"}});
        CHECK_EQUAL(made.budget, 150);
        CHECK_EQUAL(made.problem.names[0], "gain");
        CHECK_EQUAL(made.problem.lower, Vector{0, -infinity});
        CHECK(driver.view("answer")->isVisible());
        CHECK(!driver.session().runner.isMeasuring());
        driver.choose("loss", "Rosenbrock");
        driver.settle();
        CHECK(driver.session().runner.isCurrent());
        CHECK(driver.view("matrices")->isVisible());
    }
};

PERTURBLAB_SUITE(OwnProgramTest);

} // namespace perturblab::testing

#include "own_program_test.moc"
