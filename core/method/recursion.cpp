// The loop of the papers, and where each line has gone:
//
//     x = x₀                                  the constructor
//     for n = 0, 1, 2, …                      the caller, by propose() and absorb()
//         cₙ = c/(n + 1)^γ                    beginStep()
//         draw r and d                        Estimator::propose(), as in simultaneous.cpp
//         y± = y(x ± cₙr)                     the caller, between propose() and absorb()
//         ĝ = (y⁺ − y⁻)/(2cₙ) · d             Estimator::absorb()
//         aₙ = a/(n + 1 + offset)^α           StepRule::divisors()
//         x = clip(x − aₙĝ)                   move(); a DirectionRule may put −sₙ in place of ĝ
//
// The loop is cut at the measurement, so that a method never holds the loss. Each line acts on a
// whole cohort of replications. The options come around it: MeasuredGains chooses a and c first,
// StepGuard and Blocking take back a bad move, and endStep() averages the iterates.
#include "core/method/recursion.h"

#include "core/method/direction_rule.h"
#include "core/method/measured_gains.h"
#include "core/method/step_rule.h"

namespace perturblab {
namespace {

/// Beyond this, NaN is only ∞ − ∞ after an overflow, and says nothing of the loss's domain.
constexpr double farthestOrdinaryPoint = 1e30;

/// Averages `resamples` estimates from `single`.
class Resampled final : public Estimator {
public:
    Resampled(Polymorphic<Estimator> single, const MethodConfig& config, const Cohort& cohort)
        : single_(std::move(single)), samples_(config.method.resamples),
          mean_(cohort, config.domain->dimension)
    {
    }

    void propose(const Block& x, const Packs& c, Round& round) override
    {
        single_->propose(x, c, round);
    }

    bool absorb(const Round& round, StepTrace* trace) override
    {
        if (!single_->absorb(round, trace))
            return false;
        if (taken_ == 0)
            std::ranges::fill(mean_.block.all(), Pack{});
        const ScaledBlock sample = single_->estimate();
        forEachPack(sample.size.size(), [&](std::size_t k) {
            const PackRow mean = mean_.block[k];
            for (std::size_t i = 0; i < mean.size(); ++i)
                mean[i] += sample.size[k] * sample.along[k][i] / static_cast<double>(samples_);
        });
        taken_ = (taken_ + 1) % samples_;
        return taken_ == 0;
    }

    ScaledBlock estimate() const override { return mean_.scaled(); }
    void setCurvatures(const Packs& curvatures) override { single_->setCurvatures(curvatures); }

private:
    Polymorphic<Estimator> single_;
    std::int64_t samples_;
    std::int64_t taken_ = 0;
    PlainBlock mean_;
};

/// Measures after each move, and undoes the move if the loss rose by more than is allowed.
class Blocking {
public:
    Blocking(double allowed, const Cohort& cohort) : allowed_(allowed), undone_(cohort.packs()) {}

    /// Sets the value that the first move is compared with.
    void begin(const Packs& atStart) { accepted_ = atStart; }
    void remember(const Block& x) { before_ = x; }

    /// `measured` was taken at x.
    void undoIfWorse(const Packs& measured, Block& x, StepTrace* trace)
    {
        if (trace != nullptr)
            trace->undone = measured[0][0] > accepted_[0][0] + allowed_;
        forEachPack(x.packs(), [&](std::size_t k) {
            const Mask worse = measured[k] > accepted_[k] + allowed_;
            undone_[k] += worse ? broadcast(1) : Pack{};
            accepted_[k] = worse ? accepted_[k] : measured[k];
            for (std::size_t i = 0; i < x.dimension(); ++i)
                x[k][i] = worse ? before_[k][i] : x[k][i];
        });
    }

    /// Whether at least nine in ten of the `steps` taken were undone.
    bool hasStalled(std::size_t replication, std::int64_t steps) const
    {
        return steps > 0 && laneOf(undone_, replication) >= 0.9 * static_cast<double>(steps);
    }

private:
    double allowed_;
    Block before_;
    Packs accepted_;
    Packs undone_;
};

/// Catches steps that are too long, without extra measurements. If all the measurements of a step
/// lie above the run's ceiling, which is a little over the loss at the start, the run returns to
/// its best point and halves a. After Ito and Dhaene (2016).
class StepGuard {
public:
    StepGuard(Packs ceilings, const Block& start)
        : ceilings_(std::move(ceilings)), best_(start),
          bestSum_(start.packs(), broadcast(infinity)), sum_(start.packs()), lowest_(start.packs()),
          sizes_(start.packs())
    {
    }

