#include "ui/views/registry.h"
#include "ui/views/terms/terms_view.h"

namespace perturblab::ui {

ViewKind termsViewKind()
{
    return {.entry = {"terms", "Error terms", "The terms of the step, and the noise conditions"},
            .make = makeView<TermsView>,
            .panels = {{"sizes", "The sizes of the terms"}, {"evidence", "The noise condition"}},
            .isOfferedFor = hasTrueLoss};
}

} // namespace perturblab::ui
