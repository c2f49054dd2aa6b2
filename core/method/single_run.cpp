#include "core/method/single_run.h"

#include "core/base/scratch.h"

namespace perturblab {
namespace {

class IndependentRuns final : public Stepper {
public:
    IndependentRuns(const MethodConfig& config, std::vector<Polymorphic<SingleRun>> runs)
        : Stepper(runs.size()), config_(&config), runs_(std::move(runs)),
          x_(packsFor(runs_.size()), config.domain->dimension, undefined),
          lowest_(runs_.size(), undefined)
    {
        for (std::size_t k = 0; k < runs_.size(); ++k)
            x_.setPoint(k, runs_[k]->recommendation());
    }

    void propose(Round& round) override
    {
        const std::span<Probe> probes = round.open(config_->cost);
        for (std::size_t j = 0; j < probes.size(); ++j) {
            probes[j].centre = &x_;
            probes[j].points = x_; // NaN in the lanes that are not to be measured.
            probes[j].drawsAnew = runs_[0]->drawsAnew(j);
        }
        for (std::size_t k = 0; k < runs_.size(); ++k) {
            if (!isRunning(k))
                continue;
            const Table& points = runs_[k]->propose();
            for (std::size_t j = 0; j < probes.size(); ++j)
                probes[j].points.setPoint(k, points[j]);
        }
    }

    void absorb(const Round& round, StepTrace* trace) override
    {
        ++steps_;
        for (std::size_t k = 0; k < runs_.size(); ++k)
            if (isRunning(k))
                absorbFor(k, round, k == 0 ? trace : nullptr);
    }

    const Block& iterate() const override { return x_; }
    Ellipse ellipse(std::size_t k) const override
    {
        return isRunning(k) ? runs_[k]->ellipse() : Ellipse();
    }

private:
    void absorbFor(std::size_t k, const Round& round, StepTrace* trace)
    {
        values_.clear();
        for (const Probe& probe : round.probes()) {
            const double value = laneOf(probe.values, k);
            lowest_[k] = std::fmin(lowest_[k], value);
            values_.push_back(std::isnan(value) ? infinity : value);
        }
        if (trace != nullptr && trace->wantsEllipse)
            trace->ellipse = runs_[k]->ellipse();
        runs_[k]->absorb(values_, trace);
        const Vector& x = runs_[k]->recommendation();
        const bool foundNothing = steps_ == config_->iterations && !std::isfinite(lowest_[k]);
        if (foundNothing || lowest_[k] == -infinity || !std::isfinite(dot(x, x)))
            retire(k, std::isnan(lowest_[k]) ? Ending::Undefined : Ending::Overflow);
        if (isRunning(k))
            x_.setPoint(k, x);
        else
            x_.setPoint(k, Vector(x.size(), undefined));
    }

    const MethodConfig* config_;
    std::vector<Polymorphic<SingleRun>> runs_;
    Block x_;
    Vector lowest_; ///< Each run's lowest value. NaN until one is defined.
    Vector values_;
    std::int64_t steps_ = 0;
};

} // namespace

Polymorphic<Stepper> makeIndependentRuns(const MethodConfig& config,
                                         std::vector<Polymorphic<SingleRun>> runs)
{
    return IndependentRuns(config, std::move(runs));
}

void Normals::fill(std::span<double> values)
{
    // The other lanes are other replications', which must not depend on this one.
    auto& drawn = scratch<Packs, struct ForDrawn>();
    drawn.resize(values.size());
    forEachPack(1,
                [this, row = PackRow(drawn)](std::size_t k) { streams_[k].fillWithNormals(row); });
    for (std::size_t i = 0; i < values.size(); ++i)
        values[i] = drawn[i][0];
}

} // namespace perturblab