    void note(const Round& round)
    {
        forEachPack(sum_.size(), [&](std::size_t k) {
            if (round.opensStep) {
                sum_[k] = Pack{};
                lowest_[k] = broadcast(infinity);
            }
            for (const Probe& probe : round.probes()) {
                sum_[k] += probe.values[k];
                lowest_[k] = probe.values[k] < lowest_[k] ? probe.values[k] : lowest_[k];
            }
        });
    }

    /// Judges the step that note() saw at x. A run that has overshot gets its best x back, half its
    /// a, and an estimate of 0.
    ScaledBlock check(const ScaledBlock& estimate, Block& x, Packs& a, StepTrace* trace)
    {
        if (trace != nullptr)
            trace->sentBack = lowest_[0][0] > ceilings_[0][0];
        forEachPack(sum_.size(), [&](std::size_t k) {
            const Mask overshot = (lowest_[k] > ceilings_[k]) & (x[k][0] < infinity);
            const Mask improved = ~overshot & (sum_[k] < bestSum_[k]);
            a[k] = overshot ? a[k] / 2 : a[k];
            sizes_[k] = overshot ? Pack{} : estimate.size[k];
            bestSum_[k] = improved ? sum_[k] : bestSum_[k];
            for (std::size_t i = 0; i < x.dimension(); ++i) {
                best_[k][i] = improved ? x[k][i] : best_[k][i];
                x[k][i] = overshot ? best_[k][i] : x[k][i];
            }
        });
        return {sizes_, estimate.along};
    }

private:
    Packs ceilings_;
    Block best_;
    Packs bestSum_;
    Packs sum_;
    Packs lowest_;
    Packs sizes_;
};

class Recursion final : public Stepper {
public:
    Recursion(const MethodConfig& config, const Cohort& cohort, Polymorphic<Estimator> estimator)
        : Stepper(cohort.count), config_(&config), estimator_(std::move(estimator)),
          stepRule_(stepRuleOf(config.method).make(config, cohort)),
          directionRule_(directionRuleOf(config.method).make(config, cohort)),
          x_(config.domain->startsOf(cohort)), a_(cohort.packs(), broadcast(config.schedule.a)),
          c_(cohort.packs(), broadcast(config.schedule.c)), widths_(cohort.packs()),
          magnitudes_(cohort.packs()), squaredNorms_(cohort.packs()), live_(cohort.packs()),
          metUndefined_(cohort.count)
    {
        if (config.method.resamples != 1)
            estimator_ = Resampled(std::move(estimator_), config, cohort);
        for (std::size_t k = 0; k < cohort.count; ++k)
            setLane(live_, k, 1);
        if (const std::optional<double> allowed = config.method.blocking) {
            blocking_.emplace(*allowed, cohort);
            phase_ = Phase::MeasuringStart;
        }
        if (config.measuresGains)
            measuredGains_ = std::make_optional<MeasuredGains>(config, cohort, x_);
        if (const std::optional<double> fraction = config.method.averageFrom) {
            averagingStart_ = static_cast<std::int64_t>(
                *fraction * static_cast<double>(config.gainIterations) + 1e-6);
            average_ = Block(x_.packs(), x_.dimension());
        }
    }

    void propose(Round& round) override
    {
        if (measuredGains_) {
            measuredGains_->propose(round);
            return;
        }
        round.opensStep = phase_ == Phase::MeasuringStart || phase_ == Phase::BetweenSteps;
        if (phase_ == Phase::BetweenSteps)
            beginStep();
        if (phase_ == Phase::Estimating)
            estimator_->propose(x_, widths_, round);
        else
            round.openAt(x_);
    }

    void absorb(const Round& round, StepTrace* trace) override
    {
        if (measuredGains_) {
            absorbForGains(round);
            return;
        }
        if (phase_ == Phase::MeasuringStart) {
            blocking_->begin(round.values(0));
            phase_ = Phase::BetweenSteps;
            return;
        }
        noteNonFiniteValues(round);
        if (guard_)
            guard_->note(round);
        if (phase_ == Phase::CheckingMove) {
            blocking_->undoIfWorse(round.values(0), x_, trace);
            forEachPack(x_.packs(),
                        [this](std::size_t k) { squaredNorms_[k] = dot(x_[k], x_[k]); });
            endStep();
        } else if (estimator_->absorb(round, trace)) {
            followEstimate(trace);
            phase_ = Phase::CheckingMove;
            if (!blocking_)
                endStep();
        }
    }

