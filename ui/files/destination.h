// Asking where to write, writing there, and saying so.
#pragma once

#include "core/io/file_set.h"
#include "ui/base/long_task.h"

#include <QWidget>

namespace perturblab::ui {

/// Returns "" if the user cancels. The chosen name is given the suffix of the suggested one, if it
/// lacks it.
QString askWhereToSave(QWidget* parent, const QString& suggestedName);
/// The same, with the type of file that was chosen. The last choice is offered first.
std::pair<QString, CsvTarget> askWhereToSaveCsv(QWidget* parent, const QString& suggestedName);

/// Shows the warning that files exist, and asks whether to go on.
bool confirmReplace(QWidget* parent, const QString& warning);

bool hasChangedSince(const QString& file, const std::string& checksum);
bool confirmSavingOverChanges(QWidget* parent, const QString& file);
/// `keepsPresent` sets the present file aside, even if another window of this program wrote it.
std::string saveDocument(const QString& file, std::string_view text, bool keepsPresent);

/// Has `add` make the files as a long task, writes all of them or none, and reports the outcome.
/// `target` is the file, or the folder of several. True if they were written.
bool writeFiles(QWidget* parent, const QString& doing, const QString& target,
                const std::function<void(FileSet&, const TaskControl&)>& add,
                CsvTarget csvTarget = CsvTarget::Scripts);

/// A window that can say what has been written.
class WindowWithStatus {
public:
    virtual ~WindowWithStatus() = default;
    virtual void announce(const QString& message) = 0;
};

/// Says "Wrote …" in the status line of the window that holds `within`, and makes later file
/// dialogs open in the same folder. `setAside` is from FileSet::commit().
void reportWritten(QWidget* within, const QString& fileOrFolder, const std::string& setAside);

} // namespace perturblab::ui
