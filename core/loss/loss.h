#pragma once

#include "core/base/catalogue.h"
#include "core/base/pack.h"

namespace perturblab {

/// A noise-free loss. It is shared between threads, so it keeps no state.
class Loss {
public:
    virtual ~Loss() = default;

    /// A point whose first coordinate is NaN is an unused lane; its value is of no interest.
    virtual void evaluate(const Block& points, Packs& values) const = 0;

    /// By central differences unless a loss knows better.
    virtual void gradient(const Block& points, Block& slopes) const;
    virtual bool hasExactGradient() const { return false; }

    /// False saves the differences along an axis on which the loss is known to be constant.
    virtual bool dependsOn(std::size_t /*coordinate*/) const { return true; }

    /// True only where the loss is known to be a polynomial of degree 2 at most.
    virtual bool isQuadratic() const { return false; }

    double at(VectorView x) const;
    Vector gradientAt(VectorView x) const;

    /// Central differences of the gradient over ±step. A wide step is exact for a quadratic.
    Matrix hessianAt(VectorView x, double step) const;
};

using LossPointer = std::shared_ptr<const Loss>;

/// Calls function(row, lane) for one point at a time, and only for the lanes in use.
template <typename Function>
void evaluateEachPoint(const Block& points, Packs& values, Function function)
{
    for (std::size_t k = 0; k < points.packs(); ++k) {
        const PackView row = points[k];
        for (std::size_t lane = 0; lane < lanes; ++lane)
            values[k][lane] = std::isnan(row[0][lane]) ? undefined : function(row, lane);
    }
}

LossPointer makeCallableLoss(LossFunction function);

struct DimensionRule {
    std::int64_t least = 1;
    bool only = false; ///< No other dimension than the least.
    std::int64_t multipleOf = 1;

    std::int64_t nearest(std::int64_t dimension) const;
    std::string text() const;
};

struct LossKind {
    Entry entry;
    DimensionRule dimensions;
    Vector startPattern; ///< Repeated to fill the default start.
    LossPointer (*make)(std::size_t dimension, const Parameters& parameters);
    std::vector<Vector> (*minimisers)(std::size_t dimension);

    /// For a family whose parameters choose a member, with its own dimension and start.
    /// `dimensions` is then the default member's. Throws InputError.
    Vector (*ownStart)(const Parameters& parameters) = nullptr;
    std::string (*memberName)(const Parameters& parameters) = nullptr;

    DimensionRule dimensionsFor(const Parameters& parameters) const;
};

const std::vector<LossKind>& lossCatalogue();

} // namespace perturblab
