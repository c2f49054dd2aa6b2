#pragma once

#include "ui/document/session.h"

#include <QLockFile>

namespace perturblab::ui {

/// Keeps a copy of unsaved work while the window is open. A copy whose lock has no living owner was
/// left by a crash.
class Recovery : public QObject {
public:
    explicit Recovery(Session& session);
    /// The program is ending in good order, so the copy goes. The window has closed, so this waits
    /// for the disk.
    ~Recovery() override;

    /// Asks whether to go on with the newest work that a crash left, if there is any.
    void offer(QWidget* window);

    static QString folder();

private:
    struct Leftover;

    static std::optional<Leftover> newestLeftover();
    void ask(QWidget* window, const Leftover& left);
    void restore(QWidget* window, const Leftover& left);
    void keep();

    Session& session_;
    QString file_;
    QLockFile lock_; ///< Used on the disk's thread only.
    QTimer due_;
};

} // namespace perturblab::ui
