// The [view] tables of an experiment, checked against the views' descriptions.
#pragma once

#include "ui/views/view_kind.h"

namespace perturblab::ui {

/// The table of this view, or an empty one. The name "" gives the keys of [view] itself.
ViewSettings viewTable(const ViewTables& tables, const std::string& name);

/// The keys of [view] itself.
struct ViewSelection {
    std::size_t method = 0; ///< From 0, as the replication is.
    std::size_t replication = 0;
    std::string tab; ///< The name of the view whose tab is open, or "".
};

ViewSelection selectionIn(const ViewTables& tables);
/// Adds the keys that are not at their defaults.
void addSelection(ViewTables& tables, const ViewSelection& selection);

/// Every mistake in the experiment's [view] tables: an unknown view, key or value.
std::vector<InputError> mistakesInViewTables(const Experiment& experiment);

} // namespace perturblab::ui
