#include "ui/views/sequence/sequence_view.h"

#include "core/io/csv.h"
#include "core/theory/diagnostics.h"
#include "ui/base/strings.h"

namespace perturblab::ui {

Content SequenceView::makeContent(const SnapshotPointer& snapshot)
{
    const std::size_t method = selectedIn(*snapshot);
    if (const std::string why = whyNoDirections(*snapshot->plan, method); !why.empty())
        return {messageFigure(toQt(why))};
    const Cohort replication = replicationIn(*snapshot);
    const auto scene = scene_.get(
        {snapshot->plan, method, replication.first},
        [plan = snapshot->plan, method, replication](const std::stop_token& stop, const auto&) {
            return SequenceScene{
                plan, method, portraitOf(*plan->methods[method].recipe.pairing, replication, stop)};
        });
    if (!scene)
        return scene_.absence();
    return {sequenceFigure(scene), [scene](std::ostream& out, const std::stop_token&) {
                const SequencePortrait& portrait = scene->portrait;
                CsvWriter csv(out);
                csv.row("n", numberedColumns("r", portrait.probes.columns),
                        numberedColumns("d", portrait.probes.columns));
                for (std::size_t n = 0; n < portrait.probes.rows; ++n)
                    csv.row(n, portrait.probes.row(n), portrait.moves.row(n));
            }};
}

} // namespace perturblab::ui
