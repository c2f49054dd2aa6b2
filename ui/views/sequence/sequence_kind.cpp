#include "ui/views/registry.h"
#include "ui/views/sequence/sequence_view.h"

namespace perturblab::ui {

ViewKind sequenceViewKind()
{
    return {.entry = {"sequence", "Sequence",
                      "A period of the directions, and the eigenvalues of the mean d rᵀ"},
            .make = makeView<SequenceView>,
            .panels = {{"period", "The matrices of a period"},
                       {"probes", "The directions r"},
                       {"eigenvalues", "The eigenvalues"},
                       {"arrows", "The arrows"},
                       {"balance", "The mean of d"}}};
}

} // namespace perturblab::ui
