#pragma once

#include "core/loss/loss.h"

namespace perturblab {

/// A typed loss. Throws FormulaError.
LossPointer makeFormulaLoss(std::string_view typed, std::size_t dimension,
                            const std::vector<std::string>& names = {});

} // namespace perturblab
