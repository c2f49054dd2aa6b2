#pragma once

#include "core/problem/landscape.h"
#include "core/problem/objective.h"

namespace perturblab {

/// Simulates measurements y = L(x) + e. The landscape must outlive it.
class SimulatedObjective final : public Objective {
public:
    SimulatedObjective(const Landscape& landscape, bool sharedNoise, const Cohort& cohort);

    void measure(Round& round) override;

private:
    void addNoise(Probe& probe, bool firstOfStep);
    void measureGradient(Probe& probe, Block& slopes);

    const Landscape* landscape_;
    bool sharedNoise_;
    NoiseDraws draws_;
    Packs sharedError_;
};

} // namespace perturblab
