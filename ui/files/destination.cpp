#include "ui/files/destination.h"

#include "core/base/parallel.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QSettings>

namespace perturblab::ui {
namespace {

QString suggestedPath(const QString& name)
{
    return QDir(QSettings().value("folder").toString()).filePath(name);
}

/// Runs the dialog. Returns "" if it is cancelled.
QString fileChosenIn(QFileDialog& dialog, const QString& suffix)
{
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(suffix);
    if (dialog.exec() != QDialog::Accepted)
        return {};
    QString file = dialog.selectedFiles().front();
    if (file.endsWith("." + suffix, Qt::CaseInsensitive))
        return file;
    // The dialog took the ".1" of a name such as "sigma 0.1" for a suffix, so it did not check
    // whether the real file exists.
    file += "." + suffix;
    if (QFileInfo::exists(file) &&
        !confirmReplace(dialog.parentWidget(),
                        "A ." + suffix + " file of that name already exists."))
        return {};
    return file;
}

} // namespace

QString askWhereToSave(QWidget* parent, const QString& suggestedName)
{
    const QString suffix = QFileInfo(suggestedName).suffix();
    QFileDialog dialog(parent, "Save as", suggestedPath(suggestedName),
                       suffix.toUpper() + " files (*." + suffix + ")");
    return fileChosenIn(dialog, suffix);
}

std::pair<QString, CsvTarget> askWhereToSaveCsv(QWidget* parent, const QString& suggestedName)
{
    const QStringList types{"CSV for scripts (*.csv)",
                            "CSV for Excel, with a byte-order mark (*.csv)"};
    QFileDialog dialog(parent, "Save as", suggestedPath(suggestedName), types.join(";;"));
    dialog.selectNameFilter(types[QSettings().value("csvForExcel").toBool() ? 1 : 0]);
    const QString file = fileChosenIn(dialog, "csv");
    const bool forExcel = dialog.selectedNameFilter() == types[1];
    if (!file.isEmpty())
        QSettings().setValue("csvForExcel", forExcel);
    return {file, forExcel ? CsvTarget::Spreadsheets : CsvTarget::Scripts};
}

bool confirmReplace(QWidget* parent, const QString& warning)
{
    return QMessageBox::question(parent, "Perturblab", warning + " Replace?") == QMessageBox::Yes;
}

bool hasChangedSince(const QString& file, const std::string& checksum)
{
    const std::string present = checksumOf(toPath(file));
    return !present.empty() && present != checksum;
}

bool confirmSavingOverChanges(QWidget* parent, const QString& file)
{
    return confirmSavingDespite(
        parent, QFileInfo(file).fileName() +
                    " has changed on the disk since it was opened or saved here. If you save, "
                    "the changed file is kept beside it, with “original” in its name.");
}

std::string saveDocument(const QString& file, std::string_view text, bool keepsPresent)
{
    FileSet files;
    files.add(toPath(file), text, FileRole::Document);
    if (keepsPresent)
        files.setAside(toPath(file));
    return files.commit();
}

bool writeFiles(QWidget* parent, const QString& doing, const QString& target,
                const std::function<void(FileSet&, const TaskControl&)>& add, CsvTarget csvTarget)
{
    std::string setAside;
    const bool isWritten = runLongTask(parent, doing, [&](const TaskControl& control) {
        FileSet files(csvTarget);
        add(files, control);
        throwIfStopped(control.stop);
        setAside = files.commit();
    });
    if (isWritten)
        reportWritten(parent, target, setAside);
    return isWritten;
}

void reportWritten(QWidget* within, const QString& fileOrFolder, const std::string& setAside)
{
    const QFileInfo written(fileOrFolder);
    QSettings().setValue("folder", written.isDir() ? fileOrFolder : written.path());
    if (!setAside.empty()) { // The status line may change, or close, before it is read.
        QMessageBox box(QMessageBox::Information, "Perturblab", toQt(setAside), QMessageBox::Ok,
                        within->window());
        box.setTextFormat(Qt::PlainText);
        box.exec();
    }
    while (within->parentWidget() != nullptr)
        within = within->parentWidget();
    if (auto* window = dynamic_cast<WindowWithStatus*>(within))
        window->announce("Wrote " + QDir::toNativeSeparators(fileOrFolder));
}

} // namespace perturblab::ui
