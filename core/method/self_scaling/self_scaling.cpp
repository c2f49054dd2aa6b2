#include "core/method/self_scaling/self_scaling.h"

#include "core/base/search.h"
#include "core/method/self_scaling/first_probes.h"
#include "core/method/self_scaling/line_search.h"
#include "core/method/self_scaling/noise_estimate.h"
#include "core/method/self_scaling/probe_basis.h"
#include "core/method/self_scaling/probe_bounds.h"
#include "core/method/single_run.h"

namespace perturblab {
namespace {

/// A bending is measured to about 2.4σ, so at 12σ it is good to a fifth.
constexpr double contrast = 12;

/// Wider probes see more of the third derivative, but random turns average more of it away in more
/// dimensions.
double openContrast(std::size_t dimension)
{
    return std::max(contrast, 5 * std::sqrt(static_cast<double>(dimension) + 2));
}

/// Of a step, in probes. Later it is four times the last step that worked.
constexpr double firstReach = 4;
constexpr int mostRetries = 5; ///< Of a pair that met no value, four times narrower each time.

class SelfScaling final : public SingleRun {
public:
    SelfScaling(const MethodConfig& config, const Vector& start, const Cohort& one)
        : domain_(config.domain.get()), first_(*domain_, start), bounds_(*domain_),
          basis_(first_.widths(), first_.limits()), normals_(one), start_(start), x_(start),
          probeCentre_(start), readings_{Vector(start.size()), Vector(start.size())},
          proposal_{start}, recommendation_(start)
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
        drawn.centre = domain_->clipped(probeCentre_);
        for (std::size_t k = 0; k < x_.size(); ++k)
            drawn.axes.emplace_back(basis_.probe(k).begin(), basis_.probe(k).end());
        return drawn;
    }

private:
    using Handler = void (SelfScaling::*)(double value);

    void measure(Vector x, Handler handler, const char* purpose)
    {
        proposal_[0] = domain_->clipped(std::move(x));
        awaiting_ = handler;
        purpose_ = purpose;
    }

    void describe(StepTrace& trace) const
    {
        trace.placement =
            "The ellipse holds this cycle's probes: the loss should bend equally toward all of it.";
        trace.action = purpose_;
        if (awaiting_ == &SelfScaling::takeMinus && retries_ == 0)
            trace.learntDirection = scaled(std::sqrt(x_.size()), basis_.direction(probe_));
    }

    /// Never below the rounding of the values.
    double noise() const
    {
        return std::max({noiseEstimate_.noise(), 1e-15 * std::abs(centreLoss_), 1e-300});
    }

    void takeStart(double value)
    {
        if (value == infinity) {
            searchForDomain(value);
            return;
        }
        noiseEstimate_.addStart(value, true);
        centreLoss_ = noiseEstimate_.startMean();
        if (noiseEstimate_.startCount() >= (noiseEstimate_.noise() > 0 ? 4 : 2))
            beginProbes();
    }

    /// From a start where the loss is undefined, at distances that grow up to a thousand probes.
    void searchForDomain(double value)
    {
        if (value < infinity) {
            start_ = recommendation_ = proposal_[0];
            x_ = start_;
            noiseEstimate_ = {};
            retries_ = 0;
            measure(start_, &SelfScaling::takeStart,
                    "Measure the start, for its level and the noise.");
            return;
        }
        Vector u(x_.size());
        normals_.fill(u);
        const double distance = std::pow(1.5, retries_++ % 18);
        for (std::size_t i = 0; i < u.size(); ++i)
            u[i] = x_[i] + distance * basis_.probe(i)[i] * u[i];
        measure(u, &SelfScaling::searchForDomain, "Look for a point where the loss is defined.");
    }

    void takeCentreAgain(double value)
    {
        noiseEstimate_.addRepetition(centreLoss_, value, turns_);
        centreLoss_ = value < infinity ? std::midpoint(centreLoss_, value) : centreLoss_;
        beginProbes();
    }

    void beginProbes()
    {
        probe_ = 0;
        retries_ = 0;
        lowest_ = {};
        magnification_ = 0;
        findRoom();
    }

    void findRoom()
    {
        probeCentre_ = bounds_.centreFor(x_, basis_, probe_);

        probeCentreLoss_ = centreLoss_;
        if (probeCentre_ == x_)
            beginPair();
        else
            measure(probeCentre_, &SelfScaling::takeMiddle,
                    "Measure a centre that leaves the probes room within the bounds.");
    }

    void takeMiddle(double value)
    {
        probeCentreLoss_ = value;
        if (value < infinity) {
            beginPair();
            return;
        }
        for (std::size_t k = probe_; k < x_.size(); ++k)
            basis_.stretch(k, 0.25);
        findRoom();
    }

