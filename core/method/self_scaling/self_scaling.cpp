#include "core/method/algorithm.h"

#include "core/method/self_scaling/probe_cycle.h"
#include "core/method/single_run.h"

#include <algorithm>
#include <utility>

namespace perturblab {

namespace {

// The "bending" of a pair of probes is the second difference y⁺ + y⁻ − 2y. The "level" is the
// bending that the method aims at, by the widths that it gives its probes.

/// A bending is measured with an error of √6 σ ≈ 2.4σ, so one of 12σ is accurate to a fifth.
constexpr double clearBendingOverNoise = 12;

/// The lowest level, in units of σ. Wider probes see more of the third derivative, but in more
/// dimensions the random rotations average more of it away.
double leastLevelOverNoise(std::size_t dimension)
{
    return std::max(clearBendingOverNoise, 5 * std::sqrt(static_cast<double>(dimension) + 2));
}

/// A line search begins at most this many probe widths away, or this many times as far as the
/// last one went, if that is more.
constexpr double stepGrowth = 4;

constexpr const char* purposeOfStart = "Measure the start several times, to estimate the noise.";

/// Looks along Newton's step for a lower point, one trial at a time. The model is a parabola that
/// falls from `startLoss` by `predictedFall` over the whole step, which is share 1.
class LineSearch {
public:
    LineSearch() = default;
    LineSearch(double startLoss, double predictedFall, double noise, double share)
        : startLoss_(startLoss), predictedFall_(predictedFall), tolerance_(2 * noise),
          trial_(share), value_(startLoss)
    {
    }

    /// The share of the step to measure at next.
    double trial() const { return trial_; }

    /// Takes the loss at trial(). Returns false when the search is over.
    bool absorb(double value)
    {
        if (share_ == 0 && !(value < startLoss_ + tolerance_)) {
            // Backtrack to the minimum of the parabola through this value.
            trial_ *= std::clamp(predictedFall_ * trial_ /
                                     (value - startLoss_ + 2 * predictedFall_ * trial_),
                                 0.1, 0.5);
            return ++backtracks_ <= 4;
        }
        if (share_ > 0 && value >= value_)
            return false;
        share_ = std::exchange(trial_, 2 * trial_);
        value_ = value;
        // The step is doubled as long as the loss falls by more than was predicted.
        return startLoss_ - value >
                   1.04 * predictedFall_ * share_ * std::max(2 - share_, 1.0) + tolerance_ &&
               share_ < 64;
    }

    /// The share of the step that was accepted, or 0 if none was.
    double share() const { return share_; }
    double value() const { return value_; }

private:
    double startLoss_ = 0;
    double predictedFall_ = 0;
    double tolerance_ = 0;
    double trial_ = 0;
    double share_ = 0;
    double value_ = 0;
    int backtracks_ = 0;
};

/// One replication of self-scaling. It measures the start, and then repeats: a ProbeCycle, a Newton
/// step, a rescaling of the probes. Each take…() receives one measurement and asks for the next.
class SelfScaling final : public SingleRun {
public:
    SelfScaling(const MethodConfig& config, const Vector& start, const Cohort& one)
        : domain_(config.domain.get()), normals_(one), start_(start), state_(*domain_, start),
          cycle_(start), proposal_{start}, recommendation_(start)
    {
    }

    const Table& propose() override { return proposal_; }

    void absorb(VectorView values, StepTrace* trace) override
    {
        if (trace != nullptr)
            describe(*trace);
        (this->*awaiting_)(values[0]);
    }

    const Vector& recommendation() const override { return recommendation_; }

    Ellipse ellipse() const override
    {
        Ellipse drawn;
        drawn.centre = domain_->clipped(cycle_.probeCentre());
        for (std::size_t k = 0; k < dimension(); ++k)
            drawn.axes.emplace_back(state_.basis.probe(k).begin(), state_.basis.probe(k).end());
        return drawn;
    }

private:
    enum class Phase : std::uint8_t {
        FirstCycle, ///< The probes lie along the axes, and no level has been chosen.
        Descending, ///< A step's predicted fall exceeds the noise, so a line search can check it.
        Averaging,  ///< The predicted fall is too small to check, so the steps shrink instead.
    };

    using Handler = void (SelfScaling::*)(double value);

