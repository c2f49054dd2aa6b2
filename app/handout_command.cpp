#include "app/arguments.h"
#include "app/commands.h"
#include "app/launch.h"
#include "app/terminal.h"
#include "core/io/text_file.h"
#include "ui/export/handout.h"
#include "ui/export/lesson_runs.h"
#include "ui/web/web_page.h"

namespace perturblab::app {
namespace {

std::string pdfOf(const std::vector<Lesson>& lessons, bool answers)
{
    std::vector<ui::Handout> handouts;
    handouts.reserve(lessons.size());
    for (const Lesson& lesson : lessons)
        handouts.push_back(ui::makeHandout(lesson, answers));
    return ui::printHandouts(handouts);
}

} // namespace

void handoutCommand(Terminal& terminal, const HandoutRequest& request)
{
    std::vector<Lesson> lessons;
    std::vector<Method> methods;
    for (const std::string& name : request.lessons)
        std::ranges::copy(ui::loadLessons(name), std::back_inserter(lessons));
    for (const Lesson& lesson : lessons)
        std::ranges::copy(ui::methodsOf(lesson), std::back_inserter(methods));
    const bool isPdf = lowerCase(request.file).ends_with(".pdf");
    if (!isPdf && !lowerCase(request.file).ends_with(".html"))
        throw InputError("--out", "--out needs the name of a file that ends in .pdf or .html.");
    checkMethodsAllowed(
        {.name = joined(request.lessons, ", "), .allowCommand = request.allowCommand}, methods);
    const std::filesystem::path file = pathFromUtf8(request.file);
    FileSet().add(file, ""); // A file that cannot be written fails now, and not after the runs.
    const ui::TaskControl execution{
        .progress = [&](double fraction) { terminal.showProgress(fraction); }};
    withoutDisplay(
        [&] {
            const std::string content = isPdf ? pdfOf(lessons, request.answers)
                                              : ui::webPageOf(lessons, request.answers, execution);
            terminal.clearProgress();
            printNote(writeFile(file, content, FileRole::Result));
        },
        nullptr);
}

} // namespace perturblab::app
