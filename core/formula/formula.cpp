#include "core/formula/formula.h"

#include "core/formula/bytecode.h"

namespace perturblab {
namespace {

/// The node's degree as a polynomial, given the degrees of the nodes before it. It is infinite if
/// the node is not plainly a polynomial.
double degreeOf(const FormulaNode& node, const FormulaTree& tree, const Vector& degrees)
{
    using enum FormulaNode::Kind;
    const double u = node.left == FormulaNode::none ? 0 : degrees[node.left];
    const double v = node.right == FormulaNode::none ? 0 : degrees[node.right];
    if (u == 0 && v == 0)
        return node.kind == Coordinate ? 1 : 0;
    switch (node.kind) {
    case Multiply:
        return u + v;
    case Divide:
        return v == 0 ? u : infinity;
    case Power: {
        const FormulaNode& exponent = tree[node.right];
        const bool isWhole = exponent.kind == Number && exponent.value >= 1 &&
                             exponent.value == std::floor(exponent.value);
        return isWhole ? u * exponent.value : infinity;
    }
    case Call:
        return infinity;
    case Product:
        return u * static_cast<double>(node.last - node.first + 1);
    default:
        return std::max(u, v);
    }
}

std::vector<bool> coordinatesUsedIn(const FormulaTree& tree, std::size_t dimension)
{
    std::vector<bool> used(dimension);
    for (const FormulaNode& node : tree) {
        if (node.kind != FormulaNode::Kind::Coordinate)
            continue;
        const std::int64_t first = node.stride == 0 ? 0 : tree[node.within].first;
        const std::int64_t last = node.stride == 0 ? 0 : tree[node.within].last;
        for (std::int64_t i = first; i <= last; ++i)
            used[node.stride * i + node.offset - 1] = true;
    }
    return used;
}

class FormulaLoss final : public Loss {
public:
    FormulaLoss(std::string_view typed, std::size_t dimension,
                const std::vector<std::string>& names)
        : bytecode_(parseFormula(typed, dimension, names)),
          used_(coordinatesUsedIn(bytecode_.tree(), dimension))
    {
    }

    void evaluate(const Block& points, Packs& values) const override
    {
        bytecode_.evaluate(points, values);
    }

    /// Sums and products are differentiated exactly, since differences would take p² operations.
    void gradient(const Block& points, Block& slopes) const override
    {
        if (hasExactGradient())
            bytecode_.differentiate(points, slopes);
        else
            Loss::gradient(points, slopes);
    }

    bool hasExactGradient() const override { return bytecode_.hasSumOrProduct(); }
    bool dependsOn(std::size_t coordinate) const override { return used_[coordinate]; }

    bool isQuadratic() const override
    {
        Vector degrees;
        for (const FormulaNode& node : bytecode_.tree())
            degrees.push_back(degreeOf(node, bytecode_.tree(), degrees));
        return degrees.back() <= 2;
    }

private:
    FormulaBytecode bytecode_;
    std::vector<bool> used_;
};

} // namespace

LossPointer makeFormulaLoss(std::string_view typed, std::size_t dimension,
                            const std::vector<std::string>& names)
{
    return std::make_shared<FormulaLoss>(typed, dimension, names);
}

} // namespace perturblab
