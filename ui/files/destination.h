// Dialogs that ask where to write. Each calls `then` once it has an answer, which may have to wait
// for the disk. If the user cancels, `then` is never called.
#pragma once

#include "core/io/file_set.h"

#include <QWidget>

namespace perturblab::ui {

/// The chosen name is given the suffix of the suggested one, if it lacks it.
void askWhereToSave(QWidget* parent, const QString& suggestedName,
                    const std::function<void(const QString&)>& then);
/// The type of file that was chosen last is offered first.
void askWhereToSaveCsv(QWidget* parent, const QString& suggestedName,
                       const std::function<void(const QString&, CsvTarget)>& then);

/// Calls `filesExist` on the disk thread. If it is true, shows `warning` and asks before going on.
void confirmReplace(QWidget* parent, const std::function<bool()>& filesExist,
                    const QString& warning, const std::function<void()>& then);

bool hasChangedSince(const QString& file, const std::string& checksum);
bool confirmSavingOverChanges(QWidget* parent, const QString& file);
/// `keepsPresent` sets the present file aside, even if another window of this program wrote it.
std::string saveDocument(const QString& file, std::string_view text, bool keepsPresent);

/// These say "Wrote …" in the status line of the window that holds `within`, and make later file
/// dialogs open in the same folder. `setAside` is from FileSet::commit().
void reportFileWritten(QWidget* within, const QString& file, const std::string& setAside);
void reportFolderWritten(QWidget* within, const QString& folder, const std::string& setAside);

} // namespace perturblab::ui
