#include "ui/views/matrices/matrices_view.h"
#include "ui/views/registry.h"

namespace perturblab::ui {
namespace {

Figure standardMatrices(const SnapshotPointer& finished, const std::stop_token& stop)
{
    MatricesScene scene = finalMatrices(finished->plan, stop);
    return scene.methods.empty()
               ? messageFigure("No method here perturbs along directions d and r.")
               : matricesFigure(std::move(scene));
}

} // namespace

ViewKind matricesViewKind()
{
    return {.entry = {"matrices", "Matrices d rᵀ − I",
                      "The direction error of this step, and its mean"},
            .make = makeView<MatricesView>,
            .standardFigure = standardMatrices,
            .standardPage = {{20, 12}, 200, 9},
            .panels = {{"matrices", "The matrices"}, {"history", "Their history"}}};
}

} // namespace perturblab::ui
