#pragma once

#include "core/loss/loss.h"

namespace perturblab {

/// Makes a loss from a formula that the user typed. Throws FormulaError.
LossPointer makeFormulaLoss(std::string_view typed, std::size_t dimension,
                            const std::vector<std::string>& names = {});

} // namespace perturblab
