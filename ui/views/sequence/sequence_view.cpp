#include "core/report/diagnostic_files.h"
#include "core/theory/diagnostics.h"
#include "ui/base/strings.h"
#include "ui/figure/canvas.h"
#include "ui/figure/heat_map.h"
#include "ui/figure/legend.h"
#include "ui/figure/panels.h"
#include "ui/figure/plot_axes.h"
#include "ui/views/view_kind.h"

namespace perturblab::ui {

namespace {

using SequenceScenePointer = std::shared_ptr<const SequenceScene>;

/// Outlines the direction that is in use at the playhead. Direction k is drawn in `places[k]`.
void markCurrent(Canvas& canvas, const SequenceScenePointer& scene, std::vector<QRectF> places)
{
    canvas.animate([places = std::move(places), scene](Canvas& live,
                                                       const PlayheadPosition& playhead) {
        if (!playhead.isShown)
            return;
        if (const std::int64_t k = scene->rowAt(static_cast<std::int64_t>(playhead.measurements));
            k < std::ssize(places))
            live.box(places[k], Qt::transparent, QPen(live.theme().ink, 1.5));
    });
}

void drawStrip(Canvas& canvas, QRectF box, const SequenceScenePointer& scene)
{
    const SequenceSample& sample = scene->sample;
    const QRectF head = takeTop(box, lineHeight);
    const QRectF bar = takeRight(box, signedBarWidth);
    // Find the largest squares at which all the matrices fit, but stop while they are readable.
    double pitch = box.height();
    const auto across = [&] {
        return static_cast<std::size_t>(std::max(box.width() / pitch, 1.0));
    };
    const auto capacity = [&] { return across() * static_cast<std::size_t>(box.height() / pitch); };
    while (capacity() < sample.errors.size() && pitch > 30)
        pitch -= 1;
    const std::size_t count = std::min(capacity(), sample.errors.size());
    double limit = 1;
    for (const Matrix& error : sample.errors)
        limit = std::max(limit, colourLimitFor(error));
    std::vector<QRectF> places;
    for (std::size_t k = 0; k < count; ++k) {
        const QPoint cell(static_cast<int>(k % across()), static_cast<int>(k / across()));
        places.emplace_back(box.topLeft() + QPointF(cell) * pitch, QSizeF(pitch, pitch) * 0.8);
        drawSignedCells(
            canvas, places.back(), sample.errors[k], limit,
            [k](std::size_t row, std::size_t column) {
                return QString("step %1, row %2, column %3").arg(k).arg(row + 1).arg(column + 1);
            });
    }
    QString title = sample.wholePeriod && count == sample.probes.rows
                        ? "d rᵀ − I over one period"
                        : QString("d rᵀ − I for the first %1 steps").arg(count);
    if (sample.errors[0].rows < sample.probes.columns)
        title += QString(", first %1 coordinates").arg(sample.errors[0].rows);
    canvas.text(head, Qt::AlignLeft, title, smallType);
    drawSignedColourBar(canvas, bar.adjusted(4, 0, 0, -4), limit);
    markCurrent(canvas, scene, places);
}

void drawImage(Canvas& canvas, QRectF box, const SequenceScenePointer& scene)
{
    const Matrix& probes = scene->sample.probes;
    Matrix image(std::min(probes.columns, shownCoordinates), probes.rows);
    for (std::size_t i = 0; i < image.rows; ++i)
        for (std::size_t n = 0; n < image.columns; ++n)
            image(i, n) = probes(n, i);
    const QString part =
        image.rows < probes.columns ? QString(", first %1 coordinates").arg(image.rows) : "";
    canvas.paragraph(box,
                     "r of " + toQt(scene->plan->experiment.methods[scene->method].name) +
                         ", a column to a step" + part,
                     smallType);
    const double limit = colourLimitFor(image);
    drawSignedColourBar(canvas, takeRight(box, signedBarWidth).adjusted(4, 0, 0, 0), limit);
    drawSignedCells(canvas, box, image, limit, [](std::size_t row, std::size_t column) {
        return subscripted("r", row) + QString(" of step %1").arg(column);
    });
    std::vector<QRectF> places;
    for (const double width = box.width() / static_cast<double>(image.columns);
         places.size() < image.columns;)
        places.push_back(takeLeft(box, width));
    markCurrent(canvas, scene, places);
}

void drawEigenvalues(Canvas& canvas, QRectF box, const SequenceScene& scene)
{
    const Theme& theme = canvas.theme();
    const std::vector<std::complex<double>>& values = scene.sample.eigenvalues;
    drawTitle(canvas, box, "eigenvalues of mean d rᵀ");
    if (values.empty()) {
        const bool exists =
            !std::isnan(scene.plan->methods[scene.method].conditions->identityError);
        canvas.message(box, exists ? "They are worked out up to 200 dimensions."
                                   : "The mean of d rᵀ does not exist.");
        return;
    }
    Extent parts;
    parts.addAll({0, 1.5});
    for (const std::complex<double>& value : values)
        parts.add(value.real());
    const auto count = static_cast<double>(values.size());
    const Plot plot =
        layOutPlot(canvas, box, {"from least to greatest", {0.5, count + 0.5}, false, true},
                   {"real part", parts.range(0.12)});
    canvas.box({plot.map({0.5, 0}), plot.area.bottomRight()}, translucent(theme.error, 0.1));
    drawGrid(canvas, plot);
    canvas.line(plot.map({0.5, 1}), plot.map({count + 0.5, 1}), QPen(theme.muted, 1, Qt::DashLine));
    drawAxes(canvas, box, plot);
    double rank = 1;
    for (const std::complex<double>& value : values)
        canvas.disc(plot.map({rank++, value.real()}), count > 30 ? 2 : 4,
                    value.real() > 1e-9 ? theme.good : theme.error);
    if (const double least = values[0].real(); least < -1e-9)
        canvas.label(plot.map({1, least}) + QPointF(32, 0), plot.area, prettyNumber(least, 4),
                     {theme.error, smallType.size});
}

void drawBalance(Canvas& canvas, QRectF box, const SequenceScene& scene)
{
    const Vector& mean = scene.meanMove;
    const LegendItem item =
        legendItemFor(canvas.theme(), scene.plan->experiment.methods, scene.method);
    drawTitle(canvas, box, item.name);
    const Range heights = rangeOf({-1, 1, std::ranges::min(mean), std::ranges::max(mean)}, 0.06);
    const std::size_t count = std::min(mean.size(), shownCoordinates);
    const Plot plot = layOutPlot(
        canvas, box, {"coordinate", {0.5, static_cast<double>(count) + 0.5}, false, true},
        {"mean of d", heights});
    drawGrid(canvas, plot);
    drawAxes(canvas, box, plot);
    for (std::size_t i = 0; i < count; ++i) {
        const double at = static_cast<double>(i) + 1;
        canvas.box(QRectF(plot.map({at - 0.3, 0}), plot.map({at + 0.3, mean[i]})).normalized() &
                       plot.area,
                   item.pen.color());
        canvas.dots(QList{plot.map({at, mean[i]})}, plot.area, count > 30 ? 2 : 4,
                    item.pen.color());
    }
}

void drawArrows(Canvas& canvas, QRectF box, const SequenceScene& scene)
{
    const SequenceSample& sample = scene.sample;
    const bool same = sample.moves.values == sample.probes.values;
    drawTitle(canvas, box, same ? "directions d = r" : "r in colour, d in grey");
    const double reach =
        1.15 * std::max(std::abs(std::ranges::max(sample.probes.values, {},
                                                  [](double v) { return std::abs(v); })),
                        1e-100);
    const Plot plot =
        layOutEqualPlot(canvas, box, {"x₁", {-reach, reach}}, {"x₂", {-reach, reach}});
    drawGrid(canvas, plot);
    drawAxes(canvas, box, plot);
    const auto drawRows = [&](const Matrix& rows, const QColor& colour) {
        for (std::size_t k = 0; k < rows.rows; ++k)
            canvas.arrow(plot.map({0, 0}), plot.map({rows(k, 0), rows(k, 1)}), plot.area,
                         QPen(colour, rows.rows > 8 ? 1 : 1.8));
    };
    if (!same)
        drawRows(sample.moves, translucent(canvas.theme().muted, 0.7));
    drawRows(sample.probes,
             penOf(canvas.theme(), scene.plan->experiment.methods, scene.method).color());
}

/// Shows a method's sequence of directions: d rᵀ − I at each step, the probes r, the eigenvalues of
/// the mean of d rᵀ, and in two dimensions the directions as arrows.
Figure sequenceFigure(std::shared_ptr<const SequenceScene> scene)
{
    return [scene = std::move(scene)](Canvas& canvas, QRectF box) {
        const bool arrows = scene->sample.probes.columns == 2;
        if (drawSinglePanel(canvas,
                            {{"period", [&] { drawStrip(canvas, box, scene); }},
                             {"probes", [&] { drawImage(canvas, box, scene); }},
                             {"eigenvalues", [&] { drawEigenvalues(canvas, box, *scene); }},
                             {"balance", [&] { drawBalance(canvas, box, *scene); }},
                             {"arrows", [&] {
                                  arrows ? drawArrows(canvas, box, *scene)
                                         : canvas.message(
                                               box, "The arrows are drawn in two dimensions only.");
                              }}}))
            return;
        const bool oneRow = box.width() > 1.6 * box.height();
        const bool stacked = oneRow && box.height() > 320;
        QRectF plots = oneRow ? takeRight(box, box.width() * (arrows && !stacked ? 0.44 : 0.3))
                              : takeBottom(box, box.height() * 0.45);
        if (arrows)
            drawArrows(canvas,
                       stacked ? takeBottom(plots, plots.height() / 2)
                               : takeRight(plots, plots.width() / 2),
                       *scene);
        drawEigenvalues(canvas, plots, *scene);
        drawStrip(canvas, takeTop(box, box.height() * 0.56), scene);
        drawImage(canvas, box.adjusted(0, 0, 0, -3), scene);
    };
}

struct SequenceSettings {
    std::string panel = "all";
};

ViewContent sequenceContent(const ViewInput& input, const SequenceSettings& /*settings*/,
                            ComputeCache& cache)
{
    if (const std::string why = whyNoSequence(*input.plan(), input.method); !why.empty())
        return messageContent(why);
    const auto scene =
        withLabelsOf(input.plan(),
                     cache.latest<SequenceScene>(
                         "scene", std::tuple(input.runKey(), input.method, input.replication.first),
                         [plan = input.plan(), method = input.method,
                          replication = input.replication](const auto& execution) {
                             return makeSequenceScene(plan, method, replication, execution.stop);
                         }));
    if (!scene)
        return cache.placeholder();
    return {sequenceFigure(scene), dataOf(scene, writeSequenceScene)};
}

} // namespace

ViewKind sequenceViewKind()
{
    const Setting panel =
        panelSetting(&SequenceSettings::panel, {{"period", "The matrices of a period"},
                                                {"probes", "The directions r"},
                                                {"eigenvalues", "The eigenvalues"},
                                                {"arrows", "The arrows"},
                                                {"balance", "The mean of d"}});
    return {.entry = {"sequence", "Sequence",
                      "A period of the directions, and the eigenvalues of the mean d rᵀ"},
            .defaults = {SequenceSettings(), {panel}},
            .content = withSettings(sequenceContent),
            .needsTruth = false};
}

} // namespace perturblab::ui
