#include "core/problem/landscape.h"

#include "core/base/parallel.h"
#include "core/base/search.h"
#include "core/base/spectrum.h"

namespace perturblab {
namespace {

constexpr std::size_t mostMinimisers = 64;
constexpr std::size_t mostDimensionsForDirect = 20;
constexpr std::size_t mostDimensionsForSimplex = 8;
constexpr std::size_t mostDimensionsForNewton = 50;

/// A multi-start search. It descends from many points, keeps the distinct lowest ends, and then
/// checks that they are isolated minimisers.
class MinimiserSearch {
public:
    MinimiserSearch(const Landscape& landscape, std::stop_token stop)
        : landscape_(landscape), loss_(*landscape.loss), stop_(std::move(stop))
    {
        for (const double coordinate : landscape.start)
            lengthScale_ = std::max(lengthScale_, std::abs(coordinate));
    }

    std::vector<Vector> run(std::vector<Vector> starts)
    {
        addScatteredStarts(starts);
        chooseLossScale(starts);
        addGlobalStarts(starts);
        descendFrom(starts);
        if (found_.empty() || !convergeBest())
            return {};
        std::vector<Vector> lowest = distinctLowest();
        // There may be a lattice of minimisers, of which those near the start matter most.
        if (lowest.size() >= 3) {
            descendFrom(startsAmong(lowest));
            lowest = distinctLowest();
        }
        const auto attracting = [&](const Vector& x) { return attracts(x, lowest); };
        if (lowest.size() > fewMinimisers && !std::all_of(&lowest[0], &lowest[3], attracting))
            return {};
        const auto isolated = [&](const Vector& x) { return isIsolated(x, lowest); };
        return std::ranges::all_of(lowest, isolated) ? lowest : std::vector<Vector>();
    }

private:
    void addScatteredStarts(std::vector<Vector>& starts) const
    {
        const std::size_t p = landscape_.dimension;
        starts.push_back(landscape_.start);
        starts.emplace_back(p, 0);
        const std::size_t count = std::clamp<std::size_t>(400 / p, 2, 48);
        for (const Vector& z : fixedNormalVectors(count, p)) {
            const double spread = starts.size() % 3 == 0 ? 3 * lengthScale_ : lengthScale_;
            starts.push_back(
                plusScaled(starts.size() % 2 == 0 ? landscape_.start : Vector(p), spread, z));
        }
        for (Vector& start : starts)
            start = landscape_.clipped(start);
    }

