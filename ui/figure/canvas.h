// A figure is a function that draws immutable data into a rectangle. The window, the exported
// files and the command line all call the same function. Sizes are in figure units, in which
// ordinary text is 13 high. For a larger or smaller font, the painter is scaled.
#pragma once

#include "core/base/figure_style.h"
#include "ui/base/theme.h"
#include "ui/figure/axis.h"

#include <QPainter>

#include <functional>

namespace perturblab::ui {

inline constexpr int typeSize = 13;
inline constexpr double lineHeight = 17;
inline constexpr const char* noRoomFault =
    "Not everything fits. Enlarge the figure, or shrink the type.";

class Canvas;
using Figure = std::function<void(Canvas&, const QRectF&)>;

struct PlayheadPosition {
    double measurements = infinity;
    bool isShown = false; ///< Whether the figure draws the playhead's line.
};
/// The part of a figure that follows the playhead. It is drawn over a cached image of the rest.
using Layer = std::function<void(Canvas&, const PlayheadPosition&)>;

/// Which parts of a figure to draw.
struct FigureScope {
    QString panel;                 ///< The one panel to draw. Empty for all of them.
    double hiddenAfter = infinity; ///< Charts hide what happens after this many measurements.
    bool terse = false;            ///< Leave out the explanations, since a lesson gives its own.

    bool operator==(const FigureScope&) const = default;
};

/// A record of a drawing: what the mouse can point at, and the layers that remain to be drawn.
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
    QRectF handle; ///< The area in which the start point can be dragged.
    QRectF corner; ///< The area in which the scatter of the starts can be resized.
    QStringList texts;
    std::vector<QRectF> textAreas; ///< Where each of `texts` is, in the widget's coordinates.
    QStringList faults;            ///< Warnings to show when the figure is exported.
    FigureScope scope;
};

/// Where a figure is being drawn, on screen or for a file, and in what style.
struct RenderTarget {
    const Theme* theme = &lightTheme();
    bool screen = false;
    bool alone = true; ///< No neighbouring view has a legend of the methods.
    FigureStyle style = {};
};

struct TextStyle {
    QColor colour = {}; ///< The theme's ink unless given.
    int size = typeSize;
    bool bold = false;
};

/// The drawing operations of figures. It wraps a QPainter, and records what it draws in `parts`.
class Canvas {
public:
    Canvas(QPainter& painter, const RenderTarget& renderTarget, FigureParts& parts);

    QPainter& painter() const { return painter_; }
    const Theme& theme() const { return *renderTarget_.theme; }
    const RenderTarget& renderTarget() const { return renderTarget_; }
    FigureParts& parts() const { return parts_; }

    /// Whether to draw the captions that explain a figure, as well as those that label it.
    bool showsExplanations() const
    {
        return renderTarget_.screen ? !parts_.scope.terse : renderTarget_.style.notes;
    }
    /// Gives the axes of a figure's first plot the labels and ranges that the user has asked for.
    void restyle(Axis& x, Axis& y) const;
    /// Records a warning that part of the figure does not fit.
    void reportNoRoom() const;

    double widthOf(const QString& text, const TextStyle& style = {}) const;
    QStringList wrapped(const QString& text, double width, const TextStyle& style) const;
    double heightOf(const QString& paragraph, double width, const TextStyle& style = {}) const;
    /// Draws one line of text, cut short with an ellipsis if it is too wide. It reads simple
    /// mathematics between $ signs, as widthOf() does.
    void text(const QRectF& box, Qt::Alignment alignment, const QString& text,
              const TextStyle& style = {});
    /// Like widthOf() and text(), but a $ has no meaning.
    double plainWidthOf(const QString& text, const TextStyle& style) const;
    void plainText(const QRectF& box, Qt::Alignment alignment, const QString& text,
                   const TextStyle& style);
    /// Like text(), but rotated to read upward.
    void textUpward(const QRectF& box, const QString& text, const TextStyle& style = {});

    /// Draws wrapped text at the top of the box, and shrinks the box by the room taken. Lines that
    /// do not fit are left out.
    void paragraph(QRectF& box, const QString& text, const TextStyle& style = {});
    /// Draws a centred sentence in place of a plot.
    void message(const QRectF& box, const QString& text);
    /// Draws text on a translucent background, as near to `centre` as the bounds allow.
    void label(const QPointF& centre, const QRectF& bounds, const QString& text,
               const TextStyle& style = {});

    void line(const QPointF& from, const QPointF& to, const QPen& pen);
    /// Draws a line that is clipped to the bounds, with a gap at each NaN point.
    void polyline(const QPolygonF& points, const QRectF& bounds, const QPen& pen);
    void arrow(const QPointF& from, const QPointF& to, const QRectF& bounds, const QPen& pen);
    /// Draws an ×, which reaches `arm` to each side of its centre.
    void cross(const QPointF& centre, double arm, const QPen& pen);
    void disc(const QPointF& centre, double radius, const QColor& fill,
              const QPen& edge = Qt::NoPen);
    /// Draws many small discs, leaving out those that do not lie within the bounds.
    void dots(const QPolygonF& centres, const QRectF& bounds, double radius, const QColor& fill);
    void box(const QRectF& rect, const QColor& fill, const QPen& edge = Qt::NoPen);

    void animate(Layer layer) { parts_.layers.push_back(std::move(layer)); }
    void drawLayers(const PlayheadPosition& playhead);

private:
    struct Font;
    Font& fontFor(const QString& text, const TextStyle& style) const;

    QPainter& painter_;
    RenderTarget renderTarget_;
    FigureParts& parts_;
};

Figure messageFigure(const QString& text);
Figure restrictedTo(Figure figure, const FigureScope& scope);

/// Each of these cuts a strip off a box, and returns the strip.
QRectF takeTop(QRectF& box, double height);
QRectF takeBottom(QRectF& box, double height);
QRectF takeLeft(QRectF& box, double width);
QRectF takeRight(QRectF& box, double width);

} // namespace perturblab::ui
