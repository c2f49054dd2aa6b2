#include "core/experiment/parameter_edits.h"
#include "ui/views/sweep/map_figure.h"
#include "ui/views/sweep/sweep_content.h"
#include "ui/views/sweep/vary_bar.h"
#include "ui/views/view.h"
#include "ui/views/view_tables.h"

namespace perturblab::ui {
namespace {

/// A click on a gain map gives the selected method the gains of that cell.
class GainMapView : public View {
public:
    GainMapView(Session& session, const ViewKind& kind) : View(session, kind)
    {
        connect(picture(), &FigureWidget::clicked, this, [this](const QPointF& point) {
            if (const std::vector<Plot>& plots = picture()->parts().plots; std::ranges::any_of(
                    plots, [&](const Plot& plot) { return plot.area.contains(point); }))
                adoptCaseAt(plots, point);
        });
    }

protected:
    virtual void adoptCaseAt(const std::vector<Plot>& plots, const QPointF& point)
    {
        const auto map = cache().peek<MapScene>("gains");
        if (!map)
            return;
        const Variations& vary = map->sweep->vary();
        const std::vector<std::string> values = valuesAt(vary, caseInMap(vary, plots[0], point));
        const std::size_t method = session().document.selected();
        session().document.edit("Adopt gains", [&](Experiment& experiment) {
            for (const std::size_t k : {0, 1})
                setGain(experiment, method, *findGainKey(vary[k].key), parseNumber(values[k]));
        });
    }
};

/// Adds the controls of [vary]. A click on any other case makes that the experiment.
class SweepView : public GainMapView {
public:
    SweepView(Session& session, const ViewKind& kind)
        : GainMapView(session, kind), bar_(new VaryBar(session.document))
    {
        static_cast<QVBoxLayout*>(layout())->insertWidget(0, bar_);
        setMinimumHeight(290); // The usual height of a tab would flatten its curves.
        connect(&session.document, &ExperimentDocument::varyRequested, this,
                [this](const std::string& key) {
                    bar_->add(key);
                    if (showsGainMap(experiment(), settings<SweepSettings>()))
                        optionBar()->set("map", "false");
                });
        connect(this, &View::adopted, this, [this] {
            // A sweep that a file describes is run as it says. One that is made here scatters.
            const ViewTables& views = experiment().views;
            if (experiment().vary.empty() && !views.contains("sweep") &&
                selectionIn(views).tab != "sweep" && !this->session().presentation.isInLesson())
                settings<SweepSettings>().scatter = true;
        });
        settings<SweepSettings>().scatter = true;
    }

    ViewSettings settingsToSave() const override
    {
        const ViewSettings table = View::settingsToSave();
        const bool isUnused = experiment().vary.empty() && isHidden() &&
                              !experiment().views.contains("sweep") &&
                              table == ViewSettings{{"scatter", "true"}};
        return isUnused ? ViewSettings() : table;
    }

private:
    const Experiment& experiment() const { return session().document.experiment(); }

    ViewContent makeContent(const ViewInput& input, const ViewOptions& inForce) override
    {
        bar_->setVisible(!session().presentation.isInLesson() &&
                         !showsGainMap(input.edited, inForce.as<SweepSettings>()));
        try {
            bar_->showVariations(variationsShown(input.edited, inForce.as<SweepSettings>()));
        } catch (const InputError&) {
            bar_->showVariations({}); // The figure says why.
        }
        return View::makeContent(input, inForce);
    }

    void adoptCaseAt(const std::vector<Plot>& plots, const QPointF& point) override
    {
        if (showsGainMap(experiment(), settings<SweepSettings>())) {
            GainMapView::adoptCaseAt(plots, point);
            return;
        }
        const SweepPointer sweep = cache().peek<Sweep>("sweep");
        if (!sweep || sweep->results.methods != experiment().methods.size())
            return;
        const std::optional<std::size_t> index =
            settings<SweepSettings>().map && sweep->vary().size() > 1
                ? caseInMap(sweep->vary(), plots[0], point)
                : caseInPanels(*sweep, plots, point);
        if (index)
            session().document.edit("Open a case", [&](Experiment& changed) {
                changed = sweep->asCase(changed, *index);
                changed.vary = sweep->vary(); // The usual values would follow the case.
            });
    }

    VaryBar* bar_;
};

} // namespace

ViewKind sweepViewKind()
{
    return {.entry = {"sweep", "Sweep", "The final error against any setting, or two"},
            .defaults = sweepOptions(),
            .content = withSettings(sweepContent),
            .revealsOutcome = true,
            .makeWidget = makeView<SweepView>,
            .fitsOneColumn = true,
            .hasTable = true};
}

/// Sweep's gain map by itself, for a lesson or a file that wants it beside the curves.
ViewKind gainMapViewKind()
{
    const ViewOptions ofSweep = sweepOptions();
    return {.entry = {"gain-map", "Gain map", "The final error over two gains"},
            .defaults = {SweepSettings(), {*ofSweep.find("across"), *ofSweep.find("up")}},
            .content = withSettings(gainMapContent),
            .revealsOutcome = true,
            .makeWidget = makeView<GainMapView>,
            .place = Place::LessonOnly,
            .fitsOneColumn = true};
}

} // namespace perturblab::ui
