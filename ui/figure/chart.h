#pragma once

#include "ui/figure/legend.h"

namespace perturblab::ui {

struct Trace {
    LegendItem look; ///< Without a name it has no place in the legend.
    Vector x;        ///< Ascending.
    Vector y;
    Vector low = {}; ///< The band, if there is one.
    Vector high = {};
    bool guide = false;     ///< It has no say in the range of the axes.
    bool marked = false;    ///< A dot at each point.
    bool scattered = false; ///< Faint dots in place of a line.
    bool labelled = false;  ///< Its name goes beside its middle, and not in the legend.
};

struct Chart {
    QString title;
    Axis x;
    Axis y; ///< Its range is fitted to what lies within x's, unless it is to be kept.
    std::vector<Trace> traces;
    double ceiling = infinity; ///< The fitted range stops here, so that one runaway hides no other.
    bool legend = true;
    /// Measurements for one unit of x, for the playhead's line; 0 for no line.
    double measurementsPerUnit = 0;
    bool keepsRange = false;
    double leastRatio = 1; ///< That a logarithmic y axis spans.
};

/// Values that the y axis cannot hold, 0 and ∞ among them, are drawn along its edges.
Plot drawChart(Canvas& canvas, QRectF box, Chart chart);

/// first, first + 1, …
Vector countingFrom(double first, std::size_t count);

} // namespace perturblab::ui
