#pragma once

#include "core/engine/plan.h"

namespace perturblab {

/// A cohort of replications of one method, stepped together. Every measurement passes through here,
/// and time is counted in measurements. A copy is a saved state. The method must outlive it.
class Batch {
public:
    /// For a simulated run, which advanceTo() measures from the method's truth.
    Batch(const PlannedMethod& method, const Cohort& cohort);

    /// For a caller who measures between ask() and tell().
    Batch(const MethodConfig& config, const Cohort& cohort);

    Round& ask();
    void tell(StepTrace* trace = nullptr);

    /// Asks, measures and tells until so many measurements have been taken. Throws Cancelled.
    void advanceTo(std::int64_t measurements, const std::stop_token& stop,
                   StepTrace* trace = nullptr);

    /// The measurements taken so far by a replication that has not diverged.
    std::int64_t time() const { return time_; }
    std::int64_t measurements(std::size_t replication) const;

    const MethodConfig& config() const { return *config_; }
    const Cohort& cohort() const { return cohort_; }
    const Packs& nmseDivisors() const { return nmseDivisors_; }
    const Stepper& state() const { return *stepper_; }

private:
    void record(StepTrace& trace) const;

    const MethodConfig* config_;
    Cohort cohort_;
    Polymorphic<Stepper> stepper_;
    Polymorphic<Objective> objective_;
    Packs nmseDivisors_;
    Round round_;
    std::int64_t time_ = 0;
    std::vector<std::int64_t> endedAt_; ///< 0 for a replication that is still running.
};

} // namespace perturblab
