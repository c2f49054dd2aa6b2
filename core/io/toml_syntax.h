// Checks on TOML text before it is parsed, and hints for the lines that fail to parse.
#pragma once

#include <string>
#include <string_view>

namespace perturblab {

/// The text for toml++ to parse. Its comments are made ASCII, so they may be in any code page.
/// Throws InputError if the rest is not UTF-8, for a dotted key of more than 16 levels, or for more
/// than 100000 keys. toml++ limits neither: it frees nested tables recursively, which could
/// overflow the stack, and it would take seconds to parse a million keys.
std::string screenedToml(std::string_view text, const std::string& name);

/// Advice on the likely cause of a syntax error in this line, with a leading space, or "".
std::string syntaxHint(std::string_view line);

} // namespace perturblab
