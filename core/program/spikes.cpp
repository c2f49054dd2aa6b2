#include "core/program/spikes.h"

#include "core/engine/statistics.h"

#include <algorithm>
#include <numeric>

namespace perturblab {
namespace {

constexpr std::size_t neighbourCount = 6;
constexpr std::size_t peerCount = 25;
/// In upper quartiles of the peers' heights. Under normal noise that is eight standard deviations.
constexpr double leastSpike = 6;

/// A measurement, beside those at its nearest points.
struct Bump {
    double isolation = 0; ///< The squared distance to a typical one of them.
    double height = 0;    ///< Its value less their median.
};

/// The bumps of these rows, from the most crowded to the most isolated.
std::vector<Bump> bumpsOf(const Matrix& points, VectorView values,
                          std::span<const std::size_t> rows)
{
    Matrix scaled(rows.size(), points.columns);
    Vector column(rows.size());
    for (std::size_t i = 0; i < points.columns; ++i) {
        std::ranges::transform(rows, column.begin(),
                               [&](std::size_t row) { return points(row, i); });
        const double spread = statisticsOf(column).sd;
        for (std::size_t k = 0; k < rows.size() && spread > 0; ++k)
            scaled(k, i) = points(rows[k], i) / spread;
    }
    std::vector<Bump> bumps;
    for (std::size_t k = 0; k < rows.size(); ++k) {
        std::vector<std::pair<double, std::size_t>> others;
        for (std::size_t other = 0; other < rows.size(); ++other) {
            double distance = 0;
            for (std::size_t i = 0; i < points.columns; ++i)
                distance += (scaled(k, i) - scaled(other, i)) * (scaled(k, i) - scaled(other, i));
            if (other != k)
                others.emplace_back(distance, rows[other]);
        }
        std::ranges::partial_sort(others, others.begin() + neighbourCount);
        Vector nearest;
        for (std::size_t n = 0; n < neighbourCount; ++n)
            nearest.push_back(values[others[n].second]);
        bumps.push_back(
            {others[neighbourCount / 2].first, values[rows[k]] - quantile(nearest, 0.5)});
    }
    std::ranges::stable_sort(bumps, {}, &Bump::isolation);
    return bumps;
}

/// The loss itself makes a point differ from its neighbours, and the more so the farther away they
/// are. So a spike must dwarf the bumps of its peers, which are about as isolated or more. The most
/// isolated points have no such peers, and are not judged.
Range reachAmong(const std::vector<Bump>& bumps)
{
    Vector sizes;
    for (const Bump& bump : bumps)
        sizes.push_back(std::abs(bump.height));
    const auto quantileOf = [](VectorView part, double probability) {
        Vector copy(part.begin(), part.end());
        return quantile(copy, probability);
    };
    const double usual = quantileOf(sizes, 0.5);
    const std::size_t judged = bumps.size() * 85 / 100;
    std::array<Vector, 2> downAndUp;
    for (std::size_t k = 0; k < judged; ++k) {
        const std::size_t first =
            std::min(k - std::min(k, peerCount / 4), bumps.size() - peerCount);
        if (sizes[k] >
            leastSpike *
                std::max(usual, quantileOf(VectorView(sizes).subspan(first, peerCount), 0.75)))
            downAndUp[bumps[k].height > 0 ? 1 : 0].push_back(sizes[k]);
    }
    // The limit for a sum of rare events allows for one more of the largest.
    // Such a sum is very skewed, so the limit is three standard errors out.
    const auto limitOf = [judged](Vector& spikes) {
        spikes.push_back(spikes.empty() ? 0 : std::ranges::max(spikes));
        return (std::accumulate(spikes.begin(), spikes.end(), 0.0) + 3 * norm(spikes)) /
               static_cast<double>(judged);
    };
    return {limitOf(downAndUp[0]), limitOf(downAndUp[1])};
}

} // namespace

Range reachOfSpikes(const Matrix& points, VectorView values)
{
    // Every pair of points is compared, so of a long search only the end is.
    const auto most =
        static_cast<std::size_t>(std::sqrt(2e7 / static_cast<double>(points.columns + 50)));
    std::vector<std::size_t> rows;
    for (std::size_t k = values.size(); k-- > 0 && rows.size() < most;)
        if (!std::isnan(values[k]))
            rows.push_back(k);
    // The first steps of a search meet steep walls, which look like spikes. So the later ones
    // decide whether there are any, and then all tell how large they may be.
    const std::span<const std::size_t> later =
        std::span(rows).first(std::min(rows.size(), values.size() * 3 / 4));
    if (later.size() < peerCount)
        return {0, 0};
    const Range seen = reachAmong(bumpsOf(points, values, later));
    if (seen.low == 0 && seen.high == 0)
        return seen;
    const Range whole = reachAmong(bumpsOf(points, values, rows));
    return {seen.low > 0 ? std::max(seen.low, whole.low) : 0,
            seen.high > 0 ? std::max(seen.high, whole.high) : 0};
}

} // namespace perturblab
