#pragma once

#include "core/base/catalogue.h"
#include "core/base/random.h"
#include "core/base/scratch.h"

namespace perturblab {

/// A noise-free loss. It is shared between threads, so it keeps no state.
class Loss {
public:
    virtual ~Loss() = default;

    /// A point whose first coordinate is NaN is an unused lane, and may be given any value.
    virtual void evaluate(const Block& points, Packs& values) const = 0;

    /// The default takes central differences.
    virtual void gradient(const Block& points, Block& slopes) const;
    virtual bool hasExactGradient() const { return false; }

    /// Returns false if the loss is known to be constant along this axis, to save differences.
    virtual bool dependsOn(std::size_t /*coordinate*/) const { return true; }

    /// True only where the loss is known to be a polynomial of degree 2 at most.
    virtual bool isQuadratic() const { return false; }

    /// How many random numbers simulate() takes for a point. 0 unless this is a simulation's mean.
    virtual int drawsPerRun() const { return 0; }
    /// Runs the simulation once at each point. The random numbers follow from the replication and
    /// the number of the measurement. For any other loss it is evaluate().
    virtual void simulate(const Block& points, const Cohort& /*cohort*/,
                          std::uint64_t /*measurement*/, Packs& values) const
    {
        evaluate(points, values);
    }

    double at(VectorView x) const;
    Vector gradientAt(VectorView x) const;

    /// Central differences of the gradient over ±step. A wide step is exact for a quadratic.
    Matrix hessianAt(VectorView x, double step) const;
};

using LossPointer = std::shared_ptr<const Loss>;

/// The loss whose minimum is this function's maximum.
LossPointer makeNegatedLoss(LossPointer function);

/// Sets each value to valueAt(x, k), for point k of the block. Unused lanes get NaN.
template <typename ValueAt>
void evaluateEachPoint(const Block& points, Packs& values, const ValueAt& valueAt)
{
    auto& x = scratch<Vector, struct Argument>();
    x.resize(points.dimension());
    for (std::size_t k = 0; k < points.packs(); ++k) {
        const PackView row = points[k];
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            for (std::size_t i = 0; i < row.size(); ++i)
                x[i] = row[i][lane];
            values[k][lane] = std::isnan(x[0]) ? undefined : valueAt(x, k * lanes + lane);
        }
    }
}

LossPointer makeCallableLoss(LossFunction function);

/// The dimensions in which a loss is defined.
struct DimensionRule {
    std::int64_t least = 1;
    bool only = false; ///< The dimension must be exactly `least`.
    std::int64_t multipleOf = 1;

    std::int64_t nearest(std::int64_t dimension) const;
    std::string text() const;
};

/// A built-in loss, as an item of the catalogue.
struct LossKind {
    Entry entry;
    DimensionRule dimensions = {};
    Vector startPattern; ///< Repeated to fill the default start.
    LossPointer (*make)(std::size_t dimension, const Parameters& parameters);
    std::vector<Vector> (*minimisers)(std::size_t dimension);

    /// These two are set for a family of losses, whose parameters choose a member with its own
    /// dimension and start. `dimensions` is then the default member's. Both throw InputError.
    Vector (*memberStart)(const Parameters& parameters) = nullptr;
    std::string (*memberName)(const Parameters& parameters) = nullptr;

    /// A simulation brings its own noise, and the defaults below.
    bool isSimulation = false;
    std::vector<std::string> names = {};
    Range bounds = {};        ///< Of every coordinate.
    double period = infinity; ///< The loss repeats after this distance along each axis.

    DimensionRule dimensionsFor(const Parameters& parameters) const;
};

/// The catalogue's items for the built-in simulations.
std::vector<LossKind> simulations();

const std::vector<LossKind>& lossCatalogue();

/// Whether its loss is one of the built-in simulations.
bool isSimulation(const Problem& problem);

} // namespace perturblab
