#include "core/engine/summary.h"

namespace perturblab {
namespace {

void accountForFailures(const Finals& finals, Summary& summary)
{
    const auto share = [&](Fate fate) {
        const auto count = std::ranges::count(finals.fates, fate);
        return count == 0 ? "" : concat(count, " of ", summary.replications, " runs ");
    };
    if (const std::string runs = share(Fate::Overflowed); !runs.empty())
        summary.warnings.push_back(runs + "diverged to infinity. A smaller a may help.");
    if (const std::string runs = share(Fate::Undefined); !runs.empty())
        summary.warnings.push_back(runs +
                                   "stopped where the loss is undefined, and count as "
                                   "diverged. Bounds with probe_inside keep runs away from there.");
}

/// An unstable run often stops short of infinity: once x ± cr rounds to x, every slope is 0.
void accountForRunaways(const Recipe& recipe, const Finals& finals, Summary& summary)
{
    const double far =
        std::max(1e3 * norm(recipe.landscape->start),
                 1e13 * recipe.schedule.probeAt(static_cast<double>(recipe.iterations)));
    std::size_t count = 0;
    for (std::size_t k = 0; k < finals.x.rows; ++k)
        count += norm(finals.x.row(k)) > far && !(finals.nmse[k] < 1) ? 1 : 0;
    if (count > 0 && recipe.algorithm->probes())
        summary.warnings.push_back(
            concat(count, " of ", summary.replications,
                   " runs flew so far that their probes were lost in rounding. Their ends are not "
                   "answers; a smaller a may help."));
}

} // namespace

std::vector<Summary> summarise(const Snapshot& finished)
{
    std::vector<Summary> summaries;
    for (std::size_t i = 0; i < finished.methods.size(); ++i) {
        const Checkpoint& last = finished.methods[i].curve.back();
        const Finals& finals = *finished.methods[i].finals;
        Vector losses = finals.loss;
        Summary summary{.replications = finals.fates.size(),
                        .diverged = finals.diverged(),
                        .iterations = last.iteration,
                        .measurements = last.measurements,
                        .nmse = last.nmse,
                        .nmseInterval = MeanIntervals(losses.size(), 0)(last.nmse),
                        .loss = spreadOf(losses),
                        .warnings = finished.plan->methods[i].warnings};
        summary.lossInterval = MeanIntervals(losses.size())(summary.loss);
        accountForFailures(finals, summary);
        accountForRunaways(finished.plan->methods[i].recipe, finals, summary);
        if (summary.diverged == 0 && last.nmse.mean > 1 &&
            !finished.plan->landscape->startsAtOptimum)
            summary.warnings.emplace_back(
                last.nmse.median > 1 ? "Most runs ended farther from x* than they began."
                                     : "Some runs ended far from x*, and dominate the mean.");
        summary.wentWrong = summary.warnings.size() > finished.plan->methods[i].warnings.size();
        summaries.push_back(std::move(summary));
    }
    return summaries;
}

std::vector<std::string> allWarnings(const Snapshot& finished)
{
    std::vector<std::string> warnings;
    for (const std::string& note : {optimumNote(*finished.plan->landscape), optimumDoubt(finished)})
        if (!note.empty())
            warnings.push_back(note);
    const std::vector<Summary> summaries = summarise(finished);
    for (std::size_t i = 0; i < summaries.size(); ++i)
        for (const std::string& warning : summaries[i].warnings)
            warnings.push_back(concat(finished.plan->experiment.methods[i].name, ": ", warning));
    return warnings;
}

} // namespace perturblab
