#pragma once

#include <string>
#include <vector>

namespace perturblab {

/// A symbol or an abbreviation of the lessons and the figures.
struct GlossaryEntry {
    std::string symbol;
    std::string pattern; ///< A Perl expression that finds it in running text.
    std::string meaning;
};

/// Of two that match at one place, the earlier is meant.
const std::vector<GlossaryEntry>& glossary();

} // namespace perturblab
