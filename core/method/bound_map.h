#pragma once

#include "core/problem/domain.h"

namespace perturblab {

/// Takes any point u to one within the bounds, so that a method can work as if there were none.
/// Away from the bounds x = u. Within a margin of one, x turns back along a parabola, which makes
/// a minimum on the bound a smooth minimum in u.
class BoundMap {
public:
    /// No margin is wider than `widths`, or than a fiftieth of the room between its bounds.
    BoundMap(const Domain& domain, VectorView widths);

    void place(VectorView u, Vector& x) const;
    Vector inverse(Vector x) const;

    /// How far coordinate i can move from u before x stops being u. It is 0 or less within a
    /// margin.
    double room(std::size_t i, double u) const;

private:
    const Domain* domain_;
    Vector margins_;
    Domain widened_; ///< By the margins. u is folded into it.
};

} // namespace perturblab
