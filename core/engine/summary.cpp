#include "core/engine/summary.h"

#include "core/problem/units.h"

namespace perturblab {
namespace {

void addEndingWarnings(const Finals& finals, const MethodConfig& config, Summary& summary)
{
    const Method& method = config.method;
    const std::map<Ending, std::string> explanations{
        {Ending::Overflow, algorithmOf(method).takesGains()
                               ? "diverged to infinity. A smaller a may help, or a smaller c if a "
                                 "probe met an infinite loss."
                               : "diverged to infinity."},
        {Ending::Runaway, "diverged: they flew so far that their probes were lost in rounding. A "
                          "smaller a may help."},
        {Ending::Undefined,
         !algorithmOf(method).takesGains()
             ? "found no point where the loss is defined, and count as diverged."
             : "stopped where the loss is undefined, and count as diverged. Start "
               "where it is defined; bounds with probe_inside then keep runs there."},
        {Ending::Failed, config.algorithm->runsOutside
                             ? "failed, and count as diverged. " + firstFailureIn(config.outside)
                             : "ended on measurements that failed, and count as diverged."},
        {Ending::Stalled, !method.blocking
                              ? "stalled: their measurements gave no step size that helps."
                          : config.measuresGains
                              ? "stalled: their measurements gave no step size that helps, or "
                                "blocking undid nearly all their steps."
                              : "stalled: blocking undid nearly all their steps. A smaller a or a "
                                "larger blocking may help."}};
    for (const auto& [ending, explanation] : explanations)
        if (const auto count = std::ranges::count(finals.endings, ending); count > 0)
            summary.warnings.push_back(
                {Warning::Kind::BadEnding,
                 concat(count, " of ", summary.replications, " runs ", explanation)});
}

} // namespace

std::vector<Summary> summarise(const Snapshot& finished)
{
    std::vector<Summary> summaries;
    for (std::size_t i = 0; i < finished.methods.size(); ++i) {
        const PlannedMethod& method = finished.plan->methods[i];
        if (finished.plan->awaitsRuns(method)) {
            summaries.emplace_back();
            continue;
        }
        const Checkpoint& last = finished.methods[i].curve.back();
        const Finals& finals = *finished.methods[i].finals;
        Vector losses = finals.loss;
        Summary summary{.replications = finals.endings.size(),
                        .diverged = finals.diverged(),
                        .iterations = last.iteration,
                        .measurements = last.measurements,
                        .nmse = last.nmse,
                        .nmseInterval = MeanIntervals(losses.size(), 0)(last.nmse),
                        .loss = statisticsOf(losses),
                        .warnings = method.warnings};
        summary.lossInterval = MeanIntervals(losses.size())(summary.loss);
        addEndingWarnings(finals, method.config, summary);
        if (summary.diverged == 0 && last.nmse.mean > 1 &&
            !(finished.plan->truth && finished.plan->truth->startsAtOptimum))
            summary.warnings.push_back(
                last.nmse.median > 1
                    ? Warning{Warning::Kind::MostEndFarther,
                              "Most runs ended farther from x* than they began."}
                    : Warning{Warning::Kind::SomeEndFarther,
                              "Some runs ended far from x*, and dominate the mean."});
        summary.wentWrong = summary.warnings.size() > method.warnings.size();
        if (method.config.algorithm->runsOutside) {
            summary.measurements = std::ranges::max(finals.measurements);
            if (std::string note = noteOnEarlyEnds(finals.endings, finals.measurements);
                !note.empty())
                summary.warnings.push_back({Warning::Kind::OwnMethod, std::move(note)});
        }
        if (neverSentBest(method.config.outside))
            summary.warnings.push_back({Warning::Kind::OwnMethod, noBestNote});
        summaries.push_back(std::move(summary));
    }
    return summaries;
}

void addDiagnosis(Summary& summary, const Diagnosis& diagnosis)
{
    using enum Warning::Kind;
    summary.diagnosis = diagnosis;
    const Trouble trouble = diagnosis.trouble;
    const bool explainsEndings =
        trouble == Trouble::BrokenCondition || trouble == Trouble::Unstable;
    std::erase_if(summary.warnings, [&](const Warning& warning) {
        if (warning.kind == BadEnding || warning.kind == SomeEndFarther)
            return explainsEndings;
        if (warning.kind == ShortOfPeriod)
            return trouble == Trouble::ShortOfPeriod;
        return warning.kind == BrokenCondition || warning.kind == MostEndFarther;
    });
}

std::vector<std::string> allWarnings(const Snapshot& finished)
{
    std::vector<std::string> warnings;
    if (finished.plan->experiment.problem.maximise)
        warnings.emplace_back(maximisingNote);
    for (const std::string& note : {optimumNote(*finished.plan->truth), finished.optimumDoubt})
        if (!note.empty())
            warnings.push_back(note);
    if (const Vector scale = suggestedScale(finished.plan->experiment.problem); !scale.empty())
        warnings.push_back(
            concat("The variables seem to have very different units. If so, try scale = ",
                   pointText(scale, "[]"), "."));
    const std::vector<Summary>& summaries = finished.summaries;
    for (std::size_t i = 0; i < summaries.size(); ++i) {
        const std::string& name = finished.plan->experiment.methods[i].name;
        for (const Warning& warning : summaries[i].warnings)
            warnings.push_back(concat(name, ": ", warning.text));
        if (const std::optional<Diagnosis>& found = summaries[i].diagnosis)
            warnings.push_back(concat(name, ": ", found->text,
                                      found->remedy == Remedy::None
                                          ? ""
                                          : concat(" To try: ", found->remedyText(), ".")));
    }
    return warnings;
}

} // namespace perturblab
