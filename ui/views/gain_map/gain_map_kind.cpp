#include "ui/views/gain_map/gain_map_view.h"
#include "ui/views/registry.h"

namespace perturblab::ui {

ViewKind gainMapViewKind()
{
    return {.entry = {"gain-map", "Gain map", "The final error over two gains"},
            .make = makeView<GainMapView>,
            .fitsOneColumn = true,
            .revealsOutcome = true,
            .isOfferedFor = hasTrueLoss};
}

} // namespace perturblab::ui
