#include "ui/controls/tune_dialog.h"

#include "ui/base/strings.h"

namespace perturblab::ui {

TuneDialog::TuneDialog(Document& document, QWidget* parent)
    : ProgressDialog("Searching for the best gains of each method…", parent)
{
    setWindowTitle("Tune the gains");
    setMinimumWidth(560);
    job().start([this, &document, experiment = document.experiment()](
                    const std::stop_token& stop, const BackgroundJob::Post& post) {
        const auto progress = [&](double fraction) {
            post([this, fraction] { setFraction(fraction); });
        };
        post([this, &document, tuned = tune(experiment, {.stop = stop, .progress = progress})] {
            document.edit("Tune the gains",
                          [&](Experiment& changed) { changed = withTunedGains(changed, tuned); });
            QStringList lines{"Mean final error, on seeds that the search never saw:\n"};
            for (const TunedMethod& method : tuned)
                lines << tuningReport(method);
            if (std::ranges::any_of(tuned, &TunedMethod::improved))
                lines << "\nThe new gains are in use. Edit → Undo brings back the old ones.";
            conclude(lines.join('\n'));
        });
    });
}

QString tuningReport(const TunedMethod& tuned)
{
    const QString name = toQt(tuned.name);
    if (!tuned.improved)
        return QString("%1:  %2; no better gains were found").arg(name, prettyNumber(tuned.before));
    const double factor = tuned.before / tuned.after;
    return QString("%1:  %2 → %3")
               .arg(name, prettyNumber(tuned.before), prettyNumber(tuned.after)) +
           (tuned.after > 0 && std::isfinite(factor) ? ", " + prettyNumber(factor) + " times lower"
                                                     : "");
}

} // namespace perturblab::ui
