#include "ui/views/view.h"

#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/views/registry.h"

namespace perturblab::ui {

namespace {

std::vector<Entry> panelsOf(const ViewKind& kind)
{
    std::vector<Entry> panels = kind.panels;
    panels.insert(panels.begin(), {"all", "All panels"});
    return panels;
}

} // namespace

View::View(Session& session, const std::string& name)
    : session_(session), entry_(lookUp(viewRegistry(), name, "view").entry)
{
    setObjectName(toQt(name));
    picture_->setAccessibleName(toQt(entry_.label));
    picture_->setAccessibleDescription(toQt(entry_.summary));
    columnIn(this, 2)->addWidget(picture_);

    connect(&session.runner, &Runner::snapshotChanged, this, &View::refresh);
    connect(&session.document, &Document::selectionChanged, this, &View::refresh);
    connect(&session.runner, &Runner::stopRequested, this, [this] {
        const bool wasWorking = isWorking();
        emit halted();
        halted_ = halted_ || wasWorking;
    });
    connect(&session.runner, &Runner::restarted, this, [this] {
        if (std::exchange(halted_, false))
            emit resumed();
    });
    connect(options_, &OptionBar::changed, this, &View::refresh);
    connect(&session.presentation, &Presentation::changed, this, &View::refresh);
    if (!kindOf(*this).panels.empty())
        options_->addChoice(options_->more(), "panel", "Show", panelsOf(kindOf(*this)));
    connect(&session.playhead, &Playhead::moved, this, [this] {
        picture_->setMoment({static_cast<double>(session_.playhead.measurements()), true});
    });
    connect(picture_, &FigureWidget::legendClicked, this, [this](std::size_t method) {
        session_.document.edit("Hide or show a method", [method](Experiment& experiment) {
            if (method < experiment.methods.size())
                experiment.methods[method].hidden = !experiment.methods[method].hidden;
        });
    });
}

ViewContent View::contentToExport() const
{
    ViewContent content = frozenContent();
    content.figure = restrictedTo(content.figure, scope());
    return content;
}

ViewSettings View::settings() const
{
    ViewSettings settings = options_->settings();
    saveFraming(settings);
    return settings;
}

std::vector<InputError> View::adopt(const ViewSettings& settings)
{
    adopting_ = true;
    options_->reset();
    emit picture_->fitRequested();
    std::vector<InputError> refused;
    for (const auto& [key, value] : settings) {
        try {
            if (std::ranges::count(figureKeys(), key) == 0 &&
                !restoreFraming(key, numbersIn(value)))
                options_->adopt(key, value);
        } catch (const InputError& error) {
            refused.emplace_back(viewPrefix(entry_.name) + key, error.what());
        }
    }
    adopting_ = false;
    refresh();
    return refused;
}

std::vector<Entry> View::panels() const
{
    return kindOf(*this).panels.empty() || !hasPanels() ? std::vector<Entry>()
                                                        : panelsOf(kindOf(*this));
}

FigureScope View::scope() const
{
    const Presentation& presentation = session_.presentation;
    return {panels().empty() ? "" : options_->value("panel"), presentation.hiddenAfter(),
            presentation.isInLesson()};
}

bool View::isWorking() const
{
    return std::ranges::any_of(findChildren<BackgroundJob*>(Qt::FindDirectChildrenOnly),
                               &BackgroundJob::isBusy);
}

bool View::isSettled() const
{
    return session_.runner.isCurrent() && !halted_ && !isWorking();
}

void View::refresh()
{
    if (!isVisible() || adopting_)
        return;
    const SnapshotPointer snapshot = session_.runner.snapshot();
    const bool held = session_.presentation.hidesEnd() && kindOf(*this).revealsOutcome;
    ViewContent content;
    if (snapshot && !held &&
        (!snapshot->methods.empty() || (!needsMethods() && !snapshot->measured))) {
        options_->setDimension(snapshot->plan->dimension());
        if (!snapshot->measured)
            options_->setBare(false);
        content = snapshot->measured ? makeMeasuredContent(snapshot) : makeContent(snapshot);
        halted_ = halted_ && !isWorking();
    } else {
        showNothing();
        content = {
            messageFigure(held ? "Make a guess first. This appears with the answer." : whyNoRun())};
    }
    if (!content.unchanged)
        content_ = content;
    if (std::exchange(scope_, scope()) != scope() || !content.unchanged)
        picture_->setFigure(restrictedTo(content_.figure, scope_));
    emit refreshed();
}

ViewContent View::makeMeasuredContent(const SnapshotPointer& /*snapshot*/)
{
    showNothing();
    emit closed();
    options_->setBare(true);
    return {messageFigure("This view needs the true loss, and a program can only be measured. The "
                          "tab Answer has the results.")};
}

ViewContent View::awaitingMeasurements()
{
    return {messageFigure("Nothing has been measured yet. Start is at the foot of the window.")};
}

QString View::whyNoRun() const
{
    const Runner& runner = session_.runner;
    if (runner.snapshot())
        return "There are no methods. Add one on the left.";
    if (!runner.failure().isEmpty())
        return "The run failed: " + runner.failure();
    return runner.isStopped() ? "Stopped before the first results." : "Preparing the run…";
}

std::size_t View::selectedIn(const Snapshot& snapshot) const
{
    return std::min(session_.document.selected(), snapshot.methods.size() - 1);
}

Cohort View::replicationIn(const Snapshot& snapshot) const
{
    return {snapshot.plan->experiment.seed,
            std::min(session_.document.replication(), snapshot.plan->replications() - 1)};
}

ViewContent View::awaitingEnd() const
{
    return {messageFigure(session_.runner.isStopped()
                              ? "The run was stopped before its end. Run it again to see this."
                              : "This appears when the run has finished.")};
}

void View::showEvent(QShowEvent* /*event*/)
{
    refresh();
}

void View::hideEvent(QHideEvent* /*event*/)
{
    // The snapshot can be large, and would otherwise outlive every later run.
    showNothing();
    content_ = {};
    picture_->setFigure(nullptr);
    emit closed();
}

std::vector<Entry> methodChoices(const Experiment& resolved, const std::string& prefix,
                                 std::optional<std::size_t> except)
{
    std::vector<Entry> choices;
    for (std::size_t i = 0; i < resolved.methods.size(); ++i)
        if (i != except)
            choices.push_back({std::to_string(i + 1), prefix + resolved.methods[i].name});
    return choices;
}

} // namespace perturblab::ui
