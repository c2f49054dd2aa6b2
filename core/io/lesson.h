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
    std::map<std::string, std::string> options; ///< Such as "convergence.axes" → "log-log".
    std::int64_t method = 1;                    ///< The one to select, from 1.
    std::optional<double> playhead;             ///< In measurements. If absent, the step plays.
};

struct Lesson {
    std::string title;
    std::vector<LessonStep> steps;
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

std::vector<Lesson> parseBuiltInLessons(const LessonViews& views);

} // namespace perturblab
