#pragma once

#include <string>
#include <vector>

namespace perturblab {

/// A symbol or an abbreviation of the lessons and the figures.
struct GlossaryEntry {
    std::string symbol;
    std::string pattern; ///< A Perl regular expression that finds the symbol in text.
    std::string meaning;
};

/// Where two patterns match at the same place, the earlier entry wins.
const std::vector<GlossaryEntry>& glossary();

} // namespace perturblab
