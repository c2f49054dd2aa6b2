#include "ui/views/sweep/map_figure.h"

#include "ui/base/strings.h"
#include "ui/figure/geometry.h"
#include "ui/figure/heat_map.h"
#include "ui/figure/panels.h"
#include "ui/figure/plot_axes.h"

namespace perturblab::ui {
namespace {

class MapPainter {
public:
    explicit MapPainter(MapScene scene)
        : scene_(std::move(scene)), score_(scene_.sweep->score()),
          errors_(vary()[1].values.size(), vary()[0].values.size())
    {
        for (std::size_t index = 0; index < errors_.values.size(); ++index)
            errors_(errors_.rows - 1 - index % errors_.rows, index / errors_.rows) = errorOf(index);
    }

    const Variations& vary() const { return scene_.sweep->vary(); }

    QString tipOf(std::size_t index) const
    {
        const double error = errorOf(index);
        return caseLabel(vary(), index) + "\n" +
               (std::isinf(error) ? "diverged" : nameOf(score_) + (" " + prettyNumber(error)));
    }

    Plot draw(Canvas& canvas, QRectF box) const
    {
        const Theme& theme = canvas.theme();
        drawNotes(canvas, box);
        const QRectF bar = takeRight(box, 70);
        Plot plot = layOutPlot(canvas, box, scene_.axes[0], scene_.axes[1]);
        if (canvas.renderTarget().style.xRange || canvas.renderTarget().style.yRange)
            canvas.parts().faults << "The map's axes follow its cells, so a range was not used.";
        plot.x.range = scene_.axes[0].range;
        plot.y.range = scene_.axes[1].range;
        const Axis scale = colourScale();
        drawCells(canvas, plot.area, errors_, [&](double error) {
            if (std::isnan(error))
                return theme.paper;
            return ranAway(error) ? theme.rule : sequentialColour(scale.fractionOf(error));
        });
        drawCrosses(canvas, plot.area);
        drawAxes(canvas, box, plot);
        drawColourBar(canvas, {bar.left(), plot.area.top(), bar.width(), plot.area.height()}, scale,
                      sequentialColour);
        if (scene_.ring && isInside(plot.map(*scene_.ring), plot.area))
            for (const QPen& pen : {QPen(Qt::black, 4), QPen(Qt::white, 2)})
                canvas.disc(plot.map(*scene_.ring), 5.5, Qt::transparent, pen);
        return plot;
    }

private:
    double errorOf(std::size_t index) const
    {
        const Cell* cell = scene_.sweep->cell(index, scene_.method);
        if (cell != nullptr)
            return scene_.showsMean ? cell->spread(score_).mean : cell->spread(score_).median;
        const bool hasStandIn = scene_.standIn != nullptr && scene_.standIn(index) != index;
        return hasStandIn ? errorOf(scene_.standIn(index)) : undefined;
    }

    /// A run that ends ten times as far from x* as it began has diverged, if not yet to infinity.
    bool ranAway(double error) const
    {
        return std::isinf(error) || (score_ == Score::Nmse && error > 100);
    }

    /// Its range is capped, for NMSE usually at 1, so that diverging runs do not use up the
    /// colours.
    Axis colourScale() const
    {
        Vector finite = errors_.values;
        std::erase_if(finite, [](double error) { return !std::isfinite(error); });
        std::ranges::sort(finite);
        const bool logarithmic = score_ != Score::Loss || (!finite.empty() && finite[0] > 0);
        Extent extent(logarithmic);
        for (const double error : finite)
            extent.add(std::min(error, score_ == Score::Nmse ? std::max(1.0, finite[0] * 10)
                                                             : finite[finite.size() * 3 / 4]));
        return {QString(scene_.showsMean ? "mean " : "median ") + nameOf(score_), extent.range(),
                logarithmic};
    }

    void drawCrosses(Canvas& canvas, const QRectF& area) const
    {
        const QSizeF cell(area.width() / static_cast<double>(errors_.columns),
                          area.height() / static_cast<double>(errors_.rows));
        const double arm = std::min({cell.width(), cell.height(), 10.0}) * 0.3;
        const std::size_t stride = errors_.columns > 20 ? 2 : 1; // Small ones would run together.
        for (std::size_t row = 0; row < errors_.rows; ++row)
            for (std::size_t column = row % stride; column < errors_.columns; column += stride)
                if (ranAway(errors_(row, column)))
                    canvas.cross(area.topLeft() +
                                     QPointF((static_cast<double>(column) + 0.5) * cell.width(),
                                             (static_cast<double>(row) + 0.5) * cell.height()),
                                 arm, QPen(canvas.theme().muted, 0.8));
    }

    void drawNotes(Canvas& canvas, QRectF& box) const
    {
        const Sweep& sweep = *scene_.sweep;
        QStringList text = remarksOn(sweep);
        text.prepend(QString("%1 final %2%3.")
                         .arg(scene_.showsMean ? "Mean" : "Median", nameOf(score_),
                              varies(vary(), "replications")
                                  ? ""
                                  : " of " + counted(sweep.experiment.replications, "run")));
        std::size_t lowest = 0;
        for (std::size_t index = 0; index < errors_.values.size(); ++index)
            if (errorOf(index) < errorOf(lowest) || std::isnan(errorOf(lowest)))
                lowest = index;
        if (sweep.results.fraction == 1 && std::isfinite(errorOf(lowest)))
            text << QString("Lowest: %1, at %2.")
                        .arg(prettyNumber(errorOf(lowest)), caseLabel(vary(), lowest));
        if (std::ranges::any_of(errors_.values, [this](double error) { return ranAway(error); }))
            text << (score_ == Score::Nmse ? "Crosses mark divergence, or NMSE over 100."
                                           : "Crosses mark divergence.");
        if (scene_.ring)
            text << "The ring is at the gains in use.";
        drawCaption(canvas, box, 250,
                    {{toQt(sweep.experiment.methods[scene_.method].name), headingType},
                     {text.join(' '), smallType}},
                    canvas.renderTarget().screen ? "Click a point to use its values." : "");
    }

    MapScene scene_;
    Score score_;
    Matrix errors_; ///< As it is drawn, with the top row first. NaN where there is none.
};

} // namespace

Figure mapFigure(MapScene scene)
{
    return [map = std::make_shared<const MapPainter>(std::move(scene))](Canvas& canvas,
                                                                        const QRectF& box) {
        const Plot plot = map->draw(canvas, box);
        canvas.parts().tips.push_back({plot.area, [map, plot](const QPointF& point) {
                                           return map->tipOf(caseInMap(map->vary(), plot, point));
                                       }});
    };
}

std::size_t caseInMap(const Variations& vary, const Plot& plot, const QPointF& point)
{
    const auto placeIn = [](const Variation& variation, double fraction) {
        const auto count = static_cast<double>(variation.values.size());
        return static_cast<std::size_t>(std::clamp(fraction * count, 0.0, count - 1));
    };
    return placeIn(vary[0], (point.x() - plot.area.left()) / plot.area.width()) *
               vary[1].values.size() +
           placeIn(vary[1], (plot.area.bottom() - point.y()) / plot.area.height());
}

} // namespace perturblab::ui
