#pragma once

#include "core/base/catalogue.h"

namespace perturblab {

struct LessonStep {
    std::string title;
    std::string text;
    std::string question;
    std::string answer;
    Experiment experiment;
    std::vector<std::string> views;
    ViewTables settings;            ///< The step's own, over those of its experiment.
    std::int64_t method = 1;        ///< The one to select, from 1.
    std::optional<double> playhead; ///< In measurements. If absent, the step plays.
    std::optional<double>
        holdBack; ///< Until the answer, nothing after these measurements is shown.
    std::vector<Parameter> sliders;

    /// All that the views need, the selected method too.
    ViewTables viewTables() const;
};

struct Lesson {
    std::string title;
    std::string summary; ///< One line.
    std::vector<LessonStep> steps;
    std::optional<std::size_t> number; ///< Of a built-in one, from 0.
    std::filesystem::path folder;      ///< Of its file.
};

/// The views that a lesson can name, which only the window knows.
struct LessonViews {
    std::vector<Entry> all;
    std::vector<std::string> byDefault; ///< For a step that names none.
};

/// Whether this text is a lesson and not an experiment. Throws InputError if it is not TOML.
bool isLesson(std::string_view text, const std::string& name);

/// Throws InputError.
Lesson parseLesson(std::string_view text, const std::string& name, const LessonViews& views,
                   const std::filesystem::path& folder = {});

/// In the order of their numbers.
std::vector<Lesson> parseBuiltInLessons(const LessonViews& views);

} // namespace perturblab
