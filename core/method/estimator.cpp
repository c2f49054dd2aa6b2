#include "core/method/estimator.h"

namespace perturblab {
namespace {

class Resampled final : public Estimator {
public:
    Resampled(Polymorphic<Estimator> single, const MethodConfig& config, const Cohort& cohort)
        : single_(std::move(single)), samples_(config.method.resamples),
          mean_(cohort, config.domain->dimension)
    {
    }

    void propose(const Block& x, const Packs& c, Round& round) override
    {
        single_->propose(x, c, round);
    }

    bool absorb(const Round& round, StepTrace* trace) override
    {
        if (!single_->absorb(round, trace))
            return false;
        if (taken_ == 0)
            std::ranges::fill(mean_.block.all(), Pack{});
        const ScaledBlock sample = single_->estimate();
        forEachPack(sample.size.size(), [&](std::size_t k) {
            const PackRow mean = mean_.block[k];
            for (std::size_t i = 0; i < mean.size(); ++i)
                mean[i] += sample.size[k] * sample.along[k][i] / static_cast<double>(samples_);
        });
        taken_ = (taken_ + 1) % samples_;
        return taken_ == 0;
    }

    ScaledBlock estimate() const override { return mean_.scaled(); }
    void setCurvatures(const Packs& curvatures) override { single_->setCurvatures(curvatures); }

private:
    Polymorphic<Estimator> single_;
    std::int64_t samples_;
    std::int64_t taken_ = 0;
    PlainBlock mean_;
};

} // namespace

Polymorphic<Estimator> resampled(Polymorphic<Estimator> single, const MethodConfig& config,
                                 const Cohort& cohort)
{
    if (config.method.resamples == 1)
        return single;
    return Resampled(std::move(single), config, cohort);
}

} // namespace perturblab
