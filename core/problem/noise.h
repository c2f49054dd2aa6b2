#pragma once

#include "core/base/catalogue.h"
#include "core/base/random.h"

namespace perturblab {

/// The random part of the noise for a cohort. The j-th measurement of a replication takes the j-th
/// draw of its stream under every method, which pairs comparisons.
struct NoiseDraws {
    explicit NoiseDraws(const Cohort& cohort);

    /// Puts the next standard normal in `current`.
    void nextNormal();

    Streams streams;
    Packs current;
    std::array<Packs, 8> ahead; ///< Normals are made several at a time, so that the work overlaps.
    Packs previous;
    std::int64_t count = 0;
};

class Noise {
public:
    virtual ~Noise() = default;

    /// Sets draws.current for the next measurement.
    virtual void draw(NoiseDraws& draws) const { draws.nextNormal(); }

    /// Adds to the loss in `values` the error of measuring at `points`, which were probed from
    /// `centre`.
    virtual void add(const Block& points, const Block& centre, const Packs& draws, double sigma,
                     Packs& values) const;

    /// The variance over σ² at a point with this ‖x‖². Infinite where there is none.
    virtual double variance(double /*squaredNorm*/) const { return 1; }
};

using NoisePointer = std::shared_ptr<const Noise>;

enum class NoiseNature : std::uint8_t {
    Independent,
    Proportional,
    Correlated,
    Constant,
    Systematic
};

struct NoiseKind {
    Entry entry;
    NoiseNature nature;
    NoisePointer (*make)(const Parameters& parameters);

    bool isRandom() const
    {
        return nature != NoiseNature::Constant && nature != NoiseNature::Systematic;
    }
};

/// Plain Gaussian noise comes first.
const std::vector<NoiseKind>& noiseCatalogue();

} // namespace perturblab
