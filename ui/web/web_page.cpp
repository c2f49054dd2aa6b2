#include "ui/web/web_page.h"

#include "ui/base/strings.h"
#include "ui/controls/consent.h"
#include "ui/export/lesson_runs.h"
#include "ui/files/destination.h"
#include "ui/views/colours.h"

#include <QCryptographicHash>
#include <QFile>

namespace perturblab::ui {
namespace {

QString builtInWebFile(const QString& name)
{
    QFile file(":/web/" + name);
    if (!file.open(QIODevice::ReadOnly))
        throw std::runtime_error("This build of Perturblab lacks " + name.toStdString() + ".");
    return QString::fromUtf8(file.readAll()).remove('\r');
}

QString escaped(std::string_view text)
{
    return onOneLine(text).toHtmlEscaped();
}

/// An element, or nothing if its content is empty. `attributes` begin with a space.
QString element(const QString& name, const QString& attributes, const QString& content)
{
    return content.isEmpty() ? "" : "<" + name + attributes + ">" + content + "</" + name + ">";
}

/// A step's words, in the colours of their curves and with their symbols explained.
QString wordsHtml(const std::string& words, const TextColours& colours)
{
    QString html;
    for (const TextRun& run : runsOf(withUnbrokenFormulas(words), colours)) {
        QString piece = run.text.toHtmlEscaped().replace('\n', "<br>");
        if (run.entry)
            piece =
                element("abbr", " title=\"" + escaped(glossary()[*run.entry].meaning) + '"', piece);
        html += run.colour.isValid()
                    ? element("b", " style=\"color:" + run.colour.name() + '"', piece)
                    : piece;
    }
    return html;
}

QString picturesHtml(const std::vector<OpeningPicture>& views)
{
    QString html;
    for (const OpeningPicture& view : views)
        html += QString(R"(<img style="--narrow:%1/%2;--width:%3;--height:%4" )")
                    .arg(view.narrow.width())
                    .arg(view.narrow.height())
                    .arg(view.wide.width())
                    .arg(view.wide.height()) +
                "alt=\"" + view.description.toHtmlEscaped() +
                "\" src=\"data:image/svg+xml;base64," + view.svg.toUtf8().toBase64() + "\">\n";
    return element("div", " class=\"pictures\"", html);
}

QString controlsHtml(const std::vector<WebSlider>& sliders)
{
    QString html =
        R"(<div class="player" hidden><button type="button">Play</button>)"
        R"(<input type="range" aria-label="Position in the run" autocomplete="off"><span></span></div>)";
    for (const WebSlider& slider : sliders) {
        QStringList texts;
        for (const double value : slider.values)
            texts << (std::isnan(value) ? "automatic" : prettyNumber(value, value >= 1000 ? 6 : 3));
        html +=
            "<label class=\"slider\">" + element("span", "", slider.label.toHtmlEscaped()) +
            QString(
                R"(<input type="range" max="%1" value="%2" autocomplete="off" data-values="%3"><span>%4</span></label>)")
                .arg(QString::number(texts.size() - 1), QString::number(slider.own),
                     texts.join('|'), texts[static_cast<qsizetype>(slider.own)]);
    }
    return element("div", " class=\"controls\" hidden", html);
}

QString stepHtml(const Lesson& lesson, std::size_t k, const StepPictures& pictures, bool answers)
{
    const LessonStep& step = lesson.steps[k];
    const TextColours colours =
        textColoursFor(lightTheme(), step.experiment, step.method - 1, step.showsAnatomy());
    const QString number = lesson.steps.size() > 1 ? QString("%1. ").arg(k + 1) : "";
    const QString answer = element("p", "", wordsHtml(step.answer, colours));
    return element(
               "section", " class=\"step\"",
               QStringList{element("h2", "", number + escaped(step.title)),
                           element("p", "", wordsHtml(step.text, colours)),
                           element("p", " class=\"equation\"", wordsHtml(step.equation, colours)),
                           element("div", "",
                                   picturesHtml(pictures.views) + controlsHtml(pictures.sliders)),
                           element("p", " class=\"question\"", wordsHtml(step.question, colours)),
                           answer.isEmpty()
                               ? ""
                               : element("details",
                                         answers ? " class=\"answer\" open" : " class=\"answer\"",
                                         "<summary>The answer</summary>" + answer),
                           element("script", " type=\"text/plain\"", pictures.data.toBase64())}
                   .join('\n')) +
           '\n';
}

QString titleOf(const Lesson& lesson)
{
    return lesson.title.empty() ? "Perturblab" : escaped(lesson.title);
}

QString lessonHtml(const Lesson& lesson, std::size_t index, const QString& steps)
{
    QString symbols;
    for (const GlossaryEntry* entry : symbolsOf(lesson))
        symbols +=
            element("dt", "", escaped(entry->symbol)) + element("dd", "", escaped(entry->meaning));
    const QString summary = element("p", "", escaped(lesson.summary));
    return element("article", QString(" id=\"lesson-%1\"").arg(index + 1),
                   element("h1", "", titleOf(lesson)) +
                       element("details", "",
                               "<summary>Symbols</summary>" + element("dl", "", symbols)) +
                       '\n' + steps +
                       (summary.isEmpty()
                            ? ""
                            : element("details", " class=\"summary\"",
                                      "<summary>The lesson in one line</summary>" + summary))) +
           '\n';
}

QString contentsHtml(const std::vector<Lesson>& lessons)
{
    QString links;
    for (std::size_t k = 0; k < lessons.size() && lessons.size() > 1; ++k)
        links +=
            element("li", "",
                    element("a", QString(" href=\"#lesson-%1\"").arg(k + 1), titleOf(lessons[k])));
    return element("nav", " aria-label=\"Lessons\"", element("ul", "", links));
}

} // namespace

std::string webPageOf(const std::vector<Lesson>& lessons, bool answers, const TaskControl& control)
{
    double stepCount = 0;
    for (const Lesson& lesson : lessons) {
        std::ranges::for_each(lesson.steps, experimentToExport); // A fault is found before any run.
        stepCount += static_cast<double>(lesson.steps.size());
    }
    double stepsDone = 0;
    TaskControl ofStep = control;
    ofStep.progress = [&](double fraction) {
        control.progress((stepsDone + fraction) / stepCount);
    };

    QString body = contentsHtml(lessons);
    for (std::size_t index = 0; index < lessons.size(); ++index) {
        const Lesson& lesson = lessons[index];
        QString steps;
        for (std::size_t k = 0; k < lesson.steps.size(); ++k) {
            steps += stepHtml(lesson, k, makeStepPictures(lesson, lesson.steps[k], answers, ofStep),
                              answers);
            ++stepsDone;
        }
        body += lessonHtml(lesson, index, steps);
    }
    // The page's policy lets the browser run only the script that has this hash.
    const QString script = builtInWebFile("lesson.js");
    const QString hash =
        QCryptographicHash::hash(script.toUtf8(), QCryptographicHash::Sha256).toBase64();
    return builtInWebFile("lesson.html")
        .arg(hash, lessons.size() == 1 ? titleOf(lessons[0]) : "Lessons",
             builtInWebFile("lesson.css"), body, script)
        .toStdString();
}

void exportWebPage(QWidget* parent, const Lesson& lesson, Document& document)
{
    if (!confirmRunningMethods(methodsOf(lesson), document, parent))
        return;
    if (const QString file = askWhereToSave(parent, "lesson.html"); !file.isEmpty())
        writeFiles(parent, "Drawing every picture of the page…", file,
                   [&](FileSet& files, const TaskControl& control) {
                       files.add(toPath(file), webPageOf({lesson}, false, control));
                   });
}

} // namespace perturblab::ui
