// Rendering of figures to PNG, SVG and PDF, laid out for a given size on paper.
#pragma once

#include "ui/figure/canvas.h"

#include <QImage>

namespace perturblab::ui {

inline constexpr double centimetresPerInch = 2.54;

struct Page {
    QSizeF centimetres{16, 10};
    double dotsPerInch = 200;
    double fontPoints = 10;
    FigureStyle style = {};

    /// A copy with the given style, and with any sizes that the style sets.
    Page styled(const FigureStyle& given) const;

    QSize pixels() const;
    /// The page's size in figure units.
    QSizeF units() const;
    /// Why no figure can be drawn on this page. Empty if one can.
    QString fault() const;
};

/// The names of the formats, which are also their file extensions.
std::vector<std::string> figureFormats();

/// Warnings about the figure on this page, such as that part of it does not fit.
QStringList faultsOf(const Figure& figure, const Page& page);

/// Renders on white, whatever the window's theme.
QImage renderImage(const Figure& figure, const Page& page, const PlayheadPosition& playhead = {});
/// The content of a file in one of figureFormats().
std::string renderFile(const Figure& figure, const Page& page, std::string_view format,
                       const PlayheadPosition& playhead = {});

} // namespace perturblab::ui
