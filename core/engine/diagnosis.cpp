#include "core/engine/diagnosis.h"

#include "core/base/pretty_text.h"
#include "core/base/search.h"
#include "core/engine/optimum_notes.h"
#include "core/engine/remedy.h"
#include "core/engine/scoring.h"
#include "core/engine/validation.h"

#include <utility>

namespace perturblab {
namespace {

constexpr std::size_t mostScaledDimensions = 200;

/// What goes wrong under the first condition that does not hold.
const char* consequenceOf(const Conditions& conditions)
{
    if (std::isnan(conditions.identityError))
        return "now and then a step is huge, whatever the gains";
    return conditions.identity() ? "the level of the loss pushes every run aside"
                                 : "even on average a step is not the gradient's";
}

class Diagnostician {
public:
    Diagnostician(const Snapshot& finished, std::size_t index, std::stop_token stop)
        : plan_(*finished.plan), index_(index), method_(plan_.methods[index]),
          config_(method_.config), landscape_(*method_.truth),
          curve_(finished.methods[index].curve), finals_(*finished.methods[index].finals),
          stop_(std::move(stop))
    {
    }

    std::optional<Diagnosis> run() const
    {
        std::optional<Diagnosis> found = findTrouble();
        if (!found)
            return found;
        std::vector<Remedy> candidates{found->remedy};
        // Gains that the user gave may simply be too small, and nothing is quicker to mend.
        if (method_.hasGivenStep && found->trouble == Trouble::Stuck)
            candidates.insert(candidates.begin(), Remedy::AutomaticGains);
        if (found->trouble == Trouble::BrokenCondition)
            candidates.push_back(Remedy::UseBernoulli);
        else
            candidates.insert(candidates.end(), {takesGains() ? Remedy::Tune : Remedy::None,
                                                 addMethodOr(Remedy::None)});
        found->remedy = firstRemedyThatHelps(plan_, index_, *found, candidates, stop_);
        return found;
    }

private:
    /// The remedy that comes with it has not been tried yet.
    std::optional<Diagnosis> findTrouble() const
    {
        if (const std::optional<ConditionCheck> broken = method_.brokenCondition())
            return failureOf(*broken);
        if (std::optional<Diagnosis> found = divergence())
            return found;
        const double error = curve_.back().nmse.median;
        if (!landscape_.hasOptimum() || landscape_.startsAtOptimum || error < arrivedNmse ||
            error == infinity)
            return std::nullopt;
        if (std::optional<Diagnosis> found = shortOfPeriod())
            return found;
        if (plan_.experiment.problem.function) // The other tests call the loss, which may be slow.
            return std::nullopt;
        for (const auto test :
             {&Diagnostician::localMinimum, &Diagnostician::stuck, &Diagnostician::badScale,
              &Diagnostician::noiseFloor, &Diagnostician::climb})
            if (std::optional<Diagnosis> found = (this->*test)())
                return found;
        return slowness();
    }

    /// A method may arrive in spite of a broken condition. Then the plan's warning says enough.
    std::optional<Diagnosis> failureOf(const ConditionCheck& broken) const
    {
        const Statistics& error = curve_.back().nmse;
        const bool isShort = landscape_.hasOptimum() && !landscape_.startsAtOptimum &&
                             (error.median >= arrivedNmse || error.mean > 1);
        if (!isShort && std::ranges::none_of(finals_.endings, flewOff))
            return std::nullopt;
        const bool rdkwKeepsTheSequence =
            config_.scheme->rule == MoveRule::Reciprocal &&
            computeConditions(
                makeDirectionScheme(config_.method, MoveRule::Parallel, plan_.dimension()), stop_)
                .identity();
        return Diagnosis{
            Trouble::BrokenCondition,
            concat("The ", broken.text, ", so ", consequenceOf(*method_.conditions), "."),
            rdkwKeepsTheSequence && !method_.conditions->identity() ? Remedy::UseRdkw
                                                                    : Remedy::UseBernoulli};
    }

    bool takesGains() const { return config_.algorithm->takesGains(); }

    /// Remedy::AddMethod, unless that method is there already or cannot run on this problem.
    Remedy addMethodOr(Remedy otherwise) const
    {
        const AlgorithmKind& offered = remedyAlgorithm();
        const bool present = std::ranges::any_of(plan_.methods, [&](const PlannedMethod& other) {
            return other.config.algorithm == &offered;
        });
        const bool fits = plan_.methods.size() < mostMethods &&
                          offered.runsIn(plan_.experiment.problem.dimension);
        return fits && !present ? Remedy::AddMethod : otherwise;
    }

