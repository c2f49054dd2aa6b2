#include "ui/export/standard_figures.h"

#include "ui/views/convergence/convergence_figure.h"
#include "ui/views/matrices/matrices_figure.h"
#include "ui/views/trajectories/trajectory_figure.h"

namespace perturblab::ui {
namespace {

/// Of the first two methods that have directions, at the last step whose sum is worked out.
Figure standardMatrices(const PlanPointer& plan, const std::stop_token& stop)
{
    const MatricesScene scene = finalMatrices(plan, stop);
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
