#include "core/report/program_files.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"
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

void drawEstimates(Canvas& canvas, const QRectF& box, const MeasuredScene& scene)
{
    const std::vector<std::size_t> shown = scene.shownMethods();
    Extent extent;
    for (const std::size_t method : shown)
        for (const LossEstimate& loss = scene.record(method).estimate;
             const double end : {loss.value, loss.interval.low, loss.interval.high})
            extent.add(end);
    const QString quantity = scene.experiment().problem.maximise ? "value" : "loss";
    Plot plot =
        layOutPlot(canvas, box,
                   {"estimated " + quantity + " at the answer, 95 % interval", extent.range(0.08)},
                   {.range = {0.25, 0.75}, .whole = true});
    plot.area.setLeft(std::floor(box.left()) + 16.5);
    drawGrid(canvas, plot);
    drawAxes(canvas, box, plot);
    QRectF rest = plot.area;
    for (const std::size_t method : shown) {
        const QRectF lane = takeTop(rest, plot.area.height() / static_cast<double>(shown.size()));
        const LossEstimate& loss = scene.record(method).estimate;
        const LegendItem item = legendItemFor(canvas.theme(), scene.experiment(), method);
        const auto at = [&](double value) {
            return QPointF(plot.map({value, 0}).x(), lane.center().y() + 7);
        };
        const int size = static_cast<int>(std::clamp(lane.height() / 2.2, 5.0, 12.0));
        canvas.text({lane.left() + 5, lane.center().y() - size - 3, lane.width() - 5, size + 3.0},
                    Qt::AlignLeft, item.name, {.size = size});
        canvas.polyline(QList{at(loss.interval.low), at(loss.interval.high)}, plot.area,
                        QPen(item.pen.color(), 2));
        canvas.dots(QList{at(loss.value)}, plot.area, 4, item.pen.color());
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
              [this] { QGuiApplication::clipboard()->setText(answer_); }))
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
        answer_ =
            hasAnswer ? toQt(answerText(*now->snapshot, now->method, now->replication.first)) : "";
        const bool showsFailure =
            now && now->snapshot->measured && !session().presentation.hidesEnd();
        const QString text =
            (answer_ + "\n" + (showsFailure ? toQt(now->snapshot->measured->lastFailure) : ""))
                .trimmed();
        text_->setVisible(!text.isEmpty());
        copy_->setVisible(hasAnswer);
        if (const int scrolled = text_->verticalScrollBar()->value();
            text != text_->toPlainText()) {
            text_->setPlainText(text);
            text_->verticalScrollBar()->setValue(scrolled);
        }
    }

    QPlainTextEdit* text_ = new QPlainTextEdit;
    QToolButton* copy_;
    QString answer_;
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