    Diagnosis withBudget(Trouble trouble, std::string text, double budget) const
    {
        if (budget > runKeys().budget.accepted.high)
            return {trouble, std::move(text), addMethodOr(Remedy::None)};
        return {trouble, std::move(text), Remedy::MoreBudget, static_cast<std::int64_t>(budget)};
    }

    Diagnosis unstable(const std::string& symptom) const
    {
        return {Trouble::Unstable,
                concat("The method is unstable: its steps are too long, and ", symptom, "."),
                method_.hasGivenStep ? Remedy::AutomaticGains : Remedy::Tune};
    }

    std::optional<Diagnosis> divergence() const
    {
        // An overflow in the first step comes from a probe that met an infinite loss, and not from
        // a step.
        std::size_t count = 0;
        for (std::size_t k = 0; k < finals_.endings.size(); ++k)
            if (finals_.endings[k] == Ending::Runaway ||
                (finals_.endings[k] == Ending::Overflow &&
                 finals_.measurements[k] > config_.measurementsAt(1)))
                ++count;
        // Shorter steps are no cure if the loss may fall without end, so that there is no x*.
        if (count == 0 || !takesGains() || !landscape_.hasOptimum())
            return std::nullopt;
        return unstable(concat(count, " of ", finals_.endings.size(), " runs diverged"));
    }

    std::optional<Diagnosis> shortOfPeriod() const
    {
        const std::optional<LearntCycle>& cycle = config_.algorithm->learntCycle;
        double period = cycle ? cycle->firstLength(config_) : 0;
        if (config_.scheme)
            period = config_.scheme->period() * static_cast<double>(config_.cost) /
                     static_cast<double>(config_.method.resamples);
        if (period <= static_cast<double>(config_.length() - config_.setUpCost))
            return std::nullopt;
        return withBudget(
            Trouble::ShortOfPeriod,
            concat("The budget is too small for one cycle of directions, which takes ",
                   roundedText(period, 6), " measurements."),
            roundToDigits(10 * period, 2));
    }

    /// The final point, in x/scale, of the replication at this quantile of the final NMSE.
    Vector finalPointAt(double share) const
    {
        std::vector<std::size_t> order(finals_.nmse.size());
        std::iota(order.begin(), order.end(), 0);
        const auto nth = order.begin() +
                         static_cast<std::ptrdiff_t>(share * static_cast<double>(order.size() - 1));
        std::ranges::nth_element(order, nth, {}, [this](std::size_t k) { return finals_.nmse[k]; });
        return landscape_.toMethodUnits(
            Vector(finals_.x.row(*nth).begin(), finals_.x.row(*nth).end()));
    }

    /// Whether a descent of the true loss comes to rest close by, and above L(x*).
    bool liesAtLocalMinimum(const Vector& x) const
    {
        const Loss& loss = *landscape_.loss;
        double reach = 0;
        for (const double error : plusScaled(x, -1, landscape_.nearestMinimiser(x)))
            reach = std::max(reach, 0.3 * std::abs(error));
        if (!(reach > 0) || !std::isfinite(loss.at(x)))
            return false;
        const Vector ones(x.size(), 1);
        const double gap = loss.at(x) - landscape_.minimum;
        const SearchResult rest = minimiseFrom(
            x, {.value =
                    [&](VectorView at) {
                        return throwIfStopped(stop_), (loss.at(at) - landscape_.minimum) / gap;
                    },
                .gradient = [&](VectorView at) { return scaled(1 / gap, loss.gradientAt(at)); },
                .lower = landscape_.clipped(plusScaled(x, -reach, ones)),
                .upper = landscape_.clipped(plusScaled(x, reach, ones)),
                .evaluations = 200});
        // A search can also stall in a narrow valley or at a kink. In those cases the
        // loss still falls toward x*.
        const Vector way = plusScaled(landscape_.nearestMinimiser(x), -1, rest.x);
        const bool isCloseBy =
            std::ranges::all_of(plusScaled(rest.x, -1, x),
                                [reach](double moved) { return std::abs(moved) < 0.99 * reach; });
        return !rest.usedAllEvaluations && isCloseBy && rest.value > 1e-3 &&
               loss.at(plusScaled(rest.x, 0.02, way)) >= loss.at(rest.x);
    }

