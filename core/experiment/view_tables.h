#pragma once

#include "core/io/toml_table.h"

namespace perturblab {

/// Every key of one view's table. Which views and keys there are, only the window knows.
ViewSettings readViewSettings(TomlTable& section);

/// Lays [view] and its tables over `views`.
void readViewTables(TomlTable& parent, ViewTables& views);

std::string viewTablesText(const ViewTables& views);

} // namespace perturblab
