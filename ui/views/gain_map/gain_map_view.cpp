#include "ui/views/gain_map/gain_map_view.h"

#include "core/report/analysis_files.h"
#include "ui/base/strings.h"
#include "ui/document/edits.h"
#include "ui/views/gain_map/gain_map_figure.h"

namespace perturblab::ui {
namespace {

std::vector<Entry> gainChoices(const std::string& prefix, const std::string& first)
{
    std::vector<Entry> choices;
    for (const GainKey& key : gainKeys())
        choices.push_back({key.parameter.key, prefix + key.parameter.label, key.parameter.summary});
    std::stable_partition(choices.begin(), choices.end(),
                          [&](const Entry& choice) { return choice.name == first; });
    return choices;
}

const GainKey& gainNamed(QStringView name)
{
    return *std::ranges::find(gainKeys(), name.toString().toStdString(),
                              [](const GainKey& key) { return key.parameter.key; });
}

} // namespace

GainMapView::GainMapView(Session& session) : View(session, "gain-map")
{
    options()->addChoice("across", "The gain across", gainChoices("→ ", "a"));
    options()->addChoice("up", "The gain up", gainChoices("↑ ", "c"));
    connect(picture(), &FigureWidget::clicked, this, &GainMapView::adopt);
}

ViewContent GainMapView::makeContent(const SnapshotPointer& snapshot)
{
    const GainKey& across = gainNamed(options()->value("across"));
    const GainKey& up = gainNamed(options()->value("up"));
    if (&across == &up)
        return {messageFigure("Choose two different gains.")};
    const PlanPointer& plan = snapshot->plan;
    const std::size_t method = selectedIn(*snapshot);
    if (const AlgorithmKind& algorithm = *plan->methods[method].config.algorithm;
        !algorithm.takesGains()) {
        map_.rest();
        return {messageFigure(toQt(algorithm.entry.label) +
                              " takes no gains, so there are none to map.")};
    }
    const Schedule& current = plan->methods[method].config.schedule;

    Experiment subject = numericalSettings(plan);
    subject.gains = {};
    subject.methods = {subject.methods[method]};
    (subject.methods[0].gains.*across.given).reset();
    (subject.methods[0].gains.*up.given).reset();
    // The map stays put while the point moves about on it.
    const bool same = std::exchange(mapped_, subject) == subject;
    const auto keepOrCentre = [&](GainAxis& axis, const GainKey& gain) {
        const double value = current.*gain.value;
        if (!same || axis.gain != &gain || value < axis.range.low || value > axis.range.high)
            axis = axisAround(gain, current);
    };
    keepOrCentre(across_, across);
    keepOrCentre(up_, up);

    const auto survey = map_.get(
        {subject, across_, up_},
        [plan, method, x = across_, y = up_](const std::stop_token& stop, const auto& publish) {
            const bool nmse = plan->hasOptimum();
            const auto soFar = [&](const GainMap& map) { publish(summariseGainMap(map, nmse)); };
            return summariseGainMap(
                mapGains(*plan, method, x, y,
                         {.stop = stop, .observer = soFar, .secondsBetweenReports = 0.1}),
                nmse);
        });
    if (!survey)
        return map_.placeholder();
    return {gainMapFigure(survey, current, toQt(plan->experiment.methods[method].name)),
            [survey](std::ostream& out, const std::stop_token&) { writeGainMap(out, *survey); }};
}

void GainMapView::adopt(const QPointF& point)
{
    const std::vector<Plot>& plots = picture()->parts().plots;
    const auto survey = map_.value();
    if (!survey || plots.empty() || !plots[0].area.contains(point))
        return;
    const GainMap& map = survey->map;
    const auto [row, column] = cellAt(map, plots[0], point);
    const Schedule chosen = map.scheduleAt({}, row, column);
    const std::size_t method = session().document.selected();
    session().document.edit("Adopt gains", [&](Experiment& experiment) {
        for (const GainKey* gain : {map.across.gain, map.up.gain})
            setGain(experiment, method, *gain, chosen.*gain->value);
    });
}

} // namespace perturblab::ui
