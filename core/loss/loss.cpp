#include "core/loss/loss.h"

#include "core/base/scratch.h"

namespace perturblab {
namespace {

Block blockOf(VectorView x)
{
    Block block(1, x.size(), undefined);
    block.setPoint(0, x);
    return block;
}

/// A relative step of ∛ε ≈ 6e-6 balances rounding against the error from the third derivative.
PERTURBLAB_INLINE Pack differenceStep(Pack x)
{
    return 6e-6 * (1 + magnitude(x));
}

class CallableLoss final : public Loss {
public:
    explicit CallableLoss(LossFunction function) : function_(std::move(function)) {}

    void evaluate(const Block& points, Packs& values) const override
    {
        evaluateEachPoint(points, values,
                          [this](VectorView x, std::size_t) { return (*function_)(x); });
    }

private:
    LossFunction function_;
};

class NegatedLoss final : public Loss {
public:
    explicit NegatedLoss(LossPointer function) : function_(std::move(function)) {}

    void evaluate(const Block& points, Packs& values) const override
    {
        function_->evaluate(points, values);
        negate(values);
    }

    void gradient(const Block& points, Block& slopes) const override
    {
        function_->gradient(points, slopes);
        negate(slopes.all());
    }

    bool hasExactGradient() const override { return function_->hasExactGradient(); }
    bool dependsOn(std::size_t coordinate) const override
    {
        return function_->dependsOn(coordinate);
    }
    bool isQuadratic() const override { return function_->isQuadratic(); }

private:
    static void negate(PackRow row)
    {
        forEachPack(row.size(), [row](std::size_t k) { row[k] = Pack{} - row[k]; });
    }

    LossPointer function_;
};

} // namespace

void Loss::gradient(const Block& points, Block& slopes) const
{
    auto& moved = scratch<Block, struct ForMoved>();
    auto& centre = scratch<Packs, struct ForCentre>();
    auto& above = scratch<Packs, struct ForAbove>();
    auto& below = scratch<Packs, struct ForBelow>();
    moved = points;
    for (Packs* values : {&centre, &above, &below})
        values->resize(points.packs());
    evaluate(points, centre);
    for (std::size_t i = 0; i < points.dimension(); ++i) {
        if (!dependsOn(i)) {
            for (std::size_t k = 0; k < points.packs(); ++k)
                slopes[k][i] = 0 * centre[k]; // 0, or NaN where the loss is not finite.
            continue;
        }
        const auto moveTo = [&](double side) {
            for (std::size_t k = 0; k < points.packs(); ++k)
                moved[k][i] = points[k][i] + side * differenceStep(points[k][i]);
        };
        moveTo(1);
        evaluate(moved, above);
        moveTo(-1);
        evaluate(moved, below);
        moveTo(0);
        for (std::size_t k = 0; k < points.packs(); ++k) {
            const Pack h = differenceStep(points[k][i]);
            // At the edge of the loss's domain, use the side that is defined.
            const Mask hasAbove = magnitude(above[k]) < infinity;
            const Mask hasBelow = magnitude(below[k]) < infinity;
            const Pack rise = (hasAbove ? above[k] : centre[k]) - (hasBelow ? below[k] : centre[k]);
            slopes[k][i] = rise / ((hasAbove ? h : Pack{}) + (hasBelow ? h : Pack{}));
        }
    }
}

double Loss::at(VectorView x) const
{
    Packs value(1);
    evaluate(blockOf(x), value);
    return value[0][0];
}

Vector Loss::gradientAt(VectorView x) const
{
    Block slopes(1, x.size());
    gradient(blockOf(x), slopes);
    return slopes.point(0);
}

Matrix Loss::hessianAt(VectorView x, double step) const
{
    Matrix hessian(x.size(), x.size());
    Vector moved(x.begin(), x.end());
    for (std::size_t i = 0; i < x.size(); ++i) {
        moved[i] = x[i] + step;
        const Vector above = gradientAt(moved);
        moved[i] = x[i] - step;
        const Vector below = gradientAt(moved);
        moved[i] = x[i];
        for (std::size_t j = 0; j < x.size(); ++j) {
            const double half = (above[j] - below[j]) / (4 * step);
            hessian(i, j) += half;
            hessian(j, i) += half;
        }
    }
    return hessian;
}

LossPointer makeCallableLoss(LossFunction function)
{
    return std::make_shared<CallableLoss>(std::move(function));
}

bool isSimulation(const Problem& problem)
{
    const LossKind* kind = findIn(lossCatalogue(), problem.loss);
    return kind != nullptr && kind->isSimulation;
}

std::int64_t DimensionRule::nearest(std::int64_t dimension) const
{
    return only ? least : std::max(least, (dimension + multipleOf / 2) / multipleOf * multipleOf);
}

std::string DimensionRule::text() const
{
    if (only)
        return concat("exactly ", least);
    return multipleOf > 1 ? concat("a multiple of ", multipleOf) : concat("at least ", least);
}

DimensionRule LossKind::dimensionsFor(const Parameters& parameters) const
{
    return memberStart == nullptr
               ? dimensions
               : DimensionRule{.least = std::ssize(memberStart(parameters)), .only = true};
}

LossPointer makeNegatedLoss(LossPointer function)
{
    return std::make_shared<NegatedLoss>(std::move(function));
}

} // namespace perturblab
