#pragma once

#include "core/base/random.h"
#include "perturblab/experiment.h"

namespace perturblab {

/// All that a method is told of its problem: where to start and where to stay.
struct Domain {
    std::size_t dimension = 0;
    Vector start;
    Vector lower;
    Vector upper;
    bool bounded = false; ///< Some bound is finite.
    Vector scatter;       ///< Empty if every replication starts at `start`.

    /// Empty unless the coordinates here are the user's divided by these.
    Vector unit;

    bool contains(VectorView x) const;
    Vector clipped(Vector x) const;
    void clipAll(Block& points) const;

    /// x mirrored at the bounds until it lies within them. A method that measures there can move as
    /// if there were no bounds, and cannot collapse against one.
    void fold(VectorView x, Vector& within) const;
    double folded(std::size_t i, double x) const;

    /// Where each replication starts. Lanes that are not in use hold NaN.
    Block startsOf(const Cohort& cohort) const;

    /// How far to look from x in each coordinate when nothing is known: a tenth of the largest
    /// coordinate, or of 1, and at most a quarter of the narrowest room between bounds.
    double firstReach(VectorView x) const;

    /// A point, or a difference of points, in the user's coordinates.
    Vector toUserUnits(Vector x) const;
    /// The reverse.
    Vector toMethodUnits(Vector x) const;
};

/// One value for each coordinate, from a list that is empty, single or full.
Vector perCoordinate(const Vector& values, std::size_t dimension, double byDefault);

/// The given start, or the loss's own moved within the bounds.
Vector startOf(const Problem& problem);

Domain domainOf(const Problem& problem);

} // namespace perturblab
