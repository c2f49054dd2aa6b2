#include "ui/window/recovery.h"

#include "core/experiment/experiment_file.h"
#include "core/io/file_set.h"
#include "core/io/text_file.h"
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

} // namespace

struct Recovery::Leftover {
    QString file;
    QDateTime time;
    std::shared_ptr<QLockFile> lock;
    Experiment experiment = {};
    QString origin = {};
    QString fault = {}; ///< Why it could not be read, or nothing.
};

Recovery::Recovery(Session& session)
    : session_(session),
      file_(folder() + "/" + QUuid::createUuid().toString(QUuid::Id128) + ".toml"),
      lock_(file_ + ".lock")
{
    due_.setSingleShot(true);
    connect(&due_, &QTimer::timeout, this, &Recovery::keep);
    const auto keepSoon = [this] { due_.start(500); };
    connect(&session.document, &Document::changed, this, keepSoon);
    connect(&session.document, &Document::fileChanged, this, keepSoon);
}

Recovery::~Recovery()
{
    queueDiskWork(notRemoved, [this] {
        QFile::remove(file_);
        lock_.unlock();
    });
    finishDiskWork();
}

QString Recovery::folder()
{
    return QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery";
}

void Recovery::keep()
{
    if (!session_.document.isModified()) {
        queueDiskWork(notRemoved, [this] { QFile::remove(file_); });
        return;
    }
    queueDiskWork(
        "No copy of the unsaved work could be kept",
        [this, experiment = session_.experimentToSave(),
         origin = QUrl::fromLocalFile(session_.document.file()).toEncoded().toStdString()] {
            createFolder(toPath(folder()));
            if (lock_.isLocked() || lock_.tryLock(0))
                writeFile(toPath(file_),
                          concat(originMark, origin, "\n", experimentText(experiment)));
        });
}

std::optional<Recovery::Leftover> Recovery::newestLeftover()
{
    for (const QFileInfo& file :
         QDir(folder()).entryInfoList({"*.toml"}, QDir::Files, QDir::Time)) {
        Leftover left{file.filePath(), file.lastModified(),
                      makeSharedDeletedOnDiskThread<QLockFile>(file.filePath() + ".lock")};
        left.lock->setStaleLockTime(0); // Age says nothing; only the death of the owner does.
        if (!left.lock->tryLock(0))
            continue;
        try {
            const std::string text = readTextFile(toPath(left.file));
            left.experiment = parseExperiment(text, left.file.toStdString());
            if (text.starts_with(originMark))
                left.origin =
                    QUrl(toQt(split(text, '\n')[0].substr(originMark.size()))).toLocalFile();
        } catch (const InputError& error) {
            left.fault = toQt(error.what());
        }
        return left;
    }
    return std::nullopt;
}

void Recovery::offer(QWidget* window)
{
    runOnDiskThread(
        this,
        [this, window] {
            return [this, window, left = newestLeftover()] {
                if (left)
                    ask(window, *left);
            };
        },
        [window](const QString& why) {
            showFailure(window, "Unsaved work could not be looked for.", why);
        });
}

void Recovery::ask(QWidget* window, const Leftover& left)
{
    auto* question = new QMessageBox(
        QMessageBox::Question, "Perturblab",
        "Perturblab ended unexpectedly, with unsaved work from " +
            left.time.toString("d MMMM, hh:mm") +
            (left.origin.isEmpty() ? "" : ", on " + QFileInfo(left.origin).fileName()) + ".",
        QMessageBox::NoButton, window);
    question->setAttribute(Qt::WA_DeleteOnClose);
    question->setTextFormat(Qt::PlainText);
    QPushButton* yes = question->addButton("Restore it", QMessageBox::AcceptRole);
    QPushButton* no = question->addButton("Discard it", QMessageBox::DestructiveRole);
    question->addButton("Ask next time", QMessageBox::RejectRole);
    question->setDefaultButton(yes);
    connect(yes, &QPushButton::clicked, this, [this, window, left] { restore(window, left); });
    connect(no, &QPushButton::clicked, this,
            [file = left.file] { queueDiskWork(notRemoved, [file] { QFile::remove(file); }); });
    question->open();
}

void Recovery::restore(QWidget* window, const Leftover& left)
{
    if (!left.fault.isEmpty()) {
        showFailure(window, "The work could not be restored.", left.fault);
        return;
    }
    session_.document.load(left.experiment, left.origin);
    session_.document.history().resetClean();
    keep();
    queueDiskWork(notRemoved, [this, old = left.file] {
        if (QFile::exists(file_))
            QFile::remove(old);
    });
}

} // namespace perturblab::ui
