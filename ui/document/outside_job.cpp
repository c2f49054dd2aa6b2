#include "ui/document/outside_job.h"

#include "core/engine/simulation.h"
#include "core/outside/outside_runs.h"
#include "ui/base/strings.h"
#include "ui/program/method_launcher.h"

namespace perturblab::ui {

Experiment OutsideJob::settingsFor(const Experiment& experiment, const Method& method)
{
    return {
        .seed = experiment.seed,
        .replications = experiment.replications,
        .budget = experiment.budget,
        .problem = withDefaults(experiment.problem),
        .methods = {
            {.algorithm = method.algorithm, .command = method.command, .timeout = method.timeout}}};
}

OutsideJob::OutsideJob(const Document& document) : document_(document)
{
    connect(&watcher_, &ScriptWatcher::changed, this, &OutsideJob::runAgain);
    connect(&document, &Document::gestureEnded, this, [this] {
        if (isDue_)
            start();
    });
    connect(&job_, &BackgroundJob::finished, this, [this] {
        if (state_ == State::Running && !isDue_)
            setState(State::Finished);
    });
    connect(&job_, &BackgroundJob::failed, this,
            [this](const QString& why) { failure_ = why.toStdString(); });
}

void OutsideJob::follow(const Experiment& settings)
{
    const Command& command = settings.methods[0].command;
    const bool isAllowed = document_.trusts(command);
    if (settings == settings_ && folder_ == document_.folder() &&
        isAllowed == (state_ != State::NotAllowed))
        return;
    if (settings_.methods != settings.methods || folder_ != document_.folder())
        watcher_.watch({command}, document_.folder());
    settings_ = settings;
    folder_ = document_.folder();
    newest_ = lastGood_ = nullptr;
    start();
}

void OutsideJob::clear()
{
    if (settings_.methods.empty())
        return;
    settings_ = {};
    newest_ = lastGood_ = nullptr;
    watcher_.watch({}, {});
    start();
}

void OutsideJob::runAgain()
{
    if (newest_ && !isOld() && !hasOnlyFailedRuns(newest_->plan->methods[0]) &&
        (!lastGood_ || state_ == State::Finished))
        lastGood_ = newest_;
    newest_ = nullptr;
    start();
}

void OutsideJob::stop()
{
    if (state_ != State::Running)
        return;
    isDue_ = false;
    setState(State::Stopped);
    job_.cancel();
}

bool OutsideJob::isOld() const
{
    return lastGood_ && (!newest_ || hasOnlyFailedRuns(newest_->plan->methods[0]));
}

std::size_t OutsideJob::runsMade() const
{
    return newest_ ? newest_->plan->methods[0].config.outside.runs.size() : 0;
}

std::vector<Warning> OutsideJob::warnings() const
{
    if (!failure_.empty())
        return {{Warning::Kind::BadEnding, failure_}};
    if (!newest_)
        return {};
    const PlannedMethod& method = newest_->plan->methods[0];
    if (hasOnlyFailedRuns(method))
        return {{Warning::Kind::BadEnding, method.config.outside.runs[0]->failure}};
    return newest_->summaries[0].warnings;
}

void OutsideJob::start()
{
    const bool isAllowed =
        !settings_.methods.empty() && document_.trusts(settings_.methods[0].command);
    isDue_ = isAllowed && document_.inGesture();
    failure_.clear();
    state_ = isAllowed ? State::Running : State::NotAllowed;
    if (!isAllowed || isDue_) {
        job_.cancel();
    } else {
        job_.start([this, settings = settings_, launcher = makeMethodLauncher(toPath(folder_))](
                       const std::stop_token& stop, const BackgroundJob::Post& post) {
            const auto publish = [&](const PlanPointer& plan) {
                post([this, snapshot = simulate(plan, recordingForViews(*plan), {.stop = stop})] {
                    newest_ = snapshot;
                    emit changed();
                });
            };
            publish(withOutsideRuns(
                makePlan(settings, stop), launcher,
                {.stop = stop, .observer = publish, .secondsBetweenReports = 0.15}));
        });
    }
    setState(state_);
}

void OutsideJob::setState(State state)
{
    state_ = state;
    watcher_.setRunning(state == State::Running);
    emit changed();
}

} // namespace perturblab::ui
