#include "core/problem/minimisers.h"

#include "core/base/parallel.h"
#include "core/base/search.h"
#include "core/base/spectrum.h"

namespace perturblab {
namespace {

constexpr std::size_t mostMinimisers = 12; // More than this are taken for a continuum.
constexpr std::size_t simplexDimensions = 8;
constexpr std::size_t newtonDimensions = 50;

class MinimiserSearch {
public:
    MinimiserSearch(const Landscape& landscape, std::stop_token stop)
        : landscape_(landscape), loss_(*landscape.loss), stop_(std::move(stop))
    {
        for (const double coordinate : landscape.start)
            reach_ = std::max(reach_, std::abs(coordinate));
    }

    std::vector<Vector> run(std::vector<Vector> starts)
    {
        addScatteredStarts(starts);
        chooseUnit(starts);
        std::vector<Found> found;
        for (const Vector& start : starts)
            if (std::isfinite(loss_.at(start)))
                found.push_back(descend(start));
        std::ranges::stable_sort(found, {}, &Found::value);
        if (found.empty() || !std::isfinite(found[0].value))
            return {};

        // Small against the loss's variation, and not below the rounding of its level.
        const double tie = 1e-10 + 1e-14 * std::abs(found[0].value);
        std::vector<Vector> lowest;
        for (const Found& candidate : found) {
            const auto isSame = [&](const Vector& known) {
                return distance(known, candidate.x) < 1e-2 * reach_;
            };
            if (candidate.value <= found[0].value + tie && std::ranges::none_of(lowest, isSame))
                lowest.push_back(polish(candidate.x));
        }
        const auto isolated = [&](const Vector& x) { return isIsolated(x, lowest, tie); };
        if (lowest.size() > mostMinimisers || !std::ranges::all_of(lowest, isolated))
            return {};
        return lowest;
    }

private:
    void addScatteredStarts(std::vector<Vector>& starts) const
    {
        const std::size_t p = landscape_.dimension;
        starts.push_back(landscape_.start);
        starts.emplace_back(p, 0);
        const std::size_t count = std::clamp<std::size_t>(400 / p, 2, 48);
        for (const Vector& z : fixedNormalVectors(count, p)) {
            const double spread = starts.size() % 3 == 0 ? 3 * reach_ : reach_;
            starts.push_back(
                along(starts.size() % 2 == 0 ? landscape_.start : Vector(p), spread, z));
        }
        for (Vector& start : starts)
            start = landscape_.clipped(start);
    }

    /// NLopt's tolerances are absolute, so the loss is measured in units of its own variation.
    void chooseUnit(const std::vector<Vector>& starts)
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
            unit_ = *above - values[0];
    }

    double value(VectorView x) const
    {
        throwIfStopped(stop_);
        return loss_.at(x) / unit_;
    }

    Found descend(const Vector& start) const
    {
        Search search{
            .value = [this](VectorView x) { return value(x); },
            .gradient = [this](VectorView x) { return scaled(1 / unit_, loss_.gradientAt(x)); },
            .lower = landscape_.lower,
            .upper = landscape_.upper,
            .evaluations = 500};
        Found found = minimiseFrom(start, search);
        if (start.size() <= simplexDimensions && std::isfinite(found.value)) {
            search.gradient = nullptr; // Kinks and edges of the domain stall a gradient method.
            search.firstStep = 1e-2 * reach_;
            search.evaluations = 150 * static_cast<int>(start.size());
            found = minimiseFrom(found.x, search);
        }
        return found;
    }

    /// Comparing values places x* to √ε only; Newton's steps on the gradient go further.
    Vector polish(Vector x) const
    {
        for (int round = 0; round < 30 && x.size() <= newtonDimensions; ++round) {
            Vector slope = loss_.gradientAt(x);
            Matrix hessian = loss_.hessianAt(x, 1e-4 * reach_);
            holdCoordinatesOnBounds(x, slope, hessian);
            const Spectrum spectrum = decomposeSymmetric(hessian);
            if (!(spectrum.values[0] > 0))
                break;
            const Vector next = landscape_.clipped(along(x, -1, solve(spectrum, slope)));
            if (!(value(next) <= value(x) + 1e-15 * std::abs(value(x))))
                break;
            const double moved = distance(next, x);
            x = next;
            if (moved < 1e-12 * reach_)
                break;
        }
        // A minimiser at a round number, as most typed ones are, is then hit exactly.
        Vector round = x;
        for (double& coordinate : round)
            coordinate = std::round(coordinate * 1e6) / 1e6 + 0.0;
        const bool isRound = distance(round, x) < 1e-9 * reach_ || value(round) < value(x);
        return isRound && landscape_.contains(round) && std::isfinite(value(round)) ? round : x;
    }

    void holdCoordinatesOnBounds(const Vector& x, Vector& slope, Matrix& hessian) const
    {
        for (std::size_t i = 0; i < x.size(); ++i) {
            if (x[i] > landscape_.lower[i] && x[i] < landscape_.upper[i])
                continue;
            for (std::size_t j = 0; j < x.size(); ++j)
                hessian(i, j) = hessian(j, i) = 0;
            hessian(i, i) = unit_;
            slope[i] = 0;
        }
    }

    /// The loss must rise along each axis, away from the start, and between minimisers.
    bool isIsolated(const Vector& x, const std::vector<Vector>& lowest, double tie) const
    {
        if (!(norm(x) < 1e9 * reach_))
            return false;
        const double level = value(x);
        const auto rises = [&](const Vector& point) {
            const Vector inside = landscape_.clipped(point);
            return inside == x || !(value(inside) <= level);
        };
        const double step = 0.05 * std::max(reach_, norm(x));
        for (std::size_t i = 0; i < x.size(); ++i) {
            for (const double side : {-step, step}) {
                Vector moved = x;
                moved[i] += side;
                if (!rises(moved))
                    return false;
            }
        }
        const Vector travelled = along(x, -1, landscape_.start);
        if (norm(travelled) > step && !rises(along(x, 0.037, travelled)))
            return false;
        return std::ranges::all_of(lowest, [&](const Vector& other) {
            return other == x || !(value(along(x, 0.37, along(other, -1, x))) <= level + tie);
        });
    }

    const Landscape& landscape_;
    const Loss& loss_;
    std::stop_token stop_;
    double reach_ = 1;
    double unit_ = 1;
};

} // namespace

std::vector<Vector> estimateMinimisers(const Landscape& landscape, const std::vector<Vector>& hints,
                                       const std::stop_token& stop)
{
    return MinimiserSearch(landscape, stop).run(hints);
}

} // namespace perturblab
