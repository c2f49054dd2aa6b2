#pragma once

#include "core/base/catalogue.h"

namespace perturblab {

inline constexpr const char* openingPreset = "race";

/// An entry for each file in a folder of resources/. The file's title is its label and summary.
std::vector<Entry> builtInCatalogue(std::string_view folder);
/// The text of the file that an entry of builtInCatalogue(folder) stands for.
std::string_view builtInText(std::string_view folder, const Entry& entry);

const std::vector<Entry>& presetCatalogue();

/// Throws InputError for an unknown name.
Experiment presetNamed(std::string_view name);

/// Whether a command's argument is meant as a file, and not as a preset.
bool namesFile(const std::string& argument);

/// Loads the file if namesFile(argument), and otherwise the preset of that name.
Experiment loadFileOrPreset(const std::string& argument);

/// A final NMSE from the tables of Chandramouli, Prabuchandran, Reddy and Bhatnagar.
struct Published {
    double mean = undefined;
    double sd = undefined;
};

/// The published value for a method of a plan's experiment, if it has exactly the paper's problem,
/// budget and settings. Names, the seed and the number of replications do not matter.
std::optional<Published> publishedFor(const Experiment& resolved, std::size_t method);

} // namespace perturblab
