#include "core/program/loss_estimate.h"

#include "core/engine/statistics.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace perturblab {
namespace {

constexpr double usualRisk = 0.05;

Vector definedIn(const ValuesBySeed& values)
{
    Vector defined;
    for (const auto& [seed, value] : values)
        if (!std::isnan(value))
            defined.push_back(value);
    return defined;
}

/// The nearest of the values below and above this one. An end is NaN if there is none.
Range neighboursOf(double value, VectorView values)
{
    Range near{undefined, undefined};
    for (const double other : values) {
        if (other < value)
            near.low = std::fmax(near.low, other);
        else if (other > value)
            near.high = std::fmin(near.high, other);
    }
    return near;
}

/// The mean of a sample. If a noisy program's values all agree, as wins or counts may, they do not
/// prove that it has no others. Another outcome is then taken to be as frequent as it can be and
/// still be missed, and to lie at either end of `possible`.
LossEstimate meanOf(Vector sample, bool isExact, const Range& possible, double risk)
{
    const Statistics spread = statisticsOf(sample);
    const double mean = spread.mean;
    if (isExact)
        return {mean, {mean, mean}};
    if (sample.size() < 2)
        return {mean};
    if (spread.sd > 0)
        return {mean, MeanIntervals(sample.size(), -infinity, risk)(spread)};
    const double unseen = 1 - std::pow(risk / 2, 1 / static_cast<double>(sample.size()));
    return {mean,
            {mean - unseen * std::fmax(mean - possible.low, 0),
             mean + unseen * std::fmax(possible.high - mean, 0)}};
}

LossEstimate meanAt(const ValuesBySeed& values, const RunRecord& record)
{
    Vector sample = definedIn(values);
    const Range possible = neighboursOf(sample.empty() ? undefined : sample[0], record.values);
    return meanOf(std::move(sample), record.isDeterministic, possible, usualRisk);
}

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

/// How far rare spikes may move a program's mean below and above its usual value, judged by the
/// spikes that a search has met. NaN values are left out.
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

/// A few measurements often miss a rare spike, and then look far more certain than they are. So the
/// interval is made to reach from their median as far as the search's spikes may move the mean.
bool allowForSpikes(LossEstimate& estimate, const ValuesBySeed& values, const RunRecord& record)
{
    const Interval before = estimate.interval;
    if (std::isnan(before.low))
        return false;
    const Range& reach = record.reachOfSpikes;
    Vector sample = definedIn(values);
    const double median = quantile(sample, 0.5);
    if (reach.low > 0)
        estimate.interval.low = std::min(before.low, median - reach.low);
    if (reach.high > 0)
        estimate.interval.high = std::max(before.high, median + reach.high);
    return estimate.interval.low < before.low || estimate.interval.high > before.high;
}

/// By how much the values of `better` are better than those of `worse`, on the seeds of both.
LossEstimate pairedGain(const ValuesBySeed& better, const ValuesBySeed& worse,
                        const RunRecord& record, bool maximise, double risk)
{
    Vector gains;
    for (const auto& [seed, value] : better)
        if (const auto other = worse.find(seed);
            other != worse.end() && !std::isnan(value - other->second))
            gains.push_back(maximise ? value - other->second : other->second - value);
    // Equal gains from values that never repeat show that the seed's noise has cancelled. If values
    // do repeat, they lie on a grid, and a rare gain of one step more or less may have been missed.
    const Vector own = definedIn(worse);
    double step = 0;
    if (std::set<double>(own.begin(), own.end()).size() < own.size()) {
        const Range near = neighboursOf(own[0], record.values);
        step = std::fmax(std::fmin(near.high - own[0], own[0] - near.low), 0);
    }
    const double gain = gains.empty() ? undefined : gains[0];
    return meanOf(std::move(gains), record.isDeterministic, {gain - step, gain + step}, risk);
}

} // namespace

std::ptrdiff_t failuresIn(VectorView values)
{
    return std::ranges::count_if(values, [](double value) { return std::isnan(value); });
}

void estimateLossAtAnswer(RunRecord& record)
{
    record.estimate = meanAt(record.atAnswer, record);
    record.source = record.atAnswer.empty() ? EstimateSource::None : EstimateSource::Confirmed;
    if (record.source == EstimateSource::None)
        return;
    record.reachOfSpikes =
        record.isDeterministic ? Range{0, 0} : reachOfSpikes(record.points, record.values);
    record.hasSpikes = allowForSpikes(record.estimate, record.atAnswer, record);
}

LossEstimate lossAtStart(const RunRecord& record)
{
    LossEstimate estimate = meanAt(record.atStart, record);
    allowForSpikes(estimate, record.atStart, record);
    return estimate;
}

LossEstimate improvementOf(const RunRecord& record, bool maximise)
{
    if (record.answer == record.start())
        return {0, {0, 0}};
    return pairedGain(record.atAnswer, record.atStart, record, maximise, usualRisk);
}

LossEstimate advantageOf(const RunRecord& first, const RunRecord& second, bool maximise,
                         double risk)
{
    if (first.answer == second.answer)
        return {0, {0, 0}};
    return pairedGain(first.atAnswer, second.atAnswer, first.isDeterministic ? second : first,
                      maximise, risk);
}

} // namespace perturblab
