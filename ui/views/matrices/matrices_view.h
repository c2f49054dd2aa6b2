#pragma once

#include "ui/views/async_value.h"
#include "ui/views/matrices/matrices_figure.h"

namespace perturblab::ui {

class MatricesView : public View {
public:
    explicit MatricesView(Session& session);

private:
    /// What decides the directions: the experiment without its loss and gains, and the replication.
    using DirectionKey = std::pair<Experiment, std::size_t>;
    struct Replays {
        PlanPointer plan;
        Cohort replication;
        std::vector<std::size_t> methods;
        MatrixWindow window;
        std::vector<DirectionReplay> replays; ///< Touched only by the thread of steps_.
    };
    using Steps = std::pair<std::shared_ptr<Replays>, std::vector<DirectionError>>;

    ViewContent makeContent(const SnapshotPointer& snapshot) override;
    ViewContent makeMeasuredContent(const SnapshotPointer& snapshot) override
    {
        return makeContent(snapshot);
    }
    ViewContent frozenContent() const override;
    void showNothing() override { replays_ = nullptr; }
    void followPlayhead();
    void showSteps();

    std::tuple<DirectionKey, std::vector<std::size_t>, MatrixWindow> replayed_;
    std::shared_ptr<Replays> replays_;
    Experiment drawn_; ///< With its names and styles, but not its loss or gains.
    MatricesScene scene_;
    HistoryOf history_ = HistoryOf::Mean;
    std::shared_ptr<std::vector<DirectionError>> shown_;
    AsyncValue<std::pair<DirectionKey, DirectionHistory>, DirectionKey> norms_{this};
    AsyncValue<Steps, std::pair<std::shared_ptr<Replays>, std::int64_t>> steps_{
        this, [this] { showSteps(); }};
};

} // namespace perturblab::ui
