#include "core/engine/optimum_notes.h"

#include "core/engine/scoring.h"

namespace perturblab {
namespace {

/// How far below L(x*) rounding, or an x* typed with a few digits, could let a run end.
double roundingOfMinimum(const Landscape& landscape)
{
    const double fall = std::abs(landscape.lossAtStart - landscape.minimum);
    return 1e-12 * std::abs(landscape.minimum) + (std::isfinite(fall) ? 1e-6 * fall : 0);
}

} // namespace

std::string pointText(VectorView x, std::string_view brackets)
{
    constexpr std::size_t shown = 6;
    std::vector<std::string> parts;
    for (const double coordinate : x.first(std::min(x.size(), shown)))
        parts.push_back(roundedText(coordinate, 6));
    return concat(brackets[0], joined(parts, ", "), x.size() > shown ? ", …" : "", brackets[1]);
}

std::string sourceName(OptimumSource source)
{
    if (source == OptimumSource::ClosedForm)
        return "known";
    return source == OptimumSource::Given ? "given" : "estimated";
}

std::string optimumText(const Landscape& landscape)
{
    const std::size_t count = landscape.minimisers.size();
    return concat("x* = ", pointText(landscape.nearestMinimiser(landscape.start)), ", where L ",
                  std::isnan(landscape.minimum) ? "is undefined"
                                                : "= " + roundedText(landscape.minimum, 6),
                  " (", sourceName(landscape.source),
                  count > 1 ? concat("; the nearest to the start of ", count) : "", ").");
}

std::string optimumNote(const Landscape& landscape)
{
    std::vector<std::string> notes;
    if (!std::isfinite(landscape.lossAtStart))
        notes.push_back(concat("The loss is ",
                               std::isnan(landscape.lossAtStart) ? "undefined" : "infinite",
                               " at the start, ", pointText(landscape.start), "."));
    if (!landscape.hasOptimum())
        notes.emplace_back("No isolated minimiser was found: the loss may fall without end, or "
                           "have a flat floor. It is shown in place of NMSE.");
    if (landscape.source == OptimumSource::Estimated)
        notes.emplace_back("x* is estimated from the noise-free loss.");
    if (!landscape.periods.empty())
        notes.emplace_back(
            "The loss is periodic, and NMSE is to the nearest of its many minimisers.");
    else if (landscape.minimisers.size() > fewMinimisers)
        notes.push_back(concat("There are many minimisers; NMSE is to the nearest of the ",
                               landscape.minimisers.size(), " found around the start."));
    if (!std::isfinite(landscape.minimum))
        notes.emplace_back("The loss has no finite value at the given x*.");
    if (landscape.startsAtOptimum)
        notes.emplace_back("The start is x*, so NMSE is the squared error, divided by 1.");
    return joined(notes, " ");
}

bool isBelowOptimum(double loss, const Landscape& landscape)
{
    return landscape.hasOptimum() && loss < landscape.minimum - roundingOfMinimum(landscape);
}

bool endsBelowOptimum(const PlannedMethod& method, const Plan& plan, ThreadPool& pool)
{
    if (!plan.hasOptimum() || plan.truth->source == OptimumSource::ClosedForm)
        return false;
    const std::size_t runs = std::min<std::size_t>(plan.replications(), 8);
    return isBelowOptimum(
        std::ranges::min(finalErrors(method, plan.experiment.seed, runs, pool, Score::Loss)),
        *plan.truth);
}

std::string optimumDoubt(const Snapshot& finished)
{
    const Landscape& landscape = *finished.plan->truth;
    if (!landscape.hasOptimum())
        return "";
    const double limit = landscape.minimum - roundingOfMinimum(landscape);
    std::size_t count = 0;
    double lowest = limit;
    VectorView where;
    for (const MethodProgress& method : finished.methods) {
        const Finals& finals = *method.finals;
        for (std::size_t k = 0; k < finals.loss.size(); ++k) {
            count += finals.loss[k] < limit ? 1 : 0;
            if (finals.loss[k] < lowest) {
                lowest = finals.loss[k];
                where = finals.x.row(k);
            }
        }
    }
    if (count == 0)
        return "";
    return concat("The ", sourceName(landscape.source),
                  " x* is not the minimiser, so NMSE misleads: ", count,
                  count == 1 ? " run ends" : " runs end",
                  " below L(x*) = ", roundedText(landscape.minimum, 6),
                  ", the lowest with L = ", roundedText(lowest, 6), " at ", pointText(where), ".");
}

} // namespace perturblab
