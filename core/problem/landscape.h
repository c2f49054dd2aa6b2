#pragma once

#include "core/loss/loss.h"
#include "core/problem/domain.h"
#include "core/problem/keys.h"
#include "core/problem/noise.h"
#include "core/problem/truth.h"

#include <array>
#include <stop_token>

namespace perturblab {

/// A loss with more minimisers than this, such as a periodic one, may have more than were found.
inline constexpr std::size_t fewMinimisers = 12;

enum class OptimumSource : std::uint8_t { ClosedForm, Given, Estimated, None };

/// The error that runs are judged by: NMSE, the gap L − L(x*), or the loss L.
enum class Score : std::uint8_t { Nmse, Gap, Loss };

constexpr const char* nameOf(Score score)
{
    return std::array{"NMSE", "loss gap", "loss"}[static_cast<std::size_t>(score)];
}

/// The truth about a problem: its noise-free loss, its noise and its x*. Scores, theory and figures
/// read it. Methods cannot, and see only its measurements through a SimulatedObjective.
struct Landscape : Domain {
    LossPointer loss;
    NoisePointer noise;
    const NoiseKind* noiseKind = nullptr;
    double sigma = 0;
    bool simulates = false; ///< A measurement runs the simulation whose mean `loss` is.

    std::vector<Vector> minimisers; ///< The global ones within the bounds; may be empty.
    Vector periods; ///< If not empty, the minimisers repeat after these distances along the axes.
    OptimumSource source = OptimumSource::None;
    double size = 0; ///< The largest of ‖x₀‖ + ‖scatter‖ and the minimisers' norms.
    double lossAtStart = 0;
    double minimum = 0; ///< L(x*), or 0 where there is no x*.
    double divisor = 1; ///< The divisor of NMSE: ‖x₀ − x*‖², or 1 where that is 0.
    bool startsAtOptimum = false;

    bool hasOptimum() const { return !minimisers.empty(); }
    /// A simulation's variables differ in size and in weight, so its NMSE would mislead.
    Score score() const
    {
        if (!hasOptimum())
            return Score::Loss;
        return simulates ? Score::Gap : Score::Nmse;
    }
    bool hasNoise() const { return sigma > 0 || simulates; }
    std::shared_ptr<Landscape> withoutNoise() const;
    Vector nearestMinimiser(VectorView x) const;

    /// ‖x − x*‖², against each point's nearest minimiser; NaN where there is none.
    void squaredErrors(const Block& points, Packs& values) const;

    /// Each replication's divisor of NMSE: the squared error of its start, or 1 where that is 0.
    Packs divisorsOf(const Cohort& cohort) const;

    /// Sets size, divisor and startsAtOptimum from the start and the minimisers.
    void updateStartDistances();

    /// Why the theory of noise with a known variance does not apply, or "".
    std::string whyNoNoiseTheory() const;
};

LossPointer lossOf(const Problem& problem);

/// Makes a landscape without x*, which saves the search for it.
Landscape makeLandscapeWithoutOptimum(const Problem& problem);

Landscape makeLandscape(const Problem& problem, const std::stop_token& stop = {});

/// The global minimisers within the bounds, as far as local searches from the start, from `hints`
/// and from fixed scattered points can tell, with a global search where the bounds are finite.
/// Empty if the loss falls without end, or if its lowest points form a plateau or a valley, so that
/// a distance to one of them would mean nothing.
std::vector<Vector> estimateMinimisers(const Landscape& landscape, const std::vector<Vector>& hints,
                                       const std::stop_token& stop);

} // namespace perturblab
