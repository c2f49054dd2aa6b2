#include "ui/views/trajectories/loss_sampler.h"

namespace perturblab::ui {
namespace {

/// Whether one problem's samples may be shown briefly for the other, as while a slider moves.
bool areAlike(const Problem& first, const Problem& second)
{
    return std::tie(first.loss, first.formula, first.function, first.dimension) ==
           std::tie(second.loss, second.formula, second.function, second.dimension);
}

} // namespace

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

void LossSampler::cancel()
{
    if (job_.isBusy())
        requested_.reset();
    job_.cancel();
}

LossSamplesPointer LossSampler::request(const Slice& slice, const Vector& region, Sample sample,
                                        const Theme* theme)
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
