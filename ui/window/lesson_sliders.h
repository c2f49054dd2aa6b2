#pragma once

#include "core/base/catalogue.h"
#include "ui/document/session.h"

#include <QWidget>

namespace perturblab::ui {

/// The sliders that a lesson's step brings. Moving them is play, and not unsaved work.
class LessonSliders : public QWidget {
public:
    explicit LessonSliders(Session& session);

    void setSliders(const std::vector<Parameter>& sliders);
    void setMagnification(double magnification);

private:
    void slide(const Parameter& about, std::optional<double> value);
    void restoreUnmodified();

    Session& session_;
    double magnification_ = 1;
    bool wasUnmodified_ = false; ///< Before the move that is under way.
};

} // namespace perturblab::ui
