#pragma once

#include "core/method/method_config.h"

namespace perturblab {

/// One replication of a method that branches too much to be written over a block. Each round is one
/// step, and has as many points as the recipe's cost.
class SingleRun {
public:
    virtual ~SingleRun() = default;

    virtual const Table& propose() = 0;

    /// Where the loss is undefined, the value is infinite.
    virtual void absorb(VectorView values, StepTrace* trace) = 0;

    virtual const Vector& recommendation() const = 0;
    virtual Ellipse ellipse() const { return {}; }
};

/// Steps the runs side by side. One diverges if it overflows, or never meets a finite value.
Polymorphic<Stepper> makeIndependentRuns(const MethodConfig& config,
                                         std::vector<Polymorphic<SingleRun>> runs);

/// Run is made from the recipe, its start, and its own cohort of one.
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
