#include "core/engine/plane.h"

#include "core/base/parallel.h"
#include "core/base/spectrum.h"

namespace perturblab {

Vector Plane::movedTo(VectorView x, PlanePoint target) const
{
    // Removing the old coordinates first keeps those of a coordinate plane exact.
    const PlanePoint now = project(x);
    Vector moved = plusScaled(plusScaled(x, -now[0], u), -now[1], v);
    addScaled(moved, target[0], u);
    addScaled(moved, target[1], v);
    return moved;
}

Plane coordinatePlane(const Landscape& landscape, std::size_t i, std::size_t j)
{
    const std::size_t p = landscape.dimension;
    Plane plane{landscape.hasOptimum() ? landscape.nearestMinimiser(landscape.start)
                                       : landscape.start,
                Vector(p), Vector(p)};
    plane.u[i] = 1;
    if (j < p)
        plane.v[j] = 1;
    return plane;
}

Plane principalPlane(const Landscape& landscape, const std::vector<Vector>& points)
{
    Plane plane = coordinatePlane(landscape, 0, 1);
    std::vector<Vector> offsets;
    for (const Vector& point : points)
        if (Vector offset = plusScaled(point, -1, plane.through); norm(offset) < 1e100)
            offsets.push_back(std::move(offset));

    // The points are few and may be long, so decompose their Gram matrix, not their covariance.
    Matrix gram(offsets.size(), offsets.size());
    for (std::size_t i = 0; i < offsets.size(); ++i)
        for (std::size_t j = 0; j <= i; ++j)
            gram(i, j) = gram(j, i) = dot(offsets[i], offsets[j]);
    std::vector<Vector> candidates;
    if (offsets.size() >= 2) {
        const Spectrum spectrum = decomposeSymmetric(gram);
        for (std::size_t k = offsets.size(); k-- > offsets.size() - 2;) {
            if (!(spectrum.values[k] > 1e-12 * spectrum.values.back()))
                break;
            Vector& axis = candidates.emplace_back(landscape.dimension);
            for (std::size_t i = 0; i < offsets.size(); ++i)
                addScaled(axis, spectrum.vectors(k, i) / std::sqrt(spectrum.values[k]), offsets[i]);
        }
    }

    // Paths that lie on a line leave the plane open; a coordinate axis completes it.
    candidates.insert(candidates.end(), {plane.u, plane.v});
    std::vector<Vector> axes;
    for (Vector axis : candidates) {
        for (const Vector& earlier : axes)
            addScaled(axis, -dot(axis, earlier), earlier);
        const double sign = dot(axis, plusScaled(landscape.start, -1, plane.through)) > 0 ? -1 : 1;
        if (norm(axis) > 0.1 && axes.size() < 2)
            axes.push_back(scaled(sign / norm(axis), axis));
    }
    if (axes.size() == 2) {
        plane.u = axes[0];
        plane.v = axes[1];
    }
    return plane;
}

Matrix sampleLoss(const Loss& loss, const Plane& plane, VectorView s, VectorView t,
                  const std::stop_token& stop)
{
    const Vector origin = plane.movedTo(plane.through, {0, 0});
    Packs across(packsFor(s.size()), broadcast(undefined));
    for (std::size_t column = 0; column < s.size(); ++column)
        across[column / lanes][column % lanes] = s[column];
    Block points(across.size(), origin.size());
    Packs values(across.size());
    Matrix grid(t.size(), s.size());
    for (std::size_t row = 0; row < t.size(); ++row) {
        throwIfStopped(stop);
        forEachPack(across.size(), [&](std::size_t k) {
            for (std::size_t i = 0; i < origin.size(); ++i)
                points[k][i] = origin[i] + t[row] * plane.v[i] + across[k] * plane.u[i];
        });
        loss.evaluate(points, values);
        for (std::size_t column = 0; column < s.size(); ++column)
            grid(row, column) = laneOf(values, column);
    }
    return grid;
}

} // namespace perturblab