    std::size_t dimension() const { return start_.size(); }
    /// False as long as repeated measurements have agreed exactly.
    bool isNoisy() const { return state_.noiseEstimate.noise() > 0; }

    /// Proposes x, whose loss will go to the handler. The purpose is shown to the user.
    void measure(Vector x, Handler handler, const char* purpose)
    {
        proposal_[0] = domain_->clipped(std::move(x));
        awaiting_ = handler;
        purpose_ = purpose;
    }

    void describe(StepTrace& trace) const
    {
        trace.placement =
            phase_ == Phase::FirstCycle
                ? "The first probes lie along the axes, since the curvature is not known yet."
                : "The probes lie on the ellipse, which is longest where the loss seems flattest.";
        trace.action = purpose_;
        if (const auto probe = cycle_.completedProbe();
            probe && awaiting_ == &SelfScaling::takeProbe)
            trace.learntDirections = {
                scaled(std::sqrt(dimension()), state_.basis.direction(*probe))};
    }

    void takeStart(double value)
    {
        if (value == infinity) {
            searchForDefinedLoss(value);
            return;
        }
        state_.noiseEstimate.addStart(value, true);
        state_.centreLoss = state_.noiseEstimate.startMean();
        if (state_.noiseEstimate.startCount() >= (isNoisy() ? 4 : 2))
            beginProbes();
    }

    /// Replaces a start where the loss is undefined. It tries random points, at a distance that
    /// cycles from 1 to 1.5¹⁷ ≈ 1,000 probe widths.
    void searchForDefinedLoss(double value)
    {
        if (value < infinity) {
            state_.x = start_ = recommendation_ = proposal_[0];
            state_.noiseEstimate = {};
            startAttempts_ = 0;
            measure(start_, &SelfScaling::takeStart, purposeOfStart);
            return;
        }
        Vector u(dimension());
        normals_.fill(u);
        const double distance = std::pow(1.5, startAttempts_++ % 18);
        for (std::size_t i = 0; i < u.size(); ++i)
            u[i] = state_.x[i] + distance * state_.basis.probe(i)[i] * u[i];
        measure(u, &SelfScaling::searchForDefinedLoss,
                "Look for a point where the loss is defined.");
    }

    void beginProbes()
    {
        cycle_.begin(state_, phase_ == Phase::FirstCycle);
        measureProbe();
    }

    void measureProbe()
    {
        measure(cycle_.nextPoint(state_.basis), &SelfScaling::takeProbe, cycle_.purpose());
    }

    void takeProbe(double value)
    {
        if (cycle_.absorb(value, state_))
            measureProbe();
        else if (phase_ == Phase::Averaging && isNoisy()) // Keeps the noise estimate up to date.
            measure(cycle_.lastPlus(state_.basis).point, &SelfScaling::takeProbeAgain,
                    "Measure the last probe again, to estimate the noise.");
        else
            step();
    }

    void takeProbeAgain(double value)
    {
        state_.noiseEstimate.addWhileAveraging(cycle_.lastPlus(state_.basis).value, value,
                                               stepDivisor_);
        step();
    }

    void step()
    {
        if (phase_ == Phase::FirstCycle) {
            const auto [median, largest] = cycle_.medianAndLargestBending();
            level_ = std::max({median, 3 * state_.noise(), 1e-12 * largest});
            phase_ = Phase::Descending;
        }
        CycleReadings readings = cycle_.readings(level_, state_.noise());
        state_.bounds.referToCentre(readings, state_.basis, cycle_.probeCentre());
        newton_ = state_.basis.learn(readings, 0.3 / std::sqrt(stepDivisor_),
                                     phase_ == Phase::Descending);
        state_.bounds.confineStep(newton_, state_.basis, cycle_.probeCentre(), state_.x);

        // The first term is what a measurement can confirm. The second allows for the spurious
        // fall that Newton's step predicts from the noise in its p slopes.
        const double leastVisibleFall =
            3 * readings.noise + static_cast<double>(dimension()) * readings.noise * readings.noise;
        if (!std::isfinite(newton_.predictedFall + norm(newton_.step)))
            restart();
        else if (newton_.predictedFall > leastVisibleFall)
            beginLineSearch();
        else
            makeAveragingStep();
    }

    void resumeDescending()
    {
        phase_ = Phase::Descending;
        stepDivisor_ = 1;
    }

