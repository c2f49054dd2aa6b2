#pragma once

#include "core/base/catalogue.h"

namespace perturblab {

inline constexpr const char* openingPreset = "race";

/// An entry for each file of a folder of resources/, and the text of one that is there.
std::vector<Entry> builtInCatalogue(std::string_view folder);
std::string_view builtInText(std::string_view folder, std::string_view name);

/// The label and the summary of each are its title.
const std::vector<Entry>& presetCatalogue();

/// Throws InputError for an unknown name.
Experiment presetNamed(std::string_view name);

/// Whether a command's argument is meant as a file, and not as a preset.
bool namesFile(const std::string& argument);

/// The file if there is one, and otherwise the preset of that name.
Experiment loadFileOrPreset(const std::string& argument);

/// A cell of the tables of Chandramouli, Prabuchandran, Reddy and Bhatnagar.
struct Published {
    double mean = undefined;
    double sd = undefined;
};

/// For a plan's experiment. Only a method with exactly the paper's problem, budget and settings has
/// a published value; names, the seed and the number of replications do not matter.
std::optional<Published> publishedFor(const Experiment& resolved, std::size_t method);

} // namespace perturblab
