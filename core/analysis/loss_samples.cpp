#include "core/analysis/loss_samples.h"

#include <algorithm>

namespace perturblab {
namespace {

std::size_t nearestAmong(const Vector& samples, double at)
{
    return std::ranges::min_element(samples, {}, [at](double x) { return std::abs(x - at); }) -
           samples.begin();
}

} // namespace

Vector evenlyOver(double from, double to, std::size_t count)
{
    Vector values(count);
    for (std::size_t k = 0; k < count; ++k)
        values[k] = std::lerp(from, to, static_cast<double>(k) / static_cast<double>(count - 1));
    return values;
}

double LossCurve::heightAt(double at) const
{
    if (std::isnan(at))
        return undefined;
    const std::size_t above = std::ranges::lower_bound(x, at) - x.begin();
    if (above == x.size())
        return loss.back();
    if (above == 0 || x[above] == at)
        return loss[above];
    const std::size_t below = above - 1;
    // At the edge of where the loss is defined, the sample within it stands for the whole gap.
    if (!std::isfinite(loss[below]) || !std::isfinite(loss[above]))
        return std::isfinite(loss[below]) ? loss[below] : loss[above];
    return std::lerp(loss[below], loss[above], (at - x[below]) / (x[above] - x[below]));
}

std::size_t LossCurve::nearest(double at) const
{
    return nearestAmong(x, at);
}

LossCurve sampleCurve(const Landscape& landscape, const Range& across)
{
    LossCurve curve{across, evenlyOver(across.low, across.high, 400)};
    // A path that leaves the picture must head for the right height, up to 10⁵ widths away.
    double gap = curve.x[1] - curve.x[0];
    double reach = 0;
    for (int k = 0; k < 300; ++k) {
        reach += gap;
        gap *= 1.05;
        curve.x.insert(curve.x.end(), {across.low - reach, across.high + reach});
    }
    for (const Vector& minimiser : landscape.minimisers) // It may lie at the tip of a cusp.
        curve.x.push_back(minimiser[0]);
    std::ranges::sort(curve.x);
    curve.loss =
        sampleLoss(*landscape.loss, coordinatePlane(landscape, 0, 1), curve.x, Vector{0}).values;
    return curve;
}

std::pair<std::size_t, std::size_t> LossGrid::nearest(const PlanePoint& point) const
{
    return {nearestAmong(up, point[1]), nearestAmong(across, point[0])};
}

LossGrid sampleGrid(const Loss& loss, const Plane& plane, Vector across, Vector up,
                    const std::stop_token& stop)
{
    LossGrid grid{std::move(across), std::move(up)};
    grid.values = sampleLoss(loss, plane, grid.across, grid.up, stop);
    grid.levels = contourLevels(grid.values, 13);
    grid.hasHoles =
        std::ranges::any_of(grid.values.values, [](double value) { return std::isnan(value); });
    return grid;
}

double affordableSamples(const Problem& problem, double seconds)
{
    const double nanoseconds = static_cast<double>(problem.dimension + 5) +
                               4 * static_cast<double>(problem.formula.size());
    return 1e9 * seconds / nanoseconds;
}

Vector contourLevels(const Matrix& grid, int count)
{
    Vector values;
    const std::size_t stride = grid.values.size() > 4000 ? 7 : 1;
    for (std::size_t k = 0; k < grid.values.size(); k += stride)
        if (std::isfinite(grid.values[k]))
            values.push_back(grid.values[k]);
    std::ranges::sort(values);
    Vector levels;
    for (int k = 1; k <= count && !values.empty(); ++k) {
        // Areas grow as the square of the width at first, and then ever less as the edges cut in.
        const double share = (1 - std::cos(std::numbers::pi * k / (count + 1))) / 2;
        const double level =
            values[static_cast<std::size_t>(share * static_cast<double>(values.size() - 1))];
        const double rounding = 1e-13 * std::abs(level);
        if (level + rounding < values.back() &&
            (levels.empty() || level > levels.back() + rounding))
            levels.push_back(level);
    }
    return levels;
}

} // namespace perturblab
