#pragma once

#include "core/base/catalogue.h"
#include "core/io/toml_table.h"

namespace perturblab {

// Reading and writing the parts that experiment files and study files have in common.

/// Refuses an unknown choice at once, or else its parameters would be reported as unknown keys.
void readChoice(TomlTable& section, const std::string& key, std::string& value,
                const std::vector<Entry>& choices);

/// Reads `noise`, `sigma`, and the parameters of the problem's loss and noise.
void readNoise(TomlTable& section, Problem& problem);

/// Overrides `problem` with the section's keys, and refuses unknown keys.
void readProblem(TomlTable& section, Problem& problem);

void readGains(TomlTable& parent, Gains& gains);
void readSweep(TomlTable& parent, std::vector<Variation>& vary, std::vector<std::string>& tune);

/// If the file has a `format` key (`hasFormat`), inline rows of 1 and 2 need no `binary`.
std::vector<Method> readMethods(TomlTable& parent, const std::filesystem::path& folder,
                                bool hasFormat);

std::string tomlValue(double value);
std::string tomlValue(std::int64_t value);
std::string tomlValue(bool value);
std::string tomlValue(const std::string& value);
std::string tomlValue(const std::optional<double>& value);
std::string tomlValue(const Vector& values);
std::string tomlValue(const std::vector<std::string>& words);
std::string tomlValue(const Table& table);

template <typename Value>
std::string tomlLine(const std::string& key, const Value& value)
{
    return concat(key, " = ", tomlValue(value), "\n");
}

template <typename Value>
std::string lineUnlessEmpty(const std::string& key, const Value& value)
{
    return value.empty() ? "" : tomlLine(key, value);
}

std::string parameterLines(const Parameters& parameters);
std::string problemLines(const Problem& problem);

/// Each of these writes a whole TOML table, with its heading.
std::string gainsText(const Gains& gains);
std::string varyText(const std::vector<Variation>& vary);
std::string methodText(const Method& method, const Problem& problem);

} // namespace perturblab
