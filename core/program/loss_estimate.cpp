#include "core/program/loss_estimate.h"

#include "core/program/spikes.h"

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
