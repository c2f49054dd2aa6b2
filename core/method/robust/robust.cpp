// Robust RDKW. docs/robust.md states the method, and gives the reason for each constant.
#include "core/method/algorithm.h"

#include "core/method/robust/cycle_values.h"
#include "core/method/robust/integer_probes.h"
#include "core/method/robust/interior.h"
#include "core/method/robust/probe_frame.h"

#include <utility>

namespace perturblab {
namespace {

// These three are in units of the noise.
constexpr double wantedBending = 8;   ///< At first. One bending is measured to about 2.
constexpr double clearChange = 5;     ///< Normal noise gives as much less than once in a thousand.
constexpr double preciseBending = 20; ///< One bending of this size is measured to a tenth.

constexpr double longestStep = 10; ///< In probe widths.
constexpr std::int64_t mostAxisCycles = 8;
constexpr int mostRetreats = 3;

std::size_t centreRepeats(std::size_t dimension)
{
    return 2 + dimension / 10;
}

/// The share of a measurement to believe, if it has this size and that error.
double trustIn(double size, double error)
{
    return size > 0 ? 1 / (1 + (error / size) * (error / size)) : 0;
}

/// A round is ordered y⁺, y⁻, centre, y⁺, y⁻, centre, …, and once the centre's repeats run out,
/// pairs alone. So the points that share a seed are neighbours. This gives the place of point k in
/// the round, where k counts all the probes first and the repeats after them.
std::size_t placeInRound(std::size_t k, std::size_t dimension)
{
    const std::size_t interleaved = std::min(centreRepeats(dimension), dimension);
    if (k < 2 * dimension)
        return k + std::min(k / 2, interleaved);
    const std::size_t repeat = k - 2 * dimension;
    return repeat < interleaved ? 3 * repeat + 2 : k;
}

class RobustRdkw final : public SingleRun {
public:
    RobustRdkw(const MethodConfig& config, Vector start, const Cohort& one)
        : domain_(config.domain.get()), normals_(one), x_(firstCentre(*domain_, start)),
          frame_(firstWidths(*domain_, x_)), cycle_(start.size(), config.method.sharedNoise),
          points_(2 * start.size() + centreRepeats(start.size()), start), start_(start),
          checked_(start), recommended_(std::move(start))
    {
        for (std::size_t i = 0; i < x_.size(); ++i) {
            room_.push_back(roomAt(*domain_, i, x_[i]));
            widest_.push_back(1e4 * std::max(std::abs(x_[i]), 1.0));
        }
        integers_.choose(*domain_, frame_);
    }

    const Table& propose() override
    {
        for (std::size_t k = 0; k < points_.size(); ++k) {
            Vector& point = points_[placeInRound(k, x_.size())];
            point = k + 1 == points_.size() && measuresStart() ? checked_ : x_;
            for (std::size_t i = 0; i < point.size() && k < 2 * point.size(); ++i)
                point[i] = shifted(i, (k % 2 == 0 ? 1 : -1) * frame_.probe(k / 2)[i]);
        }
        for (const std::size_t i : integers_.coordinates())
            for (const std::size_t k : {2 * i, 2 * i + 1})
                points_[placeInRound(k, x_.size())][i] =
                    neighbourOf(*domain_, i, x_[i], k % 2 == 0 ? 1 : -1);
        return points_;
    }

    bool drawsAnew(std::size_t point) const override
    {
        const std::size_t interleaved = std::min(centreRepeats(x_.size()), x_.size());
        return point < 3 * interleaved ? point % 3 == 0 : (point - interleaved) % 2 == 0;
    }

