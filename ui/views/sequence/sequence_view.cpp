#include "core/report/diagnostic_files.h"
#include "ui/views/sequence/sequence_figure.h"
#include "ui/views/view_kind.h"

namespace perturblab::ui {

namespace {

struct SequenceSettings {
    std::string panel = "all";
};

ViewContent sequenceContent(const ViewInput& input, const SequenceSettings& /*settings*/,
                            ComputeCache& cache)
{
    if (const std::string why = whyNoSequence(*input.plan(), input.method); !why.empty())
        return messageContent(why);
    const auto scene =
        withLabelsOf(input.plan(),
                     cache.latest<SequenceScene>(
                         "scene", std::tuple(input.runKey(), input.method, input.replication.first),
                         [plan = input.plan(), method = input.method,
                          replication = input.replication](const auto& execution) {
                             return makeSequenceScene(plan, method, replication, execution.stop);
                         }));
    if (!scene)
        return cache.placeholder();
    return {sequenceFigure(scene), dataOf(scene, writeSequenceScene)};
}

} // namespace

ViewKind sequenceViewKind()
{
    const Setting panel =
        panelSetting(&SequenceSettings::panel, {{"period", "The matrices of a period"},
                                                {"probes", "The directions r"},
                                                {"eigenvalues", "The eigenvalues"},
                                                {"arrows", "The arrows"},
                                                {"balance", "The mean of d"}});
    return {.entry = {"sequence", "Sequence",
                      "A period of the directions, and the eigenvalues of the mean d rᵀ"},
            .defaults = {SequenceSettings(), {panel}},
            .content = withSettings(sequenceContent),
            .needsTruth = false};
}

} // namespace perturblab::ui
