#include "ui/window/lesson_authoring.h"

#include "ui/base/strings.h"
#include "ui/web/web_page.h"
#include "ui/window/lesson_editor.h"
#include "ui/window/lesson_panel.h"
#include "ui/window/main_window.h"

namespace perturblab::ui {
namespace {

/// Why the scene on screen cannot be a step, or "".
QString whyNoScene(const ExperimentDocument& document)
{
    if (document.error())
        return document.errorText();
    return document.selectedMethod() == nullptr ? "There are no methods." : "";
}

/// A step without words.
LessonStep stepOfScene(MainWindow& window)
{
    Session& session = window.session();
    session.playhead.setPlaying(false);
    LessonStep step{.experiment = session.experimentToSave(),
                    .views = window.workspace().shownViews(),
                    .method = static_cast<std::int64_t>(session.document.selected()) + 1,
                    .playhead = static_cast<double>(session.playhead.measurements())};
    // The step names its views and its method by keys of its own.
    ViewTables& tables = step.experiment.views;
    tables[""].erase("tab");
    tables[""].erase("method");
    std::erase_if(tables, [](const auto& table) { return table.second.empty(); });
    step.settings = tables;
    return step;
}

} // namespace

LessonAuthoring::LessonAuthoring(MainWindow& window) : QObject(&window), window_(window) {}

void LessonAuthoring::addScene()
{
    if (const QString why = whyNoScene(window_.session().document); !why.isEmpty()) {
        showFailure(&window_, "This scene cannot be a step of a lesson.", why);
        return;
    }
    const std::filesystem::path& open = window_.lessons().lesson().file;
    openEditor({.file = open.empty() ? lastFile_ : open}, true);
}

void LessonAuthoring::edit(const Lesson& lesson)
{
    openEditor(lesson, false);
}

void LessonAuthoring::openEditor(const Lesson& lesson, bool addsScene)
{
    ExperimentDocument& document = window_.session().document;
    std::optional<LessonStep> scene;
    if (whyNoScene(document).isEmpty())
        scene = stepOfScene(window_);
    auto* editor = new LessonEditor(lesson, scene, addsScene, document, &window_);
    connect(editor, &LessonEditor::saved, this, [this](const Lesson& saved, bool isToBeShown) {
        lastFile_ = saved.file;
        if (window_.lessons().lesson().file == saved.file)
            window_.lessons().takeRevision(saved);
        if (isToBeShown)
            window_.files().openLesson(saved);
    });
    editor->open();
}

void exportSceneAsWebPage(MainWindow& window)
{
    ExperimentDocument& document = window.session().document;
    if (const QString why = whyNoScene(document); !why.isEmpty()) {
        showFailure(&window, "This scene cannot be exported.", why);
        return;
    }
    exportWebPage(&window,
                  {.title = document.experiment().title,
                   .steps = {stepOfScene(window)},
                   .folder = toPath(document.folder())},
                  document);
}

} // namespace perturblab::ui
