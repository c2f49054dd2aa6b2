#include "core/problem/simulated_objective.h"

#include "core/base/scratch.h"

namespace perturblab {

SimulatedObjective::SimulatedObjective(const Landscape& landscape, bool sharedNoise,
                                       const Cohort& cohort)
    : landscape_(&landscape), sharedNoise_(sharedNoise), cohort_(cohort), draws_(cohort)
{
}

void SimulatedObjective::measure(Round& round)
{
    if (round.gradient != nullptr) {
        measureGradient(round.probes()[0], *round.gradient);
        return;
    }
    const std::span<Probe> probes = round.probes();
    for (std::size_t k = 0; k < probes.size(); ++k) {
        Probe& probe = probes[k];
        const bool drawsAnew = !sharedNoise_ || round.drawsAnew(k);
        if (landscape_->simulates) {
            lastDrawn_ = drawsAnew ? taken_ : lastDrawn_;
            ++taken_;
            landscape_->loss->simulate(probe.points, cohort_, lastDrawn_, probe.values);
        } else {
            landscape_->loss->evaluate(probe.points, probe.values);
        }
        if (landscape_->sigma > 0)
            addNoise(probe, drawsAnew);
    }
}

void SimulatedObjective::addNoise(Probe& probe, bool drawsAnew)
{
    const Noise& noise = *landscape_->noise;
    if (!sharedNoise_ || landscape_->noiseKind->isRandom()) {
        if (drawsAnew)
            noise.draw(draws_);
        noise.add(probe.points, *probe.centre, draws_.current, landscape_->sigma, probe.values);
        return;
    }
    // Noise with no random part has no draw to share, so the step's first error is reused.
    if (drawsAnew) {
        sharedError_.assign(probe.values.size(), Pack{});
        noise.add(probe.points, *probe.centre, draws_.current, landscape_->sigma, sharedError_);
    }
    forEachPack(probe.values.size(), [&](std::size_t k) { probe.values[k] += sharedError_[k]; });
}

/// g + σz, the measurement of Robbins and Monro.
void SimulatedObjective::measureGradient(Probe& probe, Block& slopes)
{
    landscape_->loss->gradient(probe.points, slopes);
    const double sigma = landscape_->sigma;
    auto& normals = scratch<Packs, struct ForNormals>();
    normals.assign(slopes.dimension(), Pack{});
    const PackRow z = normals;
    forEachPack(slopes.packs(), [&, z, sigma](std::size_t k) {
        if (sigma > 0)
            draws_.streams[k].fillWithNormals(z);
        Pack size{};
        for (std::size_t i = 0; i < z.size(); ++i) {
            slopes[k][i] += sigma * z[i];
            size += magnitude(slopes[k][i]);
        }
        probe.values[k] = size;
    });
}

} // namespace perturblab
