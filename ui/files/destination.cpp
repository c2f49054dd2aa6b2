#include "ui/files/destination.h"

#include "ui/base/disk.h"
#include "ui/base/settings.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QRegularExpression>

namespace perturblab::ui {
namespace {

QString suggestedPath(const QString& name)
{
    return QDir(storedSetting("folder").toString()).filePath(name);
}

/// Runs the dialog. Returns "" if it is cancelled.
QString fileChosenIn(QFileDialog& dialog, const QString& suffix)
{
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(suffix);
    return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().front() : QString();
}

void ensureSuffix(QWidget* parent, const QString& chosen, const QString& suffix,
                  const std::function<void(const QString&)>& then)
{
    if (chosen.endsWith("." + suffix, Qt::CaseInsensitive)) {
        then(chosen);
        return;
    }
    // The dialog took the ".1" of a name such as "sigma 0.1" for a suffix, so it did not check
    // whether the real file exists.
    const QString file = chosen + "." + suffix;
    confirmReplace(
        parent, [file] { return QFileInfo::exists(file); },
        "A ." + suffix + " file of that name already exists.", [then, file] { then(file); });
}

void reportWritten(QWidget* within, const QString& path, const QString& folder,
                   const std::string& setAside)
{
    storeSetting("folder", folder);
    if (!setAside.empty()) { // The status line may change, or close, before it is read.
        QMessageBox box(QMessageBox::Information, "Perturblab", toQt(setAside), QMessageBox::Ok,
                        within->window());
        box.setTextFormat(Qt::PlainText);
        box.exec();
    }
    while (within->parentWidget() != nullptr)
        within = within->parentWidget();
    for (QLabel* label : within->findChildren<QLabel*>(QRegularExpression("status$")))
        if (auto* status = dynamic_cast<Note*>(label))
            status->setMessage("Wrote " + QDir::toNativeSeparators(path), Tone::Good);
}

} // namespace

void askWhereToSave(QWidget* parent, const QString& suggestedName,
                    const std::function<void(const QString&)>& then)
{
    const QString suffix = QFileInfo(suggestedName).suffix();
    QFileDialog dialog(parent, "Save as", suggestedPath(suggestedName),
                       suffix.toUpper() + " files (*." + suffix + ")");
    if (const QString chosen = fileChosenIn(dialog, suffix); !chosen.isEmpty())
        ensureSuffix(parent, chosen, suffix, then);
}

void askWhereToSaveCsv(QWidget* parent, const QString& suggestedName,
                       const std::function<void(const QString&, CsvTarget)>& then)
{
    const QStringList types{"CSV for scripts (*.csv)",
                            "CSV for Excel, with a byte-order mark (*.csv)"};
    QFileDialog dialog(parent, "Save as", suggestedPath(suggestedName), types.join(";;"));
    dialog.selectNameFilter(types[storedSetting("csvForExcel").toBool() ? 1 : 0]);
    const QString chosen = fileChosenIn(dialog, "csv");
    if (chosen.isEmpty())
        return;
    const bool forExcel = dialog.selectedNameFilter() == types[1];
    storeSetting("csvForExcel", forExcel);
    ensureSuffix(parent, chosen, "csv", [then, forExcel](const QString& file) {
        then(file, forExcel ? CsvTarget::Spreadsheets : CsvTarget::Scripts);
    });
}

void confirmReplace(QWidget* parent, const std::function<bool()>& filesExist,
                    const QString& warning, const std::function<void()>& then)
{
    const auto look = [=] {
        return [=, exists = filesExist()] {
            if (!exists || QMessageBox::question(parent, "Perturblab", warning + " Replace?") ==
                               QMessageBox::Yes)
                then();
        };
    };
    runOnDiskThread(parent, look, [parent](const QString& why) {
        showFailure(parent, "Nothing was written.", why);
    });
}

bool hasChangedSince(const QString& file, const std::string& checksum)
{
    const std::string present = checksumOf(toPath(file));
    return !present.empty() && present != checksum;
}

bool confirmSavingOverChanges(QWidget* parent, const QString& file)
{
    QMessageBox box(QMessageBox::Warning, "Perturblab",
                    QFileInfo(file).fileName() +
                        " has changed on the disk since it was opened or saved here. If you save, "
                        "the changed file is kept beside it, with “original” in its name.",
                    QMessageBox::Save | QMessageBox::Cancel, parent);
    box.setTextFormat(Qt::PlainText);
    box.setDefaultButton(QMessageBox::Cancel);
    return box.exec() == QMessageBox::Save;
}

std::string saveDocument(const QString& file, std::string_view text, bool keepsPresent)
{
    FileSet files;
    files.add(toPath(file), text, FileRole::Document);
    if (keepsPresent)
        files.setAside(toPath(file));
    return files.commit();
}

void reportFileWritten(QWidget* within, const QString& file, const std::string& setAside)
{
    reportWritten(within, file, QFileInfo(file).path(), setAside);
}

void reportFolderWritten(QWidget* within, const QString& folder, const std::string& setAside)
{
    reportWritten(within, folder, folder, setAside);
}

} // namespace perturblab::ui
