#include "ui/export/standard_figures.h"

#include "ui/views/convergence/convergence_figure.h"
#include "ui/views/matrices/matrices_figure.h"
#include "ui/views/trajectories/trajectory_figure.h"

namespace perturblab::ui {
namespace {

/// Of the first two methods that have directions, at the last step whose sum is worked out.
Figure standardMatrices(const PlanPointer& plan, const std::stop_token& stop)
{
    const Cohort first{plan->experiment.seed};
    const MatrixWindow window{.size = std::min(plan->landscape->dimension, shownCoordinates)};
    const auto steps = std::make_shared<std::vector<DirectionError>>();
    MatricesScene scene{.plan = plan, .norms = allRunningNorms(*plan, first, stop), .steps = steps};
    for (std::size_t i = 0; i < plan->methods.size() && scene.methods.size() < 2; ++i) {
        if (scene.norms[i].norms.empty())
            continue;
        scene.methods.push_back(i);
        const std::int64_t last = std::max<std::int64_t>(std::ssize(scene.norms[i].norms) - 2, 0);
        steps->push_back(DirectionReplay(plan->methods[i].recipe, first, window).at(last, stop));
    }
    return scene.methods.empty()
               ? messageFigure("No method here perturbs along directions d and r.")
               : matricesFigure(scene);
}

} // namespace

std::vector<NamedFigure> standardFigures(const SnapshotPointer& finished,
                                         const std::stop_token& stop)
{
    return {{"convergence", convergenceFigure({finished}), {}},
            {"trajectories",
             trajectoryFigure({finished, coordinateSlice(finished->plan, 0, 1)}),
             {{14, 12}}},
            {"matrices", standardMatrices(finished->plan, stop), {{20, 12}, 200, 9}}};
}

void addFigures(FileSet& files, const std::filesystem::path& folder,
                const std::vector<NamedFigure>& figures, const QStringList& formats)
{
    for (const NamedFigure& named : figures)
        for (const QString& format : formats)
            files.add(folder / (named.name + "." + format.toStdString()),
                      renderFile(named.figure, named.sheet, format));
}

} // namespace perturblab::ui
