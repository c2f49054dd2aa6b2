#include "core/engine/memory.h"

#include "core/engine/recorder.h"

namespace perturblab {

double bytesPerReplication(const MethodConfig& config)
{
    constexpr double scalars = 100; // Streams, draws made ahead, values and counts.
    return sizeof(double) *
           (config.algorithm->vectorsKept(config) * static_cast<double>(config.domain->dimension) +
            scalars);
}

double estimatedMemory(const Experiment& experiment)
{
    const Domain domain = domainOf(experiment.problem);
    const auto p = static_cast<double>(domain.dimension);
    const auto replications = static_cast<double>(experiment.replications);
    const double cloud = std::min<double>(replications, largestCloud);
    const double records = mostCheckpoints * (p + cloud) + 2 * Recorder::mostScores;
    // The runs of a user's program keep every measurement.
    const double measurementBytes =
        hasTruth(experiment.problem)
            ? 0
            : 2 * sizeof(double) * replications * static_cast<double>(experiment.budget) * (p + 2);
    // One method's final points exist before its batches are freed.
    double bytes = sizeof(double) * replications * p;
    for (const Method& method : experiment.methods) {
        const MethodConfig config =
            makeMethodConfig(withSharedGains(method, experiment.gains), domain, experiment.budget);
        bytes += measurementBytes + replications * bytesPerReplication(config) +
                 sizeof(double) * records;
    }
    return bytes;
}

} // namespace perturblab