    void beginPair()
    {
        fit_ = bounds_.shareThatFits(probeCentre_, basis_.probe(probe_));
        measure(probed(1), &SelfScaling::takePlus, "Probe along the cycle's next direction.");
    }

    Vector probed(double side) const
    {
        return plusScaled(probeCentre_, side * fit_, basis_.probe(probe_));
    }

    void takePlus(double value)
    {
        plus_ = value;
        measure(probed(-1), &SelfScaling::takeMinus,
                "Probe on the other side. The pair gives a slope and a curvature.");
    }

    void takeMinus(double minus)
    {
        if (std::max(plus_, minus) == infinity) {
            narrowPair(minus);
            return;
        }
        if (level_ == 0 && retries_ == 0 && widensPair(minus))
            return;
        readings_.slopes[probe_] = (plus_ - minus) / (2 * fit_);
        readings_.bendings[probe_] =
            ((plus_ - probeCentreLoss_) + (minus - probeCentreLoss_)) / (fit_ * fit_);
        if (std::min(plus_, minus) < lowest_.value)
            lowest_ = {probed(plus_ < minus ? 1 : -1), std::min(plus_, minus)};
        magnification_ += 1 / (fit_ * fit_);
        retries_ = 0;
        if (++probe_ < x_.size())
            probe_ == bounds_.heldCount() ? findRoom() : beginPair();
        else if (turns_ > 0 && noiseEstimate_.noise() > 0) // Now the probes' noise is what matters.
            measure(plusScaled(probeCentre_, fit_, basis_.probe(probe_ - 1)),
                    &SelfScaling::takeProbeAgain, "Measure a probe again, for the noise.");
        else
            step();
    }

    /// For a pair that met no value.
    void narrowPair(double minus)
    {
        if (retries_++ < mostRetries || std::min(plus_, minus) == infinity) {
            basis_.stretch(probe_, 0.25);
            beginPair();
            return;
        }
        x_ = probed(plus_ < minus ? 1 : -1); // It is at the very edge: back away.
        centreLoss_ = std::min(plus_, minus);
        retries_ = 0;
        findRoom();
    }

    /// In the first cycle, for a pair that shows too little above the noise.
    bool widensPair(double minus)
    {
        const double width = basis_.probe(probe_)[probe_];
        const double signal =
            std::max(std::abs(plus_ - probeCentreLoss_), std::abs(minus - probeCentreLoss_));
        const double revisedWidth = first_.revisedWidth(probe_, width, signal / noise());
        basis_.stretch(probe_, revisedWidth / width);
        if (revisedWidth > width)
            findRoom();
        return revisedWidth > width;
    }

    void takeProbeAgain(double value)
    {
        noiseEstimate_.addRepetition(plus_, value, turns_);
        step();
    }

    void step()
    {
        if (level_ == 0) {
            Vector sizes = readings_.bendings;
            std::ranges::transform(sizes, sizes.begin(),
                                   [](double bending) { return std::abs(bending); });
            std::ranges::sort(sizes);
            level_ = std::max({sizes[sizes.size() / 2], 3 * noise(), 1e-12 * sizes.back()});
        }
        CycleReadings relative{
            scaled(1 / level_, readings_.slopes), scaled(1 / level_, readings_.bendings),
            noise() / level_ * std::sqrt(magnification_ / static_cast<double>(x_.size()))};
        bounds_.referToCentre(relative, basis_, probeCentre_);
        newton_ = basis_.learn(relative, 0.3 / std::sqrt(std::max(turns_, 1.0)), turns_ == 0);
        bounds_.confineStep(newton_, basis_, probeCentre_, x_);
        if (!std::isfinite(newton_.predictedFall + norm(newton_.step))) {
            beginAfresh();
            return;
        }
        if (newton_.predictedFall >
            3 * relative.noise + static_cast<double>(x_.size()) * relative.noise * relative.noise) {
            turns_ = 0;
            search_ = {centreLoss_, newton_.predictedFall * level_, noise(),
                       std::min(1.0, reach_ / newton_.length)};
            tryAlongStep();
            return;
        }
        // The fall is lost in the noise, so steps are averaged: they shrink by Kesten's rule.
        // About half turn back, so the share nears 1.3/n: little above an average's, with room for
        // a wrong Hessian.
        turns_ = std::max(turns_, 1.0) + (newton_.reversed ? 1.5 : 0);
        share_ = newton_.length > 0 ? std::min(1 / turns_, 1 / newton_.length) : 0;
        measure(plusScaled(x_, share_, newton_.step), &SelfScaling::takeSettledPoint,
                "Take a share of Newton's step, whose fall is lost in the noise.");
    }

    void tryAlongStep()
    {
        measure(plusScaled(x_, search_.trial(), newton_.step), &SelfScaling::takeTrial,
                "Try a point along Newton's step.");
    }