    std::optional<Diagnosis> localMinimum() const
    {
        const Vector x = finalPointAt(0.5);
        if (landscape_.loss->isQuadratic() || !(landscape_.loss->at(x) > landscape_.minimum) ||
            !liesAtLocalMinimum(x))
            return std::nullopt;
        return Diagnosis{Trouble::LocalMinimum,
                         concat("The method is in a local minimum or on a plateau, near ",
                                pointText(landscape_.toUserUnits(x)), "."),
                         takesGains()
                             ? Remedy::Tune
                             : (landscape_.scatter.empty() ? Remedy::Scatter : Remedy::None)};
    }

    /// Both the distance and the loss must be about the start's, since either alone can mislead.
    std::optional<Diagnosis> stuck() const
    {
        const double error = curve_.back().nmse.median;
        Vector losses = finals_.loss;
        const double gap = (quantile(losses, 0.5) - landscape_.minimum) /
                           (landscape_.lossAtStart - landscape_.minimum);
        if (std::abs(error - 1) > 0.2 || (landscape_.scatter.empty() && !(std::abs(gap - 1) < 0.2)))
            return std::nullopt;
        const bool blamesNoise =
            config_.algorithm->keepsStartUntilImproved && landscape_.hasNoise();
        return Diagnosis{Trouble::Stuck,
                         concat("The method ends about where it began: ",
                                blamesNoise ? "noise hides any improvement from it"
                                            : "the median NMSE is " + prettyText(error, 3),
                                "."),
                         addMethodOr(Remedy::None)};
    }

    /// A scale can even out the curvatures along the axes at x*, and nothing else.
    std::optional<Diagnosis> badScale() const
    {
        if (!takesGains() || landscape_.dimension > mostScaledDimensions)
            return std::nullopt;
        const Vector& optimum = landscape_.nearestMinimiser(landscape_.start);
        const Vector way = plusScaled(optimum, -1, landscape_.start);
        Vector widths; // The distance along each axis at which the second difference is 1.
        for (std::size_t i = 0; i < optimum.size(); ++i) {
            Vector step(optimum.size());
            step[i] = 0.01 * (way[i] != 0 ? std::abs(way[i]) : std::max(std::abs(optimum[i]), 1.0));
            const double bending = landscape_.loss->at(plusScaled(optimum, 1, step)) +
                                   landscape_.loss->at(plusScaled(optimum, -1, step)) -
                                   2 * landscape_.minimum;
            if (!(bending > 1e-12 * std::abs(landscape_.minimum)))
                return std::nullopt;
            widths.push_back(step[i] / std::sqrt(bending));
        }
        const auto [narrowest, widest] = std::ranges::minmax(widths);
        const double ratio = std::pow(widest / narrowest, 2);
        if (ratio < 1000 || ratio > 1e80)
            return std::nullopt;
        double furthest = 0; // So that the start is about 1 from x* in the new units.
        for (std::size_t i = 0; i < way.size(); ++i)
            furthest =
                std::max(furthest, (std::abs(way[i]) +
                                    (landscape_.scatter.empty() ? 0 : landscape_.scatter[i])) /
                                       widths[i]);
        Vector scale = landscape_.toUserUnits(scaled(furthest, widths));
        for (double& unit : scale)
            unit = std::clamp(roundToDigits(unit, 1), runKeys().scale.accepted.low,
                              runKeys().scale.accepted.high);
        return Diagnosis{.trouble = Trouble::BadlyScaled,
                         .text =
                             concat("The variables are badly scaled: the loss bends ",
                                    prettyText(ratio, 2), " times more along one than another."),
                         .remedy = Remedy::Scale,
                         .scale = scale};
    }

    /// Tests for a noise floor by running the first few replications again without noise.
    std::optional<Diagnosis> noiseFloor() const
    {
        if (!landscape_.hasNoise())
            return std::nullopt;

        PlannedMethod method = method_;
        method.truth = landscape_.withoutNoise();
        ThreadPool alone(1, stop_);
        Vector errors = finalErrors(method, plan_.experiment.seed,
                                    std::min(plan_.replications(), lanes), alone, Score::Nmse);
        const double without = quantile(errors, 0.5);
        const double with = curve_.back().nmse.median;
        if (!(without < with / 5))
            return std::nullopt;
        const char* cause =
            with > 1 ? "Noise drives the method away from x*" : "The method is at the noise floor";
        std::string text =
            concat(landscape_.noiseKind->isRandom() || landscape_.simulates
                       ? cause
                       : "The noise acts as a false slope",
                   ": the median NMSE is ", prettyText(with, 2),
                   ", and a few runs without the noise end near ", prettyText(without, 1), ".");
        if (takesGains() && with > 1)
            return Diagnosis{Trouble::NoiseFloor,
                             text + (config_.algorithm->probes() ? " A small c magnifies it." : ""),
                             method_.hasGivenStep ? Remedy::AutomaticGains : Remedy::Tune};
        if (!config_.algorithm->averagesNoise)
            return Diagnosis{Trouble::NoiseFloor, text, addMethodOr(Remedy::None)};
        return withBudget(Trouble::NoiseFloor, text, 10 * static_cast<double>(config_.budget));
    }

