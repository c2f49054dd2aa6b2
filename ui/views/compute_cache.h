#pragma once

#include "core/base/execution.h"
#include "ui/base/background_job.h"
#include "ui/views/view_content.h"

#include <any>
#include <map>

namespace perturblab::ui {

/// The slow values behind a view's figure, each under a name and for a key.
///
/// In the window they are computed on other threads, and a figure goes without them until they
/// arrive. For a file they are computed on the spot. A view's code is the same for both.
class ComputeCache {
public:
    /// Computes on the calling thread.
    explicit ComputeCache(std::stop_token stop) : stop_(std::move(stop)) {}
    /// Computes in jobs that are children of `owner`. `arrived` is called when a value has changed,
    /// and `ended` when a job has finished.
    ComputeCache(QObject* owner, std::function<void()> arrived, std::function<void()> ended);

    /// The newest value of this name, or null. It is computed again if the key has changed, and for
    /// a moment the value of the old key is still given. So a value should carry its own context.
    /// It outlasts the hiding of the view, and so should not hold the shared snapshot.
    ///
    /// `compute` takes an Execution<Value>, whose observer takes results so far.
    template <typename Value, typename Key, typename Compute>
    std::shared_ptr<const Value> latest(const std::string& name, Key key, Compute compute)
    {
        Slot& slot = use(name);
        if (rekey(slot, std::move(key)))
            start(slot, [compute = std::move(compute)](const std::stop_token& stop,
                                                       const Publish& publish) {
                const auto share = [&](Value value) {
                    publish(std::make_shared<const Value>(std::move(value)));
                };
                share(compute(Execution<Value>{.stop = stop, .observer = share}));
            });
        slot.isIdle = false;
        failure_ = slot.failure;
        return std::static_pointer_cast<const Value>(slot.value);
    }

    /// As latest(), but null in place of the value of an old key.
    template <typename Value, typename Key, typename Compute>
    std::shared_ptr<const Value> current(const std::string& name, Key key, Compute compute)
    {
        auto value = latest<Value>(name, std::move(key), std::move(compute));
        return slots_[name].valueVersion == slots_[name].keyVersion ? value : nullptr;
    }

    /// Working state, such as a replay, that is made afresh whenever the key changes.
    template <typename State, typename Key>
    std::shared_ptr<State> state(const std::string& name, Key key)
    {
        Slot& slot = use(name);
        if (rekey(slot, std::move(key)))
            slot.state = std::make_shared<State>();
        return std::static_pointer_cast<State>(slot.state);
    }

    /// What latest() last gave for this name. It computes nothing.
    template <typename Value>
    std::shared_ptr<const Value> peek(const std::string& name)
    {
        return std::static_pointer_cast<const Value>(slots_[name].value);
    }

    /// What to show in place of the value that was last asked for, while that is null.
    ViewContent placeholder() const;

    /// Cancels the work on every value that has not been asked for since the last call.
    void cancelUnused();
    /// Cancels all work at the user's wish. It does not begin again until resume().
    void halt();
    void resume();
    /// Whether a value that the view needs is missing because of halt().
    bool isHalted() const;
    bool isBusy() const;

private:
    using Publish = std::function<void(std::shared_ptr<const void>)>;

    struct Slot {
        std::any key;
        std::uint64_t keyVersion = 0;   ///< Counts the changes of the key.
        std::uint64_t valueVersion = 0; ///< The keyVersion that `value` was computed for.
        std::shared_ptr<const void> value;
        std::shared_ptr<void> state;
        std::unique_ptr<BackgroundJob> job; ///< Null until there has been work for it.
        QString failure;
        bool wasHalted = false;
        bool wasAsked = false; ///< Since the last cancelUnused().
        bool isIdle = false; ///< The view has gone without it, so its value may be far out of date.
    };

    /// Stores the key, and returns true if it differs from the last.
    template <typename Key>
    static bool rekey(Slot& slot, Key key)
    {
        if (const Key* old = std::any_cast<Key>(&slot.key); old != nullptr && *old == key)
            return false;
        slot.key = std::move(key);
        ++slot.keyVersion;
        return true;
    }

    Slot& use(const std::string& name);
    void start(Slot& slot, std::function<void(const std::stop_token&, const Publish&)> compute);
    void dropValue(Slot& slot, const QString& failure);

    std::stop_token stop_;
    QObject* owner_ = nullptr;
    std::function<void()> arrived_;
    std::function<void()> ended_;
    QString failure_; ///< Of the value that was last asked for.
    std::map<std::string, Slot> slots_;
};

} // namespace perturblab::ui