    const Block& iterate() const override { return x_; }
    const Block& recommendation() const override { return n_ > averagingStart_ ? average_ : x_; }

    Ending ending(std::size_t replication) const override
    {
        const bool stalled =
            (blocking_ && blocking_->hasStalled(replication, n_)) || laneOf(a_, replication) == 0;
        return stalled && isRunning(replication) ? Ending::Stalled : Stepper::ending(replication);
    }

    std::int64_t switches(std::size_t replication) const override
    {
        return directionRule_->switches(replication);
    }

    void reportMeasuredGains(Schedule& schedule, double& curvature) const override
    {
        if (!isRunning(0) || a_[0][0] == 0)
            return;
        schedule.a = a_[0][0];
        schedule.c = c_[0][0];
        curvature = firstCurvature_;
    }

private:
    enum class Phase : std::uint8_t { MeasuringStart, BetweenSteps, Estimating, CheckingMove };

    void absorbForGains(const Round& round)
    {
        if (measuredGains_->isAtStart()) // Elsewhere, a failure only narrows the probes.
            noteNonFiniteValues(round);
        measuredGains_->absorb(round);
        if (!measuredGains_->isDone())
            return;
        Packs ceilings(a_.size());
        Packs curvatures(a_.size(), broadcast(1));
        for (std::size_t k = 0; k < replications(); ++k) {
            const StartEstimates& estimates = measuredGains_->estimates()[k];
            setLane(a_, k, estimates.a);
            setLane(c_, k, estimates.c);
            setLane(ceilings, k, estimates.ceiling);
            setLane(curvatures, k, estimates.curvature > 0 ? estimates.curvature : 1);
        }
        estimator_->setCurvatures(curvatures);
        firstCurvature_ = curvatures[0][0];
        if (!config_->method.gains.a && !blocking_)
            guard_.emplace(std::move(ceilings), x_);
        measuredGains_.reset();
        retireDiverged();
    }

    void beginStep()
    {
        const double divisor = config_->schedule.probeDivisor(static_cast<double>(n_));
        const double least = config_->leastWidth;
        forEachPack(widths_.size(), [this, divisor, least](std::size_t k) {
            widths_[k] = c_[k] / divisor;
            if (least > 0)
                widths_[k] = larger(widths_[k], broadcast(least));
            magnitudes_[k] = Pack{};
        });
        phase_ = Phase::Estimating;
    }

    void noteNonFiniteValues(const Round& round)
    {
        for (const Probe& probe : round.probes()) {
            const bool anyNonFinite = anyPack(magnitudes_.size(), [&](std::size_t k) {
                magnitudes_[k] += magnitude(probe.values[k]);
                return (live_[k] != 0) & ~(magnitudes_[k] < infinity);
            });
            for (std::size_t k = 0; anyNonFinite && k < replications(); ++k)
                if (std::isnan(laneOf(probe.values, k)) &&
                    norm(probe.points.point(k)) < farthestOrdinaryPoint)
                    metUndefined_[k] = true;
        }
    }

    void followEstimate(StepTrace* trace)
    {
        const auto n = static_cast<double>(n_);
        const std::int64_t switchesBefore = trace == nullptr ? 0 : switches(0);
        const ScaledBlock estimate =
            guard_ ? guard_->check(estimator_->estimate(), x_, a_, trace) : estimator_->estimate();
        const Packs& divisors = stepRule_->divisors(n, estimate);
        if (blocking_)
            blocking_->remember(x_);
        move(divisors, directionRule_->ascent(n, estimate));
        if (trace == nullptr)
            return;
        const ScaledBlock unguarded = estimator_->estimate();
        trace->estimate = unguarded.along.point(0);
        for (double& entry : trace->estimate)
            entry *= unguarded.size[0][0];
        trace->a = a_[0][0] / divisors[0][0];
        trace->switched = switches(0) > switchesBefore;
    }

