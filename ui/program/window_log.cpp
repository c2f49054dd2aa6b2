#include "ui/program/window_log.h"

#include "ui/base/strings.h"
#include "ui/program/child_process.h"

#include <QCryptographicHash>
#include <QDateTime>
#include <QDir>
#include <QStandardPaths>

namespace perturblab::ui {

QString logFolderFor(const Experiment& work, const QString& folder)
{
    // The same words in another folder are another program.
    QCryptographicHash hash(QCryptographicHash::Sha256);
    hash.addData(logIdentity(work));
    hash.addData(QDir(folder).canonicalPath().toUtf8());
    return QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) +
           "/measurements/" + hash.result().toHex().left(20);
}

SnapshotPointer runWithWindowLog(const Experiment& work, const QString& folder, LogMode mode,
                                 const std::stop_token& pause,
                                 const Execution<SnapshotPointer>& execution)
{
    const PlanPointer plan = makePlan(work);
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
        options.makeCopy = [&] { return makeChildProcess(work.problem, toPath(folder)); };
    return runProgram(plan, options, execution);
}

} // namespace perturblab::ui
