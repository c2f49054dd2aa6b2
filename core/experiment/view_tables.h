#pragma once

#include "core/io/toml_table.h"

namespace perturblab {

/// Reads every key of one view's table. The keys are not checked here.
ViewSettings readViewSettings(TomlTable& section);

/// Overrides `views` with the keys of [view] and of each [view.NAME].
void readViewTables(TomlTable& parent, ViewTables& views);

std::string viewTablesText(const ViewTables& views);

} // namespace perturblab
