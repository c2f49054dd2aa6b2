#pragma once

#include "core/base/numbers.h"

#include <QObject>

namespace perturblab::ui {

/// Whether the window is presenting or in a lesson, and how much of the run a lesson hides.
class Presentation : public QObject {
    Q_OBJECT

public:
    bool isPresenting() const { return presenting_; }
    bool showsControls() const { return showsControls_; }
    bool isInLesson() const { return inLesson_; }
    /// A lesson hides the run after this many measurements, until its answer is shown.
    double hiddenAfter() const { return hiddenAfter_; }
    bool hidesEnd() const { return hiddenAfter_ < infinity; }

    void setPresenting(bool presenting)
    {
        presenting_ = presenting;
        setShowsControls(!presenting);
    }

    void setShowsControls(bool shown)
    {
        showsControls_ = shown;
        emit changed();
    }

    void setLesson(bool inLesson, double hiddenAfter = infinity)
    {
        inLesson_ = inLesson;
        hiddenAfter_ = hiddenAfter;
        emit changed();
    }

signals:
    void changed();
    /// Good news for the status line.
    void announced(const QString& message);

private:
    bool presenting_ = false;
    bool showsControls_ = true;
    bool inLesson_ = false;
    double hiddenAfter_ = infinity;
};

} // namespace perturblab::ui
