#include "ui/views/sweep/sweep_figure.h"

#include "ui/base/strings.h"
#include "ui/figure/chart.h"
#include "ui/figure/panels.h"

namespace perturblab::ui {
namespace {

/// Which case each point of the figure stands for.
class PanelLayout {
public:
    explicit PanelLayout(const Variations& vary)
        : vary_(vary), isSecondAcross_(vary.size() > 1 && !isNumber(vary[0]) && isNumber(vary[1]) &&
                                       vary[0].values.size() <= 2 * vary[1].values.size())
    {
    }

    const Variation& across() const { return vary_[isSecondAcross_ ? 1 : 0]; }
    bool hasNumbers() const { return isNumber(across()); }
    std::size_t points() const { return across().values.size(); }
    std::size_t panels() const { return caseCount(vary_) / points(); }

    std::size_t caseAt(std::size_t panel, std::size_t point) const
    {
        return isSecondAcross_ ? panel * points() + point : point * panels() + panel;
    }

    double xOf(std::size_t point) const
    {
        return hasNumbers() ? parseNumber(across().values[point]).value_or(0)
                            : static_cast<double>(point);
    }

    QString titleOf(std::size_t panel) const
    {
        return vary_.size() > 1 ? caseLabel({vary_[isSecondAcross_ ? 0 : 1]}, panel) : "";
    }

    Axis axis() const
    {
        if (!hasNumbers())
            return axisOfValues(across());
        const Parameter& about = experimentKey(across().key).about;
        const bool logarithmic = xOf(0) > 0 && about.scale == Scale::Logarithmic;
        Extent extent(logarithmic);
        extent.add(xOf(0));
        extent.add(xOf(points() - 1));
        Axis axis{toQt(about.label), extent.range(0.03), logarithmic, about.whole};
        // A few values that are well apart are marked themselves.
        std::vector<Tick> ticks = axisOfValues(across()).ownTicks;
        for (std::size_t point = 0; point < points(); ++point) {
            ticks[point].value = xOf(point);
            if (point > 0 && axis.fractionOf(xOf(point)) - axis.fractionOf(xOf(point - 1)) < 0.18)
                return axis;
        }
        axis.ownTicks = ticks;
        return axis;
    }

    std::size_t nearestPoint(const Plot& plot, const QPointF& place) const
    {
        const auto distanceTo = [&](std::size_t point) {
            return std::abs(plot.map({xOf(point), 1}).x() - place.x());
        };
        std::size_t nearest = 0;
        for (std::size_t point = 1; point < points(); ++point)
            nearest = distanceTo(point) < distanceTo(nearest) ? point : nearest;
        return nearest;
    }

private:
    static bool isNumber(const Variation& variation)
    {
        return experimentKey(variation.key).choices.empty();
    }

