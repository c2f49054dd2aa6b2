#pragma once

#include "core/base/catalogue.h"
#include "ui/document/session.h"

#include <QWidget>

namespace perturblab::ui {

/// The sliders of a lesson's step. Moving them does not count as unsaved work.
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
    bool wasUnmodified_ = false; ///< The document had no changes before the present move.
};

} // namespace perturblab::ui
