// Between the views as they are and the tables of a file.
#pragma once

#include "ui/views/view.h"

namespace perturblab::ui {

/// Throws InputError for a table of no view, or for a wrong key of [view] itself.
void checkViewNames(const Experiment& experiment);

/// Sets every view and the selection. Returns what was refused.
std::vector<InputError> adoptViewTables(Session& session, const std::vector<View*>& views,
                                        const ViewTables& tables);

/// The document's figures, with the views' settings and the selection as they are now.
ViewTables viewTablesOf(const Session& session, const std::vector<View*>& views);

/// A key of [view] itself, or "".
std::string sharedSetting(const ViewTables& tables, const std::string& key);

} // namespace perturblab::ui
