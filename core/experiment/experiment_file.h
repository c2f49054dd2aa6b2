#pragma once

#include "core/io/toml_table.h"

namespace perturblab {

/// The newest format of experiments, studies and lessons.
inline constexpr std::int64_t newestFormat = 3;

/// `name` goes into messages; table files are looked for in `folder`. Throws InputError.
Experiment parseExperiment(std::string_view text, const std::string& name,
                           const std::filesystem::path& folder = {});

/// Lays a section's keys over `base`, and validates the result. Methods replace those of the base.
Experiment readExperiment(TomlTable section, Experiment base, const std::filesystem::path& folder);

/// Tables go inline. With `resolved`, the gains that were chosen automatically are noted in
/// comments.
std::string experimentText(const Experiment& experiment, const Experiment* resolved = nullptr);

} // namespace perturblab
