#include "ui/window/status_line.h"

#include "core/engine/summary.h"
#include "core/method/outside.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/controls/start_measuring.h"
#include "ui/controls/tune_dialog.h"
#include "ui/document/edits.h"

#include <QPainter>
#include <QProgressBar>
#include <QPushButton>
#include <QTimer>

namespace perturblab::ui {
namespace {

/// One line, which ends in an ellipsis if it is too long.
class StatusNote : public Note {
public:
    StatusNote(const QString& name, const Presentation& presentation) : Note(" ")
    {
        setObjectName(name);
        setWordWrap(false);
        setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        connect(&presentation, &Presentation::announced, this,
                [this](const QString& message) { setMessage(message, Tone::Good); });
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override
    {
        QPainter(this).drawText(rect(), Qt::AlignVCenter,
                                fontMetrics().elidedText(text(), Qt::ElideRight, width()));
    }
};

QProgressBar* makeProgressBar(const QString& name, int width)
{
    auto* bar = new QProgressBar;
    bar->setAccessibleName(name);
    bar->setTextVisible(false);
    bar->setFixedSize(width, 8);
    return bar;
}

int percentDone(const SnapshotPointer& snapshot)
{
    return snapshot ? static_cast<int>(100 * snapshot->fraction) : 0;
}

/// A diagnosis would give away a lesson's answer, or refer to controls that presenting hides.
bool hidesDiagnoses(const Session& session)
{
    return !session.presentation.showsControls() || session.presentation.hidesEnd();
}

/// The selected method if it has a diagnosis, and otherwise the first shown method that has one.
std::optional<std::size_t> diagnosedMethod(const Session& session)
{
    if (!session.runner.isComplete() || hidesDiagnoses(session))
        return std::nullopt;
    const Snapshot& snapshot = *session.runner.snapshot();
    std::optional<std::size_t> found;
    for (std::size_t i = 0; i < snapshot.summaries.size(); ++i)
        if (snapshot.summaries[i].diagnosis &&
            (i == session.document.selected() ||
             (!found && !snapshot.plan->experiment.methods[i].hidden)))
            found = i;
    return found;
}

void applyOfferedRemedy(Session& session, QWidget* window)
{
    const std::optional<std::size_t> method = diagnosedMethod(session);
    if (!method)
        return;
    const SnapshotPointer snapshot = session.runner.snapshot();
    const Diagnosis diagnosis = snapshot->summaries[*method].diagnosis.value_or(Diagnosis());
    if (diagnosis.remedy == Remedy::Tune)
        tuneInBackground(session.document, {}, window); // All methods, for a fair comparison.
    else
        session.document.edit(toQt(diagnosis.remedyText()), [&](Experiment& experiment) {
            applyRemedy(experiment, *method, diagnosis);
        });
}

QString nameWithDiverged(const Snapshot& snapshot, std::size_t method)
{
    const auto diverged = static_cast<std::int64_t>(snapshot.summaries[method].diverged);
    return toQt(snapshot.plan->experiment.methods[method].name) +
           (diverged > 0 ? " (" + prettyCount(diverged) + " diverged)" : "");
}

QString diagnosisText(const Snapshot& snapshot, std::size_t method)
{
    const Diagnosis diagnosis = snapshot.summaries[method].diagnosis.value_or(Diagnosis());
    // The sentence on unstable steps has the count of diverged runs in it.
    const QString text = (diagnosis.trouble == Trouble::Unstable
                              ? toQt(snapshot.plan->experiment.methods[method].name)
                              : nameWithDiverged(snapshot, method)) +
                         ": " + toQt(diagnosis.text);
    const auto troubled = std::ranges::count_if(snapshot.summaries, [](const Summary& other) {
        return other.diagnosis || other.wentWrong;
    });
    return troubled > 1 ? text + "  " + counted(troubled - 1, "other method") + " had trouble too."
                        : text;
}

std::pair<QString, Tone> finishedStatus(const Snapshot& snapshot,
                                        std::optional<std::size_t> troubled)
{
    const Experiment& experiment = snapshot.plan->experiment;
    if (experiment.methods.empty())
        return {"There are no methods to run.", Tone::Muted};
    if (!snapshot.optimumDoubt.empty())
        return {toQt(snapshot.optimumDoubt), Tone::Warning};
    const Landscape& landscape = *snapshot.plan->truth;
    if (!std::isfinite(landscape.lossAtStart))
        return {toQt(optimumNote(landscape)), Tone::Warning};
    if (troubled)
        return {diagnosisText(snapshot, *troubled), Tone::Warning};

    const std::vector<Summary>& summaries = snapshot.summaries;
    QStringList failures;
    bool hasBuiltInFailure = false; // The notes on a user's own method are always in sight.
    for (std::size_t i = 0; i < summaries.size(); ++i) {
        if (!summaries[i].wentWrong)
            continue;
        failures << nameWithDiverged(snapshot, i);
        hasBuiltInFailure = hasBuiltInFailure || !runsOutside(experiment.methods[i]);
    }
    const QString done = counted(std::ssize(summaries), "method") + " × " +
                         counted(experiment.replications, "replication") + " finished.  ";
    if (!failures.empty())
        return {done + "Runs went wrong under " + failures.join(", ") +
                    (hasBuiltInFailure ? ". Select a method to see why."
                                       : ". See the note under the methods."),
                Tone::Warning};
    const bool estimated = landscape.source == OptimumSource::Estimated;
    return {
        (done + toQt(concat(optimumNote(landscape), " ", estimated ? optimumText(landscape) : "")))
            .trimmed(),
        Tone::Muted};
}

/// A sentence on the first of the user's own methods that has not made all its runs, or "".
QString outsideStatus(const Runner& runner)
{
    const std::vector<std::string> names = methodNames(runner.experiment().methods);
    for (std::size_t i = 0; i < names.size(); ++i) {
        const OutsideJob* job = runner.outsideJobOf(i);
        if (job == nullptr || (job->state() == OutsideJob::State::Finished && !job->isOld()))
            continue;
        const QString name = toQt(names[i]);
        const QString count = prettyCount(static_cast<std::int64_t>(job->runsMade())) + " of " +
                              counted(runner.experiment().replications, "run");
        switch (job->state()) {
        case OutsideJob::State::NotAllowed:
            return name + " is a program, and runs only if you allow it.";
        case OutsideJob::State::Running:
            return job->awaitsGesture()
                       ? name + " runs when you press Enter, or let go of the mouse."
                       : "Running " + name + ": " + count + ".";
        case OutsideJob::State::Stopped:
            return name + " was stopped after " + count + ".";
        case OutsideJob::State::Finished:
            return name + " fails now, so the picture shows its last good runs.";
        }
    }
    return "";
}

bool hasStoppedOutsideMethod(const Runner& runner)
{
    for (std::size_t i = 0; i < runner.experiment().methods.size(); ++i)
        if (const OutsideJob* job = runner.outsideJobOf(i);
            job != nullptr && job->state() == OutsideJob::State::Stopped)
            return true;
    return false;
}

std::pair<QString, Tone> statusOf(const Session& session)
{
    const Runner& runner = session.runner;
    const SnapshotPointer& snapshot = runner.snapshot();
    if (session.document.error())
        return {session.document.errorText() + "  The picture shows the last valid settings.",
                Tone::Error};
    if (!runner.failure().isEmpty())
        return {"The run failed: " + runner.failure(), Tone::Error};
    if (const QString outside = outsideStatus(runner);
        snapshot && snapshot->finished && !outside.isEmpty())
        return {outside, runner.isRunning() ? Tone::Muted : Tone::Warning};
    if (snapshot && snapshot->finished && hidesDiagnoses(session))
        return {" ", Tone::Muted};
    if (snapshot && snapshot->finished)
        return finishedStatus(*snapshot, diagnosedMethod(session));
    const QString percent = QString("%1 %").arg(percentDone(snapshot));
    if (runner.isStopped())
        return {"Stopped at " + percent + ".", Tone::Warning};
    if (!snapshot || snapshot->fraction == 0)
        return {"Preparing the run…", Tone::Muted};
    return {"Running: " + percent + ", about " +
                durationText(snapshot->seconds * (1 / snapshot->fraction - 1)) + " left",
            Tone::Muted};
}

/// Such as "60 measurements taken, 40 of them earlier; 2 failed".
QString countsText(const MeasuredRuns& measured)
{
    QString text = counted(measured.taken, "measurement") + " taken";
    if (measured.fromLog > 0)
        text += measured.fromLog == measured.taken
                    ? " earlier"
                    : ", " + prettyCount(measured.fromLog) + " of them earlier";
    if (measured.shared > 0)
        text += "; " + prettyCount(measured.shared) + " shared between methods";
    if (measured.failed > 0)
        text += "; " + prettyCount(measured.failed) + " failed";
    return text;
}

QString progressText(const Runner& runner, const Snapshot& snapshot)
{
    const MeasuredRuns& measured = *snapshot.measured;
    const Experiment& experiment = snapshot.plan->experiment;
    const QString counts = countsText(measured);
    if (runner.isPausing())
        return "Pausing once the running measurements end. " + counts + ".";
    if (runner.isMeasuring())
        return std::isnan(measured.secondsLeft)
                   ? counts + "."
                   : counts + "; about " + durationText(measured.secondsLeft) + " left.";
    if (snapshot.finished)
        return "Finished: " + counts + ". To go on, raise the budget.";
    if (measured.taken == 0)
        return "Start takes up to " +
               counted(experiment.budget * experiment.replications * std::ssize(experiment.methods),
                       "measurement") +
               ".  " + toQt(noteOnCopies(*snapshot.plan, experiment.problem.copies));
    const bool hasJustEnded = measured.taken > measured.fromLog || runner.isStopped();
    const QString state = hasJustEnded
                              ? (runner.isStopped() ? "Stopped at %1 %: " : "Paused at %1 %: ")
                              : "At %1 %: ";
    return state.arg(percentDone(runner.snapshot())) + counts + ". Start goes on from there.";
}

std::pair<QString, Tone> programStatus(const Session& session)
{
    const Runner& runner = session.runner;
    const SnapshotPointer& snapshot = runner.snapshot();
    if (session.document.error())
        return {session.document.errorText(), Tone::Error};
    if (!runner.failure().isEmpty())
        return {runner.failure(), Tone::Error};
    if (!snapshot || !snapshot->measured)
        return {"Reading the log…", Tone::Muted};
    const MeasuredRuns& measured = *snapshot->measured;
    if (!measured.whyNotContinued.empty())
        return {"This log cannot be continued, but you can start from its best point: see the tab "
                "Answer.",
                Tone::Warning};
    const std::string trouble =
        measured.lastFailure.empty() ? measured.programChange : measured.lastFailure;
    return {(progressText(runner, *snapshot) + "  " + toQt(trouble)).trimmed(),
            measured.failed > 0 || !trouble.empty() ? Tone::Warning : Tone::Muted};
}

} // namespace

QWidget* makeStatusLine(Session& session)
{
    auto* line = new QWidget;
    Note* text = new StatusNote("status", session.presentation);
    QProgressBar* bar = makeProgressBar("Progress of the run", 180);
    QToolButton* button = linkButton("Stop", "Stop the run, or run it again");
    button->setObjectName("stop");
    QToolButton* remedy = linkButton({}, "Apply this change. Edit → Undo reverses it.");
    remedy->setObjectName("remedy");
    remedy->hide();
    line->setLayout(rowOf({text, remedy, bar, button}, 10));
    line->setContentsMargins(6, 0, 4, 0);
    line->setFixedHeight(21);

    Runner& runner = session.runner;
    QObject::connect(button, &QToolButton::clicked, line,
                     [&runner] { runner.isRunning() ? runner.stop() : runner.restart(); });
    QObject::connect(remedy, &QToolButton::clicked, line,
                     [&session, line] { applyOfferedRemedy(session, line->window()); });
    const auto show = [=, &session, &runner] {
        line->setHidden(runner.usesProgram());
        if (runner.usesProgram() || (runner.snapshot() && !runner.snapshot()->plan->truth))
            return;
        const auto [status, tone] = statusOf(session);
        const SnapshotPointer& snapshot = runner.snapshot();
        const bool unfinished = !snapshot || !snapshot->finished;
        text->setMessage(status, tone);
        text->setToolTip(plainTooltip(status));
        bar->setVisible(unfinished && runner.isRunning());
        bar->setValue(percentDone(snapshot));
        button->setVisible(unfinished || hasStoppedOutsideMethod(runner) ||
                           (runner.isRunning() && !outsideStatus(runner).isEmpty()));
        button->setText(runner.isRunning() ? "Stop" : "Run again");
        const std::optional<std::size_t> troubled = diagnosedMethod(session);
        remedy->setText(
            troubled
                ? toQt(snapshot->summaries[*troubled].diagnosis.value_or(Diagnosis()).remedyText())
                : "");
        remedy->setAccessibleName(remedy->text());
        remedy->setVisible(!remedy->text().isEmpty());
    };
    QObject::connect(&runner, &Runner::stateChanged, line, show);
    QObject::connect(&session.document, &ExperimentDocument::selectionChanged, line, show);
    QObject::connect(&session.presentation, &Presentation::changed, line, show);
    return line;
}

QWidget* makeProgramLine(Session& session)
{
    auto* line = new QWidget;
    Note* text = new StatusNote("program status", session.presentation);
    QProgressBar* bar = makeProgressBar("Progress of the measurements", 140);
    auto* afresh = new QPushButton("Start afresh");
    auto* start = new QPushButton("Start");
    auto* pause = new QPushButton("Pause");
    auto* stop = new QPushButton("Stop");
    afresh->setToolTip(plainTooltip("Put the log aside, and measure everything again"));
    pause->setToolTip(plainTooltip("Finish the running measurements, and start no more"));
    stop->setToolTip(plainTooltip("End the program now. Start will resume from the log."));
    for (QPushButton* button : {afresh, start, pause, stop})
        button->setFocusPolicy(Qt::TabFocus);
    QHBoxLayout* row = rowOf({text, bar, afresh, start, pause, stop}, 8);
    row->setStretch(0, 1);
    line->setLayout(row);
    line->setContentsMargins(6, 2, 0, 2);
    line->hide();

    Runner& runner = session.runner;
    for (const auto& [button, mode] :
         {std::pair(start, LogMode::Resume), {afresh, LogMode::StartAfresh}})
        QObject::connect(button, &QPushButton::clicked, line, [&session, line, chosen = mode] {
            startMeasuring(session, chosen, line->window());
        });
    QObject::connect(pause, &QPushButton::clicked, &runner, &Runner::pause);
    QObject::connect(stop, &QPushButton::clicked, &runner, &Runner::stop);
    QObject::connect(
        &runner, &Runner::programChanged, line,
        [&session, line](const SnapshotPointer& snapshot) {
            askAboutChangedProgram(*snapshot->measured, session, line->window());
        },
        Qt::QueuedConnection);
    // For a few seconds, the reason for a refused edit takes the place of the status.
    auto* refusalShown = new QTimer(line);
    refusalShown->setSingleShot(true);
    QObject::connect(&session.document, &Document::editRefused, line, [=](const QString& why) {
        text->setMessage(why, Tone::Warning);
        refusalShown->start(5000);
    });
    const auto show = [=, &session, &runner] {
        line->setVisible(runner.usesProgram());
        if (!runner.usesProgram())
            return;
        const auto [status, tone] = programStatus(session);
        if (!refusalShown->isActive() || !runner.isMeasuring())
            text->setMessage(status.section('\n', 0, 0), tone);
        text->setToolTip(plainTooltip(status));
        bar->setVisible(runner.isMeasuring());
        bar->setValue(percentDone(runner.snapshot()));

        const MeasuredRuns* measured =
            runner.snapshot() ? runner.snapshot()->measured.get() : nullptr;
        const bool isBlocked = measured != nullptr && !measured->whyNotContinued.empty();
        const bool hasLog =
            measured != nullptr ? measured->taken > 0 || isBlocked : !runner.failure().isEmpty();
        const bool mayStart = !runner.isMeasuring() && !session.document.error() &&
                              session.document.selectedMethod() != nullptr;
        afresh->setVisible(hasLog && !runner.isMeasuring());
        afresh->setEnabled(mayStart);
        // It stays enabled after the end, since a click also enters a budget that is half typed.
        start->setEnabled(mayStart && !isBlocked);
        pause->setEnabled(runner.isMeasuring() && !runner.isPausing());
        stop->setEnabled(runner.isMeasuring());
    };
    QObject::connect(&runner, &Runner::stateChanged, line, show);
    QObject::connect(refusalShown, &QTimer::timeout, line, show);
    return line;
}

} // namespace perturblab::ui
