#pragma once

#include <QElapsedTimer>
#include <QObject>
#include <QTimer>

namespace perturblab::ui {

/// The position in the run that every view shows, counted in measurements.
class Playhead : public QObject {
    Q_OBJECT

public:
    /// How long a whole run plays for at normal speed.
    static constexpr double playSeconds = 15;
    /// The position once this fraction of the playing time has passed. The first steps are the
    /// largest, so they are given the most time.
    static double positionAt(double fraction, double budget);

    Playhead();

    std::int64_t measurements() const { return static_cast<std::int64_t>(position_); }
    std::int64_t budget() const { return budget_; }
    bool isPlaying() const { return frameTimer_.isActive(); }
    double speed() const { return speed_; }
    /// The stage of the present step that is shown, from 0.
    int stage() const { return std::min(stage_, stages_ - 1); }

    /// A playhead at the end stays at the end.
    void setBudget(std::int64_t budget);
    /// Keeps the playhead from going beyond this position.
    void setLimit(double measurements);

    /// Sets the number of measurements in one step of the selected method.
    void setStride(std::int64_t stride) { stride_ = stride; }
    /// With more than one stage, stepping walks through the stages of each step.
    void setStages(int stages);
    void setSpeed(double speed) { speed_ = speed; }
    void setPlaying(bool playing);
    void togglePlaying() { setPlaying(!isPlaying()); }
    /// Pauses, and moves to this position.
    void seek(double measurements);
    void stepForward();
    void stepBack();

signals:
    void moved();
    void playingChanged(bool playing);

private:
    static constexpr int lastStage = std::numeric_limits<int>::max();

    double end() const { return std::min(static_cast<double>(budget_), limit_); }
    void moveTo(double measurements, int stage);
    void advance();

    double position_ = 0;
    double limit_ = std::numeric_limits<double>::infinity();
    std::int64_t budget_ = 1;
    std::int64_t stride_ = 1;
    double speed_ = 1;
    int stage_ = lastStage;
    int stages_ = 1;
    QTimer frameTimer_;
    QElapsedTimer sinceFrame_;
};

} // namespace perturblab::ui
