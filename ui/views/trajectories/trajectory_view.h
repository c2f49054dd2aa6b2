#pragma once

#include "ui/views/derived.h"
#include "ui/views/trajectories/anatomy_figure.h"
#include "ui/views/trajectories/trajectory_figure.h"

namespace perturblab::ui {

class TrajectoryView : public View {
public:
    explicit TrajectoryView(Session& session);
    bool canAnimate() const override { return !options()->isOn("anatomy"); }

private:
    Content makeContent(const SnapshotPointer& snapshot) override;
    bool needsMethods() const override { return false; }
    Content pathContent(const SnapshotPointer& snapshot);
    Content anatomyContent(const SnapshotPointer& snapshot);
    Slice sliceFor(const Snapshot& snapshot) const;
    void chooseViewport(TrajectoryScene& scene);

    void beginDrag(const QPointF& at);
    void drag(const QPointF& from, const QPointF& to);
    void endDrag();
    void zoom(const QPointF& about, double factor);
    void fit();
    /// Takes over from the automatic choice of viewport.
    void setViewport(const Viewport& viewport);

    using RunKey = std::tuple<PlanPointer, std::size_t, Plane>;
    using StepKey = std::tuple<PlanPointer, std::size_t, std::size_t>;

    QToolButton* planeButton_;
    std::optional<Slice> slice_;
    std::optional<Viewport> viewport_;
    std::tuple<Problem, Vector, Vector, std::size_t> viewportSubject_;
    Vector viewportStart_;
    std::shared_ptr<Backdrop> backdrop_ = std::make_shared<Backdrop>();
    std::optional<Plot> pressed_;
    bool draggingStart_ = false;
    bool lastEditWasDrag_ = false;

    Derived<SnapshotPointer, RunKey> ownRun_{this};
    Derived<std::pair<PlanPointer, std::vector<Vector>>, std::pair<PlanPointer, std::size_t>>
        ideal_{this};
    StepKey replayed_;
    std::shared_ptr<std::optional<Replay>> replay_; ///< Touched only by the thread of anatomy_.
    Derived<Anatomy, std::pair<StepKey, std::int64_t>> anatomy_{this};
};

} // namespace perturblab::ui
