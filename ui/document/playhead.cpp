#include "ui/document/playhead.h"

#include <cmath>

namespace perturblab::ui {

namespace {

/// Playing is steady up to about this many measurements, and speeds up from there.
double steadyPart(double budget)
{
    return std::max(25.0, budget / 100);
}

/// The inverse of Playhead::positionAt().
double fractionAt(double position, double budget)
{
    return std::log1p(position / steadyPart(budget)) / std::log1p(budget / steadyPart(budget));
}

} // namespace

double Playhead::positionAt(double fraction, double budget)
{
    return fraction >= 1 ? budget
                         : steadyPart(budget) *
                               std::expm1(fraction * std::log1p(budget / steadyPart(budget)));
}

Playhead::Playhead()
{
    frameTimer_.setTimerType(Qt::PreciseTimer);
    frameTimer_.setInterval(16);
    connect(&frameTimer_, &QTimer::timeout, this, &Playhead::advance);
}

void Playhead::setBudget(std::int64_t budget)
{
    const bool atEnd = measurements() == budget_;
    if (std::exchange(budget_, budget) != budget)
        moveTo(atEnd ? static_cast<double>(budget) : position_, stage_);
}

void Playhead::setLimit(double measurements)
{
    limit_ = measurements;
    moveTo(position_, stage_);
}

void Playhead::setStages(int stages)
{
    if (std::exchange(stages_, stages) != stages)
        moveTo(position_, lastStage);
}

void Playhead::setPlaying(bool playing)
{
    if (playing == isPlaying())
        return;
    if (playing) {
        sinceFrame_.start();
        frameTimer_.start();
        moveTo(position_ >= end() ? 0 : position_, lastStage);
    } else {
        frameTimer_.stop();
    }
    emit playingChanged(playing);
}

void Playhead::seek(double measurements)
{
    setPlaying(false);
    moveTo(measurements, lastStage);
}

void Playhead::stepForward()
{
    setPlaying(false);
    const std::int64_t next = (measurements() / stride_ + 1) * stride_;
    if (stage() < stages_ - 1)
        moveTo(position_, stage() + 1);
    else if (stages_ == 1 || next + stride_ <= budget_)
        moveTo(static_cast<double>(next), 0);
}

void Playhead::stepBack()
{
    setPlaying(false);
    const std::int64_t previous = (measurements() - 1) / stride_ * stride_;
    if (stage() > 0)
        moveTo(position_, stage() - 1);
    else if (measurements() > 0)
        moveTo(static_cast<double>(previous), lastStage);
}

void Playhead::moveTo(double measurements, int stage)
{
    position_ = std::clamp(measurements, 0.0, end());
    stage_ = stage;
    emit moved();
}

void Playhead::advance()
{
    const auto budget = static_cast<double>(budget_);
    const double seconds = std::min(static_cast<double>(sinceFrame_.restart()) / 1000, 0.1);
    const std::int64_t before = measurements();
    position_ = std::clamp(
        positionAt(fractionAt(position_, budget) + speed_ * seconds / playSeconds, budget),
        position_, end());
    if (measurements() != before)
        emit moved();
    if (position_ >= end())
        setPlaying(false);
}

} // namespace perturblab::ui