    void beginLineSearch()
    {
        resumeDescending();
        search_ = {state_.centreLoss, newton_.predictedFall * level_, state_.noise(),
                   std::min(1.0, longestStep_ / newton_.length)};
        measureTrial();
    }

    void measureTrial()
    {
        measure(plusScaled(state_.x, search_.trial(), newton_.step), &SelfScaling::takeTrial,
                "Try a point along Newton's step, to check that the loss falls.");
    }

    void takeTrial(double value)
    {
        if (search_.absorb(value)) {
            measureTrial();
            return;
        }
        stepShare_ = search_.share();
        longestStep_ = stepGrowth * std::max(1.0, stepShare_ * newton_.length);
        // The level follows the fall, so that the probes see the loss at the scale of the steps.
        const double fall = std::max(state_.centreLoss - search_.value(),
                                     0.1 * stepShare_ * newton_.predictedFall * level_);
        state_.centreLoss = search_.value();
        endCycle(stepShare_ > 0 ? std::max(fall / 10, level_ / 30) : level_ / 10);
    }

    /// The steps shrink by Kesten's rule. About half of them reverse, so the share of step n nears
    /// 1.3/n. That is a little above the 1/n of a running mean, to allow for a wrong Hessian.
    void makeAveragingStep()
    {
        phase_ = Phase::Averaging;
        stepDivisor_ += newton_.reversed ? 1.5 : 0;
        stepShare_ = newton_.length > 0 ? std::min(1 / stepDivisor_, 1 / newton_.length) : 0;
        measure(
            plusScaled(state_.x, stepShare_, newton_.step), &SelfScaling::takeAveragingStep,
            "Noise hides any further improvement, so take ever smaller parts of Newton's step.");
    }

    void takeAveragingStep(double value)
    {
        if (value < infinity)
            state_.centreLoss = value;
        else
            stepShare_ = 0;
        if (state_.noiseEstimate.hasImproved() || state_.noiseEstimate.noise() == 0)
            endCycle(level_ / 4);
        else
            measure(start_, &SelfScaling::takeStartAgain,
                    "Measure the start again, to tell whether the current point is really lower.");
    }

    void takeStartAgain(double value)
    {
        if (value < infinity)
            state_.noiseEstimate.addStart(value, false);
        endCycle(level_ / 4);
    }

    void endCycle(double wantedLevel)
    {
        wantedLevel_ = wantedLevel;
        state_.x = domain_->clipped(plusScaled(state_.x, stepShare_, newton_.step));
        // A probe can be clearly lower than the step's end, as on a ridge, where there is no slope.
        if (cycle_.lowest().value <
            state_.centreLoss - clearBendingOverNoise / 2 * state_.noise()) {
            state_.x = cycle_.lowest().point;
            state_.centreLoss = cycle_.lowest().value;
            stepShare_ = 0;
            resumeDescending();
        }
        neighbour_ = 0;
        measureNeighbourOrGoOn();
    }

    /// Where the probes have become shorter than an integer's step, the whole numbers on both sides
    /// of x are measured too.
    void measureNeighbourOrGoOn()
    {
        for (; neighbour_ < 2 * domain_->step.size(); ++neighbour_) {
            const std::size_t i = neighbour_ / 2;
            Vector x = state_.x;
            x[i] = domain_->rounded(i, x[i]) + (neighbour_ % 2 == 0 ? 1 : -1) * domain_->step[i];
            bool isReached = false;
            for (std::size_t k = 0; k < dimension(); ++k)
                isReached = isReached || std::abs(state_.basis.probe(k)[i]) >= domain_->step[i] / 2;
            if (!isReached && domain_->contains(x)) {
                measure(x, &SelfScaling::takeNeighbour, "Try the next whole number.");
                return;
            }
        }
        recommendAndGoOn();
    }

    void takeNeighbour(double value)
    {
        if (value < state_.centreLoss - 3 * state_.noise()) {
            state_.x = proposal_[0];
            state_.centreLoss = value;
            resumeDescending();
            neighbour_ |= 1; // The other side is where it came from.
        }
        ++neighbour_;
        measureNeighbourOrGoOn();
    }

