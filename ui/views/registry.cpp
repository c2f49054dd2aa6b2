#include "ui/views/registry.h"

/// Declares and calls the function that a view's folder defines, which therefore needs no header.
#define PERTURBLAB_VIEW(function)                                                                  \
    [] {                                                                                           \
        extern ViewKind function();                                                                \
        return function();                                                                         \
    }()

namespace perturblab::ui {

const std::vector<ViewKind>& viewRegistry()
{
    // To add a view, give it a folder and a line here.
    // clang-format off
    static const std::vector<ViewKind> registry{
        PERTURBLAB_VIEW(trajectoryViewKind),
        PERTURBLAB_VIEW(convergenceViewKind),
        PERTURBLAB_VIEW(matricesViewKind),
        PERTURBLAB_VIEW(sequenceViewKind),
        PERTURBLAB_VIEW(resultsViewKind),
        PERTURBLAB_VIEW(termsViewKind),
        PERTURBLAB_VIEW(limitLawViewKind),
        PERTURBLAB_VIEW(sweepViewKind),
        PERTURBLAB_VIEW(noiseViewKind),
        PERTURBLAB_VIEW(gainMapViewKind),
        PERTURBLAB_VIEW(studyViewKind),
        PERTURBLAB_VIEW(answerViewKind),
        PERTURBLAB_VIEW(variablesViewKind),
    };
    // clang-format on
    return registry;
}

std::string viewThatDrawsLegend(const std::vector<std::string>& names)
{
    for (const std::string& name : names)
        if (lookUp(viewRegistry(), name, "view").drawsLegend)
            return name;
    return names.empty() ? "" : names[0];
}

LessonViews lessonViews()
{
    LessonViews views{.all = entriesOf(viewRegistry())};
    for (const ViewKind& kind : viewRegistry())
        if (kind.place == Place::Upper)
            views.byDefault.push_back(kind.entry.name);
    return views;
}

const std::vector<Lesson>& builtInLessons()
{
    static const std::vector<Lesson> lessons = parseBuiltInLessons(lessonViews());
    return lessons;
}

} // namespace perturblab::ui
