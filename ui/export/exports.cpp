#include "ui/export/exports.h"

#include "core/report/result_files.h"
#include "ui/base/strings.h"
#include "ui/controls/consent.h"
#include "ui/export/export_dialog.h"
#include "ui/export/handout.h"
#include "ui/export/lesson_runs.h"
#include "ui/export/table_export_dialog.h"
#include "ui/files/destination.h"

#include <QFileDialog>
#include <QSettings>

namespace perturblab::ui {
namespace {

bool checkFinishedOrWarn(QWidget* parent, const Session& session)
{
    const QString why = session.document.error() ? session.document.errorText()
                        : session.document.selectedMethod() == nullptr ? "There are no methods."
                        : !session.runner.isCurrent()                  ? "The run has not finished."
                        : !session.runner.isComplete()
                            ? "Your own method has not finished, or its curve is old. See the note "
                              "under the list of methods."
                            : "";
    if (!why.isEmpty())
        showFailure(parent, "There are no results to export yet.", why);
    return why.isEmpty();
}

} // namespace

void exportFigure(View& view, Session& session)
{
    session.playhead.setPlaying(false);
    const auto figure = [&view] {
        const ViewContent content = view.contentToExport();
        return content.data ? content.figure : nullptr;
    };
    auto* dialog = new ExportDialog({.name = view.objectName(),
                                     .label = toQt(view.entry().label),
                                     .figure = figure,
                                     .isSettled = [&view] { return view.isSettled(); },
                                     .playhead = &session.playhead,
                                     .canAnimate = view.canAnimate(),
                                     .fitsOneColumn = view.kind().fitsOneColumn,
                                     .view = &view,
                                     .document = &session.document},
                                    view.window());
    QObject::connect(&view, &View::refreshed, dialog, &ExportDialog::previewSoon);
    QObject::connect(&view, &View::workEnded, dialog, &ExportDialog::previewSoon);
    dialog->open();
}

void copyFigure(const View& view)
{
    Page page;
    page.centimetres = QSizeF(view.picture()->size()).expandedTo({480, 260}) *
                       page.centimetres.width() / page.units().width();
    copyImage(view.picture(), view.contentToExport().figure, page);
}

void exportData(View& view, Session& session)
{
    if (!checkFinishedOrWarn(&view, session))
        return;
    session.playhead.setPlaying(false);
    const auto [file, csvTarget] = askWhereToSaveCsv(&view, view.objectName() + ".csv");
    if (file.isEmpty())
        return;
    const DataWriter data = view.contentToExport().data;
    if (!data || !view.isSettled()) {
        showFailure(&view, "Nothing was written.",
                    view.isSettled() ? "This view has no numbers to show."
                                     : "This view has not finished computing.");
        return;
    }
    const auto add = [&data, path = toPath(file)](FileSet& files, const TaskControl& control) {
        files.add(path, [&](std::ostream& out) { data(out, control.stop); });
    };
    writeFiles(&view, "Writing…", file, add, csvTarget);
}

void exportIntoFolder(QWidget* parent, CsvTarget csvTarget, const QStringList& names,
                      const FolderWriter& write)
{
    const QString chosen = QFileDialog::getExistingDirectory(
        parent, "Export all into a folder", QSettings().value("folder").toString());
    if (chosen.isEmpty() || (!QDir(chosen).entryList(names).empty() &&
                             !confirmReplace(parent, "That folder holds files of the same names.")))
        return;
    const auto add = [&write, folder = toPath(chosen)](FileSet& files, const TaskControl& control) {
        addFigures(files, folder, write(files, folder, control.stop), figureFormats(),
                   control.stop);
    };
    writeFiles(parent, "Writing…", chosen, add, csvTarget);
}

void exportAll(QWidget* parent, const Session& session, CsvTarget csvTarget)
{
    if (!checkFinishedOrWarn(parent, session))
        return;
    QStringList names{"summary.csv", "experiment.toml",  "curves.csv",
                      "finals.csv",  "trajectories.csv", "optimum.csv",
                      "answers.csv", "measurements.*",   "confirmations.csv"};
    const Experiment experiment = session.experimentToSave();
    for (const std::string& figure : plottedViews(experiment))
        names << toQt(figure) + ".*";
    const SnapshotPointer snapshot = session.runner.snapshot();
    const auto write = [snapshot, experiment](FileSet& files, const std::filesystem::path& folder,
                                              const std::stop_token& stop) {
        addResultFiles(files, folder, *snapshot, {.stop = stop, .edited = experiment});
        return plotsOfRun(experiment, snapshot, stop);
    };
    exportIntoFolder(parent, csvTarget, names, write);
}

void exportHandout(QWidget* parent, const Lesson& lesson, bool answers, Document& document)
{
    if (!confirmRunningMethods(methodsOf(lesson), document, parent))
        return;
    const QString file = askWhereToSave(parent, answers ? "answers.pdf" : "handout.pdf");
    if (file.isEmpty())
        return;
    writeFiles(parent, "Running the steps…", file, [&](FileSet& files, const TaskControl& control) {
        const Handout handout = makeHandout(lesson, answers, control.stop);
        std::string pdf;
        drawOnGuiThread(control.stop, [&] { pdf = printHandouts({handout}); });
        files.add(toPath(file), pdf);
    });
}

void exportTable(QWidget* parent, const Session& session, const TableFormat& format)
{
    if (checkFinishedOrWarn(parent, session))
        (new TableExportDialog(resultTable(*session.runner.snapshot()), format, "results", parent))
            ->open();
}

} // namespace perturblab::ui
