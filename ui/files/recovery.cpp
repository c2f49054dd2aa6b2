#include "ui/files/recovery.h"

#include "core/experiment/experiment_file.h"
#include "core/io/file_set.h"
#include "core/io/text_file.h"
#include "core/study/study_file.h"
#include "ui/base/disk.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"

#include <QDateTime>
#include <QDir>
#include <QMessageBox>
#include <QPushButton>
#include <QStandardPaths>
#include <QUrl>
#include <QUuid>

namespace perturblab::ui {

namespace {

constexpr const char* notRemoved = "A copy of unsaved work was not removed";
/// The copy's first line is a comment: these words, and the URL of the document's file or, if it
/// has none, of its folder.
constexpr std::string_view originPrefix = "# Unsaved work on ";

/// A copy that a crash has left.
struct CrashCopy {
    QString file;
    QDateTime time;
    std::shared_ptr<QLockFile> lock;
    std::variant<Experiment, Study> work = {};
    QString origin = {};
    QString folder = {};
    QString fault = {}; ///< Why the copy could not be read, or "".
};

std::vector<CrashCopy> findCrashCopies()
{
    std::vector<CrashCopy> found;
    bool hasExperiment = false;
    for (const QFileInfo& file :
         QDir(RecoveryCopy::folder()).entryInfoList({"*.toml"}, QDir::Files, QDir::Time)) {
        CrashCopy copy{file.filePath(), file.lastModified(),
                       makeSharedDeletedOnDiskThread<QLockFile>(file.filePath() + ".lock")};
        copy.lock->setStaleLockTime(0); // A lock is stale only if its process has ended.
        if (!copy.lock->tryLock(0))
            continue;
        try {
            const std::string text = readTextFile(toPath(copy.file));
            const std::string name = copy.file.toStdString();
            if (isStudy(text, name)) {
                copy.work = Study(); // It counts as a study even if it cannot be read.
                copy.work = parseStudy(text, name);
            } else {
                copy.work = parseExperiment(text, name);
            }
            if (text.starts_with(originPrefix))
                copy.origin =
                    QUrl(toQt(split(text, '\n')[0].substr(originPrefix.size()))).toLocalFile();
            if (copy.origin.endsWith('/'))
                copy.folder = std::exchange(copy.origin, {}).chopped(1);
        } catch (const InputError& error) {
            copy.fault = toQt(error.what());
        }
        if (std::holds_alternative<Study>(copy.work) || !std::exchange(hasExperiment, true))
            found.push_back(std::move(copy));
    }
    return found;
}

void askAboutCrashCopies(QWidget* window, std::vector<CrashCopy> copies, const RestoreWork& restore)
{
    if (copies.empty())
        return;
    const CrashCopy copy = copies.front();
    copies.erase(copies.begin());
    auto* question = new QMessageBox(
        QMessageBox::Question, "Perturblab",
        QString("Perturblab ended unexpectedly, with an unsaved %1 from %2%3.")
            .arg(std::holds_alternative<Study>(copy.work) ? "study" : "experiment",
                 copy.time.toString("d MMMM, hh:mm"),
                 copy.origin.isEmpty() ? "" : ", on " + QFileInfo(copy.origin).fileName()),
        QMessageBox::NoButton, window);
    question->setAttribute(Qt::WA_DeleteOnClose);
    question->setTextFormat(Qt::PlainText);
    QPushButton* yes = question->addButton("Restore it", QMessageBox::AcceptRole);
    QPushButton* no = question->addButton("Discard it", QMessageBox::DestructiveRole);
    question->addButton("Ask next time", QMessageBox::RejectRole);
    question->setDefaultButton(yes);
    QObject::connect(question, &QDialog::finished, window, [=] {
        if (question->clickedButton() == no)
            queueDiskWork(notRemoved, [file = copy.file] { QFile::remove(file); });
        else if (question->clickedButton() == yes && copy.fault.isEmpty())
            restore(copy.work, copy.origin, copy.folder).takeOver(copy.file);
        else if (question->clickedButton() == yes)
            showFailure(window, "The work could not be restored.", copy.fault);
        askAboutCrashCopies(window, copies, restore);
    });
    question->open();
}

} // namespace

RecoveryCopy::RecoveryCopy(Document& document, DocumentCapture capture)
    : document_(document), capture_(std::move(capture)),
      file_(folder() + "/" + QUuid::createUuid().toString(QUuid::Id128) + ".toml"),
      lock_(makeSharedDeletedOnDiskThread<QLockFile>(file_ + ".lock"))
{
    writeTimer_.setSingleShot(true);
    connect(&writeTimer_, &QTimer::timeout, this, &RecoveryCopy::write);
    const auto writeSoon = [this] { writeTimer_.start(500); };
    connect(&document, &Document::changed, this, writeSoon);
    connect(&document, &Document::fileChanged, this, writeSoon);
}

RecoveryCopy::~RecoveryCopy()
{
    queueDiskWork(notRemoved, [file = file_, lock = lock_] {
        QFile::remove(file);
        lock->unlock();
    });
}

void RecoveryCopy::takeOver(const QString& oldCopy)
{
    document_.history().resetClean();
    write();
    queueDiskWork(notRemoved, [file = file_, oldCopy] {
        if (QFile::exists(file))
            QFile::remove(oldCopy);
    });
}

QString RecoveryCopy::folder()
{
    return QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery";
}

void RecoveryCopy::write()
{
    if (!document_.isModified()) {
        queueDiskWork(notRemoved, [file = file_] { QFile::remove(file); });
        return;
    }
    const QString origin = document_.file().isEmpty() && !document_.folder().isEmpty()
                               ? document_.folder() + "/"
                               : document_.file();
    queueDiskWork("No copy of the unsaved work could be kept",
                  [file = file_, lock = lock_, text = capture_(document_.folder()),
                   url = QUrl::fromLocalFile(origin).toEncoded().toStdString()] {
                      createFolder(toPath(folder()));
                      if (lock->isLocked() || lock->tryLock(0))
                          writeFile(toPath(file), concat(originPrefix, url, "\n", text()),
                                    FileRole::Internal);
                  });
}

void offerRecovery(QWidget* window, const RestoreWork& restore)
{
    runOnDiskThread(
        window,
        [=] {
            return
                [=, copies = findCrashCopies()] { askAboutCrashCopies(window, copies, restore); };
        },
        [window](const QString& why) {
            showFailure(window, "The search for unsaved work failed.", why);
        });
}

} // namespace perturblab::ui