    const Variations& vary_;
    bool isSecondAcross_;
};

/// A curve in a band for each method or, against choices, a dot on a bar at each.
std::vector<Trace> tracesOfPanel(const Theme& theme, const Sweep& sweep, std::size_t panel)
{
    const PanelLayout layout(sweep.vary());
    const Score score = sweep.score();
    std::vector<Trace> traces;
    for (std::size_t method = 0; method < sweep.results.methods; ++method) {
        Trace curve{.look = legendItemFor(theme, sweep.experiment.methods, method),
                    .hasMarkers = true};
        for (std::size_t point = 0; point < layout.points(); ++point) {
            const Cell* cell = sweep.cell(layout.caseAt(panel, point), method);
            const Statistics spread = cell == nullptr ? Statistics() : cell->spread(score);
            if (layout.hasNumbers()) {
                curve.x.push_back(layout.xOf(point));
                curve.y.push_back(spread.median);
                curve.low.push_back(spread.q10);
                curve.high.push_back(spread.q90);
                continue;
            }
            const double x = layout.xOf(point) - 0.3 +
                             0.6 * (static_cast<double>(method) + 0.5) /
                                 static_cast<double>(sweep.results.methods);
            traces.push_back({curve.look, {x, x}, {spread.q10, spread.q90}});
            traces.push_back(
                {.look = curve.look, .x = {x}, .y = {spread.median}, .hasMarkers = true});
        }
        traces.push_back(std::move(curve));
    }
    return traces;
}

QString tipOfCase(const Sweep& sweep, std::size_t index)
{
    QStringList lines{caseLabel(sweep.vary(), index)};
    for (const std::size_t method : visibleMethods(sweep.experiment.methods)) {
        if (const Cell* cell = sweep.cell(index, method)) {
            const Statistics& spread = cell->spread(sweep.score());
            lines << QString("%1:  %2  (%3 to %4)")
                         .arg(toQt(sweep.experiment.methods[method].name),
                              prettyNumber(spread.median, 4), prettyNumber(spread.q10),
                              prettyNumber(spread.q90));
        }
    }
    return lines.join('\n') + "\nClick to open this case.";
}

/// The number of columns that makes the panels largest.
std::size_t columnsForPanels(std::size_t panels, const QSizeF& room)
{
    const auto sizeWith = [&](std::size_t columns) {
        const std::size_t rows = (panels + columns - 1) / columns;
        return std::min(room.width() / static_cast<double>(columns) - 40,
                        room.height() / static_cast<double>(rows) - 50);
    };
    std::size_t best = 1;
    for (std::size_t columns = 2; columns <= panels; ++columns)
        best = sizeWith(columns) > sizeWith(best) ? columns : best;
    return best;
}

void drawSweepNotes(Canvas& canvas, QRectF& box, const Sweep& sweep)
{
    const Experiment& experiment = sweep.experiment;
    QStringList notes = remarksOn(sweep);
    const auto hasFixedStep = [&](const Method& method) {
        return combine(method.gains, experiment.gains).a.has_value();
    };
    if (notes.empty() && canvas.showsExplanations() && experiment.tune.empty() &&
        !varies(sweep.vary(), "a") && std::ranges::any_of(experiment.methods, hasFixedStep))
        notes << "Gains that are given stay the same at every value. Automatic ones are chosen "
                 "afresh for each.";
    drawFootnote(canvas, box, notes.join(' '));
}

/// One range for all the panels, unless that would flatten some, as one without noise does.
std::optional<Range> sharedRange(const Theme& theme, const Sweep& sweep, Chart chart)
{
    std::vector<Range> ranges;
    Extent all(chart.y.logarithmic);
    for (std::size_t panel = 0; panel < PanelLayout(sweep.vary()).panels(); ++panel) {
        chart.traces = tracesOfPanel(theme, sweep, panel);
        ranges.push_back(fittedRange(chart));
        all.add(ranges.back().low);
        all.add(ranges.back().high);
    }
    chart.y.range = all.range();
    const bool flattens = std::ranges::any_of(ranges, [&](const Range& own) {
        return chart.y.fractionOf(own.high) - chart.y.fractionOf(own.low) < 0.2;
    });
    return flattens ? std::nullopt : std::optional(chart.y.range);
}

void drawSweepPanels(Canvas& canvas, QRectF box, const SweepPointer& sweep)
{
    const PanelLayout layout(sweep->vary());
    const RenderTarget& target = canvas.renderTarget();
    const Score score = sweep->score();
    Chart chart{.x = layout.axis(),
                .y = {.logarithmic = score != Score::Loss},
                .ceiling = score == Score::Nmse ? 100 : infinity,
                .legend = target.alone || sweep->results.methods <= 5};
    chart.leastLogSpan = 10; // Or a fall of 1 % would look like convergence.
    const bool hasPanels = layout.panels() > 1;
    if (hasPanels) { // They share the legend.
        std::vector<LegendItem> items;
        for (std::size_t method = 0; chart.legend && method < sweep->results.methods; ++method)
            items.push_back(legendItemFor(canvas.theme(), sweep->experiment.methods, method));
        const Legend legend(canvas, items, box, Legend::Place::Above);
        const std::optional<Range> range = sharedRange(canvas.theme(), *sweep, chart);
        chart.y.range = range.value_or(Range());
        chart.keepsRange = range.has_value();
        chart.legend = false;
    }
    const std::size_t columns = columnsForPanels(layout.panels(), box.size());
    const std::size_t rows = (layout.panels() + columns - 1) / columns;
    const QSizeF size((box.width() - lineHeight) / static_cast<double>(columns),
                      box.height() / static_cast<double>(rows));
    if (hasPanels && std::min(size.width(), size.height()) < 85) {
        canvas.reportNoRoom();
        canvas.message(
            box, "The panels do not fit. Give fewer values, show the map, or enlarge the figure.");
        return;
    }
    const QString yTitle =
        QString(size.height() < 190 && hasPanels ? "%1" : "median final %1").arg(nameOf(score)) +
        (target.screen || hasPanels ? "" : ", 10–90 %");
    QRectF row;
    for (std::size_t panel = 0; panel < layout.panels(); ++panel) {
        const bool beginsRow = panel % columns == 0;
        if (beginsRow)
            row = takeTop(box, size.height());
        chart.title = layout.titleOf(panel);
        chart.y.title = beginsRow ? yTitle : "";
        chart.traces = tracesOfPanel(canvas.theme(), *sweep, panel);
        const Plot plot =
            drawChart(canvas, takeLeft(row, size.width() + (beginsRow ? lineHeight : 0)), chart);
        if (target.screen)
            canvas.parts().tips.back().text = [sweep, plot, panel](const QPointF& place) {
                const PanelLayout shown(sweep->vary());
                return tipOfCase(*sweep, shown.caseAt(panel, shown.nearestPoint(plot, place)));
            };
    }
}

} // namespace

Figure sweepFigure(SweepPointer sweep)
{
    return [sweep = std::move(sweep)](Canvas& canvas, QRectF box) {
        drawSweepNotes(canvas, box, *sweep);
        drawSweepPanels(canvas, box, sweep);
    };
}

std::optional<std::size_t> caseInPanels(const Sweep& sweep, const std::vector<Plot>& panels,
                                        const QPointF& point)
{
    const PanelLayout layout(sweep.vary());
    for (std::size_t panel = 0; panel < std::min(panels.size(), layout.panels()); ++panel)
        if (panels[panel].area.contains(point))
            return layout.caseAt(panel, layout.nearestPoint(panels[panel], point));
    return std::nullopt;
}

Axis axisOfValues(const Variation& variation)
{
    const ExperimentKey& key = experimentKey(variation.key);
    Axis axis{toQt(key.about.label), {-0.5, static_cast<double>(variation.values.size()) - 0.5}};
    for (const std::string& value : variation.values)
        axis.ownTicks.push_back(
            {static_cast<double>(axis.ownTicks.size()), toQt(key.labelOf(value))});
    return axis;
}

QString caseLabel(const Variations& vary, std::size_t index)
{
    const std::vector<std::string> values = valuesAt(vary, index);
    QStringList parts;
    for (std::size_t k = 0; k < vary.size(); ++k) {
        const ExperimentKey& key = experimentKey(vary[k].key);
        parts << toQt(concat(key.about.label, key.choices.empty() ? "\u00a0=\u00a0" : ": ",
                             key.labelOf(values[k])));
    }
    return parts.join(", ");
}

QStringList remarksOn(const Sweep& sweep)
{
    QStringList notes;
    if (sweep.results.fraction < 1)
        notes
            << QString("Computing: %1 % done.").arg(static_cast<int>(100 * sweep.results.fraction));
    notes << toQt(sweep.leftOutText());
    for (const std::string& warning : sweep.warnings())
        notes << toQt(warning);
    notes.removeAll("");
    return notes;
}

} // namespace perturblab::ui
