#include "core/engine/scoring.h"

#include "core/base/scratch.h"

namespace perturblab {

void scoreRuns(const Batch& batch, const Landscape& landscape, Score score,
               std::span<double> values)
{
    const double origin = score == Score::Gap ? landscape.minimum : 0;
    auto& packed = scratch<Packs, struct ForPacked>();
    const Cohort& cohort = batch.cohort();
    const Stepper& state = batch.state();
    packed.resize(cohort.packs());
    if (score == Score::Nmse) {
        landscape.squaredErrors(state.recommendation(), packed);
        forEachPack(packed.size(), [&batch, errors = PackRow(packed)](std::size_t k) {
            errors[k] /= batch.nmseDivisors()[k];
        });
    } else {
        landscape.loss->evaluate(state.recommendation(), packed);
    }
    for (std::size_t k = 0; k < cohort.count; ++k) {
        const double value = laneOf(packed, k);
        const bool lost = score != Score::Nmse && (!state.isRunning(k) || !std::isfinite(value));
        values[k] = lost ? infinity : value - origin;
    }
}

std::vector<Cohort> cohortsFor(const PlannedMethod& method, std::int64_t seed,
                               std::size_t replications, std::size_t threads)
{
    const std::size_t count = method.isRandom() ? replications : 1;
    const std::size_t packs = packsFor(count);
    const auto largest =
        static_cast<std::size_t>(std::clamp(4000 / method.config.work(), 1.0, 16.0));
    const std::size_t each = (packs + largest * threads - 1) / (largest * threads);
    const std::size_t size = lanes * ((packs + each * threads - 1) / (each * threads));
    std::vector<Cohort> cohorts;
    for (std::size_t first = 0; first < count; first += size)
        cohorts.push_back({seed, first, std::min(size, count - first)});
    return cohorts;
}

Vector finalErrors(const PlannedMethod& method, std::int64_t seed, std::size_t replications,
                   ThreadPool& pool, std::optional<Score> score)
{
    const Landscape& landscape = *method.truth;
    const std::vector<Cohort> cohorts = cohortsFor(method, seed, replications, pool.size());
    Vector errors(replications);
    pool.forEach(cohorts.size(), [&](std::size_t i) {
        Batch batch(method, cohorts[i]);
        batch.advanceTo(method.config.length(), pool.stop());
        scoreRuns(batch, landscape, score.value_or(landscape.score()),
                  std::span(errors).subspan(cohorts[i].first));
    });
    if (!method.isRandom())
        std::ranges::fill(errors, double{errors[0]});
    return errors;
}

} // namespace perturblab
