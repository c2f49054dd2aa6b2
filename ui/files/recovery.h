#pragma once

#include "core/study/study.h"
#include "ui/files/saver.h"

#include <QLockFile>
#include <QTimer>

#include <variant>

namespace perturblab::ui {

/// Keeps a copy of a document's unsaved work on the disk, with a lock file beside it. A copy whose
/// lock belongs to no running process was left by a crash.
class RecoveryCopy : public QObject {
public:
    RecoveryCopy(Document& document, DocumentText text);
    /// Removes the copy, since the window is closing normally.
    ~RecoveryCopy() override;

    /// Call this after restoring the document from `oldCopy`. It marks the document as unsaved, and
    /// removes the old copy as soon as a new one is written.
    void takeOver(const QString& oldCopy);

    static QString folder();

private:
    void write();

    Document& document_;
    DocumentText text_;
    QString file_;
    QLockFile lock_;
    QTimer writeTimer_;
};

/// Loads recovered work, with the file and the folder that it had, and returns the document's
/// RecoveryCopy.
using RestoreWork = std::function<RecoveryCopy&(const std::variant<Experiment, Study>& work,
                                                const QString& file, const QString& folder)>;

/// Asks in turn whether to restore the work that crashes have left: every study, and the newest
/// experiment, since the window holds only one.
void offerRecovery(QWidget* window, const RestoreWork& restore);

} // namespace perturblab::ui
