#pragma once

#include "core/io/toml_table.h"

namespace perturblab {

/// Reads every key of one view's table. Only the window knows which keys are valid.
ViewSettings readViewSettings(TomlTable& section);

/// Overrides `views` with the keys of [view] and of each [view.NAME].
void readViewTables(TomlTable& parent, ViewTables& views);

std::string viewTablesText(const ViewTables& views);

} // namespace perturblab
