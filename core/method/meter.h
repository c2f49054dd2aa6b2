#pragma once

#include "core/problem/landscape.h"

namespace perturblab {

struct Reading {
    Vector point;
    double value = 0; ///< With noise.
};

struct DirectionPair {
    Vector probe;
    Vector move;
    double width = 0; ///< The c that was used along it.
};

/// What one step of a cohort's first replication did. Taking it changes nothing.
struct StepTrace {
    std::vector<Reading> readings; ///< Of an estimate along many axes, only the first few.
    std::vector<DirectionPair> pairs;
    Vector estimate;
    double a = 0;
    double c = 0;
    bool switched = false; ///< The frame took its conjugate direction.
    bool undone = false;   ///< Blocking took the step back.
};

/// Takes every noisy measurement of a cohort.
class Meter {
public:
    Meter(const Landscape& landscape, const Method& method, const Cohort& cohort);

    void beginStep(StepTrace* trace);

    /// Sets the centre and the width of the next probes, which reach `span` times `along` either
    /// way. They are x and c, unless probes must stay inside the bounds.
    void aim(const Block& x, const Block& along, double c, double span = 1);

    /// Measures at centre + side · width · along.
    void probe(const Block& along, double side, Packs& values);

    void measureAt(const Block& points, Packs& values);

    /// g + σz, the measurement of Robbins and Monro.
    void measureGradient(const Block& x, Block& slopes);

    /// For the trace, after aim().
    void noteDirections(const Block& probe, const Block& move);

    const Packs& width() const { return width_; }

    /// Σ|y| over this step: NaN if some measurement was, and otherwise infinite if some was.
    const Packs& magnitudes() const { return magnitudes_; }

    /// Whether this step met NaN at an ordinary point; far out it is only ∞ − ∞ after an overflow.
    bool metUndefined(std::size_t replication) const;

private:
    void measure(const Block& points, const Block& centre, Packs& values);
    void fitInside(const Block& x, const Block& along, double c, double span);

    const Landscape* landscape_;
    bool sharedNoise_;
    bool probeInside_;
    std::size_t readingsToTrace_;
    NoiseDraws draws_;
    const Block* aimedAt_ = nullptr;
    Block insideCentre_;
    Block points_;
    Packs width_;
    Packs magnitudes_;
    Packs error_;
    std::int64_t readings_ = 0;
    StepTrace* trace_ = nullptr;
};

} // namespace perturblab
