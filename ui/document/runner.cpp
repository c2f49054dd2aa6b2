#include "ui/document/runner.h"

#include "core/engine/simulation.h"
#include "core/method/options.h"
#include "ui/base/strings.h"

namespace perturblab::ui {
namespace {

/// A run shorter than this appears only once it has finished, which avoids a flicker.
constexpr double secondsBeforeFirstPicture = 0.12;
constexpr double secondsBetweenPictures = 0.06;

/// Names and styles change no number, so they are put on afterwards and need no new run.
std::shared_ptr<Plan> withLabels(const Plan& unlabelled, const Experiment& labels)
{
    auto plan = std::make_shared<Plan>(unlabelled);
    plan->experiment.title = labels.title;
    const std::vector<std::string> names = methodNames(labels.methods);
    for (std::size_t i = 0; i < names.size(); ++i) {
        Method& method = plan->experiment.methods[i];
        method.name = names[i];
        method.hidden = labels.methods[i].hidden;
        method.style = labels.methods[i].style;
        method.colour = labels.methods[i].colour;
    }
    return plan;
}

} // namespace

Runner::Runner(ExperimentDocument& document) : document_(document)
{
    connect(this, &Runner::stateChanged, &document,
            [this, &document] { document.setLocked(isMeasuring()); });
    connect(&document, &Document::changed, this, &Runner::followDocument);
    // Loading a document ends the measuring, since even the same command needs new consent.
    connect(&document, &Document::loaded, this, [this] {
        if (isMeasuring())
            restartBuiltIn();
    });
    for (const auto signal : {&Document::trustChanged, &Document::fileChanged})
        connect(&document, signal, this, &Runner::followOutsideMethods);
    connect(&document, &Document::gestureEnded, &job_, &BackgroundJob::startDeferred);
    connect(&job_, &BackgroundJob::finished, this, &Runner::stateChanged);
    outsideChanged_.setSingleShot(true);
    connect(&outsideChanged_, &QTimer::timeout, this,
            [this] { showsNewestRequest_ ? show(unlabelled_) : emit stateChanged(); });
    connect(&job_, &BackgroundJob::overdue, this, [this] { show(nullptr); });
    connect(&job_, &BackgroundJob::failed, this, [this](const QString& why) {
        failure_ = why;
        show(nullptr);
    });
}

bool Runner::isCurrent() const
{
    return showsNewestRequest_ && snapshot_ && snapshot_->finished && !document_.error();
}

bool Runner::isRunning() const
{
    return job_.isBusy() || outsideChanged_.isActive() ||
           std::ranges::count(outsideJobs_, OutsideJob::State::Running, &OutsideJob::state) > 0;
}

bool Runner::isComplete() const
{
    for (std::size_t i = 0; i < lastValid_.methods.size(); ++i)
        if (const OutsideJob* job = outsideJobOf(i);
            job != nullptr &&
            (job->state() != OutsideJob::State::Finished || job->isOld() || !job->shown()))
            return false;
    return isCurrent() && !outsideChanged_.isActive();
}

const OutsideJob* Runner::outsideJobOf(std::size_t method) const
{
    return method < lastValid_.methods.size() ? jobFor(lastValid_, lastValid_.methods[method])
                                              : nullptr;
}

const OutsideJob* Runner::jobFor(const Experiment& experiment, const Method& method) const
{
    if (!runsOutside(method))
        return nullptr;
    const auto found = std::ranges::find(outsideJobs_, OutsideJob::settingsFor(experiment, method),
                                         &OutsideJob::settings);
    return found == outsideJobs_.end() ? nullptr : found->get();
}

void Runner::stop()
{
    std::ranges::for_each(outsideJobs_, &OutsideJob::stop);
    if (isMeasuring()) {
        stopMeasuring_.request_stop();
        stopped_ = true;
    } else if (job_.isBusy() && !(showsNewestRequest_ && snapshot_ && snapshot_->finished)) {
        job_.cancel();
        stopped_ = true;
        show(showsNewestRequest_ ? unlabelled_ : nullptr);
    }
    emit stopRequested();
}

void Runner::restart()
{
    std::ranges::for_each(outsideJobs_, &OutsideJob::runAgain);
    restartBuiltIn();
}

void Runner::restartBuiltIn()
{
    showsNewestRequest_ = stopped_ = measuring_ = false;
    folder_ = document_.folder();
    failure_.clear();
    if (usesProgram()) {
        beginMeasuring(LogMode::Replay);
        return;
    }
    const auto work = [this, experiment = requested_, request = ++requestCount_](
                          const std::stop_token& stop, const BackgroundJob::Post& post) {
        const PlanPointer plan = makePlan(experiment, stop);
        const auto publish = [&](const SnapshotPointer& snapshot) {
            if (!snapshot->finished && snapshot->seconds < secondsBeforeFirstPicture)
                return;
            post([this, snapshot, request] {
                showsNewestRequest_ = request == requestCount_;
                show(snapshot);
            });
        };
        publish(simulate(
            plan, recordingForViews(*plan),
            {.stop = stop, .observer = publish, .secondsBetweenReports = secondsBetweenPictures}));
    };
    if (document_.inGesture())
        job_.startSoon(work);
    else
        job_.start(work);
    emit restarted();
    emit stateChanged();
}

void Runner::measure(LogMode mode)
{
    if (usesProgram() && !document_.error() && document_.trusts(requested_.problem.command))
        beginMeasuring(mode);
}

void Runner::pause()
{
    pauseMeasuring_.request_stop();
    emit stateChanged();
}

void Runner::beginMeasuring(LogMode mode)
{
    showsNewestRequest_ = stopped_ = false;
    measuring_ = mode != LogMode::Replay;
    folder_ = document_.folder();
    failure_.clear();
    pauseMeasuring_ = {};
    stopMeasuring_ = {};
    job_.start([this, mode, work = requested_, folder = folder_,
                pause = pauseMeasuring_.get_token(), stopMeasuring = stopMeasuring_](
                   const std::stop_token& stop, const BackgroundJob::Post& post) {
        const std::stop_callback forwardStop(
            stop, [source = stopMeasuring]() mutable { source.request_stop(); });
        const auto publish = [&](const SnapshotPointer& snapshot) {
            post([this, snapshot] {
                showsNewestRequest_ = true;
                show(snapshot);
            });
        };
        const SnapshotPointer last = runWithWindowLog(
            work, folder, mode, pause, {.stop = stopMeasuring.get_token(), .observer = publish});
        publish(last);
        if (mode != LogMode::Replay && !last->finished && !last->measured->programChange.empty())
            post([this, last] { emit programChanged(last); });
    });
    emit restarted();
    emit stateChanged();
}

void Runner::followDocument()
{
    if (document_.error()) {
        emit stateChanged();
        return;
    }
    lastValid_ = document_.experiment();
    followOutsideMethods();
    if (Experiment work = numericalSettings(lastValid_);
        work != requested_ || (usesProgram() && folder_ != document_.folder() && !isMeasuring())) {
        requested_ = std::move(work);
        restartBuiltIn();
    } else if (showsNewestRequest_) {
        labelledPlan_ = nullptr;
        show(unlabelled_);
    }
}

void Runner::followOutsideMethods()
{
    std::vector<Experiment> wanted;
    for (const Method& method : lastValid_.methods)
        if (runsOutside(method))
            wanted.push_back(OutsideJob::settingsFor(lastValid_, method));
    const auto methodsOf = [](const auto& job) { return job->settings().methods; };
    for (const std::unique_ptr<OutsideJob>& job : outsideJobs_)
        if (std::ranges::count(wanted, methodsOf(job), &Experiment::methods) == 0)
            job->clear();
    for (const Experiment& settings : wanted) {
        auto job = std::ranges::find(outsideJobs_, settings.methods, methodsOf);
        if (job == outsideJobs_.end())
            job = std::ranges::find(outsideJobs_, std::vector<Method>(), methodsOf);
        if (job == outsideJobs_.end()) {
            job = outsideJobs_.insert(job, std::make_unique<OutsideJob>(document_));

            connect(job->get(), &OutsideJob::changed, this, [this] {
                labelledPlan_ = nullptr;
                outsideChanged_.start();
            });
        }
        (*job)->follow(settings);
    }
}

/// Puts the results of the user's own methods in place of their empty ones, and likewise in `plan`
/// unless it is null.
void Runner::addOutsideRuns(Snapshot& snapshot, Plan* plan) const
{
    const Experiment& experiment = snapshot.plan->experiment;
    for (std::size_t i = 0; i < experiment.methods.size(); ++i) {
        const OutsideJob* job = jobFor(experiment, experiment.methods[i]);
        if (job == nullptr || !job->shown())
            continue;
        const Snapshot& alone = *job->shown();
        snapshot.methods[i] = alone.methods[0];
        if (snapshot.finished)
            snapshot.summaries[i] = alone.summaries[0];
        if (snapshot.finished && snapshot.optimumDoubt.empty())
            snapshot.optimumDoubt = alone.optimumDoubt;
        if (plan == nullptr)
            continue;
        plan->methods[i].config.outside = alone.plan->methods[0].config.outside;
        if (job->isOld())
            plan->experiment.methods[i].name += " (old)";
        else if (plan->awaitsRuns(plan->methods[i]))
            plan->experiment.methods[i].name += concat(" (", job->runsMade(), " runs so far)");
    }
}

void Runner::show(const SnapshotPointer& snapshot)
{
    if (!snapshot || !unlabelled_ || snapshot->plan != unlabelled_->plan)
        labelledPlan_ = nullptr;
    unlabelled_ = snapshot;
    snapshot_ = nullptr;
    if (snapshot && snapshot->methods.size() == lastValid_.methods.size()) {
        auto labelled = std::make_shared<Snapshot>(*snapshot);
        const std::shared_ptr<Plan> plan =
            labelledPlan_ ? nullptr : withLabels(*snapshot->plan, lastValid_);
        addOutsideRuns(*labelled, plan.get());
        labelled->plan = labelledPlan_ = plan ? plan : labelledPlan_;
        snapshot_ = labelled;
    }
    emit snapshotChanged();
    emit stateChanged();
}

} // namespace perturblab::ui
