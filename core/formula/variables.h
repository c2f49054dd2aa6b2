#pragma once

// Decides which coordinate each variable of a formula means. That needs the whole formula, since
// x[1] is the first coordinate or the second according to where the indices count from.

#include "core/formula/tokens.h"
#include "core/formula/tree.h"

namespace perturblab {

class FormulaVariables {
public:
    explicit FormulaVariables(std::int64_t dimension) : dimension_(dimension) {}

    /// Takes the index after the name, if it has one, and notes that this node stands for the
    /// variable. Throws FormulaError, also for a name that is no variable's.
    void read(const FormulaToken& name, FormulaTokens& tokens, std::size_t node);

    /// Gives each coordinate its number, and each sum and product its range. Throws FormulaError.
    void resolve(FormulaTree& tree);

    /// Whether some index is in round brackets, as in MATLAB's x(1).
    bool hasRoundIndex() const { return hasRoundIndex_; }

private:
    enum class Form : std::uint8_t {
        Letter,    ///< x, y, z
        Numbered,  ///< x1, x_{i+1}: counted from 1
        Bracketed, ///< x[1], x(1): counted from 0 or from 1
        Whole      ///< A bare x in a sum or a product
    };

    /// One occurrence of a variable in the formula.
    struct Mention {
        Form form = Form::Letter;
        std::size_t node = 0;
        std::size_t position = 0;
        std::string text;
        std::int64_t stride = 0;
        std::int64_t offset = 0;
        bool usesDimension = false;
        bool usesEnd = false;
    };

    void readIndex(Mention& mention, FormulaTokens& tokens) const;
    void readIndexTerm(Mention& mention, FormulaTokens& tokens) const;
    void checkLetters() const;
    bool countsFromZero() const;
    std::int64_t numberOf(const Mention& mention, bool fromZero) const;
    void findRanges(FormulaTree& tree) const;
    std::string variablesText() const;
    [[noreturn]] void refuseAsMissing(const Mention& mention) const;

    std::int64_t dimension_;
    std::vector<std::string> letters_{"x", "y", "z"}; ///< Other names for x1, x2 and x3.
    std::vector<Mention> mentions_;
    bool hasRoundIndex_ = false;
};

} // namespace perturblab
