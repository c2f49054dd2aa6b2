#include "ui/program/window_log.h"

#include "core/engine/validation.h"
#include "core/program/log_tables.h"
#include "ui/base/strings.h"
#include "ui/program/child_process.h"

#include <QCryptographicHash>
#include <QDateTime>
#include <QDir>
#include <QStandardPaths>

namespace perturblab::ui {
namespace {

/// It names the experiment's folder, since the same command in another folder is another program.
constexpr const char* ownerFileName = "folder.txt";

QDir allLogs()
{
    return {QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) +
            "/measurements"};
}

QByteArray ownerText(const QString& folder)
{
    return QDir(folder).canonicalPath().toUtf8();
}

QByteArray bytesOf(const QString& path)
{
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

QString hashedName(const QByteArray& settings, const QString& folder)
{
    return QCryptographicHash::hash(settings + ownerText(folder), QCryptographicHash::Sha256)
        .toHex()
        .left(20);
}

/// Whether the log is of an experiment in `folder`. A log of release 1.1 has no folder.txt, so it
/// is known by its name, which is a hash of its settings and that folder.
bool belongsTo(const QDir& log, const QString& folder)
{
    return log.exists(ownerFileName)
               ? bytesOf(log.filePath(ownerFileName)) == ownerText(folder)
               : hashedName(bytesOf(log.filePath(settingsFileName)), folder) == log.dirName();
}

/// The folder of the log for an experiment whose command runs in `folder`, or "" if it has none.
/// Of several, it is the one with most of its methods, and then the latest. Release 1.1 kept a log
/// for each budget, so one of those with the same budget comes before a later one.
///
/// With `ofOtherFolder`, it is the log of the same program elsewhere, as after a folder is renamed.
QString findLog(const Experiment& resolved, const QString& folder, bool ofOtherFolder = false)
{
    QList<QDir> candidates{QDir(folder)};
    for (const QFileInfo& entry : allLogs().entryInfoList(QDir::Dirs | QDir::NoDotAndDotDot))
        if (const QDir log(entry.filePath()); belongsTo(log, folder) != ofOtherFolder)
            candidates << log;
    std::map<std::tuple<std::size_t, bool, QDateTime>, QString> ranked;
    for (const QDir& log : std::as_const(candidates)) {
        try {
            const std::optional<LogContent> content = readLog(toPath(log.path()), false);
            if (!content || !content->hasProblemOf(resolved))
                continue;
            if (ofOtherFolder &&
                (content->files.empty() ||
                 !changesBetween(content->files,
                                 fingerprintsOf(resolved.problem.command, toPath(folder)))
                      .text()
                      .empty()))
                continue;
            const bool hasJournal = log.exists(journalFileName);
            const QFileInfo file(
                log.filePath(hasJournal ? journalFileName : fileNameOf(LogTable::Search)));
            ranked[{content->countMethodsOf(resolved),
                    !hasJournal && !log.exists(resumeFileName) &&
                        content->settings.budget == resolved.budget,
                    file.lastModified()}] = log.absolutePath();
        } catch (const InputError&) { // Without its settings, it cannot be told what a log is of.
        }
    }
    return ranked.empty() ? "" : ranked.rbegin()->second;
}

QString unusedLogFolder(const Experiment& resolved, const QString& folder)
{
    QByteArray settings = QByteArray::fromStdString(LogContent::emptyFor(resolved).settingsText());
    while (allLogs().exists(hashedName(settings, folder)))
        settings += '\n';
    return allLogs().filePath(hashedName(settings, folder));
}

void markOwner(const QString& log, const QString& folder)
{
    if (QDir(log) != QDir(folder))
        writeFile(toPath(log) / ownerFileName, ownerText(folder).toStdString(), FileRole::Internal);
}

} // namespace

SnapshotPointer runWithWindowLog(const Experiment& experiment, const QString& folder, LogMode mode,
                                 const std::stop_token& pause,
                                 const Execution<SnapshotPointer>& execution)
{
    const PlanPointer plan = makePlan(experiment);
    QString logs = findLog(plan->experiment, folder);
    if (logs.isEmpty()) {
        const QString elsewhere = findLog(plan->experiment, folder, true);
        logs = mode == LogMode::Replay && !elsewhere.isEmpty()
                   ? elsewhere
                   : unusedLogFolder(plan->experiment, folder);
        if (mode != LogMode::Replay &&
            !elsewhere.isEmpty()) { // The other folder may still need it.
            createFolder(toPath(logs));
            for (const std::filesystem::path& file : logFilesIn(toPath(elsewhere)))
                copy_file(file, toPath(logs) / file.filename());
        }
    }
    std::shared_ptr<void> lock;
    ProgramOptions options{.pause = pause};
    if (mode != LogMode::Replay) {
        refuseUnsuitedToIntegers(plan->experiment);
        lock = lockLogFolder(toPath(logs));
        markOwner(logs, folder);
        options.makeCopy = [&](std::size_t copy) {
            return makeChildProcess(experiment.problem, toPath(folder), copy);
        };
    }
    MeasurementLog log(toPath(logs), plan->experiment, toPath(folder), mode);
    options.log = &log;
    return runProgram(plan, options, execution);
}

void copyWindowLog(const Experiment& experiment, const QString& folder, const QString& newFolder)
{
    const QString from = findLog(experiment, folder);
    std::optional<LogContent> log = from.isEmpty() ? std::nullopt : readLog(toPath(from));
    if (!log)
        return;
    if (!log->damage.empty()) // A copy would lack the damaged lines.
        throw std::runtime_error(log->damage);
    const auto moved = [&](const std::vector<std::string>& words) {
        return commandMoved(words, toPath(folder), toPath(newFolder));
    };
    std::vector<std::string>& command = log->settings.problem.command;
    if (moved(command) == command && ownerText(folder) == ownerText(newFolder))
        return;
    command = moved(command);
    const std::vector<std::string> names = namesIn(command);
    for (const auto& [name, fingerprint] : std::exchange(log->files, {})) {
        const std::string newName = moved({"", name})[1];
        for (const std::string& candidate : {name, newName, "./" + newName})
            if (std::ranges::count(names, candidate) > 0)
                log->files[candidate] = fingerprint;
    }
    const QString to = unusedLogFolder(log->experiment(), newFolder);
    createFolder(toPath(to));
    writeFile(toPath(to) / journalFileName, journalText(*log), FileRole::Internal);
    markOwner(to, newFolder);
}

} // namespace perturblab::ui
