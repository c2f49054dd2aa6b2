// Figures laid out afresh for a size on paper.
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

    /// With this style, and with its size where it gives one.
    Page styled(const FigureStyle& given) const;

    QSize pixels() const;
    /// In the units that figures draw in.
    QSizeF units() const;
    /// Why nothing can be drawn on it, or nothing.
    QString fault() const;
};

/// Their names are also the suffixes of their files.
std::vector<std::string> figureFormats();

/// What the user should be told of the figure on this sheet, such as that some of it has no room.
QStringList faultsOf(const Figure& figure, const Page& page, RenderCache* cache = nullptr);

/// On white, whatever the window's theme.
QImage renderImage(const Figure& figure, const Page& page, const PlayheadPosition& moment = {},
                   RenderCache* cache = nullptr);
/// The content of a file in one of figureFormats().
std::string renderFile(const Figure& figure, const Page& page, std::string_view format,
                       const PlayheadPosition& moment = {}, RenderCache* cache = nullptr);

} // namespace perturblab::ui
