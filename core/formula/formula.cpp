#include "core/formula/formula.h"

#include <algorithm>

namespace perturblab {
namespace {

PERTURBLAB_INLINE Pack callInEachLane(const FormulaFunction& function, Pack u, Pack v)
{
    return Pack{function.at(u[0], v[0]), function.at(u[1], v[1]), function.at(u[2], v[2]),
                function.at(u[3], v[3])};
}

/// The value of an operator or a call. Powers of 2, 3 and 4 have no function: they multiply.
PERTURBLAB_INLINE Pack operate(const FormulaNode& node, Pack u, Pack v)
{
    using enum FormulaNode::Kind;
    switch (node.kind) {
    case Negate:
        return -u;
    case Add:
        return u + v;
    case Subtract:
        return u - v;
    case Multiply:
        return u * v;
    case Divide:
        return u / v;
    default:
        if (node.function != nullptr)
            return callInEachLane(*node.function, u, v);
        return v[0] == 2 ? u * u : (v[0] == 3 ? u * u * u : u * u * u * u);
    }
}

/// Caps an infinite slope, as of sqrt at 0, so that sqrt(sum(x^2)) has gradient 0 at 0, not NaN.
double finiteSlope(double slope)
{
    return std::isinf(slope) ? std::copysign(1e8, slope) : slope;
}

/// The derivatives of operate() by u and by v.
void findPartials(const FormulaNode& node, const Pack& u, const Pack& v, Pack& byU, Pack& byV)
{
    using enum FormulaNode::Kind;
    byU = broadcast(node.kind == Negate ? -1 : 1);
    byV = broadcast(node.kind == Subtract ? -1 : 1);
    if (node.kind == Multiply) {
        byU = v;
        byV = u;
    } else if (node.kind == Divide) {
        byU = 1 / v;
        byV = -u / v / v;
    } else if (node.function != nullptr) {
        const FormulaFunction& function = *node.function;
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const std::array<double, 2> slopes = function.slope != nullptr
                                                     ? std::array{function.slope(u[lane]), 0.0}
                                                     : function.slopes(u[lane], v[lane]);
            byU[lane] = finiteSlope(slopes[0]);
            byV[lane] = finiteSlope(slopes[1]);
        }
    } else if (node.kind == Power) {
        byU = v * (v[0] == 2 ? u : (v[0] == 3 ? u * u : u * u * u));
    }
}

/// The right operand, or the left if there is only one, so that callers need no special case.
std::size_t secondOperandOf(const FormulaNode& node)
{
    return node.right == FormulaNode::none ? node.left : node.right;
}

/// Folds constants, and makes a power call pow unless its exponent is 2, 3 or 4.
void simplifyNode(FormulaNode& node, const FormulaTree& tree)
{
    using enum FormulaNode::Kind;
    if (node.left == FormulaNode::none || node.runsOverIndex())
        return;
    const FormulaNode& u = tree[node.left];
    const FormulaNode& v = tree[secondOperandOf(node)];
    if (node.kind == Power && !(v.kind == Number && (v.value == 2 || v.value == 3 || v.value == 4)))
        node.function = formulaFunctionNamed("pow");
    if (u.kind == Number && v.kind == Number)
        node = {.value = operate(node, broadcast(u.value), broadcast(v.value))[0]};
}

/// The nodes to evaluate for each term of a sum or a product, or once for the whole formula.
struct FormulaRoutine {
    std::size_t loop = FormulaNode::none; ///< The sum or product, or none for the whole formula.
    std::vector<std::size_t> nodes;
};

/// A formula's tree, arranged to be evaluated and differentiated at four points at a time.
/// Evaluation changes nothing in it, so threads can share it.
struct FormulaBytecode {
    explicit FormulaBytecode(FormulaTree parsed) : tree(std::move(parsed))
    {
        std::map<std::size_t, std::vector<std::size_t>> nodesWithin{{FormulaNode::none, {}}};
        for (std::size_t k = 0; k < tree.size(); ++k) {
            FormulaNode& node = tree[k];
            simplifyNode(node, tree);
            if (node.kind == FormulaNode::Kind::Number)
                constantNodes.push_back(k);
            else if (!node.runsOverIndex())
                nodesWithin[node.within].push_back(k);
        }
        for (auto& [loop, nodes] : nodesWithin)
            routines.push_back({loop, std::move(nodes)});
    }

    FormulaTree tree; ///< After constant folding.
    std::vector<std::size_t> constantNodes;
    /// Inner sums come first, since they do not depend on the outer i. The whole formula is last.
    std::vector<FormulaRoutine> routines;
};

/// The value of every node at one pack of points, in this thread's memory.
class FormulaEvaluation {
public:
    explicit FormulaEvaluation(const FormulaBytecode& bytecode)
        : bytecode_(bytecode), tree_(bytecode.tree)
    {
        auto& memory = scratch<Packs, struct ForMemory>();
        memory.resize(std::max(memory.size(), 2 * tree_.size()));
        values_ = memory.data();
        adjoints_ = values_ + tree_.size();
        for (const std::size_t k : bytecode.constantNodes)
            values_[k] = broadcast(tree_[k].value);
    }

