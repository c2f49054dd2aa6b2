#include "ui/export/handout.h"

#include "ui/base/strings.h"
#include "ui/base/symbols.h"
#include "ui/export/lesson_runs.h"
#include "ui/views/colours.h"
#include "ui/views/registry.h"

#include <QBuffer>
#include <QPdfWriter>
#include <cmath>

namespace perturblab::ui {
namespace {

double hiddenAfter(const LessonStep& step, bool answers)
{
    return answers ? infinity : step.holdBack.value_or(infinity);
}

double playheadOf(const LessonStep& step, bool answers)
{
    return std::min(step.playhead.value_or(infinity), hiddenAfter(step, answers));
}

class HandoutPrinter {
public:
    HandoutPrinter(QPdfWriter& pdf)
        : pdf_(pdf), painter_(&pdf), canvas_(painter_, renderTarget_, parts_)
    {
        const double scale = pdf.resolution() * 9.0 / 72 / typeSize; // Figures get 9-point type.
        painter_.scale(scale, scale);
        page_ = {0, 0, pdf.width() / scale, pdf.height() / scale};
        foot_ = takeBottom(page_, 26).adjusted(0, 10, 0, 0);
    }

    void print(const Handout& handout)
    {
        const Lesson& lesson = handout.lesson;
        footText_ = onOneLine(lesson.title);
        beginPage();
        write(lesson.title + (handout.answers ? ", with answers" : ""), {.size = 24, .bold = true});
        printSymbols(lesson);
        for (std::size_t k = 0; k < lesson.steps.size(); ++k)
            printStep(handout, k);
        takeTop(remaining_, 10);
        if (handout.answers)
            write(lesson.summary, strong);
    }

private:
    static constexpr TextStyle body{.size = 15};
    static constexpr TextStyle strong{.size = 15, .bold = true};
    static constexpr TextStyle equation{.size = 19};
    static constexpr double figureHeight = 310;
    static constexpr int answerLines = 3;
    static constexpr double handwritingHeight = 32; ///< 8 mm.

    double heightOf(const std::string& text, const TextStyle& style) const
    {
        return canvas_.heightOf(withUnbrokenFormulas(text), page_.width(), style) + 4;
    }

    void makeRoom(double height)
    {
        if (height > remaining_.height() && remaining_ != page_)
            beginPage();
    }

    void beginPage()
    {
        if (pageNumber_++ > 0)
            pdf_.newPage();
        remaining_ = page_;
        const TextStyle small{canvas_.theme().muted, 12};
        QRectF foot = foot_;
        canvas_.plainText(takeRight(foot, 80), Qt::AlignRight, QString("Page %1").arg(pageNumber_),
                          small);
        canvas_.plainText(foot, Qt::AlignLeft, footText_, small);
    }

    void write(const std::string& text, const TextStyle& style)
    {
        for (const QString& line :
             canvas_.wrapped(withUnbrokenFormulas(text), page_.width(), style)) {
            makeRoom(style.size + 4);
            canvas_.plainText(takeTop(remaining_, style.size + 4), Qt::AlignLeft, line, style);
        }
        takeTop(remaining_, 4);
    }

    /// Centres each line, with the symbols in the colours of their arrows.
    void printEquation(const LessonStep& step)
    {
        const TextColours colours =
            textColoursFor(canvas_.theme(), step.experiment, step.method - 1, step.showsAnatomy());
        for (const QString& line :
             canvas_.wrapped(withUnbrokenFormulas(step.equation), 0.95 * page_.width(), equation)) {
            makeRoom(equation.size + 4);
            QRectF rest = takeTop(remaining_, equation.size + 4);
            takeLeft(rest, (rest.width() - canvas_.plainWidthOf(line, equation)) / 2);
            for (const TextRun& run : runsOf(line, colours))
                canvas_.plainText(takeLeft(rest, canvas_.plainWidthOf(run.text, equation)),
                                  Qt::AlignLeft, run.text, {run.colour, equation.size});
        }
    }

    void printSymbols(const Lesson& lesson)
    {
        for (const GlossaryEntry* entry : symbolsOf(lesson)) {
            makeRoom(15);
            QRectF line = takeTop(remaining_, 15);
            canvas_.plainText(takeLeft(line, 62), Qt::AlignLeft, toQt(entry->symbol),
                              {.size = 12, .bold = true});
            canvas_.plainText(line, Qt::AlignLeft, toQt(entry->meaning), {.size = 12});
        }
    }

