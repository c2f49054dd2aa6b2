#include "ui/views/limit_law/limit_law_view.h"
#include "ui/views/registry.h"

namespace perturblab::ui {

ViewKind limitLawViewKind()
{
    return {
        .entry = {"limit-law", "Limit law", "Scaled final errors against the predicted normal law"},
        .make = makeView<LimitLawView>,
        .panels = {{"cloud", "The cloud in its ellipses"}, {"quantiles", "The quantile plot"}},
        .revealsOutcome = true,
        .isOfferedFor = hasTrueLoss};
}

} // namespace perturblab::ui