    PERTURBLAB_INLINE Pack valueAt(PackView x) const
    {
        for (const FormulaRoutine& routine : bytecode_.routines) {
            if (routine.loop == FormulaNode::none) {
                run(routine, x, 0);
                break;
            }
            const FormulaNode& loop = tree_[routine.loop];
            const bool isSum = loop.kind == FormulaNode::Kind::Sum;
            Pack total = broadcast(isSum ? 0 : 1);
            for (std::int64_t i = loop.first; i <= loop.last; ++i) {
                run(routine, x, i);
                total = isSum ? total + values_[loop.left] : total * values_[loop.left];
            }
            values_[routine.loop] = total;
        }
        return values_[tree_.size() - 1];
    }

    /// Reverse-mode differentiation, at the cost of a few evaluations.
    void findGradient(PackView x, PackRow gradient) const
    {
        std::ranges::fill(gradient, 0 * valueAt(x)); // 0, or NaN where the loss is not finite.
        std::fill_n(adjoints_, tree_.size(), Pack{});
        adjoints_[tree_.size() - 1] = broadcast(1);
        backpropagate(bytecode_.routines.back(), 0, gradient);
        for (std::size_t k = bytecode_.routines.size() - 1; k-- > 0;)
            backpropagateEachTerm(bytecode_.routines[k], x, gradient);
    }

private:
    PERTURBLAB_INLINE void run(const FormulaRoutine& routine, PackView x, std::int64_t i) const
    {
        for (const std::size_t k : routine.nodes) {
            const FormulaNode& node = tree_[k];
            if (node.kind == FormulaNode::Kind::Coordinate)
                values_[k] = x[node.stride * i + node.offset - 1];
            else if (node.kind == FormulaNode::Kind::Counter)
                values_[k] = broadcast(static_cast<double>(i));
            else
                values_[k] = operate(node, values_[node.left], values_[secondOperandOf(node)]);
        }
    }

    /// Passes each node's adjoint, the derivative of the loss by its value, on to its operands.
    void backpropagate(const FormulaRoutine& routine, std::int64_t i, PackRow gradient) const
    {
        for (std::size_t step = routine.nodes.size(); step > 0; --step) {
            const auto k = routine.nodes[step - 1];
            const FormulaNode& node = tree_[k];
            const Pack adjoint = adjoints_[k];
            adjoints_[k] = Pack{};
            if (node.kind == FormulaNode::Kind::Coordinate)
                gradient[node.stride * i + node.offset - 1] += adjoint;
            if (node.left == FormulaNode::none)
                continue;
            Pack byU;
            Pack byV;
            findPartials(node, values_[node.left], values_[secondOperandOf(node)], byU, byV);
            adjoints_[node.left] += adjoint * byU;
            if (node.right != FormulaNode::none)
                adjoints_[node.right] += adjoint * byV;
        }
    }

    /// Backpropagates through each term of a sum or a product. A factor's adjoint uses the products
    /// of the factors before and after it, since dividing the whole product by it would fail at 0.
    void backpropagateEachTerm(const FormulaRoutine& routine, PackView x, PackRow gradient) const
    {
        const FormulaNode& loop = tree_[routine.loop];
        const bool isProduct = loop.kind == FormulaNode::Kind::Product;
        Packs after(isProduct ? loop.last + 1 : 0, broadcast(1));
        for (std::int64_t i = loop.last; isProduct && i > loop.first; --i) {
            run(routine, x, i);
            after[i - 1] = after[i] * values_[loop.left];
        }
        Pack before = adjoints_[routine.loop];
        for (std::int64_t i = loop.first; i <= loop.last; ++i) {
            run(routine, x, i);
            adjoints_[loop.left] = isProduct ? before * after[i] : before;
            backpropagate(routine, i, gradient);
            if (isProduct)
                before *= values_[loop.left];
        }
    }

    const FormulaBytecode& bytecode_;
    std::span<const FormulaNode> tree_;
    Pack* values_;
    Pack* adjoints_;
};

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
          used_(coordinatesUsedIn(bytecode_.tree, dimension))
    {
    }

    void evaluate(const Block& points, Packs& values) const override
    {
        const FormulaEvaluation evaluation(bytecode_);
        forEachPack(points.packs(),
                    [&](std::size_t k) { values[k] = evaluation.valueAt(points[k]); });
    }

    /// Sums and products are differentiated exactly, since differences would take p² operations.
    void gradient(const Block& points, Block& slopes) const override
    {
        if (!hasExactGradient())
            return Loss::gradient(points, slopes);
        const FormulaEvaluation evaluation(bytecode_);
        forEachPack(points.packs(),
                    [&](std::size_t k) { evaluation.findGradient(points[k], slopes[k]); });
    }

    bool hasExactGradient() const override { return bytecode_.routines.size() > 1; }
    bool dependsOn(std::size_t coordinate) const override { return used_[coordinate]; }

    bool isQuadratic() const override
    {
        Vector degrees;
        for (const FormulaNode& node : bytecode_.tree)
            degrees.push_back(degreeOf(node, bytecode_.tree, degrees));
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