    void printStep(const Handout& handout, std::size_t k)
    {
        const LessonStep& step = handout.lesson.steps[k];
        const std::string title = concat(k + 1, ". ", step.title);
        const double answerHeight =
            handout.answers ? heightOf(step.answer, body)
                            : (step.question.empty() ? 0 : answerLines * handwritingHeight);
        const double rows = std::ceil(static_cast<double>(handout.figures[k].size()) / 2);
        takeTop(remaining_, 10);
        makeRoom(heightOf(title, {.size = 17}) + heightOf(step.text, body) +
                 heightOf(step.equation, equation) + rows * figureHeight +
                 heightOf(step.question, strong) + answerHeight);
        write(title, {.size = 17, .bold = true});
        write(step.text, body);
        printEquation(step);
        printFigures(handout.figures[k], step, playheadOf(step, handout.answers));
        write(step.question, strong);
        if (handout.answers) {
            write(step.answer, {canvas_.theme().good, body.size});
            return;
        }
        for (int line = 0; line < answerLines && !step.question.empty(); ++line) {
            makeRoom(handwritingHeight);
            const QRectF room = takeTop(remaining_, handwritingHeight);
            canvas_.line(room.bottomLeft(), room.bottomRight(), QPen(canvas_.theme().rule, 1));
        }
    }

    /// The figures go two to a row, except that the anatomy of a step needs a row to itself.
    static bool sharesRowWithNext(const std::vector<NamedFigure>& figures, std::size_t k,
                                  const LessonStep& step)
    {
        return k + 1 < figures.size() &&
               !(step.showsAnatomy() &&
                 (figures[k].name == "trajectories" || figures[k + 1].name == "trajectories"));
    }

    void printFigures(const std::vector<NamedFigure>& figures, const LessonStep& step,
                      double playhead)
    {
        QRectF row;
        bool nextIsBeside = false;
        for (std::size_t k = 0; k < figures.size(); ++k) {
            if (!nextIsBeside) {
                makeRoom(figureHeight);
                row = takeTop(remaining_, figureHeight).adjusted(0, 2, 0, -4);
            }
            nextIsBeside = !nextIsBeside && sharesRowWithNext(figures, k, step);
            FigureParts parts;
            RenderTarget renderTarget = renderTarget_;
            renderTarget.alone = figures[k].name == viewThatDrawsLegend(step.views);
            Canvas canvas(painter_, renderTarget, parts);
            figures[k].figure(canvas, nextIsBeside ? takeLeft(row, row.width() * 0.47) : row);
            canvas.drawLayers({playhead});
        }
    }

    QPdfWriter& pdf_;
    QPainter painter_;
    RenderTarget renderTarget_;
    FigureParts parts_;
    Canvas canvas_;
    QRectF page_;
    QRectF remaining_;
    QRectF foot_;
    QString footText_;
    int pageNumber_ = 0;
};

} // namespace

Handout makeHandout(const Lesson& lesson, bool answers, const std::stop_token& stop)
{
    Handout handout{lesson, answers};
    for (const LessonStep& step : lesson.steps) {
        const Experiment experiment = experimentToExport(step);
        ViewInput input = inputOfRun(experiment, runForExport(experiment, lesson, stop));
        input.playhead = static_cast<std::int64_t>(
            std::min(playheadOf(step, answers), static_cast<double>(experiment.budget)));
        input.scope = {.hiddenAfter = hiddenAfter(step, answers), .terse = true};
        std::vector<NamedFigure>& figures = handout.figures.emplace_back();
        for (const std::string& view : step.views)
            figures.push_back(figureOfView(view, input, stop));
    }
    return handout;
}

std::string printHandouts(const std::vector<Handout>& handouts)
{
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter pdf(&buffer);
    pdf.setCreator("Perturblab");
    pdf.setTitle(handouts.size() == 1 ? toQt(handouts[0].lesson.title) : "Lessons");
    pdf.setPageSize(QPageSize(QPageSize::A4));
    pdf.setPageMargins({18, 14, 18, 14}, QPageLayout::Millimeter);
    {
        HandoutPrinter printer(pdf); // The PDF is complete once this has ended its painter.
        for (const Handout& handout : handouts)
            printer.print(handout);
    }
    return buffer.data().toStdString();
}

} // namespace perturblab::ui
