#include "core/problem/command.h"
#include "core/program/loss_estimate.h"
#include "core/report/answer_digits.h"
#include "core/report/answer_text.h"
#include "core/report/program_files.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/controls/start_measuring.h"
#include "ui/figure/legend.h"
#include "ui/figure/plot_axes.h"
#include "ui/views/measured.h"
#include "ui/views/view.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QPlainTextEdit>
#include <QScrollBar>

namespace perturblab::ui {
namespace {

/// One row of the figure: an answer or the start, and the loss that was confirmed there.
struct Row {
    QString label;
    QColor colour;
    LossEstimate loss;
};

std::vector<Row> rowsOf(const MeasuredScene& scene, const Theme& theme)
{
    const Problem& problem = scene.experiment().problem;
    std::vector<Row> rows;
    const RunRecord* withMostPairs = nullptr;
    for (const std::size_t method : scene.shownMethods()) {
        const RunRecord& record = scene.record(method);
        const LegendItem item = legendItemFor(theme, scene.experiment().methods, method);
        if (record.source != EstimateSource::Confirmed) {
            rows.push_back({item.name + ": not confirmed"});
            continue;
        }
        const RunRecord& searched = record.rejected ? *record.rejected : record;
        rows.push_back({item.name + (record.rejected ? ", worse than the start: " : ": ") +
                            toQt(roundedSettings(problem, searched, ", ")),
                        item.pen.color(), searched.estimate});
        if (withMostPairs == nullptr || record.atStart.size() > withMostPairs->atStart.size())
            withMostPairs = &record;
    }
    if (withMostPairs == nullptr)
        return {};
    rows.push_back({"The start: " + toQt(settingsText(problem, withMostPairs->start())),
                    theme.muted, lossAtStart(*withMostPairs)});
    return rows;
}

void drawEstimates(Canvas& canvas, const QRectF& box, const MeasuredScene& scene)
{
    const std::vector<Row> rows = rowsOf(scene, canvas.theme());
    if (rows.empty()) {
        canvas.message(box,
                       "No answer has been confirmed. The last tenth of the budget does that.");
        return;
    }
    Extent extent;
    for (const auto& [label, colour, loss] : rows)
        extent.addAll({loss.value, loss.interval.low, loss.interval.high});
    const QString quantity = scene.experiment().problem.maximise ? "value" : "loss";
    const Plot plot = drawLanePlot(
        canvas, box, {"confirmed " + quantity + ", 95 % interval", extent.range(0.08)}, 16);
    QRectF rest = plot.area;
    for (const auto& [label, colour, loss] : rows) {
        const QRectF lane = takeTop(rest, plot.area.height() / static_cast<double>(rows.size()));
        const int size = static_cast<int>(std::clamp(lane.height() / 2.2, 5.0, 12.0));
        const double lineHeight = size + 3.0;
        // The settings take as many lines as there is room for. The last line may be cut short.
        QStringList lines = canvas.wrapped(label, lane.width() - 10, {.size = size});
        while (lines.size() > 1 &&
               lineHeight * static_cast<double>(lines.size()) > lane.height() - 14) {
            const QString last = lines.takeLast();
            lines.back() += " " + last;
        }
        double top = lane.center().y() - (lineHeight * static_cast<double>(lines.size()) + 12) / 2;
        for (const QString& line : std::as_const(lines)) {
            canvas.text({lane.left() + 5, top, lane.width() - 10, lineHeight}, Qt::AlignLeft, line,
                        {.size = size});
            top += lineHeight;
        }
        const auto at = [&](double value) { return QPointF(plot.map({value, 0}).x(), top + 7); };
        canvas.polyline(QList{at(loss.interval.low), at(loss.interval.high)}, plot.area,
                        QPen(colour, 2));
        canvas.dots(QList{at(loss.value)}, plot.area, 4, colour);
    }
}

ViewContent answerContent(const ViewInput& input, const ViewOptions& /*options*/,
                          ComputeCache& /*cache*/)
{
    return {[scene = MeasuredScene(input)](Canvas& canvas, const QRectF& box) {
                drawEstimates(canvas, box, scene);
            },
            dataOf(input.snapshot, writeAnswers)};
}

/// Shows the recommended settings as text beside the figure, and the latest failure.
class AnswerView : public View {
public:
    AnswerView(Session& session, const ViewKind& kind)
        : View(session, kind),
          copy_(optionBar()->addButton(
              "Copy the settings",
              "Those of the selected method, with the estimate of the loss there",
              [this] { QGuiApplication::clipboard()->setText(answer_); })),
          restart_(optionBar()->addButton(
              "Start from this answer", "Make it the start, and begin a new run with the next seed",
              [this] { startFrom(Vector(point_), this->session(), window()); }))
    {
        text_->setObjectName("answer text");
        text_->setAccessibleName("The recommended settings");
        text_->setReadOnly(true);
        text_->setFrameShape(QFrame::NoFrame);
        text_->setFocusPolicy(Qt::ClickFocus);
        QHBoxLayout* row = rowOf({text_, picture()}, 10);
        row->setStretch(0, 3);
        row->setStretch(1, 2);
        static_cast<QVBoxLayout*>(layout())->addLayout(row, 1);
        connect(this, &View::refreshed, this, &AnswerView::showText);
    }

private:
    void showText()
    {
        const std::optional<ViewInput> now = input();
        const bool hasAnswer = now && kind().whyNoContent(*now).empty();
        const RunRecord* record = hasAnswer ? &MeasuredScene(*now).record(now->method) : nullptr;
        answer_ =
            hasAnswer ? toQt(answerText(*now->snapshot, now->method, now->replication.first)) : "";
        QStringList paragraphs{answer_.trimmed()};
        if (hasAnswer) {
            point_ = record->answer;
            for (const std::string& sentence : comparisonsOfAnswers(*now->snapshot))
                paragraphs << toQt(sentence);
        }
        if (now && now->snapshot->measured && !session().presentation.hidesEnd()) {
            paragraphs.prepend(toQt(now->snapshot->measured->whyNotContinued));
            // Without recent values, the cause of the failures matters more than the settings.
            const bool hasValues = hasAnswer && !std::isnan(record->marks.back().trend);
            paragraphs.insert(hasValues ? paragraphs.size() : 0,
                              toQt(now->snapshot->measured->lastFailure));
        }
        paragraphs << session().runner.failure();
        paragraphs.removeAll("");
        const QString text = paragraphs.join("\n\n");
        text_->setVisible(!text.isEmpty());
        copy_->setVisible(hasAnswer);
        restart_->setVisible(hasAnswer && point_ != record->start());
        if (const int scrolled = text_->verticalScrollBar()->value();
            text != text_->toPlainText()) {
            text_->setPlainText(text);
            text_->verticalScrollBar()->setValue(scrolled);
        }
    }

    QPlainTextEdit* text_ = new QPlainTextEdit;
    QToolButton* copy_;
    QToolButton* restart_;
    QString answer_;
    Vector point_; ///< The answer in full precision.
};

} // namespace

ViewKind answerViewKind()
{
    return {.entry = {"answer", "Answer", "The recommended settings, and the loss there"},
            .measuredContent = answerContent,
            .revealsOutcome = true,
            .makeWidget = makeView<AnswerView>,
            .fitsOneColumn = true};
}

} // namespace perturblab::ui
