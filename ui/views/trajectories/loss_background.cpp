#include "ui/views/trajectories/loss_background.h"

#include "ui/base/long_task.h"
#include "ui/base/strings.h"
#include "ui/figure/plot_axes.h"
#include "ui/views/trajectories/contours.h"

namespace perturblab::ui {
namespace {

/// Samples the loss over the plot, as finely as `seconds` allows, down to `spacing` units.
LossGrid sampleOverPlot(const Slice& slice, const Plot& plot, double spacing, double seconds,
                        const std::stop_token& stop)
{
    const double samples = affordableSamples(slice.plan->experiment.problem, seconds);
    spacing = std::max(spacing, std::sqrt(plot.area.width() * plot.area.height() / samples));
    const auto countFor = [spacing](double length) {
        return static_cast<std::size_t>(length / spacing) + 3;
    };
    return sampleGrid(*slice.plan->truth->loss, slice.plane,
                      evenlyOver(plot.x.range.low, plot.x.range.high, countFor(plot.area.width())),
                      evenlyOver(plot.y.range.high, plot.y.range.low, countFor(plot.area.height())),
                      stop);
}

QImage contourImage(const LossGrid& grid, const QSizeF& size, double scale, const Theme& theme)
{
    QImage image(((size + QSizeF(1, 1)) * scale).toSize(), QImage::Format_RGB32);
    image.setDevicePixelRatio(scale);
    image.fill(theme.paper);
    QPainter painter(&image);
    painter.setRenderHint(QPainter::Antialiasing);
    paintContours(painter, {{0.5, 0.5}, size}, grid, theme);
    return image;
}

void drawCurve(Canvas& canvas, const Plot& plot, const LossCurve& curve)
{
    QPolygonF points;
    for (std::size_t k = 0; k < curve.x.size(); ++k)
        points << plot.map({curve.x[k], curve.loss[k]});
    drawGrid(canvas, plot);
    canvas.polyline(points, plot.area, QPen(canvas.theme().muted, 1.5));
}

/// Draws the image of the contours over the ranges that it was sampled for. After a pan or a zoom,
/// those differ from the plot's until new samples arrive.
void placeContours(Canvas& canvas, const Plot& plot, const LossSamples& samples)
{
    const LossGrid& grid = samples.grid;
    const QMarginsF rim(0.5, 0.5, 0.5, 0.5);
    const QRectF area = plot.area + rim;
    const QRectF whole = QRectF(plot.map({grid.across.front(), grid.up.front()}),
                                plot.map({grid.across.back(), grid.up.back()})) +
                         rim;
    if (whole == area && samples.contours.size() ==
                             (area.size() * canvas.painter().deviceTransform().m11()).toSize()) {
        canvas.painter().drawImage(area.topLeft(), samples.contours);
        return;
    }
    canvas.painter().fillRect(area, shadeAboveContours(canvas.theme()));
    const QRectF seen = whole & area;
    if (seen.isEmpty())
        return;
    const QTransform toImage = QTransform::fromScale(samples.contours.width() / whole.width(),
                                                     samples.contours.height() / whole.height());
    canvas.painter().save();
    canvas.painter().setRenderHint(QPainter::SmoothPixmapTransform);
    canvas.painter().drawImage(seen, samples.contours,
                               toImage.mapRect(seen.translated(-whole.topLeft())));
    canvas.painter().restore();
}

void drawBounds(Canvas& canvas, const Plot& plot, const Slice& slice)
{
    const Landscape& landscape = *slice.plan->truth;
    if (!landscape.bounded || !slice.coordinates)
        return;
    const auto [i, j] = *slice.coordinates;
    const auto held = [](const Axis& axis, double value) {
        return std::clamp(value, axis.valueAt(-0.1), axis.valueAt(1.1));
    };
    const QRectF inside(plot.map({held(plot.x, landscape.lower[i]),
                                  held(plot.y, slice.isCurve() ? infinity : landscape.upper[j])}),
                        plot.map({held(plot.x, landscape.upper[i]),
                                  held(plot.y, slice.isCurve() ? -infinity : landscape.lower[j])}));
    QPainterPath outside;
    outside.addRect(plot.area);
    outside.addRect(inside & plot.area);
    canvas.painter().fillPath(outside, translucent(canvas.theme().paper, 0.6));
    canvas.polyline(inside, plot.area, QPen(canvas.theme().muted, 1.2, Qt::DashLine));
}

/// Samples the loss for an exported figure. The last samples are kept, since every frame of a film
/// and every format of a figure asks for the same. `region` tells them apart within a slice.
LossSamplesPointer samplesForFile(const Slice& slice, const Vector& region,
                                  const LossSampler::Sample& sample)
{
    static struct {
        std::weak_ptr<const Plan> plan;
        Plane plane;
        Vector region;
        LossSamplesPointer samples;
    } last;
    if (last.plan.lock() != slice.plan || last.plane != slice.plane || last.region != region) {
        const auto samples = std::make_shared<LossSamples>();
        computeForDrawing([&](const std::stop_token& stop) { *samples = sample(stop); });
        last = {slice.plan, slice.plane, region, samples};
    }
    return last.samples;
}

} // namespace

LossSamplesPointer surfaceSamplesFor(const Canvas& canvas, LossSampler* sampler, const Slice& slice,
                                     const Viewport& viewport)
{
    const Vector region{viewport.across.low, viewport.across.high, viewport.up.low,
                        viewport.up.high};
    const auto sample = [slice, viewport](const std::stop_token& stop) {
        constexpr std::size_t side = 73;
        return LossSamples{
            .grid = sampleGrid(*slice.plan->truth->loss, slice.plane,
                               evenlyOver(viewport.across.low, viewport.across.high, side),
                               evenlyOver(viewport.up.high, viewport.up.low, side), stop)};
    };
    const LossSamplesPointer last = canvas.renderTarget().screen
                                        ? sampler->request(slice, region, sample)
                                        : samplesForFile(slice, region, sample);
    return last && last->contours.isNull() ? last : nullptr;
}

LossBackground::LossBackground(const Canvas& canvas, LossSampler* sampler, Slice slice,
                               const Viewport& viewport)
    : sampler_(canvas.renderTarget().screen ? sampler : nullptr), slice_(std::move(slice)),
      viewport_(viewport)
{
    if (!slice_.isCurve())
        return;
    const Vector region{viewport.across.low, viewport.across.high};
    const auto sample = [plan = slice_.plan, viewport](const std::stop_token&) {
        return LossSamples{.curve = sampleCurve(*plan->truth, viewport.across)};
    };
    samples_ = sampler_ != nullptr ? sampler_->request(slice_, region, sample)
                                   : samplesForFile(slice_, region, sample);
}

Plot LossBackground::layOut(const Canvas& canvas, const QRectF& box) const
{
    const Axis across{slice_.axisName(0), viewport_.across};
    if (!slice_.hasEqualScales())
        return layOutPlot(canvas, box, across, {slice_.axisName(1), viewport_.up});
    if (!slice_.isCurve()) {
        // Equal scales widen one axis. They are given up if that would nearly halve the share of
        // the plot that lies within the problem's bounds.
        const auto shareInside = [this](const Viewport& whole) {
            const Viewport inside = slice_.trimmedToBounds(whole);
            return (inside.across.high - inside.across.low) /
                   (whole.across.high - whole.across.low) * (inside.up.high - inside.up.low) /
                   (whole.up.high - whole.up.low);
        };
        const Axis up{slice_.axisName(1), viewport_.up};
        const Plot equal = layOutEqualPlot(canvas, box, across, up);
        return shareInside({equal.x.range, equal.y.range}) < 0.55 * shareInside(viewport_)
                   ? layOutPlot(canvas, box, across, up)
                   : equal;
    }
    const LossCurve& curve = samples_->curve;
    Extent losses;
    for (std::size_t k = 0; k < curve.x.size(); ++k)
        if (curve.x[k] >= curve.sampled.low && curve.x[k] <= curve.sampled.high)
            losses.add(curve.loss[k]);
    return layOutPlot(canvas, box, across, {slice_.axisName(1), losses.range(0.12)});
}

void LossBackground::draw(Canvas& canvas, const Plot& plot)
{
    const Theme& theme = canvas.theme();
    Vector region{plot.x.range.low,  plot.x.range.high, plot.y.range.low,
                  plot.y.range.high, plot.area.width(), plot.area.height()};
    if (slice_.isCurve()) {
        drawCurve(canvas, plot, samples_->curve);
    } else if (sampler_ != nullptr) {
        const double scale = canvas.painter().deviceTransform().m11();
        const auto sample = [slice = slice_, plot, scale, &theme](const std::stop_token& stop) {
            LossSamples samples{.grid = sampleOverPlot(slice, plot, 3, 0.006, stop)};
            samples.contours = contourImage(samples.grid, plot.area.size(), scale, theme);
            return samples;
        };
        region.push_back(scale);
        samples_ = sampler_->request(slice_, region, sample, &theme);
        if (samples_ && !samples_->contours.isNull())
            placeContours(canvas, plot, *samples_);
    } else {
        samples_ = samplesForFile(slice_, region, [&](const std::stop_token& stop) {
            return LossSamples{.grid = sampleOverPlot(slice_, plot, 2, 0.2, stop)};
        });
        paintContours(canvas.painter(), plot.area, samples_->grid, theme);
    }
    drawBounds(canvas, plot, slice_);
    if (samples_ && samples_->grid.hasHoles)
        canvas.label(plot.area.bottomRight(), plot.area, "red: L is undefined", {theme.error, 11});
}

PlanePoint LossBackground::lift(const PlanePoint& point) const
{
    return slice_.isCurve() ? PlanePoint{point[0], samples_->curve.heightAt(point[0])} : point;
}

QPolygonF LossBackground::map(const Plot& plot, std::span<const PlanePoint> path) const
{
    QPolygonF points;
    points.reserve(std::ssize(path));
    for (const PlanePoint& point : path)
        points << plot.map(lift(point));
    return points;
}

QString LossBackground::tipAt(const PlanePoint& point) const
{
    if (!samples_)
        return {};
    const auto words = [](const Vector& at, double loss) {
        return "L" + prettyVector(at) +
               (std::isnan(loss) ? " is undefined" : " = " + prettyNumber(loss, 4));
    };
    if (slice_.isCurve()) {
        const std::size_t k = samples_->curve.nearest(point[0]);
        return words({samples_->curve.x[k]}, samples_->curve.loss[k]);
    }
    const LossGrid& grid = samples_->grid;
    const auto [row, column] = grid.nearest(point);
    return words({grid.across[column], grid.up[row]}, grid.values(row, column));
}

} // namespace perturblab::ui
