#include "core/outside/outside_runs.h"
#include "core/report/study_results.h"
#include "core/study/profiles.h"
#include "ui/base/strings.h"
#include "ui/figure/legend.h"
#include "ui/figure/panels.h"
#include "ui/figure/plot_axes.h"
#include "ui/views/view_kind.h"

namespace perturblab::ui {
namespace {

void drawScores(Canvas& canvas, QRectF box, const StudySummary& summary)
{
    const Study& study = summary.snapshot->study;
    drawTitle(canvas, box,
              QString("%1 of Moré and Wild, %2(p + 1) measurements")
                  .arg(counted(std::ssize(summary.snapshot->problems), "problem"))
                  .arg(study.budgetFactor));
    drawFootnote(canvas, box, toQt(joined(summary.notes, " ")));
    const Plot plot =
        drawLanePlot(canvas, box, {"% of runs solved, with its 95 % interval", {0, 100}}, 6);
    const auto across = [&](double share) {
        return std::clamp(plot.map({100 * share, 0}).x(), plot.area.left(), plot.area.right());
    };
    QRectF rest = plot.area;
    for (const std::size_t method : rankingOf(summary.scores)) {
        const QRectF lane =
            takeTop(rest, plot.area.height() / static_cast<double>(study.methods.size()));
        const Proportion& score = summary.scores[method].score;
        const LegendItem item = legendItemFor(canvas.theme(), study.methods, method);
        const double half = std::min(lane.height() / 5, 14.0);
        const double middle = lane.center().y() + lineHeight / 2;
        canvas.text({lane.left() + 6, middle - half - lineHeight - 1, lane.width() - 6, lineHeight},
                    Qt::AlignLeft, item.name + QString(": %1 %").arg(qRound(100 * score.value)));
        canvas.box(
            {QPointF(lane.left(), middle - half), QPointF(across(score.value), middle + half)},
            translucent(item.pen.color(), 0.75));
        canvas.line({across(score.interval.low), middle}, {across(score.interval.high), middle},
                    QPen(canvas.theme().ink, 1.5));
    }
}

struct StudyViewSettings {
    bool smallBudget = false;
};

/// The scores that Run → Compare gives, for a lesson, which cannot open another window.
ViewContent studyContent(const ViewInput& input, const StudyViewSettings& settings,
                         ComputeCache& cache)
{
    const int budgetFactor = settings.smallBudget ? 50 : 200;
    const Experiment compared{.seed = input.edited.seed,
                              .replications = std::min<std::int64_t>(input.edited.replications, 10),
                              .methods = input.edited.methods};
    const LauncherPointer launcher = launcherUsedFor(*input.plan());
    const auto summary = cache.latest<StudySummary>(
        "scores", std::tuple(compared, budgetFactor, input.resultsKey().second),
        [=](const auto& execution) {
            std::vector<Method> dropped;
            Study study = comparisonOf(compared, dropped);
            study.replications = compared.replications;
            study.budgetFactor = budgetFactor;
            StudySummary found;
            if (!study.methods.empty())
                found = *summariseStudy(runStudy(study, {.stop = execution.stop}, {launcher}));
            found.notes.clear();
            for (const Method& method : dropped)
                found.notes.push_back(whyLeftOut(method, study));
            return found;
        });
    if (!summary)
        return cache.placeholder();
    if (!summary->snapshot)
        return messageContent(joined(summary->notes, " "));
    return {[summary](Canvas& canvas, const QRectF& box) { drawScores(canvas, box, *summary); },
            dataOf(summary->snapshot, writeScores)};
}

} // namespace

ViewKind studyViewKind()
{
    const Setting budget =
        choiceSetting(&StudyViewSettings::smallBudget, {"budget", "Measurements for each run"},
                      {{"200", "200(p + 1)"}, {"50", "50(p + 1)"}});
    return {
        .entry = {"study", "Many problems", "The methods' scores on the problems of Moré and Wild"},
        .defaults = {StudyViewSettings(), {budget}},
        .content = withSettings(studyContent),
        .revealsOutcome = true,
        .place = Place::LessonOnly,
        .fitsOneColumn = true};
}

} // namespace perturblab::ui
