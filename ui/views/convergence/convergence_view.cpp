#include "ui/views/convergence/convergence_view.h"

#include "core/report/program_files.h"
#include "core/report/result_files.h"
#include "ui/views/convergence/measured_figure.h"

namespace perturblab::ui {

namespace {

std::vector<Entry> quantities(bool hasOptimum)
{
    if (!hasOptimum)
        return {{"gap", "Loss", "L(xₙ), without noise"}};
    return {{"nmse", "NMSE", "‖xₙ − x*‖² / ‖x₀ − x*‖²"},
            {"gap", "Loss gap", "L(xₙ) − L(x*), without noise"}};
}

} // namespace

ConvergenceView::ConvergenceView(Session& session) : View(session, "convergence")
{
    QToolButton* menu = options()->addChoice("quantity", "Quantity", {});
    options()->addChoice(menu, "against", "Against",
                         {{"measurements", "Measurements", "The fair comparison: equal work"},
                          {"iterations", "Iterations", "Steps, whatever they cost"}});
    options()->addChoice(menu, "axes", "Axes",
                         {{"log", "Logarithmic"}, {"log-log", "Log–log"}, {"linear", "Linear"}});
    menu = options()->addChoice(
        "statistic", "Over the replications",
        {{"median", "Median, 10–90 %",
          "The median, in a band that holds the middle 80 % of the runs"},
         {"mean", "Mean, 95 % interval", "The mean, in a band of its 95 % confidence interval"}});
    options()->addChoice(menu, "band", "Band", {{"shown", "Shown"}, {"hidden", "Hidden"}});
    const QAbstractButton* theory = options()->addSwitch(
        "theory", "Theory",
        "The exact expected NMSE and, on log–log axes, the predicted slope −(α − 2γ)");

    connect(theory, &QAbstractButton::clicked, this, [this](bool on) {
        if (on)
            options()->set("statistic", "mean"); // That is what the theory predicts.
    });
    connect(picture(), &FigureWidget::fitRequested, this, [this] { showPart(0, 1); });
    connect(picture(), &FigureWidget::zoomed, this, [this](const QPointF& about, double factor) {
        const double centre = wholeFractionAt(about.x());
        if (factor > 1 || whole_.valueAt(part_.high) - whole_.valueAt(part_.low) > 4)
            showPart(std::lerp(centre, part_.low, factor), std::lerp(centre, part_.high, factor));
    });
    connect(picture(), &FigureWidget::dragStarted, this, [this] { partAtPress_ = part_; });
    connect(picture(), &FigureWidget::dragged, this,
            [this](const QPointF& from, const QPointF& to) {
                const double shift = wholeFractionAt(from.x()) - wholeFractionAt(to.x());
                showPart(partAtPress_.low + shift, partAtPress_.high + shift);
            });
}

ViewContent ConvergenceView::makeContent(const SnapshotPointer& snapshot)
{
    options()->setChoices("quantity", quantities(snapshot->plan->hasOptimum()));
    ConvergenceScene scene{.snapshot = snapshot,
                           .gap = options()->value("quantity") == "gap",
                           .iterations = options()->value("against") == "iterations",
                           .mean = options()->value("statistic") == "mean",
                           .bands = options()->value("band") == "shown",
                           .logarithmicX = options()->value("axes") == "log-log",
                           .logarithmicY = options()->value("axes") != "linear",
                           .selected = selectedIn(*snapshot),
                           .theory = options()->isOn("theory")};
    whole_ = scene.wholeAxis();
    scene.zoom = {whole_.valueAt(part_.low), whole_.valueAt(part_.high)};
    if (scene.theory) {
        const Experiment work = numericalSettings(snapshot->plan);
        const auto exact = exact_.get(
            work, [work, plan = snapshot->plan](const std::stop_token& stop, const auto&) {
                return std::pair(work, predictionsFor(*plan, stop));
            });
        if (exact && exact->first == work)
            scene.predictions = exact->second;
    } else {
        exact_.rest();
    }
    return {convergenceFigure(std::move(scene)),
            [snapshot](std::ostream& out, const std::stop_token& stop) {
                writeCurves(out, *snapshot, {.stop = stop});
            }};
}

ViewContent ConvergenceView::makeMeasuredContent(const SnapshotPointer& snapshot)
{
    options()->setBare(true);
    exact_.rest();
    if (snapshot->measured->taken == 0)
        return awaitingMeasurements();
    whole_ = {.range = {0, static_cast<double>(snapshot->plan->experiment.budget)}};
    return {measuredLossFigure({snapshot, selectedIn(*snapshot), replicationIn(*snapshot).first},
                               {whole_.valueAt(part_.low), whole_.valueAt(part_.high)}),
            [snapshot](std::ostream& out, const std::stop_token&) {
                writeMeasurements(out, *snapshot);
            }};
}

void ConvergenceView::saveFraming(ViewSettings& settings) const
{
    if (part_.low > 0 || part_.high < 1)
        settings["zoom"] = concat(part_.low, " ", part_.high);
}

bool ConvergenceView::restoreFraming(const std::string& key, const Vector& numbers)
{
    if (key != "zoom")
        return false;
    if (numbers.size() != 2 || !(0 <= numbers[0] && numbers[0] < numbers[1] && numbers[1] <= 1))
        throw InputError(key, "zoom is the part of the axis that is shown, such as [0, 0.5].");
    part_ = {numbers[0], numbers[1]};
    return true;
}

void ConvergenceView::showPart(double from, double to)
{
    const double width = std::min(to - from, 1.0);
    part_.low = std::clamp(from, 0.0, 1 - width);
    part_.high = part_.low + width;
    refresh();
}

double ConvergenceView::wholeFractionAt(double across) const
{
    const std::vector<Plot>& plots = picture()->parts().plots;
    return std::lerp(part_.low, part_.high,
                     plots.empty() ? 0.5 : (across - plots[0].area.left()) / plots[0].area.width());
}

} // namespace perturblab::ui