    void recommendAndGoOn()
    {
        state_.noiseEstimate.addCurrent(state_.centreLoss, stepDivisor_);
        recommendation_ = state_.noiseEstimate.hasImproved() ? domain_->clipped(state_.x) : start_;

        // At a kink, steps fail and ever narrower probes learn nothing. With noise the probes
        // stay wide, so only a noise-free run needs to begin again.
        failedSteps_ = stepShare_ == 0 && state_.noiseEstimate.noise() == 0 ? failedSteps_ + 1 : 0;
        if (failedSteps_ == 2)
            restart();
        else
            beginNextCycle(wantedLevel_);
    }

    /// Forgets the learnt basis, and goes on from x with the first probes.
    void restart()
    {
        state_.basis = ProbeBasis(state_.firstProbes.widths(), state_.firstProbes.limits());
        state_.bounds = ProbeBounds(*domain_);
        phase_ = Phase::FirstCycle;
        stepDivisor_ = 1;
        failedSteps_ = 0;
        longestStep_ = stepGrowth;
        beginProbes();
    }

    void beginNextCycle(double wantedLevel)
    {
        const double aboveNoise = leastLevelOverNoise(dimension()) * state_.noise();
        const double aboveRounding = 1e-13 * std::abs(state_.centreLoss);
        const double level =
            std::min(std::max({wantedLevel, aboveNoise, aboveRounding}), 8 * level_);
        state_.basis.rescale(stepShare_, level / level_);
        level_ = level;
        Vector normals(dimension() * dimension());
        normals_.fill(normals);
        state_.basis.rotate(normals, state_.bounds.chooseHeld(state_.x, state_.basis));
        if (phase_ == Phase::Descending && (isNoisy() || stepShare_ == 0))
            measure(state_.x, &SelfScaling::takeCentreAgain,
                    "Measure the current point again, to estimate the noise.");
        else
            beginProbes();
    }

    void takeCentreAgain(double value)
    {
        state_.noiseEstimate.addWhileDescending(state_.centreLoss, value);
        if (value < infinity)
            state_.centreLoss = std::midpoint(state_.centreLoss, value);
        beginProbes();
    }

    const Domain* domain_;
    Normals normals_;
    Vector start_;
    int startAttempts_ = 0; ///< Points tried in the search for a defined loss.
    SelfScalingState state_;
    ProbeCycle cycle_;

    Phase phase_ = Phase::FirstCycle;
    double level_ = 0; ///< ℓ, the bending y⁺ + y⁻ − 2y that every probe should show.
    /// The limit of a line search's first trial, in probe widths.
    double longestStep_ = stepGrowth;
    double stepDivisor_ = 1; ///< Grows with each reversal while averaging, and is otherwise 1.
    int failedSteps_ = 0;    ///< Noise-free cycles in a row that took no part of Newton's step.

    double wantedLevel_ = 0;    ///< For the next cycle.
    std::size_t neighbour_ = 0; ///< The next to measure: 2i above coordinate i, and 2i + 1 below.

    NewtonStep newton_;
    LineSearch search_;
    double stepShare_ = 0; ///< The multiple of Newton's step that is taken.

    Handler awaiting_ = &SelfScaling::takeStart;
    const char* purpose_ = purposeOfStart;
    Table proposal_;
    Vector recommendation_;
};

} // namespace

/// RDKW without gains, this project's own method. It probes along a cycle of orthogonal
/// directions, and each pair of probes measures a curvature as well as a slope. After each cycle
/// it takes Newton's step, and rescales its basis so that the loss bends equally along every
/// direction. See docs/self-scaling.md.
AlgorithmKind selfScaling()
{
    return {.entry = {"self-scaling", "Self-scaling RDKW",
                      "Learns its scale from the curvature, quickly if measurements are precise. "
                      "No gains to tune"},
            .family = Family::OwnSteps,
            .draws = true,
            .learntCycle = LearntCycle{.usualExtra = 3, .firstExtra = 6},
            .keepsStartUntilImproved = true,

            .mostDimensions = 200, // A cycle takes p³ operations.
            .measurements = [](std::int64_t, const Method&) -> std::int64_t { return 1; },
            .vectorsKept =
                [](const MethodConfig& config) {
                    return 3 * static_cast<double>(config.domain->dimension) + 30;
                },
            .algebra = [](double p) { return 3 * p * p; },
            .make = eachReplicationAs<SelfScaling>};
}

} // namespace perturblab
