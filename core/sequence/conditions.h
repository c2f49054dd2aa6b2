#pragma once

#include "core/sequence/directions.h"

#include <stop_token>

namespace perturblab {

/// What the convergence theorems ask of (r, d), as means over a period or as expectations. Each
/// number is the size of the departure from the condition, and NaN if the mean does not exist.
struct Conditions {
    double identityError = 0; ///< mean d rᵀ = I: needed for any convergence.
    double balanceError = 0;  ///< mean d = 0: needed with one measurement.
    double symmetryError = 0; ///< mean d ⊗ r ⊗ r = 0: removes one measurement's bias of order c.
    bool bounded = true;

    static constexpr double tolerance = 1e-6;
    bool identity() const { return identityError < tolerance; }
    bool balanced() const { return balanceError < tolerance; }
    bool symmetric() const { return symmetryError < tolerance; }
};

Conditions computeConditions(const DirectionScheme& scheme, const std::stop_token& stop = {});

struct ConditionCheck {
    bool holds = true;
    bool needed = true; ///< For convergence with this many measurements.
    std::string text;

    /// The text after a tick or a cross.
    std::string marked() const { return (holds ? "✓ " : "✗ ") + text; }
};

/// The four conditions in words.
std::vector<ConditionCheck> conditionChecks(const Conditions& conditions, bool oneMeasurement);

/// Calls visit(r, d) for the first `count` pairs of the first replication.
void forEachPair(const DirectionScheme& scheme, std::int64_t seed, std::int64_t count,
                 const std::function<void(const Vector& r, const Vector& d)>& visit,
                 const std::stop_token& stop = {});

/// mean d rᵀ and mean d dᵀ. Entries are NaN where the mean does not exist.
struct PairMeans {
    Matrix moveProbe;
    Matrix moveMove;
};

PairMeans pairMeans(const DirectionScheme& scheme, const std::stop_token& stop = {});

} // namespace perturblab
