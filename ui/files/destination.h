// Asking where to write. An answer may have to wait for the disk, and none comes if the user thinks
// better of it.
#pragma once

#include "core/io/file_set.h"

#include <QWidget>

namespace perturblab::ui {

/// The name that is given to `then` ends as the suggested one does.
void askWhereToSave(QWidget* parent, const QString& suggestion,
                    const std::function<void(const QString&)>& then);
/// The type of file that was chosen last is offered first.
void askWhereToSaveCsv(QWidget* parent, const QString& suggestion,
                       const std::function<void(const QString&, CsvFor)>& then);

/// Asks first if `filesExist`, which is called on the disk's thread, finds files in the way.
void confirmReplace(QWidget* parent, const std::function<bool()>& filesExist,
                    const QString& warning, const std::function<void()>& then);

/// Says so in the status line of the window that holds `within`, and makes its folder the one that
/// dialogs open in.
void reportFileWritten(QWidget* within, const QString& file);
void reportFolderWritten(QWidget* within, const QString& folder);

} // namespace perturblab::ui
