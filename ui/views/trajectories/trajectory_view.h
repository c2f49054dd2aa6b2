#pragma once

#include "ui/views/async_value.h"
#include "ui/views/trajectories/anatomy_figure.h"
#include "ui/views/trajectories/surface_figure.h"

namespace perturblab::ui {

class TrajectoryView : public View {
public:
    explicit TrajectoryView(Session& session);
    bool canAnimate() const override { return !options()->isOn("anatomy"); }

private:
    ViewContent makeContent(const SnapshotPointer& snapshot) override;
    ViewContent makeMeasuredContent(const SnapshotPointer& snapshot) override;
    bool needsMethods() const override { return false; }
    bool hasPanels() const override { return options()->isOn("anatomy"); }
    void saveFraming(ViewSettings& settings) const override;
    bool restoreFraming(const std::string& key, const Vector& numbers) override;
    ViewContent pathContent(const SnapshotPointer& snapshot);
    /// Null while those of a replication other than the first are on their way.
    SnapshotPointer pathsFor(const SnapshotPointer& snapshot);
    SnapshotPointer cloudFor(const SnapshotPointer& snapshot);
    Path idealFor(const Snapshot& snapshot);
    bool showsSurface() const;
    Figure surfaceOf(TrajectoryScene scene);
    ViewContent anatomyContent(const SnapshotPointer& snapshot);
    Slice sliceFor(const Snapshot& snapshot) const;
    /// `isFinal`: the scene is the finished run of the present settings.
    void chooseViewport(TrajectoryScene& scene, bool isFinal);

    void beginDrag(const QPointF& at);
    void drag(const QPointF& from, const QPointF& to);
    void endDrag();
    void zoom(const QPointF& about, double factor);
    void fit();
    /// Takes over from the automatic choice of viewport.
    void setViewport(const Viewport& viewport);

    using PartKey = std::pair<Experiment, std::size_t>; ///< The work, and a replication.
    using StepKey = std::tuple<Experiment, std::size_t, std::size_t>;

    QToolButton* planeButton_;
    std::optional<Slice> slice_;
    std::optional<Viewport> viewport_;
    std::optional<Viewport> restored_; ///< From a file, until its run has arrived.
    bool isFitted_ = true;             ///< The viewport is the one that it would choose afresh.
    bool framedByHand_ = false;
    std::optional<Camera> camera_;
    Camera drawnCamera_;
    Camera cameraAtPress_;
    std::tuple<Problem, Vector, Vector, std::size_t> viewportSubject_;
    std::pair<Vector, Vector> viewportStart_; ///< And its scatter.
    LossSampler sampler_{picture()};
    std::optional<Plot> pressed_;
    bool draggingStart_ = false;  ///< Or the corner of the scattered starts,
    bool draggingCorner_ = false; ///< and then this is set too.
    bool lastEditWasDrag_ = false;

    AsyncValue<Snapshot, PartKey> paths_{this};
    AsyncValue<Snapshot, std::pair<Experiment, Plane>> cloud_{this};
    AsyncValue<std::pair<StepKey, std::vector<Vector>>, StepKey> ideal_{this};
    AsyncValue<std::pair<StepKey, std::vector<Path>>, std::pair<StepKey, Plane>> probes_{this};
    StepKey replayed_;
    std::shared_ptr<std::optional<Replay>> replay_; ///< Touched only by the thread of anatomy_.
    AsyncValue<Anatomy, std::pair<StepKey, std::int64_t>> anatomy_{this};
};

} // namespace perturblab::ui
