#include "ui/files/recovery.h"

#include "core/experiment/experiment_file.h"
#include "core/io/file_set.h"
#include "core/io/text_file.h"
#include "core/study/study_file.h"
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
                       std::make_shared<QLockFile>(file.filePath() + ".lock")};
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
        } catch (const std::exception& error) {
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
            QFile::remove(copy.file);
        else if (question->clickedButton() == yes && copy.fault.isEmpty())
            restore(copy.work, copy.origin, copy.folder).takeOver(copy.file);
        else if (question->clickedButton() == yes)
            showFailure(window, "The work could not be restored.", copy.fault);
        askAboutCrashCopies(window, copies, restore);
    });
    question->open();
}

} // namespace

RecoveryCopy::RecoveryCopy(Document& document, DocumentText text)
    : document_(document), text_(std::move(text)),
      file_(folder() + "/" + QUuid::createUuid().toString(QUuid::Id128) + ".toml"),
      lock_(file_ + ".lock")
{
    writeTimer_.setSingleShot(true);
    connect(&writeTimer_, &QTimer::timeout, this, &RecoveryCopy::write);
    const auto writeSoon = [this] { writeTimer_.start(500); };
    connect(&document, &Document::changed, this, writeSoon);
    connect(&document, &Document::fileChanged, this, writeSoon);
}

RecoveryCopy::~RecoveryCopy()
{
    QFile::remove(file_);
}

void RecoveryCopy::takeOver(const QString& oldCopy)
{
    document_.history().resetClean();
    write();
    if (QFile::exists(file_))
        QFile::remove(oldCopy);
}

QString RecoveryCopy::folder()
{
    return QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery";
}

void RecoveryCopy::write()
{
    if (!document_.isModified()) {
        QFile::remove(file_);
        return;
    }
    const QString origin = document_.file().isEmpty() && !document_.folder().isEmpty()
                               ? document_.folder() + "/"
                               : document_.file();
    const std::string url = QUrl::fromLocalFile(origin).toEncoded().toStdString();
    try {
        createFolder(toPath(folder()));
        if (lock_.isLocked() || lock_.tryLock(0))
            writeFile(toPath(file_), concat(originPrefix, url, "\n", text_(document_.folder())),
                      FileRole::Internal);
    } catch (const std::exception& error) {
        qWarning("No copy of the unsaved work could be kept: %s", error.what());
    }
}

void offerRecovery(QWidget* window, const RestoreWork& restore)
{
    askAboutCrashCopies(window, findCrashCopies(), restore);
}

} // namespace perturblab::ui
