#include "core/method/self_scaling.h"

#include "core/base/search.h"
#include "core/method/bound_map.h"
#include "core/method/line_search.h"
#include "core/method/noise_gauge.h"
#include "core/method/probe_basis.h"
#include "core/method/single_run.h"

namespace perturblab {
namespace {

/// A bending is measured to about 2.4σ, so at 12σ it is good to a fifth. To stay off a bound,
/// probes narrow as far as 4σ.
constexpr Range contrast{4, 12};

/// Wider probes see more of the third derivative, but random turns average more of it away in more
/// dimensions.
double openContrast(std::size_t dimension)
{
    return std::max(contrast.high, 5 * std::sqrt(static_cast<double>(dimension) + 2));
}

/// Of a step, in probes. Later it is four times the last step that worked.
constexpr double firstReach = 4;
constexpr int mostRetries = 5; ///< Of one pair, four times wider or narrower each time.

/// A tenth of each coordinate, so that units do not matter. For a 0 the others must speak.
Vector firstWidths(const Domain& domain, const Vector& start)
{
    const double forZero = domain.firstReach(start) / 10;
    Vector widths;
    for (std::size_t i = 0; i < start.size(); ++i) {
        const double room = domain.upper[i] - domain.lower[i];
        const double usual = std::abs(start[i]) > 1e-100 ? std::abs(start[i]) / 10
                                                         : (room < infinity ? room / 20 : forZero);
        widths.push_back(room > 0 ? std::min(usual, room / 4) : 1);
    }
    return widths;
}

Vector widestProbes(const Domain& domain, const Vector& widths)
{
    Vector limits;
    for (std::size_t i = 0; i < widths.size(); ++i) {
        const double room = domain.upper[i] - domain.lower[i];
        limits.push_back(
            std::min(1e6 * widths[i], room > 0 ? room * std::sqrt(widths.size()) / 2 : infinity));
    }
    return limits;
}

class SelfScaling final : public SingleRun {
public:
    SelfScaling(const Recipe& recipe, const Vector& start, const Cohort& one)
        : SelfScaling(*recipe.domain, start, firstWidths(*recipe.domain, start), one)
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
        bounds_.place(x_, drawn.centre);
        for (std::size_t k = 0; k < x_.size(); ++k)
            drawn.axes.emplace_back(basis_.probe(k).begin(), basis_.probe(k).end());
        return drawn;
    }

private:
    using Handler = void (SelfScaling::*)(double value);

    SelfScaling(const Domain& domain, const Vector& start, const Vector& widths, const Cohort& one)
        : firstWidths_(widths), widestProbes_(widestProbes(domain, widths)),
          bounds_(domain, widths), basis_(firstWidths_, widestProbes_), normals_(one),
          start_(start), x_(bounds_.inverse(start)),
          readings_{Vector(start.size()), Vector(start.size())}, proposal_{start},
          recommendation_(start)
    {
    }

