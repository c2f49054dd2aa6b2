// Estimates of a program's mean value, from its measurements alone.
#pragma once

#include "core/engine/run_record.h"

namespace perturblab {

/// How many of the values are NaN, which stands for a failure.
std::ptrdiff_t failuresIn(VectorView values);

/// Sets the record's estimate and its source. It is the mean of the fresh measurements at the
/// answer, with a 95 % interval. Without any, it is NaN.
void estimateLossAtAnswer(RunRecord& record);

/// The mean of the fresh measurements at the start.
LossEstimate lossAtStart(const RunRecord& record);

/// By how much the answer is better than the start, paired by seed.
LossEstimate improvementOf(const RunRecord& record, bool maximise);

/// By how much the first run's answer is better than the second's, paired by seed. The interval
/// misses the truth with probability `risk`.
LossEstimate advantageOf(const RunRecord& first, const RunRecord& second, bool maximise,
                         double risk);

} // namespace perturblab
