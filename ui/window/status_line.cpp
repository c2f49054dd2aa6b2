#include "ui/window/status_line.h"

#include "core/engine/summary.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"

#include <QProgressBar>

namespace perturblab::ui {
namespace {

QString durationText(double seconds)
{
    if (seconds < 90)
        return QString("%1 s").arg(std::ceil(seconds));
    return seconds < 5400 ? QString("%1 min").arg(std::round(seconds / 60))
                          : prettyNumber(seconds / 3600, 2) + " h";
}

std::pair<QString, Tone> finishedStatus(const Snapshot& snapshot)
{
    const Experiment& experiment = snapshot.plan->experiment;
    if (experiment.methods.empty())
        return {"There are no methods to run.", Tone::Muted};
    const std::vector<Summary>& summaries = snapshot.summaries;
    QStringList failures;
    for (std::size_t i = 0; i < summaries.size(); ++i) {
        const auto diverged = static_cast<std::int64_t>(summaries[i].diverged);
        if (summaries[i].wentWrong)
            failures << toQt(experiment.methods[i].name) +
                            (diverged > 0 ? " (" + prettyCount(diverged) + " diverged)" : "");
    }
    const QString done = counted(std::ssize(summaries), "method") + " × " +
                         counted(experiment.replications, "replication") + " finished.  ";
    if (!snapshot.optimumDoubt.empty())
        return {toQt(snapshot.optimumDoubt), Tone::Warning};
    const Landscape& landscape = *snapshot.plan->landscape;
    if (!std::isfinite(landscape.lossAtStart))
        return {toQt(optimumNote(landscape)), Tone::Warning};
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
        return {session.document.errorText() + "  The picture is of the last valid settings.",
                Tone::Error};
    if (!runner.failure().isEmpty())
        return {"The run failed: " + runner.failure(), Tone::Error};
    if (snapshot && snapshot->finished)
        return finishedStatus(*snapshot);
    const QString percent =
        QString("%1 %").arg(snapshot ? static_cast<int>(100 * snapshot->fraction) : 0);
    if (runner.isStopped())
        return {"Stopped at " + percent + ".", Tone::Warning};
    if (!snapshot || snapshot->fraction == 0)
        return {"Preparing the run…", Tone::Muted};
    return {"Running: " + percent + ", about " +
                durationText(snapshot->seconds * (1 / snapshot->fraction - 1)) + " left",
            Tone::Muted};
}

} // namespace

QWidget* makeStatusLine(Session& session)
{
    auto* line = new QWidget;
    auto* text = new Note(" ");
    auto* bar = new QProgressBar;
    QToolButton* button = linkButton("Stop", "Stop the run, or run it again");
    text->setObjectName("status");
    text->setWordWrap(false);
    text->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    button->setObjectName("stop");
    bar->setAccessibleName("Progress of the run");
    bar->setTextVisible(false);
    bar->setFixedSize(180, 8);
    line->setLayout(rowOf({text, bar, button}, 10));
    line->setContentsMargins(6, 0, 4, 0);
    line->setFixedHeight(21);

    Runner& runner = session.runner;
    QObject::connect(button, &QToolButton::clicked, line,
                     [&runner] { runner.isRunning() ? runner.stop() : runner.restart(); });
    QObject::connect(&runner, &Runner::stateChanged, line, [=, &session, &runner] {
        const auto [status, tone] = statusOf(session);
        const SnapshotPointer& snapshot = runner.snapshot();
        const bool unfinished = !snapshot || !snapshot->finished;
        text->say(status, tone);
        text->setToolTip(tone == Tone::Muted ? QString() : plainTip(status));
        bar->setVisible(unfinished && runner.isRunning());
        bar->setValue(snapshot ? static_cast<int>(100 * snapshot->fraction) : 0);
        button->setVisible(unfinished);
        button->setText(runner.isRunning() ? "Stop" : "Run again");
    });
    return line;
}

} // namespace perturblab::ui
