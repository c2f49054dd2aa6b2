#include "ui/base/strings.h"
#include "ui/controls/start_measuring.h"
#include "ui/window/status_line.h"

#include <QPushButton>
#include <QTimer>

namespace perturblab::ui {
namespace {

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

QWidget* makeProgramLine(Session& session)
{
    auto* line = new QWidget;
    Note* text = makeStatusNote("program status", session.presentation);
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
