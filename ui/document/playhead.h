#pragma once

#include <QElapsedTimer>
#include <QObject>
#include <QTimer>

namespace perturblab::ui {

/// The moment that every view shows, counted in measurements.
class Playhead : public QObject {
    Q_OBJECT

public:
    /// How long a whole run plays for at normal speed.
    static constexpr double playSeconds = 15;
    /// The measurements at this share of the playing time. The first steps are the largest, so they
    /// are given the most time.
    static double positionAt(double time, double budget);

    Playhead();

    std::int64_t measurements() const { return static_cast<std::int64_t>(position_); }
    std::int64_t budget() const { return budget_; }
    bool isPlaying() const { return frameTimer_.isActive(); }
    double speed() const { return speed_; }
    /// How far into the present step the playhead has been stepped, from 0.
    int stage() const { return std::min(stage_, stages_ - 1); }

    /// A playhead at the end stays at the end.
    void setBudget(std::int64_t budget);
    /// It goes no further than this.
    void setLimit(double measurements);

    /// The measurements of one step of the selected method.
    void setStride(std::int64_t stride) { stride_ = stride; }
    /// With more than one, stepping walks through the stages of each step.
    void setStages(int stages);
    void setSpeed(double speed) { speed_ = speed; }
    void setPlaying(bool playing);
    /// Pauses there.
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
