#pragma once

#include "core/study/study.h"

namespace perturblab {

/// Whether this text is a study and not an experiment. Throws InputError if it is not TOML.
bool isStudy(std::string_view text, const std::string& name);

/// `name` goes into messages; table files are looked for in `folder`. Throws InputError.
Study parseStudy(std::string_view text, const std::string& name,
                 const std::filesystem::path& folder = {});

std::string studyText(const Study& study);

/// The label and the summary of each are its title.
const std::vector<Entry>& studyPresetCatalogue();

/// Throws InputError for an unknown name.
Study studyPresetNamed(std::string_view name);

/// A study's file or preset. That of an experiment gives the study of its one problem.
Study loadStudy(const std::string& argument);

/// Throws the error again with its file and line, if it came from using what is in this file.
[[noreturn]] void refuseInFile(const std::string& argument, const InputError& error);

} // namespace perturblab
