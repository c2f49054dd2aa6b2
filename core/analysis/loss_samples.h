#pragma once

// The loss sampled for a picture, so that whoever draws it need never call it.

#include "core/engine/plane.h"

namespace perturblab {

/// `count` values from one end to the other, both included.
Vector evenlyOver(double from, double to, std::size_t count);

/// The loss of a one-dimensional problem.
struct LossCurve {
    Range sampled; ///< The samples are dense within this, and ever sparser on either side.
    Vector x;      ///< Ascending.
    Vector loss;

    /// Interpolates linearly between the samples.
    double heightAt(double at) const;
    /// The index of the sample that is nearest.
    std::size_t nearest(double at) const;
};

LossCurve sampleCurve(const Landscape& landscape, const Range& across);

/// The loss over a rectangle of a plane.
struct LossGrid {
    Vector across; ///< Ascending, one for each column.
    Vector up;     ///< Descending, so that row 0 is the top of a picture.
    Matrix values;
    Vector levels;         ///< The contour levels.
    bool hasHoles = false; ///< The loss is undefined at some of its points.

    /// The (row, column) of the sample that is nearest.
    std::pair<std::size_t, std::size_t> nearest(const PlanePoint& point) const;
};

/// Throws Cancelled.
LossGrid sampleGrid(const Loss& loss, const Plane& plane, Vector across, Vector up,
                    const std::stop_token& stop = {});

/// Roughly how many samples of this problem's loss can be taken in so many seconds.
double affordableSamples(const Problem& problem, double seconds);

/// Ascending levels whose regions grow evenly in width, whatever the scale of the values.
Vector contourLevels(const Matrix& grid, int count);

} // namespace perturblab
