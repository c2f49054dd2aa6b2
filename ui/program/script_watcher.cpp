#include "ui/program/script_watcher.h"

#include "core/program/command_files.h"
#include "ui/base/strings.h"

#include <QDir>

namespace perturblab::ui {

ScriptWatcher::ScriptWatcher(QObject* parent)
    : QObject(parent), runEnded_(QDateTime::currentDateTime())
{
    quiet_.setSingleShot(true);
    quiet_.setInterval(80);
    const auto checkSoon = [this] {
        if (!quiet_.isActive())
            quiet_.start();
    };
    connect(&watcher_, &QFileSystemWatcher::fileChanged, this, checkSoon);
    connect(&watcher_, &QFileSystemWatcher::directoryChanged, this, checkSoon);
    connect(&quiet_, &QTimer::timeout, this, &ScriptWatcher::check);
}

void ScriptWatcher::watch(const std::vector<std::vector<std::string>>& commands,
                          const QString& folder)
{
    commands_ = commands;
    folder_ = folder;
    const std::map<QString, Watched> before = std::exchange(files_, {});
    for (const std::vector<std::string>& command : commands) {
        const std::string script = mainFileOf(command, toPath(folder));
        for (const std::string& name : filesOf(command, toPath(folder))) {
            const QFileInfo file(QDir(folder).absoluteFilePath(toQt(name)));
            if (!file.isDir())
                files_[file.filePath()] =
                    before.contains(file.filePath())
                        ? before.at(file.filePath())
                        : Watched{file.lastModified(), file.size(), name == script};
        }
    }
    if (const QStringList old = watcher_.files() + watcher_.directories(); !old.isEmpty())
        watcher_.removePaths(old);
    watchExistingFiles();
}

void ScriptWatcher::setRunning(bool isRunning)
{
    if (isRunning)
        runEnded_.reset();
    else if (!runEnded_)
        runEnded_ = QDateTime::currentDateTime();
}

/// Many editors save by replacing the file, which ends the watch on it. So its folder is watched
/// too, and the file is added again after each change.
void ScriptWatcher::watchExistingFiles()
{
    for (const auto& [path, watched] : files_)
        for (const QString& wanted : {path, QFileInfo(path).path()})
            if (QFileInfo::exists(wanted) && !watcher_.files().contains(wanted) &&
                !watcher_.directories().contains(wanted))
                watcher_.addPath(wanted);
}

void ScriptWatcher::check()
{
    watchExistingFiles();
    bool anyChanged = false;
    for (auto& [path, watched] : files_) {
        const QFileInfo file(path);
        if (file.lastModified() == watched.modified && file.size() == watched.size)
            continue;
        watched.modified = file.lastModified();
        watched.size = file.size();
        const bool isDuringRun = !runEnded_ || watched.modified <= *runEnded_;
        watched.changesDuringRuns = isDuringRun ? watched.changesDuringRuns + 1 : 0;
        anyChanged = anyChanged || watched.isScript || watched.changesDuringRuns < 2;
    }
    if (!anyChanged)
        return;
    watch(std::vector(commands_), QString(folder_)); // The script may have gained a module.
    emit changed();
}

} // namespace perturblab::ui
