#pragma once

#include "core/study/study.h"

namespace perturblab {

/// Whether this text is a study and not an experiment. Throws InputError if it is not TOML.
bool isStudy(std::string_view text, const std::string& name);

/// `name` is shown in messages. Table files are looked for in `folder`. Throws InputError.
Study parseStudy(std::string_view text, const std::string& name,
                 const std::filesystem::path& folder = {});

std::string studyText(const Study& study);

const std::vector<Entry>& studyPresetCatalogue();

/// Throws InputError for an unknown name.
Study studyPresetNamed(std::string_view name);

/// Loads a file or a preset. If that is an experiment, the result is the study of its one problem.
Study loadStudy(const std::string& argument);

/// Throws the error again, with the file and the line of its key if `argument` names a file.
[[noreturn]] void rethrowWithFileAndLine(const std::string& argument, const InputError& error);

} // namespace perturblab
