#include "core/io/file_set.h"
#include "tests/core/support.h"
#include "tests/ui/driver.h"
#include "ui/base/strings.h"

#include <QDropEvent>
#include <QLineEdit>
#include <QMessageBox>
#include <QMimeData>

namespace perturblab::testing {
namespace {

std::string dismissMessage()
{
    waitUntil(
        [] { return qobject_cast<QMessageBox*>(QApplication::activeModalWidget()) != nullptr; });
    auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
    std::string text = box->text().toStdString();
    clickOn(buttonIn(box, "OK"));
    return text;
}

std::int64_t seedIn(const QString& file)
{
    return loadExperiment(ui::toPath(file)).seed;
}

} // namespace

class FilesTest : public QObject {
    Q_OBJECT

private slots:
    void whatIsSavedOpensAgain()
    {
        Driver driver;
        const QString file = driver.folder.filePath("mon expérience 0.1");
        clickOn(driver.control<QLineEdit>("sigma"));
        typeInto(driver.control<QLineEdit>("sigma"), "0.125"); // Without Enter.
        answerFileDialog(file);
        driver.press(Qt::Key_S, Qt::ControlModifier);
        driver.settle();
        const Experiment saved = driver.experiment();
        QCOMPARE(saved.problem.sigma, 0.125);
        CHECK(!driver.window.isWindowModified());
        CHECK_EQUAL(loadExperiment(ui::toPath(file + ".toml")), saved);

        driver.pick({"File", "Presets", "Table IV"});
        CHECK(driver.experiment() != saved);
        driver.pick({"File", "Open recent", "expérience"});
        driver.settle();
        CHECK_EQUAL(driver.experiment(), saved);
    }

    void savingKeepsAHandWrittenFileAndAsksAboutAChangedOne()
    {
        Driver driver;
        const QString file = driver.folder.filePath("e.toml");
        const std::string byHand =
            "# Why I chose this\n[problem]\nloss = 'quadratic'\n[[method]]\n";
        putFile(ui::toPath(file), byHand);
        driver.window.files().open(file);
        driver.settle();
        std::string told;
        const auto noteMessage = [&told](QWidget* box) {
            told = qobject_cast<QMessageBox*>(box)->text().toStdString();
            clickOn(buttonIn(box, "OK"));
        };
        onNextDialog(noteMessage);
        for (const char* seed : {"5", "6"}) { // The second save replaces the first without a word.
            driver.enter("seed", seed);
            driver.press(Qt::Key_S, Qt::ControlModifier);
            driver.settle();
        }
        CHECK_HAS(told, "kept as e.original.toml");
        CHECK_EQUAL(driver.bytesIn("e.original.toml"), byHand);

        Experiment theirs = driver.experiment();
        theirs.seed = 7;
        saveExperiment(theirs, ui::toPath(file)); // As another window would.
        for (const auto& [answer, seed] : {std::pair("Cancel", 7), {"Save", 6}}) {
            onNextDialog([&, button = answer, isKept = seed == 6](QWidget* question) {
                if (isKept)
                    onNextDialog(noteMessage);
                clickOn(buttonIn(question, button));
            });
            driver.press(Qt::Key_S, Qt::ControlModifier);
            driver.settle();
            CHECK_EQUAL(seedIn(file), seed);
        }
        CHECK_EQUAL(seedIn(driver.folder.filePath("e.original-2.toml")), 7);
    }

    void unsavedWorkIsAskedAbout()
    {
        Driver driver;
        driver.enter("seed", "99");
        answerNextDialog("Cancel");
        driver.pick({"File", "Presets", "Table IV"});
        answerNextDialog("Cancel");
        driver.press(Qt::Key_Q, Qt::ControlModifier);
        CHECK_EQUAL(driver.experiment().seed, 99);
        CHECK(driver.window.isVisible());
    }

    void aFailureLeavesTheWorkAsItWas()
    {
        Driver driver;
        driver.enter("seed", "99");
        const QString bad = driver.folder.filePath("bad.toml");
        putFile(ui::toPath(bad), "format = 1\nbugdet = 5\n");
        answerFileDialog(bad);
        driver.press(Qt::Key_O, Qt::ControlModifier);
        CHECK_HAS(dismissMessage(), "Did you mean \"budget\"");

        driver.session().document.markSavedAs(driver.folder.filePath("gone/a.toml"));
        driver.enter("seed", "98");
        driver.press(Qt::Key_S, Qt::ControlModifier);
        CHECK_HAS(dismissMessage(), "No such file or directory");
        CHECK_EQUAL(driver.experiment().seed, 98);
        CHECK(driver.window.isWindowModified());
    }

    void closingIsCalledOffIfSavingFails()
    {
        Driver driver;
        const auto saveAndQuit = [&](const QString& file, const QString& seed) {
            driver.session().document.markSavedAs(driver.folder.filePath(file));
            driver.enter("seed", seed);
            answerNextDialog("Save");
            driver.press(Qt::Key_Q, Qt::ControlModifier);
        };
        saveAndQuit("gone/a.toml", "21");
        CHECK_HAS(dismissMessage(), "No such file or directory");
        driver.settle();
        CHECK(driver.window.isVisible());
        CHECK(driver.window.isWindowModified());
        saveAndQuit("a.toml", "22");
        waitUntil([&] { return !driver.window.isVisible(); });
        QCOMPARE(seedIn(driver.folder.filePath("a.toml")), 22);
    }

