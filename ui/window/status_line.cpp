#include "ui/window/status_line.h"

#include "core/engine/summary.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/controls/consent.h"
#include "ui/controls/tune_dialog.h"
#include "ui/document/edits.h"

#include <QMessageBox>
#include <QPainter>
#include <QProgressBar>
#include <QPushButton>

namespace perturblab::ui {
namespace {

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
    if (!session.runner.isCurrent() || hidesDiagnoses(session))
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
    for (std::size_t i = 0; i < summaries.size(); ++i)
        if (summaries[i].wentWrong)
            failures << nameWithDiverged(snapshot, i);
    const QString done = counted(std::ssize(summaries), "method") + " × " +
                         counted(experiment.replications, "replication") + " finished.  ";
    if (!failures.empty())
        return {done + "Runs went wrong under " + failures.join(", ") +
                    ". Select a method to see why.",
                Tone::Warning};
    const bool estimated = landscape.source == OptimumSource::Estimated;
    return {
        (done + toQt(concat(optimumNote(landscape), " ", estimated ? optimumText(landscape) : "")))
            .trimmed(),
        Tone::Muted};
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
    const Experiment& experiment = snapshot->plan->experiment;
    QString text = counted(measured.taken, "measurement") + " taken";
    if (measured.fromLog > 0)
        text += measured.fromLog == measured.taken
                    ? " earlier"
                    : ", " + prettyCount(measured.fromLog) + " of them earlier";
    if (measured.failed > 0)
        text += "; " + prettyCount(measured.failed) + " failed";
    if (runner.isPausing())
        text = "Pausing once the running measurements end. " + text;
    else if (runner.isMeasuring())
        text += std::isnan(measured.secondsLeft)
                    ? ""
                    : "; about " + durationText(measured.secondsLeft) + " left";
    else if (snapshot->finished)
        text = "Finished: " + text;
    else if (measured.taken == 0)
        text = "Start takes up to " +
               counted(experiment.budget * experiment.replications * std::ssize(experiment.methods),
                       "measurement");
    else
        text = QString(runner.isStopped() ? "Stopped at %1 %: " : "Paused at %1 %: ")
                   .arg(percentDone(snapshot)) +
               text;
    if (measured.lastFailure.empty())
        return {text + ".", measured.failed > 0 ? Tone::Warning : Tone::Muted};
    return {text + ".  " + toQt(measured.lastFailure), Tone::Warning};
}

void startMeasuring(Session& session, QWidget* window)
{
    finishTyping(window);
    if (session.document.error())
        return;
    const bool afresh = session.runner.isCurrent();
    if (afresh &&
        QMessageBox::question(
            window, "Perturblab",
            "Take every measurement again? The present log is kept, under another name.") !=
            QMessageBox::Yes)
        return;
    if (!confirmRunning(std::vector(session.document.experiment().problem.command),
                        session.document, window))
        return;
    session.playhead.seek(infinity);
    session.runner.measure(afresh ? LogMode::StartAfresh : LogMode::Resume);
}

/// One line, which ends in an ellipsis if it is too long.
class StatusNote : public Note {
public:
    StatusNote() : Note(" ") {}

protected:
    void paintEvent(QPaintEvent* /*event*/) override
    {
        QPainter(this).drawText(rect(), Qt::AlignVCenter,
                                fontMetrics().elidedText(text(), Qt::ElideRight, width()));
    }
};

Note* makeStatusNote(const QString& name)
{
    auto* note = new StatusNote;
    note->setObjectName(name);
    note->setWordWrap(false);
    note->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    return note;
}

QProgressBar* makeProgressBar(const QString& name, int width)
{
    auto* bar = new QProgressBar;
    bar->setAccessibleName(name);
    bar->setTextVisible(false);
    bar->setFixedSize(width, 8);
    return bar;
}

} // namespace

QWidget* makeStatusLine(Session& session)
{
    auto* line = new QWidget;
    Note* text = makeStatusNote("status");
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
        button->setVisible(unfinished);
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
    Note* text = makeStatusNote("program status");
    QProgressBar* bar = makeProgressBar("Progress of the measurements", 140);
    auto* start = new QPushButton("Start");
    auto* pause = new QPushButton("Pause");
    auto* stop = new QPushButton("Stop");
    pause->setToolTip(plainTooltip("Finish the running measurements, and start no more"));
    stop->setToolTip(plainTooltip("End the program now. Start will resume from the log."));
    for (QPushButton* button : {start, pause, stop})
        button->setFocusPolicy(Qt::TabFocus);
    QHBoxLayout* row = rowOf({text, bar, start, pause, stop}, 8);
    row->setStretch(0, 1);
    line->setLayout(row);
    line->setContentsMargins(6, 2, 0, 2);
    line->hide();

    Runner& runner = session.runner;
    QObject::connect(start, &QPushButton::clicked, line,
                     [&session, line] { startMeasuring(session, line->window()); });
    QObject::connect(pause, &QPushButton::clicked, &runner, &Runner::pause);
    QObject::connect(stop, &QPushButton::clicked, &runner, &Runner::stop);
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
        start->setText(runner.isCurrent() ? "Start afresh" : "Start");
        start->setEnabled(!runner.isMeasuring() && !session.document.error() &&
                          session.document.selectedMethod() != nullptr);
        pause->setEnabled(runner.isMeasuring() && !runner.isPausing());
        stop->setEnabled(runner.isMeasuring());
    };
    QObject::connect(&runner, &Runner::stateChanged, line, show);
    QObject::connect(refusalShown, &QTimer::timeout, line, show);
    return line;
}

} // namespace perturblab::ui
