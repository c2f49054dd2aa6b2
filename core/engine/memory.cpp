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
    double bytes =
        sizeof(double) * replications * p; // One method's finals, before its batches are freed.
    for (const Method& method : experiment.methods)
        bytes += (hasTruth(experiment.problem)
                      ? 0
                      : 2 * sizeof(double) * replications * static_cast<double>(experiment.budget) *
                            (p + 2)) + // Every measurement is kept.
                 replications *
                     bytesPerReplication(makeMethodConfig(withSharedGains(method, experiment.gains),
                                                          domain, experiment.budget)) +
                 sizeof(double) * records;
    return bytes;
}

} // namespace perturblab
