#include "ui/window/recovery.h"

#include "core/io/file_set.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"

#include <QDateTime>
#include <QDir>
#include <QMessageBox>
#include <QPushButton>
#include <QStandardPaths>
#include <QUuid>

namespace perturblab::ui {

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
    QFile::remove(file_);
}

QString Recovery::folder()
{
    return QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery";
}

void Recovery::keep()
{
    if (!session_.document.isModified()) {
        QFile::remove(file_);
        return;
    }
    try {
        createFolder(toPath(folder()));
        if (lock_.isLocked() || lock_.tryLock(0))
            saveExperiment(session_.runner.experiment(), toPath(file_));
    } catch (const std::exception& error) {
        qWarning("No copy of the unsaved work could be kept: %s", error.what());
    }
}

void Recovery::offer(QWidget* window)
{
    for (const QFileInfo& left :
         QDir(folder()).entryInfoList({"*.toml"}, QDir::Files, QDir::Time)) {
        const auto lock = std::make_shared<QLockFile>(left.filePath() + ".lock");
        lock->setStaleLockTime(0); // Age says nothing; only the death of the owner does.
        if (!lock->tryLock(0))
            continue;
        auto* question = new QMessageBox(QMessageBox::Question, "Perturblab",
                                         "Perturblab ended unexpectedly, with unsaved work from " +
                                             left.lastModified().toString("d MMMM, hh:mm") + ".",
                                         QMessageBox::NoButton, window);
        question->setAttribute(Qt::WA_DeleteOnClose);
        QPushButton* restore = question->addButton("Restore it", QMessageBox::AcceptRole);
        QPushButton* discard = question->addButton("Discard it", QMessageBox::DestructiveRole);
        question->addButton("Ask next time", QMessageBox::RejectRole);
        question->setDefaultButton(restore);
        connect(discard, &QPushButton::clicked, this,
                [left, lock] { QFile::remove(left.filePath()); });
        connect(restore, &QPushButton::clicked, this, [this, left, window] {
            try {
                session_.document.load(loadExperiment(toPath(left.filePath())));
                session_.document.history().resetClean();
                keep();
                if (QFile::exists(file_))
                    QFile::remove(left.filePath());
            } catch (const InputError& error) {
                showFailure(window, "The work could not be restored.", toQt(error.what()));
            }
        });
        question->open();
        return;
    }
}

} // namespace perturblab::ui
