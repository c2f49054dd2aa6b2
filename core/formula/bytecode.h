#pragma once

// A formula's tree, arranged to be evaluated and differentiated at four points at a time.

#include "core/base/pack.h"
#include "core/formula/tree.h"

namespace perturblab {

/// Evaluation changes nothing in it, so threads can share it.
class FormulaBytecode {
public:
    explicit FormulaBytecode(FormulaTree tree);

    /// The tree after constant folding.
    const FormulaTree& tree() const { return tree_; }

    void evaluate(const Block& points, Packs& values) const;

    /// Finds the gradient by reverse-mode differentiation, at the cost of a few evaluations.
    void differentiate(const Block& points, Block& slopes) const;

    bool hasSumOrProduct() const { return routines_.size() > 1; }

private:
    /// The nodes to evaluate for each term of a sum or a product, or once for the whole formula.
    struct Routine {
        /// The sum or product, or none for the whole formula.
        std::size_t loop = FormulaNode::none;
        std::vector<std::size_t> nodes;
    };

    class Evaluation;

    FormulaTree tree_;
    std::vector<std::size_t> constantNodes_;
    /// Inner sums come first, since they do not depend on the outer i. The whole formula is last.
    std::vector<Routine> routines_;
};

} // namespace perturblab
