#include "ui/export/exports.h"

#include "core/report/result_files.h"
#include "ui/base/disk.h"
#include "ui/base/progress_dialog.h"
#include "ui/base/settings.h"
#include "ui/base/strings.h"
#include "ui/controls/consent.h"
#include "ui/export/export_dialog.h"
#include "ui/export/handout.h"
#include "ui/export/lesson_runs.h"
#include "ui/export/table_export_dialog.h"
#include "ui/figure/render_cache.h"
#include "ui/files/destination.h"

#include <QClipboard>
#include <QFileDialog>
#include <QGuiApplication>
#include <QPointer>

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

/// One export, whose files are all written or none.
struct ExportTask {
    QString target;
    CsvTarget csvTarget = CsvTarget::Scripts;
    /// Adds the data files, on a background thread. If `target` is a folder, it may return figures
    /// to be written there too.
    std::function<std::vector<NamedFigure>(FileSet&, const std::stop_token&)> write;
    void (*report)(QWidget* within, const QString& target,
                   const std::string& setAside) = reportFileWritten;
};

/// It is now too late to cancel, so the outcome is reported even if the dialog has been closed.
void commitExport(const ExportTask& task, const std::shared_ptr<FileSet>& files,
                  const DrawnFiles& drawn, const QPointer<ProgressDialog>& dialog)
{
    QWidget* window = dialog->parentWidget();
    const auto commit = [=, target = task.target, report = task.report] {
        addFigures(*files, toPath(target), drawn);
        return [=, setAside = files->commit()] {
            report(window, target, setAside);
            if (dialog)
                dialog->accept();
        };
    };
    runOnDiskThread(window, commit, [=](const QString& why) {
        if (dialog)
            dialog->conclude(why, Tone::Error);
        else
            showFailure(window, "Nothing was written.", why);
    });
}

void drawAndCommit(const ExportTask& task, const std::shared_ptr<FileSet>& files,
                   const std::vector<NamedFigure>& figures, ProgressDialog* dialog)
{
    auto* cache = new RenderCache(dialog);
    cache->drawUntilDone([=](RenderCache&) {
        try {
            const DrawnFiles drawn = drawFigures(figures, figureFormats(), cache);
            if (cache->isComplete())
                commitExport(task, files, drawn, dialog);
        } catch (const std::exception& error) {
            dialog->conclude(toQt(error.what()), Tone::Error);
        }
    });
    if (!cache->isComplete())
        awaitWritingBy(cache->job());
}

void writeInBackground(QWidget* parent, const ExportTask& task)
{
    auto* dialog = new ProgressDialog("Writing…", parent->window());
    dialog->openIfSlow();
    dialog->job().start([=](const std::stop_token& stop, const BackgroundJob::Post& post) {
        const auto files = makeSharedDeletedOnDiskThread<FileSet>(task.csvTarget);
        post([=, figures = task.write(*files, stop)] {
            drawAndCommit(task, files, figures, dialog);
        });
    });
    awaitWritingBy(dialog->job());
}

void writeOneFile(QWidget* parent, const QString& file, CsvTarget csvTarget, const DataWriter& data)
{
    writeInBackground(parent,
                      {file, csvTarget, [file, data](FileSet& files, const std::stop_token& stop) {
                           files.add(toPath(file), [&](std::ostream& out) { data(out, stop); });
                           return std::vector<NamedFigure>();
                       }});
}

void printAndWrite(const Handout& handout, const QString& file, ProgressDialog* dialog)
{
    (new RenderCache(dialog))->drawUntilDone([=](RenderCache& cache) {
        try {
            const std::string pdf = printHandouts({handout}, &cache);
            if (!cache.isComplete())
                return;
            dialog->accept();
            writeTextFile(dialog->parentWidget(), file, pdf);
        } catch (const std::exception& error) {
            dialog->conclude(toQt(error.what()), Tone::Error);
        }
    });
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
    (new RenderCache(view.picture()))
        ->drawUntilDone([page, figure = view.contentToExport().figure](RenderCache& cache) {
            const QImage image = renderImage(figure, page, {}, &cache);
            if (!cache.isComplete())
                return;
            QGuiApplication::clipboard()->setImage(image);
            cache.deleteLater();
        });
}

void exportData(View& view, Session& session)
{
    if (!checkFinishedOrWarn(&view, session))
        return;
    session.playhead.setPlaying(false);
    askWhereToSaveCsv(
        &view, view.objectName() + ".csv", [&view](const QString& file, CsvTarget csvTarget) {
            if (const DataWriter data = view.contentToExport().data; data && view.isSettled())
                writeOneFile(&view, file, csvTarget, data);
            else
                showFailure(&view, "Nothing was written.",
                            view.isSettled() ? "This view has no numbers to show."
                                             : "This view has not finished computing.");
        });
}

void exportIntoFolder(QWidget* parent, CsvTarget csvTarget, const QStringList& names,
                      const FolderWriter& write)
{
    const QString chosen = QFileDialog::getExistingDirectory(parent, "Export all into a folder",
                                                             storedSetting("folder").toString());
    if (chosen.isEmpty())
        return;
    const auto writeThere = [chosen, write](FileSet& files, const std::stop_token& stop) {
        return write(files, toPath(chosen), stop);
    };
    confirmReplace(
        parent, [chosen, names] { return !QDir(chosen).entryList(names).empty(); },
        "That folder holds files of the same names.",
        [=] {
            writeInBackground(parent, {chosen, csvTarget, writeThere, reportFolderWritten});
        });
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
        addResultFiles(files, folder, *snapshot, {.stop = stop, .views = experiment.views});
        return plotsOfRun(experiment, snapshot, stop);
    };
    exportIntoFolder(parent, csvTarget, names, write);
}

void exportHandout(QWidget* parent, const Lesson& lesson, bool answers, Document& document)
{
    if (!confirmRunningMethods(methodsOf(lesson), document, parent))
        return;

    askWhereToSave(parent, answers ? "answers.pdf" : "handout.pdf", [=](const QString& file) {
        auto* dialog = new ProgressDialog("Running the steps…", parent);
        dialog->open();
        dialog->job().start([=](const std::stop_token& stop, const BackgroundJob::Post& post) {
            post([=, handout = makeHandout(lesson, answers, stop)] {
                printAndWrite(handout, file, dialog);
            });
        });
    });
}

void writeTextFile(QWidget* parent, const QString& file, const std::string& content)
{
    writeOneFile(parent, file, CsvTarget::Scripts,
                 [content](std::ostream& out, const std::stop_token&) { out << content; });
}

void exportText(QWidget* parent, const QString& suggestedName, const std::string& text)
{
    askWhereToSave(parent, suggestedName,
                   [parent, text](const QString& file) { writeTextFile(parent, file, text); });
}

void exportTable(QWidget* parent, const Session& session, const TableFormat& format)
{
    if (checkFinishedOrWarn(parent, session))
        (new TableExportDialog(resultTable(*session.runner.snapshot()), format, "results", parent))
            ->open();
}

} // namespace perturblab::ui
