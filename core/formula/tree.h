#pragma once

// The syntax tree of a formula. Its printed text, its values and its degree all come from this.

#include "core/formula/functions.h"
#include "perturblab/experiment.h"

namespace perturblab {

class FormulaError : public InputError {
public:
    FormulaError(std::size_t position, const std::string& reason);

    /// The position of the error, in characters of the typed text from 0.
    std::size_t position() const { return position_; }

private:
    std::size_t position_;
};

struct FormulaNode {
    enum class Kind : std::uint8_t {
        Number,
        Counter, ///< The i of the nearest sum or product around it.
        Coordinate,
        Negate,
        Add,
        Subtract,
        Multiply,
        Divide,
        Power,
        Call,
        Sum,
        Product
    };

    static constexpr std::size_t none = -1;

    Kind kind = Kind::Number;
    std::size_t position = 0;  ///< In the typed text.
    std::size_t left = none;   ///< The first operand, or the only one.
    std::size_t right = none;  ///< The second operand.
    std::size_t within = none; ///< The nearest sum or product around it.

    double value = 0;
    std::string_view name; ///< The name of a constant, such as pi.
    const FormulaFunction* function = nullptr;

    /// A coordinate's index is stride·i + offset, counted from 1.
    std::int64_t stride = 0;
    std::int64_t offset = 0;

    /// The values that i takes in a sum or a product.
    std::int64_t first = 0;
    std::int64_t last = 0;

    bool runsOverIndex() const { return kind == Kind::Sum || kind == Kind::Product; }
};

/// An operator of higher precedence binds more tightly.
constexpr int precedenceOf(FormulaNode::Kind kind)
{
    using enum FormulaNode::Kind;
    switch (kind) {
    case Add:
    case Subtract:
        return 1;
    case Multiply:
    case Divide:
        return 2;
    case Negate:
        return 3;
    case Power:
        return 4;
    default:
        return 5;
    }
}

/// Operands come before what acts on them, and the root is last. So every pass is a loop, and no
/// depth of brackets can exhaust the stack.
using FormulaTree = std::vector<FormulaNode>;

/// Throws FormulaError for whatever is malformed or could be misread.
FormulaTree parseFormula(std::string_view typed, std::size_t dimension,
                         const std::vector<std::string>& names);

} // namespace perturblab
