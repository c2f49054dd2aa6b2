#pragma once

#include "ui/views/view.h"

namespace perturblab::ui {

/// The key for what is derived from a plan. Hiding or renaming a method leaves it as it was.
inline Experiment numericalSettings(const PlanPointer& plan)
{
    return numericalSettings(plan->experiment);
}

/// A value that holds its `plan`, with the names and styles of this one if that is the same work.
template <typename Value>
std::shared_ptr<const Value> withLabelsOf(const PlanPointer& plan,
                                          std::shared_ptr<const Value> value)
{
    if (!value || value->plan == plan || numericalSettings(value->plan) != numericalSettings(plan))
        return value;
    auto labelled = std::make_shared<Value>(*value);
    labelled->plan = plan;
    return labelled;
}

/// A value that a view has worked out on another thread, again whenever its key changes. The last
/// value stays for a moment while the next is on its way, so a value should carry its own context.
/// It outlasts the hiding of the view, and so should not hold the shared snapshot.
template <typename Value, typename Key>
class AsyncValue {
public:
    using Pointer = std::shared_ptr<const Value>;
    /// For results so far.
    using Publish = std::function<void(Value)>;
    using Compute = std::function<Value(const std::stop_token&, const Publish&)>;

    explicit AsyncValue(View* view) : AsyncValue(view, [view] { view->refresh(); }) {}

    AsyncValue(View* view, std::function<void()> arrived) : job_(view), arrived_(std::move(arrived))
    {
        QObject::connect(&job_, &BackgroundJob::overdue, &job_, [this] { adopt(nullptr); });
        QObject::connect(&job_, &BackgroundJob::failed, &job_, [this](const QString& why) {
            failure_ = why;
            adopt(nullptr);
        });
        QObject::connect(view, &View::closed, &job_, [this] { rest(); });
        QObject::connect(view, &View::resumed, &job_, [this] { key_.reset(); });
        QObject::connect(view, &View::halted, &job_, [this] {
            if (!job_.isBusy())
                return;
            job_.cancel();
            failure_ = "Stopped. Run again (Ctrl+R) to see this.";
            adopt(nullptr);
        });
    }

    /// Null if there is none yet.
    const Pointer& get(Key key, Compute compute)
    {
        if (key != key_) {
            key_ = std::move(key);
            failure_.clear();
            if (resting_)
                value_ = nullptr;
            job_.startSoon([this, compute = std::move(compute)](const std::stop_token& stop,
                                                                const BackgroundJob::Post& post) {
                const Publish publish = [&](Value value) {
                    post([this, shared = std::make_shared<const Value>(std::move(value))] {
                        adopt(shared);
                    });
                };
                publish(compute(stop, publish));
            });
        }
        resting_ = false;
        return value_;
    }

    const Pointer& value() const { return value_; }

    /// Stops work that is no longer wanted.
    void rest()
    {
        if (job_.isBusy())
            key_.reset();
        job_.cancel();
        resting_ = true;
    }

    /// What to show while there is no value.
    ViewContent placeholder() const
    {
        return {messageFigure(failure_.isEmpty() ? "Computing…" : failure_)};
    }

private:
    void adopt(Pointer value)
    {
        value_ = std::move(value);
        arrived_();
    }

    BackgroundJob job_;
    std::function<void()> arrived_;
    std::optional<Key> key_;
    Pointer value_;
    QString failure_;
    bool resting_ = false;
};

} // namespace perturblab::ui
