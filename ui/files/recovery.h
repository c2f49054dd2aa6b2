#pragma once

#include "core/study/study.h"
#include "ui/files/saver.h"

#include <QLockFile>
#include <QTimer>

#include <variant>

namespace perturblab::ui {

/// Keeps a copy of a document's unsaved work on the disk, for as long as it lives. A copy whose
/// lock has no living owner was left by a crash.
class RecoveryCopy : public QObject {
public:
    RecoveryCopy(Document& document, DocumentCapture capture);
    /// The window is closing in good order, so the copy is removed.
    ~RecoveryCopy() override;

    /// For a document that was just restored from a crash's copy: it counts as unsaved, and the old
    /// copy is removed as soon as there is a new one.
    void takeOver(const QString& oldCopy);

    static QString folder();

private:
    void write();

    Document& document_;
    DocumentCapture capture_;
    QString file_;
    std::shared_ptr<QLockFile> lock_; ///< Used on the disk's thread only.
    QTimer writeTimer_;
};

/// Loads recovered work, whose own file was `origin`, and returns the copy that now guards it.
using RestoreWork = std::function<RecoveryCopy&(const std::variant<Experiment, Study>& work,
                                                const QString& origin)>;

/// Asks in turn whether to restore the work that crashes have left: every study, and the newest
/// experiment, since the window holds only one.
void offerRecovery(QWidget* window, const RestoreWork& restore);

} // namespace perturblab::ui
