// A figure as pieces of SVG: one for what stays still, and one for each position of the playhead.
#pragma once

#include "ui/figure/canvas.h"

namespace perturblab::ui {

/// Whole SVG files, as Qt writes them. A frame is `still` with one of `moving` drawn over it.
struct SvgFrames {
    QByteArray still;
    std::vector<QByteArray> moving;
    QStringList texts; ///< Those of the still part and the first frame.
};

/// Call it on the GUI thread. `alone` says that no neighbouring view has a legend of the methods.
SvgFrames drawSvgFrames(const Figure& figure, const QSize& size, bool alone,
                        const Vector& playheads);

/// The shapes of an SVG file, without its outer element or anything that has no effect, and with
/// coordinates rounded to a tenth. Each id gets the prefix, so that two such pieces can be joined.
QString compactedShapes(const QByteArray& svg, const QString& idPrefix);

/// The opening tag of an SVG file that holds such pieces.
QString svgOpening(const QSize& size);

} // namespace perturblab::ui
