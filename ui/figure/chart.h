#pragma once

#include "ui/figure/legend.h"

namespace perturblab {
struct MethodConfig;
}

namespace perturblab::ui {

/// One series of a chart.
struct Trace {
    LegendItem look; ///< A trace with no name is left out of the legend.
    Vector x;        ///< Ascending.
    Vector y;
    Vector low = {}; ///< With `high`, the edges of the band, if there is one.
    Vector high = {};
    bool isReference = false; ///< A reference line, which is ignored in fitting the y range.
    bool hasMarkers = false;  ///< Draw a dot at each point.
    bool scattered = false;   ///< Draw faint dots in place of a line.
    bool isGuide = false; ///< It shows a slope, and is in the legend even if the methods are not.
};

/// Converts the playhead's measurements into a chart's x.
struct PlayheadScale {
    double measurementsPerUnit = 0; ///< With 0, the chart has no playhead.
    double setUpCost = 0;           ///< The measurements that are taken before x leaves 0.

    static PlayheadScale ofSteps(const MethodConfig& config);
    double xAt(double measurements) const;
};

struct Chart {
    QString title;
    Axis x;
    Axis y; ///< Unless `keepsRange`, its range is fitted to the data within the x range.
    std::vector<Trace> traces;
    /// The fitted range stops here, so that a diverging trace does not flatten the others.
    double ceiling = infinity;
    bool legend = true;
    PlayheadScale playhead = {};
    bool keepsRange = false;
    double leastLogSpan = 1; ///< The least ratio of top to bottom on a logarithmic y axis.
};

/// The y range that holds the traces within the x range.
Range fittedRange(const Chart& chart);

/// Values that the y axis cannot hold, 0 and ∞ among them, are drawn along its edges.
Plot drawChart(Canvas& canvas, QRectF box, Chart chart);

/// The `count` numbers first, first + 1, …
Vector countingFrom(double first, std::size_t count);

} // namespace perturblab::ui
