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
/// The copy's first line is a comment: these words, and the document's file as a URL.
constexpr std::string_view originMark = "# Unsaved work on ";

/// A copy that a crash has left.
struct Leftover {
    QString file;
    QDateTime time;
    std::shared_ptr<QLockFile> lock;
    std::variant<Experiment, Study> work = {};
    QString origin = {};
    QString fault = {}; ///< Why it could not be read, or nothing.
};

std::vector<Leftover> findLeftovers()
{
    std::vector<Leftover> found;
    bool hasExperiment = false;
    for (const QFileInfo& file :
         QDir(RecoveryCopy::folder()).entryInfoList({"*.toml"}, QDir::Files, QDir::Time)) {
        Leftover left{file.filePath(), file.lastModified(),
                      makeSharedDeletedOnDiskThread<QLockFile>(file.filePath() + ".lock")};
        left.lock->setStaleLockTime(0); // Age says nothing; only the death of the owner does.
        if (!left.lock->tryLock(0))
            continue;
        try {
            const std::string text = readTextFile(toPath(left.file));
            const std::string name = left.file.toStdString();
            if (isStudy(text, name))
                left.work = parseStudy(text, name);
            else
                left.work = parseExperiment(text, name);
            if (text.starts_with(originMark))
                left.origin =
                    QUrl(toQt(split(text, '\n')[0].substr(originMark.size()))).toLocalFile();
        } catch (const InputError& error) {
            left.fault = toQt(error.what());
        }
        if (std::holds_alternative<Study>(left.work) || !std::exchange(hasExperiment, true))
            found.push_back(std::move(left));
    }
    return found;
}

void askAboutLeftovers(QWidget* window, std::vector<Leftover> leftovers, const RestoreWork& restore)
{
    if (leftovers.empty())
        return;
    const Leftover left = leftovers.front();
    leftovers.erase(leftovers.begin());
    auto* question = new QMessageBox(
        QMessageBox::Question, "Perturblab",
        QString("Perturblab ended unexpectedly, with an unsaved %1 from %2%3.")
            .arg(std::holds_alternative<Study>(left.work) ? "study" : "experiment",
                 left.time.toString("d MMMM, hh:mm"),
                 left.origin.isEmpty() ? "" : ", on " + QFileInfo(left.origin).fileName()),
        QMessageBox::NoButton, window);
    question->setAttribute(Qt::WA_DeleteOnClose);
    question->setTextFormat(Qt::PlainText);
    QPushButton* yes = question->addButton("Restore it", QMessageBox::AcceptRole);
    QPushButton* no = question->addButton("Discard it", QMessageBox::DestructiveRole);
    question->addButton("Ask next time", QMessageBox::RejectRole);
    question->setDefaultButton(yes);
    QObject::connect(question, &QDialog::finished, window, [=] {
        if (question->clickedButton() == no)
            queueDiskWork(notRemoved, [file = left.file] { QFile::remove(file); });
        else if (question->clickedButton() == yes && left.fault.isEmpty())
            restore(left.work, left.origin).takeOver(left.file);
        else if (question->clickedButton() == yes)
            showFailure(window, "The work could not be restored.", left.fault);
        askAboutLeftovers(window, leftovers, restore);
    });
    question->open();
}

} // namespace

RecoveryCopy::RecoveryCopy(Document& document, DocumentCapture capture)
    : document_(document), capture_(std::move(capture)),
      file_(folder() + "/" + QUuid::createUuid().toString(QUuid::Id128) + ".toml"),
      lock_(makeSharedDeletedOnDiskThread<QLockFile>(file_ + ".lock"))
{
    due_.setSingleShot(true);
    connect(&due_, &QTimer::timeout, this, &RecoveryCopy::write);
    const auto writeSoon = [this] { due_.start(500); };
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
    queueDiskWork("No copy of the unsaved work could be kept",
                  [file = file_, lock = lock_, text = capture_(),
                   origin = QUrl::fromLocalFile(document_.file()).toEncoded().toStdString()] {
                      createFolder(toPath(folder()));
                      if (lock->isLocked() || lock->tryLock(0))
                          writeFile(toPath(file), concat(originMark, origin, "\n", text()));
                  });
}

void offerRecovery(QWidget* window, const RestoreWork& restore)
{
    runOnDiskThread(
        window,
        [=] {
            return
                [=, leftovers = findLeftovers()] { askAboutLeftovers(window, leftovers, restore); };
        },
        [window](const QString& why) {
            showFailure(window, "Unsaved work could not be looked for.", why);
        });
}

} // namespace perturblab::ui
