#include "ui/controls/tune_dialog.h"

#include "core/io/tuning_report.h"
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
        post([this, &document, tuned = tune(experiment, {}, {.stop = stop, .progress = progress})] {
            document.edit("Tune the gains",
                          [&](Experiment& changed) { changed = withTunedGains(changed, tuned); });
            QStringList lines{toQt(tuningReport(tuned))};
            if (std::ranges::any_of(tuned, &TunedMethod::improved))
                lines << "\nThe new gains are in use. Edit → Undo brings back the old ones.";
            conclude(lines.join('\n'));
        });
    });
}

} // namespace perturblab::ui
