#pragma once

#include "core/problem/landscape.h"
#include "core/problem/objective.h"

namespace perturblab {

/// Simulates measurements y = L(x) + e, where a run of a simulation may take the place of L.
/// The landscape must outlive it.
class SimulatedObjective final : public Objective {
public:
    SimulatedObjective(const Landscape& landscape, bool sharedNoise, const Cohort& cohort);

    void measure(Round& round) override;

private:
    void addNoise(Probe& probe, bool drawsAnew);
    void measureGradient(Probe& probe, Block& slopes);

    const Landscape* landscape_;
    bool sharedNoise_;
    Cohort cohort_;
    std::uint64_t taken_ = 0;     ///< Measurements of a simulation so far.
    std::uint64_t lastDrawn_ = 0; ///< The measurement whose random numbers are in use.
    NoiseDraws draws_;
    Packs sharedError_;
};

} // namespace perturblab
