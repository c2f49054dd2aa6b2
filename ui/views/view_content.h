// What goes into a view's figure, and what comes out. No widget is involved.
#pragma once

#include "core/engine/snapshot.h"
#include "core/method/options.h"
#include "core/report/result_table.h"
#include "ui/figure/canvas.h"

#include <iosfwd>

namespace perturblab::ui {

/// All that a view's content depends on, besides its settings.
struct ViewInput {
    SnapshotPointer snapshot;
    const Experiment& edited;  ///< As the user gave it, with the automatic gains left out.
    std::size_t method = 0;    ///< The selected method.
    Cohort replication;        ///< The replication whose steps are shown.
    std::int64_t playhead = 0; ///< In measurements.
    std::optional<int> stage;  ///< Of the step at the playhead. Empty for a whole step.
    FigureScope scope;
    bool wasStopped = false; ///< The user has stopped the run.

    const PlanPointer& plan() const { return snapshot->plan; }
    const PlannedMethod& selected() const { return plan()->methods[method]; }
    /// The selected method's step at the playhead.
    std::int64_t iteration() const { return selected().config.stepUnderWay(playhead); }
    /// A key for what is computed from the run. Hiding or renaming a method does not change it.
    Experiment runKey() const { return numericalSettings(plan()->experiment); }
    /// A key that changes whenever a user's own method completes a run, or is started again.
    auto outsideKey(std::size_t index) const
    {
        const OutsideRuns& outside = plan()->methods[index].config.outside;
        return std::pair(outside.launcher, outside.runs.size());
    }
    /// A key for what is computed from the points of all methods.
    auto resultsKey() const
    {
        std::vector<decltype(outsideKey(0))> outside;
        for (std::size_t i = 0; i < plan()->methods.size(); ++i)
            outside.push_back(outsideKey(i));
        return std::pair(runKey(), outside);
    }
};

/// The input at the end of a run. A selection that lies beyond the snapshot is moved within it,
/// since the snapshot may be of an earlier experiment than the document's.
inline ViewInput viewInputOf(const SnapshotPointer& snapshot, const Experiment& edited,
                             std::size_t method, std::size_t replication)
{
    const Plan& plan = *snapshot->plan;
    return {.snapshot = snapshot,
            .edited = edited,
            .method = std::min(method, plan.methods.size() - 1),
            .replication = {plan.experiment.seed, std::min(replication, plan.replications() - 1)},
            .playhead = plan.experiment.budget};
}

/// Writes a view's numbers as CSV. It may be called on any thread.
using DataWriter = std::function<void(std::ostream&, const std::stop_token&)>;

struct ViewContent {
    Figure figure;
    DataWriter data = nullptr; ///< Null while there is only a sentence to show.
    bool hasPanels = true;  ///< False if the view's choice of panel does not apply to this figure.
    bool unchanged = false; ///< The figure looks just as the last did, and need not be drawn again.
    std::function<ResultTable()> table = nullptr; ///< Null until all its numbers are there.
};

/// A sentence in place of a figure.
inline ViewContent messageContent(const std::string& text)
{
    return {messageFigure(QString::fromStdString(text))};
}

/// The writer that calls `write` with a value, which it keeps alive.
template <typename Value>
DataWriter dataOf(std::shared_ptr<const Value> value, void (*write)(std::ostream&, const Value&))
{
    return [value = std::move(value), write](std::ostream& out, const std::stop_token&) {
        write(out, *value);
    };
}

/// A value that holds its `plan`, with the names and colours of this plan if only those differ.
template <typename Value>
std::shared_ptr<const Value> withLabelsOf(const PlanPointer& plan,
                                          std::shared_ptr<const Value> value)
{
    if (!value || value->plan == plan ||
        numericalSettings(value->plan->experiment) != numericalSettings(plan->experiment))
        return value;
    auto labelled = std::make_shared<Value>(*value);
    labelled->plan = plan;
    return labelled;
}

} // namespace perturblab::ui
