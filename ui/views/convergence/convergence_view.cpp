#include "core/report/program_files.h"
#include "core/report/result_files.h"
#include "ui/views/convergence/convergence_figure.h"
#include "ui/views/view.h"

namespace perturblab::ui {

namespace {

std::vector<Entry> quantities()
{
    return {{"nmse", "NMSE", "‖xₙ − x*‖² / ‖x₀ − x*‖²"},
            {"gap", "Loss gap", "L(xₙ) − L(x*), without noise"}};
}

std::vector<Entry> quantitiesFor(const ViewInput& input)
{
    if (input.plan()->score() == Score::Loss)
        return {{"gap", "Loss", "L(xₙ), without noise"}};
    std::vector<Entry> choices = quantities();
    if (input.plan()->score() == Score::Gap) // The first is shown until one is chosen.
        std::ranges::reverse(choices);
    return choices;
}

Range readPartOfAxis(const std::string& text)
{
    const Vector ends = numbersIn(text);
    if (ends.size() != 2 || !(0 <= ends[0] && ends[0] < ends[1] && ends[1] <= 1))
        throw InputError("zoom", "zoom is the part of the axis that is shown, such as [0, 0.5].");
    return {ends[0], ends[1]};
}

double readTolerance(const std::string& text)
{
    const double tolerance = parseNumber(text).value_or(-1);
    if (tolerance < 0 || tolerance >= 1)
        throw InputError("tolerance", "tolerance is a number from 0 to below 1, such as 0.001.");
    return tolerance;
}

ViewOptions convergenceOptions()
{
    using Settings = ConvergenceSettings;
    return {
        Settings(),
        {choiceSetting(&Settings::quantity, {"quantity", "Quantity"}, quantities())
             .offering(quantitiesFor),
         choiceSetting(&Settings::iterations, {"against", "Against"},
                       {{"measurements", "Measurements", "The fair comparison: equal work"},
                        {"iterations", "Iterations", "Steps, whatever they cost"}})
             .inMenu("quantity"),
         choiceSetting(&Settings::axes, {"axes", "Axes"},
                       {{"log", "Logarithmic"}, {"log-log", "Log–log"}, {"linear", "Linear"}})
             .inMenu("quantity"),
         choiceSetting(
             &Settings::mean, {"statistic", "Over the replications"},
             {{"median", "Median", "The median, in a band that holds the middle 80 % of the runs"},
              {"mean", "Mean", "The mean, in a band of its 95 % confidence interval"}}),
         choiceSetting(&Settings::hidesBands, {"band", "Band"},
                       {{"shown", "Shown"}, {"hidden", "Hidden"}})
             .inMenu("statistic"),
         switchSetting(
             &Settings::theory,
             {"theory", "Theory",
              "The exact expected NMSE and, on log–log axes, the predicted slope −(α − 2γ)"}),
         makeSetting(&Settings::tolerance, {"tolerance"}, Setting::Control::None, exactText,
                     readTolerance),
         makeSetting(
             &Settings::zoom, {"zoom"}, Setting::Control::None,
             [](const Range& part) { return concat(part.low, " ", part.high); }, readPartOfAxis)}};
}

/// The horizontal axis over all of the run.
Axis wholeAxisOf(const ViewInput& input, const ConvergenceSettings& settings)
{
    return input.plan()->truth
               ? ConvergenceScene{settings, input.snapshot}.wholeAxis()
               : Axis{.range = {0, static_cast<double>(input.plan()->experiment.budget)}};
}

ViewContent convergenceContent(const ViewInput& input, const ConvergenceSettings& settings,
                               ComputeCache& cache)
{
    ConvergenceScene scene{settings, input.snapshot, input.method};
    if (settings.theory) {
        const auto compute = [plan = input.plan()](const auto& execution) {
            return predictionsFor(*plan, execution.stop);
        };
        if (const auto predictions =
                cache.current<std::vector<Prediction>>("theory", input.runKey(), compute))
            scene.predictions = *predictions;
    }
    return {[scene = std::move(scene)](Canvas& canvas, const QRectF& box) {
                drawConvergence(canvas, box, scene);
            },
            [snapshot = input.snapshot](std::ostream& out, const std::stop_token& stop) {
                writeCurves(out, *snapshot, {.stop = stop});
            }};
}

ViewContent measuredLossContent(const ViewInput& input, const ConvergenceSettings& settings,
                                ComputeCache& /*cache*/)
{
    const Axis whole = wholeAxisOf(input, settings);
    const Range across{whole.valueAt(settings.zoom.low), whole.valueAt(settings.zoom.high)};
    return {[scene = MeasuredScene(input), across](Canvas& canvas, const QRectF& box) {
                drawMeasuredLoss(canvas, box, scene, across);
            },
            dataOf(input.snapshot, writeMeasurements)};
}

/// Zooms and pans the horizontal axis.
class ConvergenceView : public View {
public:
    ConvergenceView(Session& session, const ViewKind& kind) : View(session, kind)
    {
        connect(optionBar(), &OptionBar::changed, this, [this](const std::string& key) {
            if (key == "theory" && settings<ConvergenceSettings>().theory)
                optionBar()->set("statistic", "mean"); // The mean is what the theory predicts.
        });
        connect(picture(), &FigureWidget::fitRequested, this, [this] { showPart(0, 1); });
        connect(picture(), &FigureWidget::zoomed, this,
                [this](const QPointF& about, double factor) {
                    const double centre = wholeFractionAt(about.x());
                    if (factor > 1 || whole_.valueAt(part().high) - whole_.valueAt(part().low) > 4)
                        showPart(std::lerp(centre, part().low, factor),
                                 std::lerp(centre, part().high, factor));
                });
        connect(picture(), &FigureWidget::dragStarted, this, [this] { partAtPress_ = part(); });
        connect(picture(), &FigureWidget::dragged, this,
                [this](const QPointF& from, const QPointF& to) {
                    const double shift = wholeFractionAt(from.x()) - wholeFractionAt(to.x());
                    showPart(partAtPress_.low + shift, partAtPress_.high + shift);
                });
    }

private:
    ViewContent makeContent(const ViewInput& input, const ViewOptions& inForce) override
    {
        whole_ = wholeAxisOf(input, inForce.as<ConvergenceSettings>());
        return View::makeContent(input, inForce);
    }

    Range& part() { return settings<ConvergenceSettings>().zoom; }

    /// Shows this part of the whole axis, moved back within it if need be.
    void showPart(double from, double to)
    {
        const double width = std::min(to - from, 1.0);
        const double low = std::clamp(from, 0.0, 1 - width);
        part() = {low, low + width};
        refresh();
    }

    /// How far along the whole axis a place in the picture lies, from 0 to 1.
    double wholeFractionAt(double across)
    {
        const std::vector<Plot>& plots = picture()->parts().plots;
        return std::lerp(part().low, part().high,
                         plots.empty() ? 0.5
                                       : (across - plots[0].area.left()) / plots[0].area.width());
    }

    Axis whole_;
    Range partAtPress_;
};

} // namespace

ViewKind convergenceViewKind()
{
    return {.entry = {"convergence", "Convergence", "The error against the work done"},
            .defaults = convergenceOptions(),
            .content = withSettings(convergenceContent),
            .measuredContent = withSettings(measuredLossContent),
            .makeWidget = makeView<ConvergenceView>,
            .place = Place::Upper,
            .drawsLegend = true,
            .canAnimate = true,
            .fitsOneColumn = true,
            .isPlottedWithTruth = true,
            .isPlottedWithoutTruth = true};
}

} // namespace perturblab::ui
