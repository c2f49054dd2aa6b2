#include "ui/export/exports.h"

#include "core/io/result_files.h"
#include "ui/base/progress_dialog.h"
#include "ui/base/strings.h"
#include "ui/export/export_dialog.h"
#include "ui/export/standard_figures.h"

#include <QClipboard>
#include <QFileDialog>
#include <QGuiApplication>
#include <QMessageBox>
#include <QSettings>

namespace perturblab::ui {
namespace {

bool hasResults(QWidget* parent, const Session& session)
{
    const QString why = session.document.error() ? session.document.errorText()
                        : session.document.selectedMethod() == nullptr ? "There are no methods."
                        : !session.runner.isCurrent()                  ? "The run has not finished."
                                                                       : "";
    if (!why.isEmpty())
        showFailure(parent, "There are no results to export yet.", why);
    return why.isEmpty();
}

/// `write` runs on another thread. `finish` runs on this one, before the files get their names.
void writeInBackground(QWidget* parent, const QString& target, CsvFor reader,
                       const std::function<void(FileSet&, const std::stop_token&)>& write,
                       const std::function<void(FileSet&)>& finish = nullptr)
{
    auto* dialog = new ProgressDialog("Writing…", parent->window());
    dialog->openIfSlow();
    dialog->job().start([=](const std::stop_token& stop, const BackgroundJob::Post& post) {
        const auto files = std::make_shared<FileSet>(reader);
        write(*files, stop);
        post([=] {
            try {
                if (finish)
                    finish(*files);
                files->commit();
                noteWritten(dialog, target);
                dialog->accept();
            } catch (const std::exception& error) {
                dialog->conclude(toQt(error.what()), Tone::Error);
            }
        });
    });
}

QString suggestedPath(const QString& name)
{
    return QDir(QSettings().value("folder").toString()).filePath(name);
}

QString fileChosenIn(QFileDialog& dialog, const QString& suffix)
{
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(suffix);
    if (dialog.exec() != QDialog::Accepted)
        return {};
    QString file = dialog.selectedFiles().front();

    if (file.endsWith("." + suffix, Qt::CaseInsensitive))
        return file;
    // The dialog took the end of a name such as "sigma 0.1" for a suffix, and checked the wrong
    // file.
    file += "." + suffix;
    return !QFileInfo::exists(file) ||
                   mayReplace(dialog.parentWidget(),
                              "There is a file of that name with ." + suffix + ".")
               ? file
               : QString();
}

/// The type of file that was chosen last is offered first.
std::pair<QString, CsvFor> askWhereToSaveCsv(QWidget* parent, const QString& suggestion)
{
    const QStringList types{"CSV for scripts (*.csv)",
                            "CSV for Excel, with a byte-order mark (*.csv)"};
    QFileDialog dialog(parent, "Save as", suggestedPath(suggestion), types.join(";;"));
    dialog.selectNameFilter(types[QSettings().value("csvForExcel").toBool() ? 1 : 0]);
    const QString file = fileChosenIn(dialog, "csv");
    const bool forExcel = dialog.selectedNameFilter() == types[1];
    if (!file.isEmpty())
        QSettings().setValue("csvForExcel", forExcel);
    return {file, forExcel ? CsvFor::Spreadsheets : CsvFor::Scripts};
}

} // namespace

QString askWhereToSave(QWidget* parent, const QString& suggestion)
{
    const QString suffix = QFileInfo(suggestion).suffix();
    QFileDialog dialog(parent, "Save as", suggestedPath(suggestion),
                       suffix.toUpper() + " files (*." + suffix + ")");
    return fileChosenIn(dialog, suffix);
}

bool mayReplace(QWidget* parent, const QString& whatIsThere)
{
    return QMessageBox::question(parent, "Perturblab", whatIsThere + " Replace?") ==
           QMessageBox::Yes;
}

void exportFigure(View& view, Session& session)
{
    (new ExportDialog(view, session, view.window()))->open();
}

void copyFigure(const View& view)
{
    Sheet sheet;
    sheet.centimetres = QSizeF(view.picture()->size()).expandedTo({480, 260}) *
                        sheet.centimetres.width() / sheet.units().width();
    QGuiApplication::clipboard()->setImage(renderImage(view.contentToExport().figure, sheet));
}

void exportData(View& view, Session& session)
{
    if (!hasResults(&view, session))
        return;
    session.playhead.setPlaying(false);
    const auto [file, reader] = askWhereToSaveCsv(&view, view.objectName() + ".csv");
    const DataWriter data = view.contentToExport().data;
    if (file.isEmpty())
        return;
    if (!data || !view.isSettled()) {
        showFailure(&view, "Nothing was written.",
                    view.isSettled() ? "This view has no numbers to show."
                                     : "This view has not finished computing.");
        return;
    }
    writeInBackground(&view, file, reader,
                      [path = toPath(file), data](FileSet& files, const std::stop_token& stop) {
                          files.add(path, [&](std::ostream& out) { data(out, stop); });
                      });
}

void exportAll(QWidget* parent, const Session& session, CsvFor reader)
{
    if (!hasResults(parent, session))
        return;
    const QString chosen = QFileDialog::getExistingDirectory(
        parent, "Export all into a folder", QSettings().value("folder").toString());
    if (chosen.isEmpty())
        return;
    if (!QDir(chosen)
             .entryList({"summary.csv", "experiment.toml", "convergence.*", "trajectories.*",
                         "matrices.*", "curves.csv", "finals.csv"})
             .empty() &&
        !mayReplace(parent, "That folder holds files of the same names."))
        return;
    const auto figures = std::make_shared<std::vector<NamedFigure>>();
    writeInBackground(
        parent, chosen, reader,
        [folder = toPath(chosen), figures,
         snapshot = session.runner.snapshot()](FileSet& files, const std::stop_token& stop) {
            addResultFiles(files, folder, *snapshot, {.stop = stop});
            *figures = standardFigures(snapshot, stop);
        },
        [folder = toPath(chosen), figures](FileSet& files) {
            addFigures(files, folder, *figures, figureFormats);
        });
}

void exportTable(QWidget* parent, const Session& session, const QString& suggestion,
                 std::string (*format)(const ResultTable&))
{
    if (!hasResults(parent, session))
        return;
    const std::string text = format(resultTable(*session.runner.snapshot()));
    if (const QString file = askWhereToSave(parent, suggestion); !file.isEmpty())
        writeInBackground(parent, file, CsvFor::Scripts,
                          [file, text](FileSet& files, const std::stop_token&) {
                              files.add(toPath(file), text);
                          });
}

} // namespace perturblab::ui