    void closingWaitsForAnExport()
    {
        Driver driver;
        answerFileDialog(driver.folder.path());
        driver.press(Qt::Key_E, Qt::ControlModifier);
        driver.press(Qt::Key_Q, Qt::ControlModifier);
        waitUntil([&] { return !driver.window.isVisible(); });
        CHECK(QFile::exists(driver.folder.filePath("summary.csv")));
    }

    void noProgressCoversTheMessageOnWhatWasKept()
    {
        Driver driver;
        const QString file = driver.folder.filePath("a.csv");
        putFile(ui::toPath(file), "by hand");
        std::latch progressIsShown(1);
        onNextDialog([&](QWidget* /*progress*/) {
            onNextDialog([&](QWidget* message) {
                for (const QDialog* dialog : driver.window.findChildren<QDialog*>())
                    CHECK_EQUAL(dialog->isVisible(), dialog == message);
                clickOn(buttonIn(message, "OK"));
            });
            progressIsShown.count_down();
        });
        CHECK(ui::writeFiles(&driver.window, "Writing…", file, [&](FileSet& files, const auto&) {
            progressIsShown.wait();
            files.add(ui::toPath(file), "new");
        }));
        CHECK_EQUAL(driver.bytesIn("a.original.csv"), "by hand");
        CHECK_HAS(driver.label("status").toStdString(), "Wrote ");
    }

    void aCancelledExportWritesNothing()
    {
        Driver driver;
        const QString file = driver.folder.filePath("a.csv");
        answerNextDialog("Cancel");
        CHECK(!ui::writeFiles(&driver.window, "Writing…", file,
                              [&](FileSet& files, const ui::TaskControl& control) {
                                  files.add(ui::toPath(file), "new");
                                  while (!control.stop.stop_requested())
                                      std::this_thread::yield();
                              }));
        CHECK(QDir(driver.folder.path()).entryList(QDir::Files | QDir::Hidden).empty());
        CHECK_EQUAL(QApplication::activeModalWidget(), nullptr);
    }

    void aFileIsOpenedAsItWasLastSaved()
    {
        Driver driver;
        const QString file = driver.folder.filePath("a.toml");
        saveExperiment(driver.experiment(), ui::toPath(file));
        driver.session().document.markSavedAs(file);
        driver.enter("seed", "31");
        answerNextDialog("Save");
        driver.window.files().open(file);
        driver.settle();
        CHECK_EQUAL(driver.experiment().seed, 31);
        CHECK_EQUAL(seedIn(file), 31);
        CHECK(!driver.session().document.history().canUndo());
    }

    void aDroppedLessonOpens()
    {
        Driver driver;
        const QString file = driver.folder.filePath("my lesson.toml");
        putFile(ui::toPath(file),
                "preset = 'table-1'\n[[step]]\nviews = 'results'\nresults.colour = 'red'\n");
        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(file)});
        QDragEnterEvent enter({5, 5}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent drop({5, 5}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(&driver.window, &enter);
        QApplication::sendEvent(&driver.window, &drop);
        waitUntil([&] { return driver.experiment() == presetNamed("table-1"); });
        CHECK(driver.view("results")->isVisible());
        CHECK(!driver.view("convergence")->isVisible());
        CHECK_HAS(driver.label("lesson fault").toStdString(), "results.colour");
    }

    void workLeftByACrashIsOfferedBack()
    {
        const QDir kept(ui::RecoveryCopy::folder());
        {
            Driver crashing;
            crashing.session().document.markSavedAs("/some where/mein #1 ä.toml");
            crashing.enter("seed", "4242");
            waitUntil([&] { return !kept.entryList({"*.toml"}).empty(); });
            Driver other;
            other.window.offerRecovery();
            other.settle();
            CHECK_EQUAL(QApplication::activeModalWidget(), nullptr); // Its owner is alive.
            CHECK(QFile::copy(kept.filePath(kept.entryList({"*.toml"})[0]),
                              kept.filePath("left.toml")));
        }
        QCOMPARE(kept.entryList({"*.toml"}), QStringList{"left.toml"});
        Driver driver;
        driver.window.offerRecovery();
        driver.settle();
        clickOn(buttonIn(QApplication::activeModalWidget(), "Restore"));
        driver.settle();
        CHECK_EQUAL(driver.experiment().seed, 4242);
        CHECK(driver.window.isWindowModified());
        CHECK(!kept.exists("left.toml"));
        QCOMPARE(driver.session().document.file(), "/some where/mein #1 ä.toml");
    }

    void theLayoutIsRememberedAndCanBeReset()
    {
        Driver driver;
        driver.textsIn("sequence");
        driver.press(Qt::Key_Q, Qt::ControlModifier);
        ui::MainWindow next;
        next.show();
        CHECK(next.workspace().view("sequence")->isVisible());
        next.resetLayout();
        CHECK(next.workspace().view("matrices")->isVisible());
        CHECK(!next.workspace().view("sequence")->isVisible());
    }
};

PERTURBLAB_SUITE(FilesTest);

} // namespace perturblab::testing

#include "files_test.moc"
#include "ui/files/destination.h"

#include <latch>
#include <thread>
