#include "ui/views/registry.h"
#include "ui/views/sequence/sequence_view.h"

namespace perturblab::ui {

ViewKind sequenceViewKind()
{
    return {.entry = {"sequence", "Sequence",
                      "A period of the directions, and the eigenvalues of the mean d rᵀ"},
            .make = makeView<SequenceView>};
}

} // namespace perturblab::ui
