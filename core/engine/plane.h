#pragma once

#include "core/problem/landscape.h"

#include <array>

namespace perturblab {

using PlanePoint = std::array<double, 2>;

/// A slice of the space: the points through + s·u + t·v, with u and v orthonormal. The plane
/// coordinates of x are (uᵀx, vᵀx). In one dimension v is 0.
struct Plane {
    Vector through;
    Vector u;
    Vector v;

    PlanePoint project(VectorView x) const { return {dot(u, x), dot(v, x)}; }

    /// x moved along u and v until it projects on `target`.
    Vector movedTo(VectorView x, PlanePoint target) const;

    bool operator==(const Plane&) const = default;
};

/// Axes i and j, through x* or, where there is none, through the start.
Plane coordinatePlane(const Landscape& landscape, std::size_t i, std::size_t j);

/// The plane through the same point that lies closest to `points`, by least squares.
Plane principalPlane(const Landscape& landscape, const std::vector<Vector>& points);

/// The noise-free loss at plane coordinates (s[column], t[row]). Throws Cancelled.
Matrix sampleLoss(const Loss& loss, const Plane& plane, VectorView s, VectorView t,
                  const std::stop_token& stop = {});

} // namespace perturblab
