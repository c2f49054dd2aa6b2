#pragma once

#include "core/base/catalogue.h"

namespace perturblab {

/// A complete set of gains: aₙ = a/(n + 1 + offset)^α and cₙ = c/(n + 1)^γ.
struct Schedule {
    double a = 1;
    double offset = 0;
    double alpha = 0.602;
    double c = 1;
    double gamma = 0.101;

    double stepDivisor(double n) const { return std::pow(n + 1 + offset, alpha); }
    double probeDivisor(double n) const { return std::pow(n + 1, gamma); }
    double stepAt(double n) const { return a / stepDivisor(n); }
    double probeAt(double n) const { return c / probeDivisor(n); }

    Gains asGains() const { return {a, offset, alpha, c, gamma}; }
    bool operator==(const Schedule&) const = default;
};

/// One of the five gains: its description, and its member in Gains and in Schedule.
struct GainKey {
    Parameter parameter;
    std::optional<double> Gains::*given;
    double Schedule::*value;
};

const std::vector<GainKey>& gainKeys();
/// Null if no gain has this key.
const GainKey* findGainKey(std::string_view key);

/// Where the gains that are left out come from.
struct GainSource {
    Entry entry;
    bool measured;
};

const std::vector<GainSource>& gainSourceCatalogue();
const GainSource& gainSource(bool measured);
bool areFromMeasurements(const Gains& gains);

/// A method's own gains, and the shared ones where it has none.
Gains combine(const Gains& own, const Gains& shared);
/// The experiment's gains. If the loss is a command, `from` defaults to measurements.
Gains sharedGainsOf(const Experiment& experiment);
Method withSharedGains(Method method, const Gains& shared);

/// The convergence condition that the exponents break, or "". Without probes gamma plays no part.
std::string convergenceFault(const Schedule& schedule, bool probes);

} // namespace perturblab
