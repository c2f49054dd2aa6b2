#pragma once

#include "core/method/estimator.h"

namespace perturblab {

/// Catches steps that are too long, without extra measurements. If all the measurements of a step
/// lie above the run's ceiling, which is a little over the loss at the start, the run returns to
/// its best point and halves a. After Ito and Dhaene (2016).
class StepGuard {
public:
    StepGuard(Packs ceilings, const Block& start)
        : ceilings_(std::move(ceilings)), best_(start),
          bestSum_(start.packs(), broadcast(infinity)), sum_(start.packs()), lowest_(start.packs()),
          sizes_(start.packs())
    {
    }

    void note(const Round& round)
    {
        forEachPack(sum_.size(), [&](std::size_t k) {
            if (round.opensStep) {
                sum_[k] = Pack{};
                lowest_[k] = broadcast(infinity);
            }
            for (const Probe& probe : round.probes()) {
                sum_[k] += probe.values[k];
                lowest_[k] = probe.values[k] < lowest_[k] ? probe.values[k] : lowest_[k];
            }
        });
    }

    /// Judges the step that note() saw at x. A run that has overshot gets its best x back, half its
    /// a, and an estimate of 0.
    ScaledBlock check(const ScaledBlock& estimate, Block& x, Packs& a, StepTrace* trace)
    {
        if (trace != nullptr)
            trace->sentBack = lowest_[0][0] > ceilings_[0][0];
        forEachPack(sum_.size(), [&](std::size_t k) {
            const Mask overshot = (lowest_[k] > ceilings_[k]) & (x[k][0] < infinity);
            const Mask improved = ~overshot & (sum_[k] < bestSum_[k]);
            a[k] = overshot ? a[k] / 2 : a[k];
            sizes_[k] = overshot ? Pack{} : estimate.size[k];
            bestSum_[k] = improved ? sum_[k] : bestSum_[k];
            for (std::size_t i = 0; i < x.dimension(); ++i) {
                best_[k][i] = improved ? x[k][i] : best_[k][i];
                x[k][i] = overshot ? best_[k][i] : x[k][i];
            }
        });
        return {sizes_, estimate.along};
    }

private:
    Packs ceilings_;
    Block best_;
    Packs bestSum_;
    Packs sum_;
    Packs lowest_;
    Packs sizes_;
};

} // namespace perturblab
