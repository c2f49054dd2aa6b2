#include "ui/views/trajectories/loss_sampler.h"

#include "ui/views/trajectories/contours.h"

namespace perturblab::ui {
namespace {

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

/// Whether one problem's samples may be shown briefly for the other, as while a slider moves.
bool areAlike(const Problem& first, const Problem& second)
{
    return std::tie(first.loss, first.formula, first.function, first.dimension) ==
           std::tie(second.loss, second.formula, second.function, second.dimension);
}

} // namespace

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

LossSamples sampleSurface(const Slice& slice, const Viewport& viewport, const std::stop_token& stop)
{
    constexpr std::size_t side = 73;
    return {.grid = sampleGrid(*slice.plan->truth->loss, slice.plane,
                               evenlyOver(viewport.across.low, viewport.across.high, side),
                               evenlyOver(viewport.up.high, viewport.up.low, side), stop)};
}

LossSampler::LossSampler(FigureWidget* picture) : picture_(picture), job_(picture)
{
    const auto dropIfMisleading = [this] {
        if (requested_ && requested_->first != sampled_) {
            samples_ = nullptr;
            picture_->redraw();
        }
    };
    QObject::connect(&job_, &BackgroundJob::overdue, &job_, dropIfMisleading);
    QObject::connect(&job_, &BackgroundJob::failed, &job_, dropIfMisleading);
}

LossSamplesPointer LossSampler::curve(const Slice& slice, const Range& across)
{
    return request(slice, nullptr, {across.low, across.high},
                   [slice, across](const std::stop_token&) {
                       return LossSamples{.curve = sampleCurve(*slice.plan->truth, across)};
                   });
}

LossSamplesPointer LossSampler::surface(const Slice& slice, const Viewport& viewport)
{
    const LossSamplesPointer last =
        request(slice, nullptr,
                {viewport.across.low, viewport.across.high, viewport.up.low, viewport.up.high},
                [slice, viewport](const std::stop_token& stop) {
                    return sampleSurface(slice, viewport, stop);
                });
    return last && last->contours.isNull() ? last : nullptr;
}

LossSamplesPointer LossSampler::contours(const Slice& slice, const Plot& plot, double scale,
                                         const Theme& theme)
{
    return request(slice, &theme,
                   {plot.x.range.low, plot.x.range.high, plot.y.range.low, plot.y.range.high,
                    plot.area.width(), plot.area.height(), scale},
                   [slice, plot, scale, &theme](const std::stop_token& stop) {
                       LossSamples samples{.grid = sampleOverPlot(slice, plot, 3, 0.006, stop)};
                       samples.contours =
                           contourImage(samples.grid, plot.area.size(), scale, theme);
                       return samples;
                   });
}

void LossSampler::cancel()
{
    if (job_.isBusy())
        requested_.reset();
    job_.cancel();
}

LossSamplesPointer LossSampler::request(const Slice& slice, const Theme* theme,
                                        const SampleRegion& region, Sample sample)
{
    Problem problem = slice.plan->experiment.problem;
    problem.start.clear();
    problem.sigma = 0;
    const Plane& plane = slice.plane;
    const SampledLoss sampledLoss(problem, plane.movedTo(plane.through, {0, 0}), plane.u, plane.v,
                                  theme);
    if (const std::pair wanted(sampledLoss, region); std::exchange(requested_, wanted) != wanted)
        job_.startSoon([this, sampledLoss, sample = std::move(sample)](
                           const std::stop_token& stop, const BackgroundJob::Post& post) {
            post([this, sampledLoss, samples = std::make_shared<const LossSamples>(sample(stop))] {
                sampled_ = sampledLoss;
                samples_ = samples;
                picture_->redraw();
            });
        });
    return areAlike(std::get<Problem>(sampled_), problem) ? samples_ : nullptr;
}

} // namespace perturblab::ui
