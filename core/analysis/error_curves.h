#pragma once

// A method's error as a line in a band, along a run.

#include "core/engine/snapshot.h"
#include "core/theory/exact_nmse.h"
#include "core/theory/limit_law.h"

namespace perturblab {

struct ErrorCurve {
    Vector x;
    Vector y;
    Vector low;
    Vector high;
};

struct CurveChoice {
    bool gap = false;        ///< L − L(x*) in place of NMSE.
    bool iterations = false; ///< Iterations on the x axis, in place of measurements.
    bool mean = false;       ///< The mean and its 95 % interval, not the median and 10–90 %.
};

ErrorCurve errorCurve(const Snapshot& snapshot, std::size_t method, const CurveChoice& choice);

struct Prediction {
    ExactCurve exact;
    LimitLaw law;
};

/// One for each method. Throws Cancelled.
std::vector<Prediction> predictionsFor(const Plan& plan, const std::stop_token& stop = {});

/// A reference line of slope x^−β, a little above the end of a curve, where the rate applies.
ErrorCurve slopeAbove(const PlanePoint& end, double beta);

} // namespace perturblab
