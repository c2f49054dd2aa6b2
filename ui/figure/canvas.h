// A figure is a function that draws immutable data into a rectangle. The window, the exported
// files and the command line all call the same one. Sizes are in units in which type is 13 high;
// a larger or smaller font is a scaled painter.
#pragma once

#include "core/base/figure_style.h"
#include "ui/base/theme.h"
#include "ui/figure/axis.h"

#include <QPainter>

#include <functional>

namespace perturblab::ui {

inline constexpr int typeSize = 13;
inline constexpr double lineHeight = 17;

class Canvas;
class RenderCache;
using Figure = std::function<void(Canvas&, const QRectF&)>;

struct PlayheadPosition {
    double measurements = infinity;
    bool marked = false; ///< Draw the playhead itself.
};
/// The part of a figure that follows the playhead, and is drawn over a kept picture of the rest.
using Layer = std::function<void(Canvas&, const PlayheadPosition&)>;

/// How much of a figure is wanted.
struct FigureScope {
    QString panel; ///< Empty for all of them.
    double hiddenAfter =
        infinity;       ///< What happens after these measurements is not to be shown yet.
    bool terse = false; ///< A lesson does the explaining.

    bool operator==(const FigureScope&) const = default;
};

/// What a figure put where: the parts that can be pointed at, and those left to be animated.
struct FigureParts {
    struct Tip {
        QRectF area;
        std::function<QString(const QPointF&)> text;
    };
    struct LegendEntry {
        QRectF area;
        std::size_t method = 0;
    };

    std::vector<Layer> layers;
    std::vector<Plot> plots;
    std::vector<Tip> tips;
    std::vector<LegendEntry> legend;
    QRectF handle; ///< What can be dragged.
    QRectF corner; ///< What can be dragged to change a size.
    QStringList texts;
    std::vector<QRectF> textAreas; ///< Of each of those, in the widget's own coordinates.
    QStringList faults;            ///< What the user must be told about a figure for a file.
    FigureScope scope;
};

struct RenderTarget {
    const Theme* theme = &lightTheme();
    bool screen = false;
    bool alone = true; ///< No neighbour says which colour is which method.
    RenderCache* cache =
        nullptr; ///< Without them, a figure for a file does its slow work on the spot.
    FigureStyle style = {};
};

struct TextStyle {
    QColor colour = {}; ///< The theme's ink unless given.
    int size = typeSize;
    bool bold = false;
};

class Canvas {
public:
    Canvas(QPainter& painter, const RenderTarget& renderTarget, FigureParts& parts);

    QPainter& painter() const { return painter_; }
    const Theme& theme() const { return *renderTarget_.theme; }
    const RenderTarget& renderTarget() const { return renderTarget_; }
    FigureParts& parts() const { return parts_; }

    /// Whether to explain the figure, and not only to say what it shows.
    bool showsAdvice() const
    {
        return renderTarget_.screen ? !parts_.scope.terse : renderTarget_.style.notes;
    }
    /// Gives the axes of a figure's first plot the labels and ranges that the user has asked for.
    void restyle(Axis& x, Axis& y) const;
    /// Notes that something has no room.
    void reportNoRoom() const;

    double widthOf(const QString& text, const TextStyle& style = {}) const;
    QStringList wrapped(const QString& text, double width, const TextStyle& style) const;
    double heightOf(const QString& paragraph, double width, const TextStyle& style = {}) const;
    /// One line, cut short with an ellipsis if it is too wide.
    void text(const QRectF& box, Qt::Alignment alignment, const QString& text,
              const TextStyle& style = {});
    /// The same, turned to read upward.
    void textUpward(const QRectF& box, const QString& text, const TextStyle& style = {});

    /// Wrapped from the top of the box, which shrinks by the room taken. Lines that do not fit are
    /// left out.
    void paragraph(QRectF& box, const QString& text, const TextStyle& style = {});
    /// A sentence in place of a plot.
    void message(const QRectF& box, const QString& text);
    /// On a patch of paper, near the point and within the bounds.
    void label(const QPointF& centre, const QRectF& bounds, const QString& text,
               const TextStyle& style = {});

    void line(const QPointF& from, const QPointF& to, const QPen& pen);
    /// Cut at the bounds and broken at NaN.
    void polyline(const QPolygonF& points, const QRectF& bounds, const QPen& pen);
    void arrow(const QPointF& from, const QPointF& to, const QRectF& bounds, const QPen& pen);
    void disc(const QPointF& centre, double radius, const QColor& fill,
              const QPen& edge = Qt::NoPen);
    /// Many small discs; those outside the bounds are left out.
    void dots(const QPolygonF& centres, const QRectF& bounds, double radius, const QColor& fill);
    void box(const QRectF& rect, const QColor& fill, const QPen& edge = Qt::NoPen);

    void animate(Layer layer) { parts_.layers.push_back(std::move(layer)); }
    void drawLayers(const PlayheadPosition& moment);

private:
    struct Font;
    Font& fontFor(const QString& text, const TextStyle& style) const;

    QPainter& painter_;
    RenderTarget renderTarget_;
    FigureParts& parts_;
};

Figure messageFigure(const QString& text);
Figure restrictedTo(Figure figure, const FigureScope& scope);

/// Cuts a strip off a box and returns it.
QRectF takeTop(QRectF& box, double height);
QRectF takeBottom(QRectF& box, double height);
QRectF takeLeft(QRectF& box, double width);
QRectF takeRight(QRectF& box, double width);

} // namespace perturblab::ui
