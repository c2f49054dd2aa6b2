// What the views of a command's measurements share.
#pragma once

#include "ui/figure/axis.h"
#include "ui/views/view_content.h"

namespace perturblab::ui {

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

    /// Of more than so many measurements, only every so-manyth is drawn. It is odd, so that both
    /// probes of a pair get their turn.
    std::size_t stride(std::size_t method) const
    {
        return record(method).values.size() / 1500 * 2 + 1;
    }

    /// For the values of these methods. A few wild ones are left beyond its worse end.
    Axis valueAxis(const std::vector<std::size_t>& methods) const;
    std::vector<std::size_t> shownMethods() const;

    /// Above, and only if no neighbour has one. The box shrinks.
    void drawLegend(Canvas& canvas, QRectF& box) const;
};

} // namespace perturblab::ui
