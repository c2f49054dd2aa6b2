#include "tests/core/support.h"
#include "tests/support/method_script.h"
#include "tests/support/processes.h"
#include "tests/ui/driver.h"

#include "core/io/file_set.h"
#include "ui/base/strings.h"
#include "ui/study/study_window.h"

#include <QApplication>
#include <QDesktopServices>
#include <QLineEdit>
#include <QSignalSpy>
#include <QTest>

namespace perturblab::testing {

class OwnMethodWindowTest : public QObject {
    Q_OBJECT

    /// Each run adds a line to the file "runs".
    static void saveScript(const Driver& driver, const std::string& body = "")
    {
        putFile(ui::toPath(driver.folder.filePath("m.py")),
                methodScript("open('runs', 'a').write('\\n')\n" + body));
    }

    static void open(Driver& driver)
    {
        saveExperiment(
            {.replications = 4,
             .budget = 60,
             .problem = {.loss = "quadratic", .sigma = 0.1},
             .methods = {{},
                         {.name = "Mine", .algorithm = "program", .command = {"python3", "m.py"}}}},
            ui::toPath(driver.folder.filePath("e.toml")));
        driver.window.files().open(driver.folder.filePath("e.toml"));
        driver.settle();
        driver.session().playhead.seek(infinity);
    }

    static void allow(Driver& driver)
    {
        answerNextDialog("Run it");
        clickOn(buttonIn(&driver.window, "Allow your own method"));
    }

    static const Snapshot& shown(Driver& driver) { return *driver.session().runner.snapshot(); }

    static ui::StudyWindow* studyWindow()
    {
        for (QWidget* window : QApplication::topLevelWidgets())
            if (auto* study = dynamic_cast<ui::StudyWindow*>(window))
                return study;
        return nullptr;
    }

    QUrl opened_;

public slots:
    void noteOpened(const QUrl& url) { opened_ = url; }

private slots:
    void theTemplateIsWrittenOpenedAndRaced()
    {
        QDesktopServices::setUrlHandler("file", this, "noteOpened");
        Driver driver;
        driver.enter("replications", "4");
        driver.pickFrom(buttonIn(&driver.window, "+ Add"), "Your own method");
        answerFileDialog(driver.folder.filePath("new.py"));
        clickOn(buttonIn(QApplication::activeModalWidget(), "Write a new script"));
        driver.settle();
        QDesktopServices::unsetUrlHandler("file");
        QCOMPARE(opened_.toLocalFile(), driver.folder.filePath("new.py"));
        CHECK_EQUAL(driver.bytesIn("new.py"), bytesOf(sourcePath("examples/my_method.py")));
        CHECK_BELOW(shown(driver).summaries.at(3).nmse.median, 1e-3);
        CHECK_HAS(driver.wordsIn("convergence"), "new.py");
        CHECK_HAS(driver.wordsIn("sequence"), "d and r are not known");
        driver.textsIn("results");
        CHECK_HAS(driver.label("comparison").toStdString(), "new.py");

        // Wherever it is saved, the path leads from there, and the script goes on running.
        QDir(driver.folder.path()).mkdir("below");
        for (const auto& [file, path] :
             {std::pair("e.toml", "new.py"), {"below/e.toml", "../new.py"}}) {
            answerFileDialog(driver.folder.filePath(file));
            driver.pick({"File", "Save as"});
            driver.settle();
            CHECK_HAS(driver.bytesIn(file), concat("command = [\"python3\", \"", path, "\"]"));
            CHECK(driver.session().runner.isComplete());
            CHECK(!driver.window.isWindowModified());
        }
        driver.press(Qt::Key_Z, Qt::ControlModifier);
        driver.press(Qt::Key_Y, Qt::ControlModifier);
        CHECK_EQUAL(driver.experiment().methods.back().command.back(), "../new.py");
    }

