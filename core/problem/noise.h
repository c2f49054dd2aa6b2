#pragma once

#include "core/base/catalogue.h"
#include "core/base/random.h"

namespace perturblab {

/// The random part of the noise for a cohort. The j-th measurement of a replication takes the j-th
/// draw of its stream under every method, so methods are compared on common random numbers.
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

/// A model of the measurement error. This base class is plain Gaussian noise.
class Noise {
public:
    virtual ~Noise() = default;

    /// Sets draws.current for the next measurement.
    virtual void draw(NoiseDraws& draws) const { draws.nextNormal(); }

    /// Adds the measurement errors at `points` to `values`. The points are probes around `centre`.
    virtual void add(const Block& points, const Block& centre, const Packs& draws, double sigma,
                     Packs& values) const;

    /// The variance divided by σ², at a point with this ‖x‖². It may be infinite.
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
