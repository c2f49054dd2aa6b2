#include "ui/window/program_line.h"

#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/controls/consent.h"

#include <QMessageBox>
#include <QProgressBar>
#include <QPushButton>

namespace perturblab::ui {
namespace {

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
        text = QString("Paused at %1 %: ").arg(static_cast<int>(100 * snapshot->fraction)) + text;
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

} // namespace

QWidget* makeProgramLine(Session& session)
{
    auto* line = new QWidget;
    auto* text = new Note(" ");
    auto* bar = new QProgressBar;
    auto* start = new QPushButton("Start");
    auto* pause = new QPushButton("Pause");
    auto* stop = new QPushButton("Stop");
    text->setObjectName("program status");
    text->setWordWrap(false);
    text->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    bar->setAccessibleName("Progress of the measurements");
    bar->setTextVisible(false);
    bar->setFixedSize(140, 8);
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
        bar->setValue(runner.snapshot() ? static_cast<int>(100 * runner.snapshot()->fraction) : 0);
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
