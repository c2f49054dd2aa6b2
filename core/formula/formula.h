#pragma once

#include "core/formula/tree.h"
#include "core/loss/loss.h"

namespace perturblab {

/// Makes a loss from a formula that the user typed. Throws FormulaError.
LossPointer makeFormulaLoss(std::string_view typed, std::size_t dimension,
                            const std::vector<std::string>& names = {});

/// The problem's formula as it is understood, on one line of ASCII with every product written out
/// and coordinates counted from 1. It reads back as the same formula, except that with `maximise`
/// it is wrapped as "the loss -(…)". Empty if there is no formula, or if it is refused.
std::string formulaAsRead(const Problem& problem);

} // namespace perturblab