    std::optional<Diagnosis> climb() const
    {
        const double rise = (landscape_.loss->at(finalPointAt(0.5)) - landscape_.minimum) /
                            (landscape_.lossAtStart - landscape_.minimum);
        const bool climbed = takesGains() && curve_.back().nmse.median > 1 && rise > 1;
        return climbed ? std::optional(unstable("most runs end above their start")) : std::nullopt;
    }

    Diagnosis slowness() const
    {
        const Checkpoint& middle = *std::ranges::lower_bound(curve_, curve_.back().iteration / 2,
                                                             {}, &Checkpoint::iteration);
        const double before = middle.nmse.median;
        const double after = curve_.back().nmse.median;
        const Loss& loss = *plan_.truth->loss;
        // In a curved valley the loss can fall while the distance to x* grows.
        const double gap = loss.at(middle.x) - landscape_.minimum;
        const bool falls = after < (1 - 1e-4) * before ||
                           loss.at(curve_.back().x) - landscape_.minimum < 0.99 * gap;
        const Remedy retune = takesGains() ? Remedy::Tune : Remedy::None;

        if (!falls)
            return {Trouble::Stopped,
                    concat(after > 1 ? "The method ends farther from x* than it began"
                                     : "The method has stopped short of x*",
                           ": the median NMSE is ", prettyText(after, 2), ", and no longer falls."),
                    takesGains() ? retune : addMethodOr(retune)};
        int digits = 2;
        while (digits < 6 && prettyText(before, digits) == prettyText(after, digits))
            ++digits;
        std::string text = concat(
            after < before / 4 ? "The error is still falling fast" : "The method is still creeping",
            ": over the second half of the run the median NMSE went from ",
            prettyText(before, digits), " to ", prettyText(after, digits), ".");
        // If the error is a power of the budget, ten times the budget brings
        // log₂10 ≈ 3.3 such falls.
        if (after * std::pow(after / before, 3.3) < 3 * arrivedNmse || config_.algorithm->isRemedy)
            return withBudget(Trouble::Creeping, text, 10 * static_cast<double>(config_.budget));
        return {Trouble::Creeping, text, addMethodOr(retune)};
    }

    const Plan& plan_;
    std::size_t index_;
    const PlannedMethod& method_;
    const MethodConfig& config_;
    const Landscape& landscape_;
    std::span<const Checkpoint> curve_;
    const Finals& finals_;
    std::stop_token stop_;
};

} // namespace

std::string Diagnosis::remedyText() const
{
    switch (remedy) {
    case Remedy::MoreBudget:
        return concat("Raise the budget to ", budget);
    case Remedy::AutomaticGains:
        return "Choose the gains automatically";
    case Remedy::Tune:
        return "Tune the gains";
    case Remedy::Scale:
        return concat("Set scale = ", pointText(scale, "[]"));
    case Remedy::AddMethod:
        return "Add " + remedyAlgorithm().entry.name;
    case Remedy::Scatter:
        return "Scatter the starts";
    case Remedy::UseRdkw:
        return "Switch to RDKW";
    case Remedy::UseBernoulli:
        return "Use Bernoulli directions";
    case Remedy::None:
        break;
    }
    return "";
}

std::optional<Diagnosis> diagnose(const Snapshot& finished, std::size_t method,
                                  const std::stop_token& stop)
{
    // A diagnosis makes trial runs, which a record cannot give.
    if (finished.plan->methods[method].config.algorithm->runsOutside)
        return std::nullopt;
    // Where x* itself is in doubt, so is every distance from it.
    return finished.optimumDoubt.empty() ? Diagnostician(finished, method, stop).run()
                                         : std::nullopt;
}

} // namespace perturblab
