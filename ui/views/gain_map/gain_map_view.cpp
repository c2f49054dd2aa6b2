#include "ui/views/gain_map/gain_map_view.h"

#include "core/io/csv.h"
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

const GainKey& gainNamed(const QString& name)
{
    return *std::ranges::find(gainKeys(), name.toStdString(),
                              [](const GainKey& key) { return key.parameter.key; });
}

} // namespace

GainMapView::GainMapView(Session& session) : View(session, "gain-map")
{
    options()->addChoice("across", "The gain across", gainChoices("→ ", "a"));
    options()->addChoice("up", "The gain up", gainChoices("↑ ", "c"));
    connect(picture(), &FigureWidget::clicked, this, &GainMapView::adopt);
}

Content GainMapView::makeContent(const SnapshotPointer& snapshot)
{
    const GainKey& across = gainNamed(options()->value("across"));
    const GainKey& up = gainNamed(options()->value("up"));
    if (&across == &up)
        return {messageFigure("Choose two different gains.")};
    const PlanPointer& plan = snapshot->plan;
    const std::size_t method = selectedIn(*snapshot);
    const Schedule& current = plan->methods[method].recipe.schedule;

    Experiment subject = plan->experiment;
    subject.gains = {};
    subject.methods = {plan->experiment.methods[method]};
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

    const auto map = map_.get(
        {subject, across_, up_},
        [plan, method, x = across_, y = up_](const std::stop_token& stop, const auto& publish) {
            return mapGains(*plan, method, x, y, publish, stop);
        });
    if (!map)
        return map_.absence();
    const bool nmse = plan->landscape->hasOptimum();
    return {gainMapFigure(map, current, nmse ? "NMSE" : "loss", toQt(subject.methods[0].name)),
            [map, current, nmse](std::ostream& out, const std::stop_token&) {
                CsvWriter csv(out);
                csv.row(map->across.gain->parameter.key, map->up.gain->parameter.key,
                        nmse ? "nmse_mean" : "loss_mean");
                for (std::size_t row = 0; row < map->errors.rows; ++row) {
                    for (std::size_t column = 0; column < map->errors.columns; ++column) {
                        const Schedule at = map->scheduleAt(current, row, column);
                        csv.row(at.*map->across.gain->value, at.*map->up.gain->value,
                                map->errors(row, column));
                    }
                }
            }};
}

void GainMapView::adopt(const QPointF& point)
{
    const std::vector<Plot>& plots = picture()->parts().plots;
    const auto map = map_.value();
    if (!map || plots.empty() || !plots[0].area.contains(point))
        return;
    const auto [row, column] = cellAt(*map, plots[0], point);
    const Schedule chosen = map->scheduleAt({}, row, column);
    const std::size_t method = session().document.selected();
    session().document.edit("Adopt gains", [&](Experiment& experiment) {
        for (const GainKey* gain : {map->across.gain, map->up.gain})
            setGain(experiment, method, *gain, chosen.*gain->value);
    });
}

} // namespace perturblab::ui