    void absorb(VectorView inRound, StepTrace* trace) override
    {
        if (trace != nullptr)
            describeProbes(*trace);
        values_.resize(inRound.size());
        for (std::size_t k = 0; k < values_.size(); ++k)
            values_[k] = inRound[placeInRound(k, x_.size())];
        integers_.convert(values_, *domain_, frame_, x_);
        VectorView values = values_;
        if (measuresStart())
            startLoss_ = values.back();
        values = values.first(values.size() - (measuresStart() ? 1 : 0));
        const double lowest = cycle_.lowestCentre(values);
        if (cycles_++ == 0 && lowest < infinity) {
            cycle_.read(values, 0);
            startLoss_ = x_ == start_ ? cycle_.centre : startLoss_;
        }
        if (hasLeftAGoodStart(lowest)) {
            checked_ = start_;
            checkedLoss_ = startLoss_;
            predictedFall_ = 0;
        }
        if (lowest > checkedLoss_ + clearChange * cycle_.noise)
            retreat(lowest);
        else if (lowest < infinity)
            advance(values);
        else
            searchForValue(values);
        if (trace != nullptr)
            trace->action = retreats_ > 0
                                ? "The last move made the loss clearly worse, so it goes back."
                                : "It takes a share of Newton's step, and reshapes its probes.";
        // On the logistic scale, the bias of a wide probe must fade as the noise averages out.
        const double reach = domain_->bounded ? 2 / std::pow(age_, 0.25) : 1;
        for (std::size_t i = 0; i < x_.size(); ++i)
            frame_.limitReach(i, room_[i] < infinity ? reach * room_[i] : widest_[i]);
        if (!onAxes_)
            frame_.rotate(normals_);
        integers_.choose(*domain_, frame_);
    }

    /// The logistic scale bends the probes' ellipse. This one has the same extent along each axis.
    Ellipse ellipse() const override
    {
        Ellipse bent{x_, Table(x_.size(), Vector(x_.size()))};
        for (std::size_t i = 0; i < x_.size(); ++i) {
            const double reach = frame_.reachAlong(i);
            const double half = (shifted(i, reach) - shifted(i, -reach)) / 2;
            bent.centre[i] = shifted(i, -reach) + half;
            for (std::size_t j = 0; j < x_.size() && reach > 0; ++j)
                bent.axes[j][i] = frame_.probe(j)[i] * half / reach;
        }
        return bent;
    }

    const Vector& recommendation() const override { return recommended_; }

private:
    /// A start on a bound takes the place of one repeat of the first centre.
    bool measuresStart() const { return cycles_ == 0 && x_ != checked_; }

    /// Where the early cycles show no way down, a clearly better start is the only hint of one.
    bool hasLeftAGoodStart(double lowest) const
    {
        const auto isFaint = [this](double slope) { return std::abs(slope) < 2 * cycle_.noise; };
        return cycles_ <= 2 * mostAxisCycles && lowest > startLoss_ + clearChange * cycle_.noise &&
               std::ranges::all_of(cycle_.slopes, isFaint);
    }

    double shifted(std::size_t i, double shift) const
    {
        return movedInside(*domain_, i, x_[i], shift, room_[i]);
    }

    void describeProbes(StepTrace& trace) const
    {
        trace.placement = onAxes_
                              ? "The first probes lie along the axes, to find each variable's unit."
                              : "The probes lie round the ellipse, in pairs. The centre is "
                                "measured too, to learn the noise.";
        const Matrix directions = frame_.orthonormalProbes();
        trace.learntDirections.resize(points_.size());
        for (std::size_t j = 0; j < x_.size(); ++j)
            trace.learntDirections[placeInRound(2 * j + 1, x_.size())] =
                scaled(std::sqrt(x_.size()), directions.row(j));
    }

    /// The probes keep their size on the logistic scale.
    void setCentre(std::size_t i, double to)
    {
        const double room = roomAt(*domain_, i, to);
        if (!(room > 0) || !std::isfinite(to))
            return;
        if (room < infinity)
            frame_.scaleCoordinate(i, room / room_[i]);
        x_[i] = to;
        room_[i] = room;
    }

    void scaleProbes(double factor)
    {
        for (std::size_t j = 0; j < x_.size(); ++j)
            frame_.scaleProbe(j, factor);
    }

