#pragma once

#include "core/base/numbers.h"

#include <QObject>

namespace perturblab::ui {

/// Who is watching, and what they may not see yet.
class Audience : public QObject {
    Q_OBJECT

public:
    bool isPresenting() const { return presenting_; }
    bool isInLesson() const { return inLesson_; }
    /// What happens after these measurements is held back.
    double heldFrom() const { return heldFrom_; }
    bool holdsBack() const { return heldFrom_ < infinity; }

    void setPresenting(bool presenting)
    {
        presenting_ = presenting;
        emit changed();
    }

    void setLesson(bool inLesson, double heldFrom = infinity)
    {
        inLesson_ = inLesson;
        heldFrom_ = heldFrom;
        emit changed();
    }

signals:
    void changed();

private:
    bool presenting_ = false;
    bool inLesson_ = false;
    double heldFrom_ = infinity;
};

} // namespace perturblab::ui
