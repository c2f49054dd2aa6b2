#pragma once

#include "ui/figure/axis.h"
#include "ui/views/view_content.h"

namespace perturblab::ui {

/// The measurements of a user's program in one replication, with helpers for plotting them.
struct MeasuredScene {
    explicit MeasuredScene(const ViewInput& input)
        : snapshot(input.snapshot), selected(input.method), replication(input.replication.first)
    {
    }

    SnapshotPointer snapshot;
    std::size_t selected = 0;
    std::size_t replication = 0;

    const Experiment& experiment() const { return snapshot->plan->experiment; }
    const RunRecord& record(std::size_t method) const
    {
        return *snapshot->measured->records[method][replication];
    }

    /// Only every stride-th measurement is drawn, which leaves at most 1500. The stride is odd, so
    /// that the first and the second probes of pairs are both drawn.
    std::size_t stride(std::size_t method) const
    {
        return record(method).values.size() / 1500 * 2 + 1;
    }

    /// An axis for these methods' measured values. The worst 1 % may lie beyond its end.
    Axis valueAxis(const std::vector<std::size_t>& methods) const;
    /// An axis for variable i that holds these values of it, on the scale of its kind.
    Axis variableAxis(std::size_t i, const Vector& values) const;
    std::vector<std::size_t> shownMethods() const;

    /// Takes room for a legend off the top of the box, unless a neighbouring view has one.
    void drawLegend(Canvas& canvas, QRectF& box) const;
};

} // namespace perturblab::ui
