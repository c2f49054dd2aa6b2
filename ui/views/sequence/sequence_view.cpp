#include "ui/views/sequence/sequence_view.h"

#include "core/report/diagnostic_files.h"
#include "ui/base/strings.h"

namespace perturblab::ui {

ViewContent SequenceView::makeContent(const SnapshotPointer& snapshot)
{
    const std::size_t method = selectedIn(*snapshot);
    if (const std::string why = whyNoSequence(*snapshot->plan, method); !why.empty())
        return {messageFigure(toQt(why))};
    const Cohort replication = replicationIn(*snapshot);
    const auto derived = scene_.get(
        {numericalSettings(snapshot->plan), method, replication.first},
        [plan = snapshot->plan, method, replication](const std::stop_token& stop, const auto&) {
            return makeSequenceScene(plan, method, replication, stop);
        });
    const auto scene = withLabelsOf(snapshot->plan, derived);
    if (!scene)
        return scene_.placeholder();
    return {sequenceFigure(scene), [scene](std::ostream& out, const std::stop_token&) {
                writeSequenceScene(out, *scene);
            }};
}

} // namespace perturblab::ui