    void theScriptIsWatchedWhereverItStandsInTheCommand()
    {
        const QTemporaryDir folder;
        const std::filesystem::path script = ui::toPath(folder.filePath("m.py"));
        putFile(script, "");
        for (const ui::Command& command :
             {ui::Command{"python3", "-u", "m.py"}, {"sh", "-c", "uv run m.py"}}) {
            ui::ScriptWatcher watcher;
            watcher.watch({command}, folder.path());
            watcher.setRunning(true);
            QSignalSpy changed(&watcher, &ui::ScriptWatcher::changed);
            for (std::size_t save = 1; save <= 3; ++save) {
                putFile(script, std::string(save, '#'));
                CHECK(changed.wait(10'000));
            }
            watcher.setRunning(false);
            const std::filesystem::path module = ui::toPath(folder.filePath("steps.py"));
            putFile(module, "");
            for (const std::filesystem::path& file : {script, module}) {
                putFile(file, "import steps");
                CHECK(changed.wait(10'000));
            }
        }
    }

    void enterAddsATypedCommandWithItsWordsAsTheyAre()
    {
        Driver driver;
        driver.pickFrom(buttonIn(&driver.window, "+ Add"), "Your own method");
        auto* box = QApplication::activeModalWidget()->findChild<QLineEdit*>("command");
        for (const char* line :
             {"./absent --name='a b'", "./absent >out", "./absent \"\" \"<b>\""}) {
            CHECK_EQUAL(driver.experiment().methods.size(), 3);
            typeInto(box, line);
            QTest::keyClick(box, Qt::Key_Return);
        }
        CHECK_EQUAL(driver.experiment().methods.back().command,
                    std::vector<std::string>{"./absent", "", "<b>"});
    }

    void anOpenedFileRunsNothingAndEveryViewWorksWithoutIt()
    {
        Driver driver;
        saveScript(driver);
        open(driver);
        driver.press(Qt::Key_R, Qt::ControlModifier);
        for (const int method : {0, 1}) {
            driver.selectMethod(method);
            for (const ui::View* view : driver.viewsOfALoss())
                CHECK(!driver.textsIn(view->objectName()).isEmpty());
        }
        CHECK_HAS(driver.wordsIn("sweep"), "has not run yet");
        CHECK_HAS(driver.wordsIn("results"), "not finished");
        CHECK_HAS(driver.label("status").toStdString(), "runs only if you allow it");
        driver.pick({"Run", "Compare on many"});
        waitUntil([] { return studyWindow() != nullptr && studyWindow()->isVisible(); });
        CHECK(buttonIn(studyWindow(), "Allow it to run")->isEnabled());
        delete studyWindow();
        CHECK(!QFile::exists(driver.folder.filePath("runs")));

        allow(driver);
        driver.settle();
        CHECK(driver.session().runner.isComplete());
        CHECK_EQUAL(driver.wordsIn("results").find("not finished"), std::string::npos);
        CHECK_EQUAL(driver.wordsIn("sweep").find("left out"), std::string::npos);
    }

    void onlyAnEditThatConcernsItRunsItAgain()
    {
        Driver driver;
        saveScript(driver);
        open(driver);
        allow(driver);
        driver.settle();
        driver.enter("a", "0.3");
        driver.pickFrom(buttonIn(&driver.window, "+ Add"), "A built-in method");
        driver.settle();
        CHECK(driver.session().runner.isComplete());
        CHECK_EQUAL(driver.bytesIn("runs").size(), 4);
        driver.enter("sigma", "0.2");
        driver.settle();
        CHECK_EQUAL(driver.bytesIn("runs").size(), 8);
    }

    void aSavedScriptIsFollowedAndABrokenOneLeavesTheOldCurve()
    {
        Driver driver;
        saveScript(driver);
        open(driver);
        allow(driver);
        driver.settle();
        const double first = shown(driver).summaries[1].nmse.mean;
        saveScript(driver, "oops");
        waitUntil([&] { return driver.label("own method").contains("line 25:\nNameError"); });
        driver.settle();
        CHECK_EQUAL(shown(driver).summaries[1].nmse.mean, first);
        CHECK_HAS(driver.wordsIn("convergence"), "Mine (old)");
        CHECK(!driver.session().runner.isComplete());

        saveScript(driver, "return start");
        waitUntil([&] { return driver.session().runner.isComplete(); });
        CHECK_EQUAL(shown(driver).summaries[1].nmse.mean, 1.0);
        CHECK_EQUAL(driver.wordsIn("convergence").find("(old)"), std::string::npos);
    }

    void theOthersDoNotWaitAndStopEndsItsProcess()
    {
        Driver driver;
        saveScript(driver, "import time\nopen(f'p{seed}', 'w').write(str(os.getpid())); "
                           "os.rename(f'p{seed}', 'pid')\ntime.sleep(600)");
        open(driver);
        allow(driver);
        waitUntil([&] { return QFile::exists(driver.folder.filePath("pid")); });
        const double before = shown(driver).summaries[0].nmse.mean;
        driver.enter("a", "0.01");
        waitUntil([&] { return driver.session().runner.isCurrent(); });
        CHECK(shown(driver).summaries[0].nmse.mean != before);
        CHECK_HAS(driver.label("status").toStdString(), "Running Mine: 0 of 4 runs");
        CHECK(isAlive(driver.bytesIn("pid")));
        clickOn(buttonIn(&driver.window, "Stop"));
        waitUntil([&] { return !isAlive(driver.bytesIn("pid")); });
        driver.settle();
        CHECK_HAS(driver.label("status").toStdString(), "Mine was stopped");
    }

    void aStudyTakesItAlongAndKeepsTheWarningOnATable()
    {
        Driver driver;
        saveScript(driver, "return start");
        open(driver);
        allow(driver);
        driver.choose("sequence", "Custom table");
        driver.settle();
        driver.pick({"Run", "Compare on many"});
        waitUntil([] { return studyWindow() != nullptr && studyWindow()->isFinished(); });
        const std::unique_ptr<ui::StudyWindow> study(studyWindow());
        CHECK_EQUAL(driver.bytesIn("runs").size(), 4 + 530);
        auto* replications = study->findChild<QLineEdit*>("replications");
        typeInto(replications, "1");
        QTest::keyClick(replications, Qt::Key_Return);
        waitUntil([&] { return study->isFinished(); });
        CHECK_HAS(study->findChild<QLabel*>("notes")->text().toStdString(), "is left out");
        saveScript(driver, "oops");
        waitUntil([&] { return study->findChild<QLabel*>("notes")->text().contains("NameError"); });
    }
};

PERTURBLAB_SUITE(OwnMethodWindowTest);

} // namespace perturblab::testing

#include "own_method_window_test.moc"