    /// If the bounds are finite, adds the lowest points of a uniform sample, and DIRECT's best.
    void addGlobalStarts(std::vector<Vector>& starts) const
    {
        const Vector& lower = landscape_.lower;
        const Vector width = plusScaled(landscape_.upper, -1, lower);
        const std::size_t p = width.size();
        if (!std::isfinite(norm(width)) || norm(width) == 0)
            return;
        std::vector<SearchResult> sample;
        for (Vector x : fixedNormalVectors(std::clamp<std::size_t>(20'000 / p, 4, 4000), p)) {
            // The normal's distribution function, stretched so that some points lie on the bounds.
            for (std::size_t i = 0; i < p; ++i)
                x[i] = lower[i] + width[i] * (0.5 + 0.52 * std::erf(x[i] / std::numbers::sqrt2));
            x = landscape_.clipped(x);
            if (const double level = value(x); std::isfinite(level))
                sample.push_back({x, level});
        }
        std::ranges::stable_sort(sample, {}, &SearchResult::value);
        sample.resize(std::min(sample.size(), std::clamp<std::size_t>(200 / p, 1, 24)));
        if (p <= mostDimensionsForDirect)
            sample.push_back(minimiseGlobally({.value = [this](VectorView x) { return value(x); },
                                               .lower = lower,
                                               .upper = landscape_.upper,
                                               .evaluations = 1000 * static_cast<int>(p)}));
        for (const SearchResult& good : sample)
            starts.push_back(landscape_.clipped(good.x));
    }

    /// Starts scattered around x₀, at about twice the distance of the third nearest minimiser.
    std::vector<Vector> startsAmong(const std::vector<Vector>& lowest) const
    {
        const std::size_t p = landscape_.dimension;
        const double spread = 2 * distance(lowest[2], landscape_.start) / std::sqrt(p);
        std::vector<Vector> starts = fixedNormalVectors(std::max<std::size_t>(400 / p, 2), p);
        for (Vector& start : starts)
            start = landscape_.clipped(plusScaled(landscape_.start, spread, start));
        return starts;
    }

    /// NLopt's tolerances are absolute, so the loss is measured in units of its own variation.
    void chooseLossScale(const std::vector<Vector>& starts)
    {
        Vector values;
        for (const Vector& start : starts)
            if (const double value = loss_.at(start); std::isfinite(value))
                values.push_back(value);
        std::ranges::sort(values);
        const auto higher = [&](double value) { return value > values[0]; };
        const auto above =
            std::find_if(values.begin() + std::ssize(values) / 4, values.end(), higher);
        if (above != values.end())
            lossScale_ = *above - values[0];
    }

    double value(VectorView x) const
    {
        throwIfStopped(stop_);
        return loss_.at(x) / lossScale_;
    }

    SearchResult descend(const Vector& start, int evaluations = 500) const
    {
        SearchProblem search{
            .value = [this](VectorView x) { return value(x); },
            .gradient =
                [this](VectorView x) { return scaled(1 / lossScale_, loss_.gradientAt(x)); },
            .lower = landscape_.lower,
            .upper = landscape_.upper,
            .evaluations = evaluations};
        SearchResult found = minimiseFrom(start, search);
        // NLopt's L-BFGS first moves a start that is within 10⁻⁸ of a bound onto that bound.
        if (const double atStart = value(start); atStart < found.value)
            found = {start, atStart};
        if (start.size() <= mostDimensionsForSimplex && std::isfinite(found.value)) {
            search.gradient = nullptr; // Kinks and edges of the domain stall a gradient method.
            search.firstStep = 1e-2 * lengthScale_;
            search.evaluations = evaluations * 3 / 10 * static_cast<int>(start.size());
            found = minimiseFrom(found.x, search);
        }
        return found;
    }

    /// Descends from each start, and keeps found_ sorted by value.
    void descendFrom(const std::vector<Vector>& starts)
    {
        for (const Vector& start : starts)
            if (std::isfinite(loss_.at(start)))
                found_.push_back(descend(start));
        std::ranges::stable_sort(found_, {}, &SearchResult::value);
    }

    /// Lets the best search go on if it was cut short. False if it is still falling after that.
    bool convergeBest()
    {
        SearchResult& best = found_[0];
        for (int round = 0; best.usedAllEvaluations && std::isfinite(best.value); ++round) {
            if (round == 5)
                return false;
            const SearchResult further = descend(best.x, 5000);
            if (further.value >= best.value - tieTolerance())
                break;
            best = further;
        }
        return std::isfinite(best.value);
    }

    /// Values this close count as equal. The first term is small against the loss's variation, and
    /// the second covers rounding in a large value.
    double tieTolerance() const { return 1e-10 + 1e-14 * std::abs(found_[0].value); }

    /// The distinct points that tie for the lowest value, with the nearest to the start first.
    std::vector<Vector> distinctLowest() const
    {
        std::vector<Vector> lowest;
        for (const SearchResult& candidate : found_) {
            const auto isSame = [&](const Vector& known) {
                // One large coordinate makes the scale large, so a hill between the two counts too.
                const Vector between = plusScaled(known, 0.37, plusScaled(candidate.x, -1, known));
                return distance(known, candidate.x) < 1e-2 * lengthScale_ &&
                       !(value(between) > found_[0].value + 100 * tieTolerance());
            };
            if (candidate.value <= found_[0].value + tieTolerance() &&
                std::ranges::none_of(lowest, isSame))
                lowest.push_back(polish(candidate.x));
        }
        std::ranges::stable_sort(lowest, {},
                                 [&](const Vector& x) { return distance(x, landscape_.start); });
        lowest.resize(std::min(lowest.size(), mostMinimisers));
        return lowest;
    }

    /// Whether searches from close by come back to x. On a valley's floor they end beside it.
    bool attracts(const Vector& x, const std::vector<Vector>& lowest) const
    {
        double radius = infinity;
        for (const Vector& other : lowest)
            radius = other == x ? radius : std::min(radius, 0.05 * distance(other, x));
        return std::ranges::all_of(fixedNormalVectors(3, x.size()), [&](const Vector& z) {
            const SearchResult back =
                descend(landscape_.clipped(plusScaled(x, radius / norm(z), z)));
            const double away = distance(back.x, x);
            // A search that ends far away left the basin by a long first step, and proves nothing.
            return away < 0.05 * radius || away > 10 * radius;
        });
    }

    /// Refines x by Newton's method, since comparing values locates x* only to about √ε.
    Vector polish(Vector x) const
    {
        for (int round = 0; round < 30 && x.size() <= mostDimensionsForNewton; ++round) {
            Vector slope = loss_.gradientAt(x);
            Matrix hessian = loss_.hessianAt(x, 1e-4 * lengthScale_);
            holdCoordinatesOnBounds(x, slope, hessian);
            const Spectrum spectrum = decomposeSymmetric(hessian);
            if (!(spectrum.values[0] > 0))
                break;
            const Vector next = landscape_.clipped(plusScaled(x, -1, solve(spectrum, slope)));
            if (!(value(next) <= value(x) + 1e-15 * std::abs(value(x))))
                break;
            const double moved = distance(next, x);
            x = next;
            if (moved < 1e-12 * lengthScale_)
                break;
        }
        // Most typed formulas have a minimiser at round numbers, which rounding then hits exactly.
        Vector rounded = x;
        for (double& coordinate : rounded)
            coordinate = std::round(coordinate * 1e6) / 1e6 + 0.0;
        const bool isRound =
            distance(rounded, x) < 1e-9 * lengthScale_ || value(rounded) < value(x);
        const bool isValid = isRound && landscape_.contains(rounded) &&
                             std::isfinite(value(rounded)) &&
                             value(rounded) <= value(x) + 100 * tieTolerance();
        return isValid ? rounded : x;
    }

    void holdCoordinatesOnBounds(const Vector& x, Vector& slope, Matrix& hessian) const
    {
        for (std::size_t i = 0; i < x.size(); ++i) {
            if (x[i] > landscape_.lower[i] && x[i] < landscape_.upper[i])
                continue;
            for (std::size_t j = 0; j < x.size(); ++j)
                hessian(i, j) = hessian(j, i) = 0;
            hessian(i, i) = lossScale_;
            slope[i] = 0;
        }
    }

    /// Near a pole, as of log(x) at 0, a search stops only for lack of digits. The loss then rises
    /// greatly over a tiny step along some axis, on each side where it is defined.
    bool isAtPole(const Vector& x) const
    {
        const double level = value(x);
        for (std::size_t i = 0; i < x.size(); ++i) {
            double rise = undefined;
            for (const double side : {-1e-12, 1e-12}) {
                Vector moved = x;
                moved[i] += side * std::max(lengthScale_, std::abs(x[i]));
                if (landscape_.contains(moved))
                    rise = std::fmin(rise, value(moved) - level);
            }
            if (rise > 1e-2)
                return true;
        }
        return false;
    }

    /// Whether the loss rises along each axis, away from the start, and between minimisers. The
    /// fractions 0.037 and 0.37 are not round, so as not to land on another minimiser of a lattice.
    bool isIsolated(const Vector& x, const std::vector<Vector>& lowest) const
    {
        if (!(norm(x) < 1e9 * lengthScale_) || isAtPole(x))
            return false;
        const double level = value(x);
        const auto rises = [&](const Vector& point) {
            const Vector inside = landscape_.clipped(point);
            return inside == x || !(value(inside) <= level);
        };
        const double step = 0.05 * std::max(lengthScale_, norm(x));
        for (std::size_t i = 0; i < x.size(); ++i) {
            for (const double side : {-step, step}) {
                Vector moved = x;
                moved[i] += side;
                if (!rises(moved))
                    return false;
            }
        }
        const Vector travelled = plusScaled(x, -1, landscape_.start);
        if (norm(travelled) > step && !rises(plusScaled(x, 0.037, travelled)))
            return false;
        return std::ranges::all_of(lowest, [&](const Vector& other) {
            return other == x || !(value(plusScaled(x, 0.37, plusScaled(other, -1, x))) <=
                                   level + tieTolerance());
        });
    }

    const Landscape& landscape_;
    const Loss& loss_;
    std::stop_token stop_;
    double lengthScale_ = 1; ///< The largest |coordinate| of the start, and at least 1.
    double lossScale_ = 1;   ///< The loss is divided by this.
    std::vector<SearchResult> found_;
};

} // namespace

std::vector<Vector> estimateMinimisers(const Landscape& landscape, const std::vector<Vector>& hints,
                                       const std::stop_token& stop)
{
    return MinimiserSearch(landscape, stop).run(hints);
}

} // namespace perturblab