    void takeTrial(double value)
    {
        if (search_.absorb(value)) {
            tryAlongStep();
            return;
        }
        share_ = search_.share();
        reach_ = firstReach * std::max(1.0, share_ * newton_.length);
        // The probes follow the size of the falls, so that they see the loss at the scale of the
        // steps.
        const double fall =
            std::max(centreLoss_ - search_.value(), 0.1 * share_ * newton_.predictedFall * level_);
        centreLoss_ = search_.value();
        endCycle(share_ > 0 ? std::max(fall / 10, level_ / 30) : level_ / 10);
    }

    void takeSettledPoint(double value)
    {
        share_ = value < infinity ? share_ : 0;
        centreLoss_ = value < infinity ? value : centreLoss_;
        if (noiseEstimate_.hasImproved() || noiseEstimate_.noise() == 0) {
            endCycle(level_ / 4);
            return;
        }
        measure(start_, &SelfScaling::takeStartAgain,
                "Measure the start again, to tell whether anything has been gained.");
    }

    void takeStartAgain(double value)
    {
        if (value < infinity)
            noiseEstimate_.addStart(value, false);
        endCycle(level_ / 4);
    }

    void endCycle(double wantedLevel)
    {
        x_ = domain_->clipped(plusScaled(x_, share_, newton_.step));
        // As on a ridge, where there is no slope.
        if (lowest_.value < centreLoss_ - contrast / 2 * noise()) {
            x_ = lowest_.x;
            centreLoss_ = lowest_.value;
            share_ = turns_ = 0;
        }
        noiseEstimate_.addCurrent(centreLoss_, std::max(turns_, 1.0));
        recommendation_ = noiseEstimate_.hasImproved() ? domain_->clipped(x_) : start_;

        // As at a kink, where ever narrower probes learn nothing. With noise they stay wide.
        failures_ = share_ == 0 && noiseEstimate_.noise() == 0 ? failures_ + 1 : 0;
        if (failures_ == 2)
            beginAfresh();
        else
            beginNextCycle(wantedLevel);
    }

    /// From where it is, with the first probes.
    void beginAfresh()
    {
        basis_ = ProbeBasis(first_.widths(), first_.limits());
        bounds_ = ProbeBounds(*domain_);

        level_ = turns_ = 0;
        failures_ = 0;
        reach_ = firstReach;
        beginProbes();
    }

    void beginNextCycle(double wantedLevel)
    {
        const double clear = openContrast(x_.size()) * noise();
        const double level =
            std::min(std::max({wantedLevel, clear, 1e-13 * std::abs(centreLoss_)}), 8 * level_);
        basis_.rescale(share_, level / level_);
        level_ = level;
        Vector normals(x_.size() * x_.size());
        normals_.fill(normals);
        basis_.rotate(normals, bounds_.chooseHeld(x_, basis_));
        if (turns_ == 0 && (noiseEstimate_.noise() > 0 || share_ == 0))
            measure(x_, &SelfScaling::takeCentreAgain, "Measure the centre again, for the noise.");
        else
            beginProbes();
    }

    const Domain* domain_;
    FirstProbes first_;
    ProbeBounds bounds_;
    ProbeBasis basis_;
    Normals normals_;
    NoiseEstimate noiseEstimate_;
    Vector start_;

    Vector x_;
    double centreLoss_ = 0; ///< The loss there.
    Vector probeCentre_;    ///< Of the probes: x, unless a bound is near.
    double probeCentreLoss_ = 0;

    double level_ = 0; ///< By how much a probe should bend the loss; 0 in the first cycle.
    double reach_ = firstReach;
    /// 0 while falls can be seen, and then from 1 up with each step that turns back.
    double turns_ = 0;
    int failures_ = 0; ///< Cycles in a row whose step found nothing lower.

    std::size_t probe_ = 0;
    int retries_ = 0;

    double fit_ = 1;
    double magnification_ =
        0; ///< Of the slopes' variance by shortened probes, summed over the cycle.
    double plus_ = 0;
    SearchResult lowest_; ///< Of the cycle's probes.
    CycleReadings readings_;
    NewtonStep newton_;
    LineSearch search_;
    double share_ = 0;

    Handler awaiting_ = &SelfScaling::takeStart;
    const char* purpose_ = "Measure the start, for its level and the noise.";
    Table proposal_;
    Vector recommendation_;
};

} // namespace

AlgorithmKind selfScaling()
{
    return {
        .entry = {"self-scaling",
                  "Self-scaling RDKW",
                  "Probes along a cycle, in a basis that it learns from the curvature. No gains",
                  {},
                  2},
        .family = Family::OwnSteps,
        .draws = true,
        .learntCycle = LearntCycle{.usualExtra = 3, .firstExtra = 6},
        .keepsStartUntilImproved = true,
        .isRemedy = true,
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
