#pragma once

#include "ui/document/session.h"

#include <QLockFile>

namespace perturblab::ui {

/// Keeps a copy of unsaved work while the window is open. A copy whose lock has no living owner was
/// left by a crash.
class Recovery : public QObject {
public:
    explicit Recovery(Session& session);
    /// The program is ending in good order, so the copy goes.
    ~Recovery() override;

    /// Asks whether to go on with the newest work that a crash left, if there is any.
    void offer(QWidget* window);

    static QString folder();

private:
    void keep();

    Session& session_;
    QString file_;
    QLockFile lock_;
    QTimer due_;
};

} // namespace perturblab::ui