    /// No centre has had a value yet. It moves to the lowest probe, or widens the probes.
    void searchForValue(VectorView values)
    {
        const auto best = std::ranges::min_element(values);
        for (std::size_t i = 0; i < x_.size() && *best < infinity; ++i)
            setCentre(i, points_[placeInRound(best - values.begin(), x_.size())][i]);
        scaleProbes(*best < infinity ? 0.5 : 2);
    }

    /// The last move made the loss clearly worse, so most of it is taken back.
    void retreat(double lowest)
    {
        // The minimum of the parabola through both values that has the slope at the first.
        const double best = predictedFall_ / (2 * (lowest - checkedLoss_ + predictedFall_));
        double kept = lowest == infinity ? 0.5 : std::clamp(best, 0.1, 0.5);
        if (++retreats_ == mostRetreats)
            kept = 0;
        for (std::size_t i = 0; i < x_.size(); ++i)
            setCentre(i, std::lerp(checked_[i], x_[i], kept));
        for (double& coordinate : frame_.step)
            coordinate *= kept;
        predictedFall_ *= kept;
        std::ranges::fill(frame_.drift, 0);
        if (norm(frame_.step) < 1) // The probes reach beyond where their model holds.
            scaleProbes(0.5);
        mayWiden_ = false;
        recommended_ = checked_;
        if (retreats_ == mostRetreats) // The checked value may have been lucky.
            checkedLoss_ = infinity;
    }

    void advance(VectorView values)
    {
        if (cycles_ > 1)
            cycle_.read(values, level_);
        const double noise = cycle_.noise;
        const bool fellClearly =
            checkedLoss_ < infinity && checkedLoss_ - cycle_.centre > clearChange * noise;
        retreats_ = 0;
        checked_ = x_;
        checkedLoss_ = cycle_.centre;

        // From 0, where only many cycles together say anything, to 1, where this one is exact.
        // It takes two cycles in a row, so that a spike does not pass for a precise bending.
        const double now = trustIn(cycle_.bendingSize, preciseBending * noise * std::sqrt(age_));
        const double trust = std::min(now, std::exchange(lastTrust_, now));
        // A slope or a bending that stands far out from the others may be a spike.
        const double most =
            std::max(3 * cycle_.typicalSlope, 2 * noise) / std::max(1 - trust, 0.03);
        for (std::size_t j = 0; j < x_.size(); ++j)
            frame_.slopes[j] = std::clamp(cycle_.slopes[j], -most, most);
        const bool hadWholeSlopes = std::exchange(hasWholeSlopes_, frame_.slopes == cycle_.slopes);
        const double surprise = 3 * std::max(noise, meanBending_);
        meanBending_ +=
            level_ == 0
                ? cycle_.typicalBending
                : std::clamp(cycle_.typicalBending - meanBending_, -surprise, surprise) / age_;
        level_ = std::pow(std::max(meanBending_, noise), 1 - trust) *
                 std::pow(std::max(cycle_.bendingSize, noise), trust);
        if (trust > 0.5)
            meanBending_ = level_;

        const bool wasOnAxes = onAxes_;
        equaliseBendings(trust);
        if (!wasOnAxes && hadWholeSlopes && hasWholeSlopes_)
            learnFromStep();
        takeStep(fellClearly);
        resizeProbes(trust);
    }

    double learningRate() const { return 1 / std::sqrt(1 + age_ / 4); }

