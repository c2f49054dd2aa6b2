#pragma once

// The words of a formula: synonyms from other languages, and advice for words that are not
// supported. All words are in lower case.

#include <string>
#include <vector>

namespace perturblab {

/// Whether the word is a function, so that arguments in brackets must follow it.
bool namesFunction(const std::string& word);

/// Whether the word is x1, x2, …
bool isNumberedVariable(const std::string& word);

/// The canonical names in a word: {"asin"} for arcsin, {"x", "y"} for xy.
/// An unknown word stays whole.
std::vector<std::string> namesInWord(const std::string& word, bool beforePower);

/// Advice on what to write instead of an unsupported word or symbol, or "" if there is none.
std::string adviceInsteadOf(const std::string& word);

/// The message for an unknown name, with advice or the nearest known name.
std::string whyUnknown(const std::string& word, const std::string& variables);

} // namespace perturblab
