#pragma once

// What a reader must know about the x* that NMSE is measured from.

#include "core/engine/snapshot.h"

namespace perturblab {

/// The first few coordinates, rounded.
std::string pointText(VectorView x, std::string_view brackets = "()");

/// "known", "given" or "estimated", for a landscape that has an x*.
std::string sourceName(OptimumSource source);

/// Such as "x* = (1, 2.5), where L = 0 (estimated)." For a landscape that has an x*.
std::string optimumText(const Landscape& landscape);

/// Caveats about the start and x* that are known before the run, or "".
std::string optimumNote(const Landscape& landscape);

/// If a run of the finished snapshot ended clearly below L(x*), says so; otherwise "".
std::string optimumDoubt(const Snapshot& finished);

/// Whether a loss is below L(x*) by more than rounding.
bool isBelowOptimum(double loss, const Landscape& landscape);

class ThreadPool;

/// Makes a few runs, for a tool that keeps no final losses, and tells whether any ends below L(x*).
bool endsBelowOptimum(const PlannedMethod& method, const Plan& plan, ThreadPool& pool);
inline constexpr const char* belowOptimumText =
    "Runs end below L(x*), so x* is not the minimiser, and NMSE misleads.";

} // namespace perturblab
