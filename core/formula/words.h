#pragma once

// The names in a formula: other languages' words for ours, and what to write for those we lack.
// All are in lower case.

#include <string>
#include <vector>

namespace perturblab {

/// Whether brackets with arguments must follow it.
bool namesFunction(const std::string& word);

/// x1, x2, …
bool isNumberedVariable(const std::string& word);

/// Our names for a word: {"asin"} for arcsin, and {"x", "y"} for xy. An unknown word stays whole.
std::vector<std::string> namesInWord(const std::string& word, bool beforePower);

/// Whether this and a dot can stand before a function, as np can.
bool isLibraryPrefix(const std::string& word);

/// What to write for a word or a symbol that is known but not read; otherwise empty.
std::string adviceInsteadOf(const std::string& word);

/// The reason to refuse a name, with the nearest that is known.
std::string whyUnknown(const std::string& word, const std::string& variables);

} // namespace perturblab