    void measure(VectorView u, Handler handler, const char* purpose)
    {
        bounds_.place(u, proposal_[0]);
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
    double noise() const { return std::max({gauge_.noise(), 1e-15 * std::abs(centre_), 1e-300}); }

    void takeStart(double value)
    {
        if (value == infinity) {
            searchForDomain(value);
            return;
        }
        gauge_.addStart(value, true);
        centre_ = gauge_.startLevel();
        if (gauge_.startCount() >= (gauge_.noise() > 0 ? 4 : 2))
            beginProbes();
    }

    /// From a start where the loss is undefined, at distances that grow up to a thousand probes.
    void searchForDomain(double value)
    {
        if (value < infinity) {
            start_ = recommendation_ = proposal_[0];
            x_ = bounds_.inverse(start_);
            gauge_ = {};
            retries_ = 0;
            awaiting_ = &SelfScaling::takeStart;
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
        gauge_.addRepetition(centre_, value, turns_);
        centre_ = value < infinity ? std::midpoint(centre_, value) : centre_;
        beginProbes();
    }

    void beginProbes()
    {
        probe_ = 0;
        retries_ = 0;
        lowest_ = {};
        beginPair();
    }

    /// A probe that would cross a bound is shortened to fit, by half at most. Beyond that it is
    /// folded.
    void beginPair()
    {
        const VectorView r = basis_.probe(probe_);
        fit_ = 1;
        for (std::size_t i = 0; i < r.size(); ++i)
            if (const double share = bounds_.room(i, x_[i]) / std::abs(r[i]); share >= 0.5)
                fit_ = std::min(fit_, share);
        measure(along(x_, fit_, r), &SelfScaling::takePlus,
                "Probe along the cycle's next direction.");
    }

    void takePlus(double value)
    {
        plus_ = value;
        measure(along(x_, -fit_, basis_.probe(probe_)), &SelfScaling::takeMinus,
                "Probe on the other side. The pair gives a slope and a curvature.");
    }

    void takeMinus(double minus)
    {
        if (retriesPair(minus))
            return;
        readings_.slopes[probe_] = (plus_ - minus) / (2 * fit_);
        readings_.bendings[probe_] = ((plus_ - centre_) + (minus - centre_)) / (fit_ * fit_);
        if (std::min(plus_, minus) < lowest_.value)
            lowest_ = {along(x_, plus_ < minus ? fit_ : -fit_, basis_.probe(probe_)),
                       std::min(plus_, minus)};
        retries_ = 0;
        if (++probe_ < x_.size())
            beginPair();
        else if (turns_ > 0 && gauge_.noise() > 0) // Now the probes' noise is what matters.
            measure(along(x_, fit_, basis_.probe(probe_ - 1)), &SelfScaling::takeProbeAgain,
                    "Measure a probe again, for the noise.");
        else
            step();
    }

    /// Narrows a pair that met no value, and at first widens one that shows nothing above the
    /// noise.
    bool retriesPair(double minus)
    {
        const bool defined = plus_ < infinity && minus < infinity;
        const bool faint =
            level_ == 0 && std::max(std::abs(plus_ - centre_), std::abs(minus - centre_)) <
                               contrast.high / 2 * noise();
        if (!defined && retries_ >= mostRetries && std::min(plus_, minus) < infinity) {
            // It is at the very edge: back away.
            x_ = along(x_, plus_ < minus ? fit_ : -fit_, basis_.probe(probe_));
            centre_ = std::min(plus_, minus);
            retries_ = 0;
        } else if (!defined || (faint && retries_ < mostRetries)) {
            basis_.stretch(probe_, defined ? 4 : 0.25);
            ++retries_;
        } else {
            if (faint) // The loss is flat along this axis here, which says nothing of its scale.
                basis_.stretch(probe_, std::pow(4, 1 - mostRetries));
            return false;
        }
        beginPair();
        return true;
    }

    void takeProbeAgain(double value)
    {
        gauge_.addRepetition(plus_, value, turns_);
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
        const CycleReadings relative{scaled(1 / level_, readings_.slopes),
                                     scaled(1 / level_, readings_.bendings), noise() / level_};
        newton_ = basis_.learn(relative, 0.3 / std::sqrt(std::max(turns_, 1.0)), turns_ == 0);
        if (!std::isfinite(newton_.promise + norm(newton_.step))) {
            beginAfresh();
            return;
        }
        if (newton_.promise >
            3 * relative.noise + static_cast<double>(x_.size()) * relative.noise * relative.noise) {
            turns_ = 0;
            search_ = {centre_, newton_.promise * level_, noise(),
                       std::min(1.0, reach_ / stepLength())};
            tryAlongStep();
            return;
        }
        // The fall is lost in the noise, so steps are averaged: they shrink by Kesten's rule.
        // About half turn back, so the share nears 1.3/n: little above an average's, with room for
        // a wrong Hessian.
        turns_ = std::max(turns_, 1.0) + (newton_.turned ? 1.5 : 0);
        share_ = std::min(1 / turns_, 1 / stepLength());
        measure(along(x_, share_, newton_.step), &SelfScaling::takeSettledPoint,
                "Take a share of Newton's step, whose fall is lost in the noise.");
    }

    /// In probes.
    double stepLength() const { return std::sqrt(2 * newton_.promise); }

    void tryAlongStep()
    {
        measure(along(x_, search_.trial(), newton_.step), &SelfScaling::takeTrial,
                "Try a point along Newton's step.");
    }

    void takeTrial(double value)
    {
        if (search_.absorb(value)) {
            tryAlongStep();
            return;
        }
        share_ = search_.share();
        reach_ = firstReach * std::max(1.0, share_ * stepLength());
        // The probes follow the size of the falls, so that they see the loss at the scale of the
        // steps.
        const double fall =
            std::max(centre_ - search_.value(), 0.1 * share_ * newton_.promise * level_);
        centre_ = search_.value();
        endCycle(share_ > 0 ? std::max(fall / 10, level_ / 30) : level_ / 10);
    }

    void takeSettledPoint(double value)
    {
        share_ = value < infinity ? share_ : 0;
        centre_ = value < infinity ? value : centre_;
        if (gauge_.hasImproved() || gauge_.noise() == 0) {
            endCycle(level_ / 4);
            return;
        }
        measure(bounds_.inverse(start_), &SelfScaling::takeStartAgain,
                "Measure the start again, to tell whether anything has been gained.");
    }

    void takeStartAgain(double value)
    {
        if (value < infinity)
            gauge_.addStart(value, false);
        endCycle(level_ / 4);
    }

    void endCycle(double wantedLevel)
    {
        addScaled(x_, share_, newton_.step);
        // As on a ridge, where there is no slope.
        if (lowest_.value < centre_ - contrast.high / 2 * noise()) {
            x_ = lowest_.x;
            centre_ = lowest_.value;
            share_ = turns_ = 0;
        }
        gauge_.addPresent(centre_, std::max(turns_, 1.0));
        if (gauge_.hasImproved())
            bounds_.place(x_, recommendation_);
        else
            recommendation_ = start_;

        // As at a kink, where ever narrower probes learn nothing. With noise they stay wide.
        failures_ = share_ == 0 && gauge_.noise() == 0 ? failures_ + 1 : 0;
        if (failures_ == 2)
            beginAfresh();
        else
            beginNextCycle(wantedLevel);
    }

    /// From where it is, with the first probes.
    void beginAfresh()
    {
        basis_ = ProbeBasis(firstWidths_, widestProbes_);
        level_ = turns_ = 0;
        failures_ = 0;
        reach_ = firstReach;
        beginProbes();
    }

    void beginNextCycle(double wantedLevel)
    {
        const double clear =
            std::clamp(levelThatFits(), contrast.low * noise(), openContrast(x_.size()) * noise());
        const double level =
            std::min(std::max({wantedLevel, clear, 1e-13 * std::abs(centre_)}), 8 * level_);
        basis_.rescale(share_, level / level_);
        level_ = level;
        Vector normals(x_.size() * x_.size());
        normals_.fill(normals);
        basis_.turn(normals);
        if (turns_ == 0 && (gauge_.noise() > 0 || share_ == 0))
            measure(x_, &SelfScaling::takeCentreAgain, "Measure the centre again, for the noise.");
        else
            beginProbes();
    }

    /// The level at which most probes stay off the bounds that x is not on.
    double levelThatFits() const
    {
        double fit = infinity;
        for (std::size_t i = 0; i < x_.size(); ++i)
            if (const double room = bounds_.room(i, x_[i]); room > 0 && room < infinity)
                fit = std::min(fit, room / (1.5 * basis_.widthOf(i)));
        return level_ * fit * fit;
    }

    Vector firstWidths_;
    Vector widestProbes_;
    BoundMap bounds_;
    ProbeBasis basis_;
    Normals normals_;
    NoiseGauge gauge_;
    Vector start_;

    Vector x_;          ///< Before the bounds are applied.
    double centre_ = 0; ///< The loss there.
    double level_ = 0;  ///< By how much a probe should bend the loss; 0 in the first cycle.
    double reach_ = firstReach;
    /// 0 while falls can be seen, and then from 1 up with each step that turns back.
    double turns_ = 0;
    int failures_ = 0; ///< Cycles in a row whose step found nothing lower.

    std::size_t probe_ = 0;
    int retries_ = 0;
    double fit_ = 1;
    double plus_ = 0;
    Found lowest_; ///< Of the cycle's probes.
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
        .learnsScale = true,
        .mostDimensions = 200, // A cycle takes p³ operations.
        .measurements = [](std::int64_t, const Method&) -> std::int64_t { return 1; },
        .vectorsKept =
            [](const Recipe& recipe) {
                return 3 * static_cast<double>(recipe.domain->dimension) + 30;
            },
        .algebra = [](double p) { return 3 * p * p; },
        .make = eachReplicationAs<SelfScaling>};
}

} // namespace perturblab
