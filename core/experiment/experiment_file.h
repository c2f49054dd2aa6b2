#pragma once

#include "core/io/toml_table.h"

namespace perturblab {

/// The file format in which experiments, studies and lessons are saved.
inline constexpr std::int64_t newestFormat = 4;

/// Such as "Perturblab 1.3.0". Results name it, so that they can be made again.
std::string programAndVersion();

/// `name` is shown in messages. Table files are looked for in `folder`. Throws InputError.
Experiment parseExperiment(std::string_view text, const std::string& name,
                           const std::filesystem::path& folder = {});

/// Overrides `base` with the section's keys, and validates the result. If the section has methods,
/// they replace all those of `base`.
Experiment readExperiment(TomlTable section, Experiment base, const std::filesystem::path& folder);

/// The experiment as a TOML file, with its tables of directions inline. If `resolved` is given,
/// comments note the gains that were chosen automatically.
std::string experimentText(const Experiment& experiment, const Experiment* resolved = nullptr);

} // namespace perturblab
