#pragma once

#include "core/method/method_config.h"

namespace perturblab {

/// One replication of a method that branches too much to be written over a block. Each round is one
/// step, and has as many points as MethodConfig::cost.
class SingleRun {
public:
    virtual ~SingleRun() = default;

    virtual const Table& propose() = 0;

    /// Where the loss is undefined, the value is infinite.
    virtual void absorb(VectorView values, StepTrace* trace) = 0;

    /// Whether shared noise is drawn anew at this point of a round, as well as at the first.
    virtual bool drawsAnew(std::size_t /*point*/) const { return false; }

    virtual const Vector& recommendation() const = 0;
    virtual Ellipse ellipse() const { return {}; }
};

/// A Stepper that advances the runs together. A run counts as diverged if it overflows, or never
/// measures a finite value.
Polymorphic<Stepper> makeIndependentRuns(const MethodConfig& config,
                                         std::vector<Polymorphic<SingleRun>> runs);

/// Makes one Run for each replication, from the config, its start and a cohort of that one alone.
template <typename Run>
Polymorphic<Stepper> eachReplicationAs(const MethodConfig& config, const Cohort& cohort)
{
    const Block starts = config.domain->startsOf(cohort);
    std::vector<Polymorphic<SingleRun>> runs;
    for (std::size_t k = 0; k < cohort.count; ++k)
        runs.emplace_back(Run(config, starts.point(k), {cohort.seed, cohort.first + k}));
    return makeIndependentRuns(config, std::move(runs));
}

/// Standard normal draws for one replication.
class Normals {
public:
    explicit Normals(const Cohort& one) : streams_(makeStreams(one, StreamPurpose::Probe)) {}

    void fill(std::span<double> values);

private:
    Streams streams_;
};

} // namespace perturblab
