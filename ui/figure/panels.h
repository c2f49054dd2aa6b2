// The parts of a figure that has several.
#pragma once

#include "ui/figure/canvas.h"

namespace perturblab::ui {

struct Panel {
    const char* name; ///< As in the view's kind.
    std::function<void()> draw;
};

/// If the one panel that is wanted is among these, draws it and returns true.
bool drawSinglePanel(const Canvas& canvas, std::initializer_list<Panel> panels);

struct Paragraph {
    QString text;
    TextStyle style;
};

/// Takes as much off the bottom of the box as they need, up to half.
void drawAtFoot(Canvas& canvas, QRectF& box, const std::vector<Paragraph>& paragraphs);

/// In a column this wide at the right of a long, low box, and otherwise at its foot. The advice
/// follows, if it is wanted.
void drawCaption(Canvas& canvas, QRectF& box, double width, std::vector<Paragraph> paragraphs,
                 const QString& advice);

} // namespace perturblab::ui
