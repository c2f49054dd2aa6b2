#pragma once

#include <perturblab/experiment.h>

namespace perturblab {

/// Letters, digits and _, with no digit first.
bool isName(const std::string& word);

/// Its own, or x1 for i = 0.
std::string variableName(const Problem& problem, std::size_t i);

/// Throws InputError unless each name is one word with one meaning.
void checkNames(const Problem& problem);

} // namespace perturblab
