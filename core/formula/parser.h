#pragma once

#include "core/formula/tree.h"

namespace perturblab {

/// Throws FormulaError for whatever is malformed or could be misread.
FormulaTree parseFormula(std::string_view typed, std::size_t dimension,
                         const std::vector<std::string>& names = {});

} // namespace perturblab
