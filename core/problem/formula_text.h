#pragma once

// Formulas as people write them, translated to what muparser reads without surprises.

#include "perturblab/experiment.h"

namespace perturblab {

inline constexpr std::size_t longestFormula = 10'000;

class FormulaError : public InputError {
public:
    FormulaError(std::size_t position, const std::string& reason);

    /// In characters of the typed text, from 0.
    std::size_t position() const { return position_; }

private:
    std::size_t position_;
};

struct TranslatedFormula {
    std::string text;
    std::vector<std::size_t> origins; ///< For each byte of text, the typed character it came from.
    std::vector<std::size_t> variables; ///< The coordinates used, from 0, ascending.
};

/// Throws FormulaError for whatever is malformed or could be misread.
TranslatedFormula translateFormula(std::string_view typed, std::size_t dimension);

} // namespace perturblab