    /// Narrows the probes that bend more than the others, and widens the rest.
    void equaliseBendings(double trust)
    {
        const double spread = std::max(cycle_.bendingSize, 2 * cycle_.noise);
        const double rate = 0.4 * learningRate() * std::min(1.0, 2 / std::sqrt(x_.size()));
        bool isSettled = true;
        for (std::size_t j = 0; j < x_.size(); ++j) {
            const double bending = cycle_.bendings[j];
            const double cautious =
                onAxes_
                    ? -0.5 * std::log(std::clamp(std::abs(bending) /
                                                     std::max(spread, clearChange * cycle_.noise),
                                                 1.0, 16.0))
                    : -rate * std::clamp((bending - cycle_.typicalBending) / spread, -1.0, 1.0);
            const double exact =
                -0.5 * std::log(std::clamp(std::abs(bending) / level_, 0.25, 16.0));
            frame_.scaleProbe(j, cycle_.blocked[j] ? 0.7
                                                   : std::exp(std::lerp(cautious, exact, trust)));
            if (onAxes_ && correctUnit(j))
                isSettled = false;
        }
        onAxes_ = onAxes_ && !isSettled && cycles_ < mostAxisCycles;
    }

    /// Returns true if the probe along axis i had a width of quite the wrong order.
    bool correctUnit(std::size_t i)
    {
        const double slope = std::abs(cycle_.slopes[i]);
        const double bending = cycle_.bendings[i];
        const double width = frame_.probe(i)[i];
        const double usual = widthWithoutHint(*domain_, i);
        const bool isWalledIn = cycle_.blocked[i] && slope == 0 && bending == 0;
        const bool isTiny = mayWiden_ && width > 0 && width < usual / 100;
        const double effect = std::max(std::abs(bending), 2 * slope);
        const bool bothSidesRise = bending > std::max(8 * cycle_.noise, 6 * slope);
        const bool showsNothing = effect < clearChange * cycle_.noise + 1e-6 * norm(cycle_.slopes);
        if (isWalledIn || bothSidesRise) {
            frame_.scaleProbe(i, 0.4);
        } else if (isTiny && showsNothing) { // A tiny start is no unit.
            const double wider = width * std::pow(usual / width, 2.0 / 3);
            setCentre(i, std::clamp(x_[i], domain_->lower[i] + wider, domain_->upper[i] - wider));
            frame_.scaleProbe(i, wider / frame_.probe(i)[i]);
        } else { // The first estimates of the noise are rough, so a faint effect is measured again.
            return isTiny && effect < 100 * cycle_.noise;
        }
        frame_.slopes[i] = 0;
        return true;
    }

    /// Learns the curvature along the last step from the change of the slopes.
    void learnFromStep()
    {
        const Vector& step = frame_.step;
        const double expected = level_ * dot(step, step);
        double weight = trustIn(level_ * norm(step), std::sqrt(20 * x_.size()) * cycle_.noise);
        if (weight < 0.01)
            return;
        // Powell's damping: the curvature falls to a fifth at most.
        const double found = dot(step, frame_.slopes) - dot(step, frame_.earlier);
        if (found < expected)
            weight = std::min(weight, 0.8 * expected / (expected - found));
        shift_.resize(x_.size());
        for (std::size_t j = 0; j < x_.size(); ++j)
            shift_[j] = std::lerp(level_ * step[j], frame_.slopes[j] - frame_.earlier[j], weight);
        frame_.learnSecant(shift_, level_);
    }

    /// Takes a share of Newton's step. The share shrinks with age, and the recommendation averages.
    void takeStep(bool fellClearly)
    {
        const double noise = cycle_.noise;
        const double slope = norm(frame_.slopes);
        // A slope within the noise counts for less. In one or two dimensions its direction would
        // often repeat by chance, and the steps would never shrink.
        for (std::size_t j = 0; j < x_.size(); ++j)
            frame_.drift[j] =
                0.6 * frame_.drift[j] - 0.8 * frame_.slopes[j] / std::max(slope, 2 * noise);
        // By chance the square of the drift is 1 or less, and along a straight line it reaches 4.
        const double persistence = std::max(dot(frame_.drift, frame_.drift) - 1.5, 0.0);
        age_ = std::max(1.0, (age_ * (1 - 0.3 * persistence) + 0.5) / (fellClearly ? 2 : 1));
        const double length =
            std::min(slope / level_ / std::sqrt(age_),
                     1 + longestStep * trustIn(slope, 20 * noise * std::sqrt(x_.size())));
        for (std::size_t j = 0; j < x_.size(); ++j)
            frame_.step[j] = slope > 0 ? -length * frame_.slopes[j] / slope : 0;
        frame_.earlier = frame_.slopes;
        predictedFall_ = length * slope;

        frame_.shiftOf(frame_.step, shift_);
        for (std::size_t i = 0; i < x_.size(); ++i) {
            const double shift = std::clamp(shift_[i], -room_[i], room_[i]);
            // The recommendation goes no farther than the probes have been.
            const double safe = shifted(i, shift / std::max(length, 1.0));
            recommended_[i] = std::lerp(recommended_[i], safe, std::min(1.0, 2 / age_));
            setCentre(i, shifted(i, shift));
        }
    }

