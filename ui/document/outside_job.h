#pragma once

#include "core/engine/snapshot.h"
#include "ui/base/background_job.h"
#include "ui/document/document.h"
#include "ui/program/script_watcher.h"

namespace perturblab::ui {

/// Runs one of the user's own methods in the background, separately from the built-in ones. The
/// method runs again when its script is saved, or when a setting that affects it changes.
class OutsideJob : public QObject {
    Q_OBJECT

public:
    enum class State : std::uint8_t { NotAllowed, Running, Stopped, Finished };

    /// The experiment with this method alone, and only the settings that decide its runs.
    static Experiment settingsFor(const Experiment& experiment, const Method& method);

    explicit OutsideJob(const Document& document);

    /// Takes the result of settingsFor(). Only a command that the document trusts is run, and
    /// nothing is started during a gesture.
    void follow(const Experiment& settings);
    /// Ends its work and drops its results, as its method is gone.
    void clear();
    void runAgain();
    void stop();

    State state() const { return state_; }
    /// It counts as running, but waits for the end of a drag or of typing.
    bool awaitsGesture() const { return isDue_; }
    const Experiment& settings() const { return settings_; }
    /// The results to show, as a snapshot of this method alone. Null if there are none.
    const SnapshotPointer& shown() const { return isOld() ? lastGood_ : newest_; }
    /// Whether shown() is from before the last runAgain(), because no newer run has succeeded.
    bool isOld() const;
    std::size_t runsMade() const;
    /// Why the newest runs have failed, and other warnings about them.
    std::vector<Warning> warnings() const;

signals:
    void changed();

private:
    void start();
    void setState(State state);

    const Document& document_;
    Experiment settings_;
    QString folder_;
    State state_ = State::NotAllowed;
    bool isDue_ = false; ///< It waits for a gesture to end.
    SnapshotPointer newest_;
    SnapshotPointer lastGood_;
    std::string failure_;
    ScriptWatcher watcher_;
    BackgroundJob job_{this};
};

} // namespace perturblab::ui
