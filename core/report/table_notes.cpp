#include "core/report/table_notes.h"

#include "core/engine/remedy.h"
#include "core/engine/summary.h"
#include "core/experiment/experiment_file.h"
#include "core/problem/keys.h"

namespace perturblab {
namespace {

constexpr double publishedReplications = 100;

std::string gainsInWords(const MethodConfig& config)
{
    if (config.algorithm->runsOutside)
        return "those of its program";
    if (!config.algorithm->takesGains())
        return "none";
    const Gains gains = combine(config.method.gains, {.offset = config.schedule.offset,
                                                      .alpha = config.schedule.alpha,
                                                      .gamma = config.schedule.gamma});
    const auto one = [](const char* symbol, const std::optional<double>& value) {
        return concat(symbol, value ? " = " + exactText(*value) : " measured by each run");
    };
    return joined({one("a", gains.a), one("A", gains.offset), one("α", gains.alpha),
                   one("c", gains.c), one("γ", gains.gamma)},
                  ", ");
}

} // namespace

std::string noteOnPublished(const Summary& ours, const Published& published)
{
    // The paper prints four digits.
    const double rounding = 5e-4 * std::pow(10, std::floor(std::log10(published.mean)));
    const Interval& interval = ours.nmseInterval;
    if (!(published.mean < interval.low - rounding || published.mean > interval.high + rounding))
        return "";
    const std::string outside = "The published mean lies outside our interval";
    if (std::isnan(published.sd))
        return outside + ", and has no sampling error that could explain that.";
    const double error =
        std::hypot(ours.nmse.sd / std::sqrt(static_cast<double>(ours.replications)),
                   published.sd / std::sqrt(publishedReplications));
    const double gap = std::abs(ours.nmse.mean - published.mean) / error;
    return concat(outside,
                  gap < normalQuantile(0.975)
                      ? ", but both means are uncertain, and they agree within chance"
                      : ", and the two differ by more than chance at the 95 % level",
                  " (", roundedText(gap, 3), " standard errors).");
}

std::vector<std::string> notesOnPublished(const Snapshot& finished)
{
    const Experiment& experiment = finished.plan->experiment;
    std::vector<std::string> notes;
    for (std::size_t i = 0; i < finished.summaries.size(); ++i) {
        const std::optional<Published> published = publishedFor(experiment, i);
        if (!published)
            continue;
        if (notes.empty())
            notes.emplace_back(
                "Published by Chandramouli, Prabuchandran, Reddy and Bhatnagar, in "
                "Generalized Deterministic Perturbations for Stochastic Gradient Search.");
        if (const std::string verdict = noteOnPublished(finished.summaries[i], *published);
            !verdict.empty())
            notes.push_back(concat(experiment.methods[i].name, ": ", verdict));
    }
    return notes;
}

std::string conditionsInWords(const Problem& problem, const Variations& vary, bool sweepScatters)
{
    const Entry& noise = lookUp(noiseCatalogue(), problem.noise, "noise").entry;
    std::string added = varies(vary, "noise") ? "as shown" : noise.label;
    if (!varies(vary, "sigma"))
        added += concat(", σ = ", problem.sigma);
    for (const Parameter& parameter : noise.parameters)
        if (!varies(vary, parameter.key) && !varies(vary, "noise"))
            added += concat(", ", parameter.key, " = ", parameter.valueIn(problem.parameters));
    const bool isAdded = problem.sigma > 0 || varies(vary, "sigma");
    if (isSimulation(problem))
        added = isAdded ? "the simulation's own, and " + added : "the simulation's own";
    else if (!isAdded)
        added = "none";
    std::string starts = sweepScatters ? "scattered all round the given one" : "not scattered";
    if (varies(vary, "scatter"))
        starts = "scattered as shown";
    else if (hasScatter(problem))
        starts = "scattered by " + pointText(problem.scatter);
    return concat("Noise: ", added, ". Starts ", starts, ".");
}

std::vector<std::string> tableNotes(const Snapshot& finished)
{
    const Experiment& experiment = finished.plan->experiment;
    std::vector<std::string> notes{concat("Budget: ", experiment.budget,
                                          " measurements. Replications: ", experiment.replications,
                                          ". Seed: ", experiment.seed, ".")};
    if (const LossKind* loss = findIn(lossCatalogue(), experiment.problem.loss))
        notes[0] += concat(" Loss: ", loss->entry.label, ", in dimension ",
                           finished.plan->dimension(), ".");
    if (finished.plan->truth)
        notes[0] += " " + conditionsInWords(experiment.problem);
    std::vector<std::string> gains;
    std::vector<std::string> named;
    for (const PlannedMethod& method : finished.plan->methods) {
        gains.push_back(gainsInWords(method.config));
        named.push_back(concat(experiment.methods[named.size()].name, ": ", gains.back()));
    }
    if (!gains.empty())
        notes[0] += std::ranges::count(gains, gains[0]) == std::ssize(gains)
                        ? concat(" Gains: ", gains[0], ".")
                        : concat(" Gains of ", joined(named, "; of "), ".");
    for (std::size_t i = 0; i < finished.methods.size(); ++i) {
        const std::string& name = experiment.methods[i].name;
        const Finals& finals = *finished.methods[i].finals;
        if (finals.diverged() > 0)
            notes.push_back(concat(name, ": ", finals.diverged(), " of ", finals.endings.size(),
                                   " runs failed or diverged."));
        if (const std::string early = noteOnEarlyEnds(finals.endings, finals.measurements);
            !early.empty())
            notes.push_back(concat(name, ": ", early));
    }
    if (finished.plan->score() == Score::Gap)
        notes.push_back(concat("The loss gap is L − L(x*), where L(x*) = ",
                               roundedText(finished.plan->truth->minimum, 6), "."));
    else if (finished.plan->truth && finished.plan->truth->source == OptimumSource::Estimated)
        notes.emplace_back("NMSE is the relative squared distance to x*, which was estimated.");
    if (!finished.optimumDoubt.empty())
        notes.push_back(finished.optimumDoubt);
    if (finished.plan->truth && experiment.problem.maximise)
        notes.emplace_back(maximisingNote);
    std::ranges::copy(notesOnPublished(finished), std::back_inserter(notes));
    notes[0] += concat(" ", programAndVersion(), ".");
    return notes;
}

} // namespace perturblab