    /// Moves the bendings toward a few times the noise or, on a precise loss, a tenth of the fall.
    void resizeProbes(double trust)
    {
        const double slope = norm(frame_.slopes);
        // The probes narrow like age^(−1/6), at which their bias fades as fast as the noise.
        const double wanted = wantedBending * cycle_.noise / std::cbrt(age_);
        const double cautious = 0.5 * learningRate() * (wanted - cycle_.typicalBending) /
                                (wanted + std::abs(cycle_.typicalBending));
        const double exact = std::clamp(
            0.5 * std::log(std::max(wanted / level_, 0.05 * std::pow(slope / level_, 2))), -1.0,
            0.7);
        // A slope that calls for more than the longest step is no noise, whatever the bendings are.
        const double weight = std::max(trust, trustIn(slope / level_, 2 * longestStep));
        scaleProbes(std::exp(std::lerp(cautious, exact, weight)));
    }

    const Domain* domain_;
    Normals normals_;
    Vector x_;    ///< The centre of the next cycle.
    Vector room_; ///< roomAt() each coordinate of x_.
    /// Without bounds, the probes along a variable that has no effect would widen for ever.
    Vector widest_;
    ProbeFrame frame_;
    CycleValues cycle_;
    IntegerProbes integers_;
    Table points_;
    Vector start_;
    Vector checked_; ///< The last centre that was no worse than the one before it.
    Vector recommended_;
    Vector values_;
    Vector shift_;
    double startLoss_ = infinity;
    double checkedLoss_ = infinity;
    double predictedFall_ = 0; ///< From checked_ to x_, by the slopes alone.
    double meanBending_ = 0;
    double lastTrust_ = 1;
    double level_ = 0; ///< The bending that every probe is taken to have.
    double age_ = 1;   ///< About half the number of cycles since the steps last kept a direction.
    std::int64_t cycles_ = 0;
    int retreats_ = 0;   ///< In a row.
    bool onAxes_ = true; ///< The first cycles probe along the axes, to find each variable's unit.
    bool mayWiden_ = true;
    bool hasWholeSlopes_ = false; ///< None was clipped, so their change shows the curvature.
};

} // namespace

/// RDKW in a basis that it learns from many cycles together, for loud, uneven or spiky noise.
AlgorithmKind robustRdkw()
{
    return {.entry = {"robust", "Robust RDKW",
                      "Learns its scale from many noisy cycles of probes, so loud noise does not "
                      "stop it. No gains to tune"},
            .family = Family::OwnSteps,
            .draws = true,
            .learntCycle = LearntCycle(),
            .takesSharedNoise = true,
            .isRemedy = true,
            .mostDimensions = 200, // A cycle takes p³ operations.
            .measurements =
                [](std::int64_t p, const Method&) {
                    return 2 * p + static_cast<std::int64_t>(centreRepeats(p));
                },
            .vectorsKept =
                [](const MethodConfig& config) {
                    return 2 * static_cast<double>(config.cost) +
                           static_cast<double>(config.domain->dimension) + 60;
                },
            .algebra = [](double p) { return 2 * p * p * p + 1000; },
            .make = eachReplicationAs<RobustRdkw>};
}

} // namespace perturblab
