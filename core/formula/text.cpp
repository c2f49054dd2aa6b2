#include "core/formula/formula.h"

#include "core/base/text.h"

#include <limits>

namespace perturblab {
namespace {

std::string coordinateText(const FormulaNode& node)
{
    if (node.stride == 0)
        return concat("x", node.offset);
    const std::int64_t size = std::abs(node.stride);
    const std::string steps = size == 1 ? "i" : concat(size, "*i");
    if (node.stride < 0)
        return concat("x[", node.offset, "-", steps, "]");
    return concat("x[", steps, node.offset > 0 ? "+" : "",
                  node.offset == 0 ? "" : concat(node.offset), "]");
}

class FormulaPrinter {
public:
    explicit FormulaPrinter(FormulaTree tree) : tree_(std::move(tree)) {}

    std::string print()
    {
        for (const FormulaNode& node : tree_)
            texts_.push_back(textOf(node));
        return texts_.back();
    }

private:
    /// Moves out an operand's text, in brackets if its precedence is below `leastPrecedence`.
    std::string take(std::size_t operand, int leastPrecedence = 0)
    {
        const std::string text = std::move(texts_[operand]);
        return precedenceOf(tree_[operand].kind) < leastPrecedence ? concat("(", text, ")") : text;
    }

    std::string infix(const FormulaNode& node, std::string_view symbol)
    {
        const int own = precedenceOf(node.kind);
        const bool signFollows = texts_[node.right].starts_with('-');
        const int tighterThanPower = precedenceOf(FormulaNode::Kind::Power) + 1;
        return concat(take(node.left, node.kind == FormulaNode::Kind::Power ? own + 1 : own),
                      symbol, take(node.right, signFollows ? tighterThanPower : own + 1));
    }

    std::string call(const FormulaNode& node)
    {
        const std::string_view name = node.function->name;
        if (node.right == FormulaNode::none)
            return concat(name, "(", take(node.left), ")");
        // max(a, b, c) is held as max(a, max(b, c)).
        if (node.function->isVariadic() && tree_[node.right].function == node.function)
            return concat(name, "(", take(node.left), ", ",
                          take(node.right).substr(name.size() + 1));
        return concat(name, "(", take(node.left), ", ", take(node.right), ")");
    }

    std::string textOf(const FormulaNode& node)
    {
        using enum FormulaNode::Kind;
        switch (node.kind) {
        case Number:
            return node.name.empty() ? exactText(node.value) : std::string(node.name);
        case Counter:
            return "i";
        case Coordinate:
            return coordinateText(node);
        case Negate:
            return concat("-", take(node.left, precedenceOf(Power)));
        case Add:
            return infix(node, " + ");
        case Subtract:
            return infix(node, " - ");
        case Multiply:
            return infix(node, "*");
        case Divide:
            return infix(node, "/");
        case Power:
            return infix(node, "^");
        case Call:
            return call(node);
        default:
            return concat(node.kind == Sum ? "sum(" : "prod(", take(node.left), ")");
        }
    }

    FormulaTree tree_;
    std::vector<std::string> texts_;
};

} // namespace

std::string formulaAsRead(const Problem& problem)
{
    if (problem.dimension < 1 || problem.dimension > std::numeric_limits<int>::max())
        return "";
    try {
        const std::string text =
            FormulaPrinter(parseFormula(problem.formula, problem.dimension, problem.names)).print();
        return problem.maximise ? concat("the loss -(", text, ")") : text;
    } catch (const FormulaError&) {
        return "";
    }
}

} // namespace perturblab