    void move(const Packs& divisors, const ScaledBlock& ascent)
    {
        const VectorView lower = config_->domain->lower;
        const VectorView upper = config_->domain->upper;
        const bool bounded = config_->domain->bounded;
        forEachSlot(x_.packs(), [&, lower, upper, bounded]<typename V>(Slot<V> slot) {
            const V a = slot.of(a_) / slot.of(divisors);
            const V size = slot.of(ascent.size);
            const RowOf<V> along = slot.of(ascent.along);
            const auto x = slot.of(x_);
            V squaredNorm{};
            for (std::size_t i = 0; i < x.size(); ++i) {
                V moved = x[i] - a * (size * along[i]);
                if (bounded)
                    moved = clip(moved, lower[i] - V{}, upper[i] - V{});
                squaredNorm += moved * moved;
                x.set(i, moved);
            }
            slot.set(squaredNorms_, squaredNorm);
        });
    }

    void endStep()
    {
        ++n_;
        phase_ = Phase::BetweenSteps;
        retireDiverged();
        if (n_ <= averagingStart_)
            return;
        const double share = 1 / static_cast<double>(n_ - averagingStart_);
        const PackRow mean = average_.all();
        const PackView x = x_.all();
        forEachPack(mean.size(), [=](std::size_t i) { mean[i] += share * (x[i] - mean[i]); });
    }

    /// The ‖x‖² at which probes are lost in rounding. A run can come back as long as one digit of
    /// its probes survives, but at the last step three digits are required.
    PERTURBLAB_INLINE Pack runawaySquare(std::size_t k) const
    {
        const double rho = config_->probeLength;
        const Pack lost = (n_ < config_->iterations ? 0x1p53 : 1e13) * widths_[k] * rho;
        const Pack near = 1e3 * larger(broadcast(config_->problemSize), c_[k] * rho);
        const Pack far = larger(lost, near);
        return config_->algorithm->probes() ? far * far : broadcast(infinity);
    }

    void retireDiverged()
    {
        const bool anyFailed = anyPack(x_.packs(), [this](std::size_t k) {
            return (live_[k] != 0) &
                   ~((magnitudes_[k] < infinity) & (squaredNorms_[k] < runawaySquare(k)));
        });
        for (std::size_t k = 0; anyFailed && k < replications(); ++k) {
            const bool finite = std::isfinite(laneOf(magnitudes_, k) + laneOf(squaredNorms_, k));
            if (!isRunning(k) ||
                (finite && laneOf(squaredNorms_, k) < runawaySquare(k / lanes)[k % lanes]))
                continue;
            retire(k, finite ? Ending::Runaway
                             : (metUndefined_[k] ? Ending::Undefined : Ending::Overflow));
            setLane(live_, k, 0);
            x_.setPoint(k, Vector(x_.dimension(), undefined));
        }
    }

    const MethodConfig* config_;
    Polymorphic<Estimator> estimator_;
    Polymorphic<StepRule> stepRule_;
    Polymorphic<DirectionRule> directionRule_;
    std::optional<Blocking> blocking_;
    std::optional<MeasuredGains> measuredGains_; ///< Set until the gains have been chosen.
    std::optional<StepGuard> guard_;

    Phase phase_ = Phase::BetweenSteps;
    std::int64_t n_ = 0;
    Block x_;
    Packs a_;
    Packs c_;
    double firstCurvature_ = 1;
    Packs widths_;

    std::int64_t averagingStart_ = std::numeric_limits<std::int64_t>::max();
    Block average_;

    Packs magnitudes_; ///< Σ|y| over this step, which is not finite if some y was not.
    Packs squaredNorms_;
    Packs live_; ///< 1 in the lanes that are in use and have not diverged.
    std::vector<bool> metUndefined_;
};

} // namespace

Polymorphic<Stepper> makeRecursion(const MethodConfig& config, const Cohort& cohort,
                                   Polymorphic<Estimator> estimator)
{
    return Recursion(config, cohort, std::move(estimator));
}

double vectorsOfRecursion(const MethodConfig& config)
{
    const Method& method = config.method;
    double vectors = 1 + stepRuleOf(method).vectorsKept + directionRuleOf(method).vectorsKept;
    for (const bool keepsOne : {method.resamples > 1, method.blocking.has_value(),
                                method.averageFrom.has_value(), method.probeInside})
        vectors += keepsOne ? 1 : 0;
    // Measured gains keep a centre, a direction and its move at first, and later the best point.
    if (config.measuresGains)
        vectors += 3;
    return vectors;
}

} // namespace perturblab
