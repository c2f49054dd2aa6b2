#include "core/engine/remedy.h"

#include "core/base/text.h"
#include "core/engine/scoring.h"
#include "core/engine/statistics.h"

#include <set>

namespace perturblab {
namespace {

constexpr std::size_t trialReplications = 16;
/// In the units of MethodConfig::work(), for all the trials of one diagnosis.
constexpr double leastWorkAllowed = 3e8;

double workOf(const PlannedMethod& method, std::size_t replications)
{
    return method.config.work() * static_cast<double>(method.config.iterations) *
           static_cast<double>(method.isRandom() ? replications : 1);
}

class RemedyTrial {
public:
    RemedyTrial(const Plan& plan, std::size_t index, const std::stop_token& stop)
        : plan_(plan), method_(plan.methods[index]), pool_(1, stop),
          workLeft_(std::max(leastWorkAllowed, workOf(method_, plan.replications()))),
          before_(errorsOf(method_))
    {
    }

    bool helps(Remedy remedy, const Diagnosis& diagnosis)
    {
        if (remedy == Remedy::Tune)
            return someGainsHelp();
        try {
            const Experiment changed = withRemedy(remedy, diagnosis);
            validate(changed);
            const PlanPointer trial = remedy == Remedy::Scatter
                                          ? makePlan(changed, pool_.stop())
                                          : makePlan(changed, *plan_.truth, pool_.stop());
            return isBetter(trial->methods[0]);
        } catch (const InputError&) {
            return false; // The remedy does not go with the method's other settings.
        }
    }

private:
    /// The experiment with this method alone, changed as the remedy would change it.
    Experiment withRemedy(Remedy remedy, const Diagnosis& diagnosis) const
    {
        Experiment changed = plan_.experiment;
        changed.methods = {method_.config.method};
        Method& method = changed.methods[0];
        if (!method_.hasGivenStep)
            method.gains.a.reset();
        if (remedy == Remedy::AutomaticGains || remedy == Remedy::Scale) {
            changed.gains = {.from = changed.gains.from};
            method.gains = {};
        }
        if (remedy == Remedy::MoreBudget)
            changed.budget = diagnosis.budget;
        else if (remedy == Remedy::Scale)
            changed.problem.scale = diagnosis.scale;
        else if (remedy == Remedy::Scatter)
            changed.problem.scatter = scatterOrSuggested(changed.problem);
        else if (remedy == Remedy::AddMethod)
            method = {.algorithm = remedyAlgorithm().entry.name};
        else if (remedy == Remedy::UseRdkw || remedy == Remedy::UseBernoulli)
            changeDirections(method, remedy);
        return changed;
    }

    /// A coarse grid over a and c, within the range that the tuner searches.
    bool someGainsHelp()
    {
        for (const double widening : {1.0, 0.3, 3.0, 10.0}) {
            for (const double lengthening : {3.0, 0.3, 10.0, 0.03, 1.0}) {
                Schedule schedule = method_.config.schedule;
                schedule.a *= lengthening;
                schedule.c *= widening;
                if (isBetter(method_.withSchedule(schedule)))
                    return true;
            }
        }
        return false;
    }

    std::optional<Statistics> errorsOf(const PlannedMethod& method)
    {
        const double work = workOf(method, trialReplications);
        if (work > workLeft_)
            return std::nullopt;
        workLeft_ -= work;
        Vector errors = finalErrors(method, plan_.experiment.seed, trialReplications, pool_);
        if (!plan_.hasOptimum()) // These are losses. All that can be told is whether runs diverge.
            for (double& error : errors)
                error = std::isfinite(error) ? 0 : infinity;
        return statisticsOf(errors);
    }

    /// The mean counts too, since a remedy may only stop the few runs that fly off.
    bool isBetter(const PlannedMethod& method)
    {
        const std::optional<Statistics> after = before_ ? errorsOf(method) : std::nullopt;
        return before_ && after &&
               (after->median < before_->median / 2 ||
                (after->mean < before_->mean / 2 && after->median <= before_->median));
    }

    const Plan& plan_;
    const PlannedMethod& method_;
    ThreadPool pool_;
    double workLeft_;
    std::optional<Statistics> before_;
};

} // namespace

void changeDirections(Method& method, Remedy remedy)
{
    if (remedy == Remedy::UseRdkw) {
        method.algorithm = "rdkw";
        return;
    }
    for (const Parameter& parameter : sequenceOf(method).entry.parameters)
        method.parameters.erase(parameter.key);
    if (algorithmOf(method).rule == MoveRule::OwnTable)
        method.algorithm = "spsa";
    method.sequence = "bernoulli";
    method.rows.clear();
    method.moveRows.clear();
    method.rowsByDimension.clear();
    method.moveRowsByDimension.clear();
    method.reshuffle = false;
}

bool hasScatter(const Problem& problem)
{
    return std::ranges::count(problem.scatter, 0) < std::ssize(problem.scatter);
}

Vector scatterOrSuggested(const Problem& problem)
{
    if (hasScatter(problem))
        return problem.scatter;
    const Vector start = startOf(problem);
    return {roundToDigits(std::max(1.0, norm(start) / std::sqrt(start.size())) / 2, 1)};
}

Remedy firstRemedyThatHelps(const Plan& plan, std::size_t method, const Diagnosis& diagnosis,
                            const std::vector<Remedy>& candidates, const std::stop_token& stop)
{
    if (plan.experiment.problem.function)
        return Remedy::None;
    RemedyTrial trial(plan, method, stop);
    std::set<Remedy> tried{Remedy::None};
    for (const Remedy remedy : candidates)
        if (tried.insert(remedy).second && trial.helps(remedy, diagnosis))
            return remedy;
    return Remedy::None;
}

} // namespace perturblab
