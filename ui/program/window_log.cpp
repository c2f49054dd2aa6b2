#include "ui/program/window_log.h"

#include "ui/base/strings.h"
#include "ui/program/child_process.h"

#include <QCryptographicHash>
#include <QDateTime>
#include <QDir>
#include <QStandardPaths>

namespace perturblab::ui {
namespace {

/// A log's folder is named for the bytes of its settings file and for the experiment's folder,
/// since the same command in another folder is another program.
QString logNameOf(const QByteArray& settings, const QString& folder)
{
    QCryptographicHash hash(QCryptographicHash::Sha256);
    hash.addData(settings);
    hash.addData(QDir(folder).canonicalPath().toUtf8());
    return hash.result().toHex().left(20);
}

/// The folder of the log for a plan's experiment, whose command runs in `folder`. It may not exist.
QString logFolderFor(const Experiment& resolved, const QString& folder)
{
    const QDir all(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) +
                   "/measurements");
    const QString name = logNameOf(QByteArray::fromStdString(logSettingsText(resolved)), folder);
    if (all.exists(name))
        return all.filePath(name);
    // Another release may have written the same settings in another layout. Its log's name still
    // shows whether it belongs to this folder, and its settings are compared by what they mean.
    for (const QString& other : all.entryList(QDir::Dirs | QDir::NoDotAndDotDot, QDir::Time)) {
        QFile settings(all.filePath(other + "/" + settingsFileName));
        if (settings.open(QIODevice::ReadOnly) && logNameOf(settings.readAll(), folder) == other &&
            holdsSettingsOf(toPath(all.filePath(other)), resolved))
            return all.filePath(other);
    }
    return all.filePath(name);
}

} // namespace

SnapshotPointer runWithWindowLog(const Experiment& experiment, const QString& folder, LogMode mode,
                                 const std::stop_token& pause,
                                 const Execution<SnapshotPointer>& execution)
{
    const PlanPointer plan = makePlan(experiment);
    const QString logs = logFolderFor(plan->experiment, folder);
    const std::shared_ptr<void> lock =
        mode == LogMode::Replay ? nullptr : lockLogFolder(toPath(logs));
    if (const std::filesystem::path old = toPath(logs) / logFileName;
        mode == LogMode::StartAfresh && exists(old))
        std::filesystem::rename(old, toPath(logs + QDateTime::currentDateTime().toString(
                                                       "'/until-'yyyy-MM-dd-hhmmss-zzz'.csv'")));
    MeasurementLog log(toPath(logs), plan->experiment);
    ProgramOptions options{.log = &log, .pause = pause};
    if (mode != LogMode::Replay)
        options.makeCopy = [&](std::size_t copy) {
            return makeChildProcess(experiment.problem, toPath(folder), copy);
        };
    return runProgram(plan, options, execution);
}

} // namespace perturblab::ui
