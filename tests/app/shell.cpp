#include "tests/app/shell.h"

namespace perturblab::testing {

Shell::Shell()
{
    for (const char* name :
         {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "QT_QPA_PLATFORM_PLUGIN_PATH",
          "QT_PLUGIN_PATH", "QT_LOGGING_RULES", "XDG_SESSION_TYPE"})
        environment.remove(name);
    environment.insert("LC_ALL", "C.UTF-8");
}

void Shell::start(const QString& arguments)
{
    process.setProcessEnvironment(environment);
    process.setWorkingDirectory(folder.path());
    process.start(program, QProcess::splitCommand(arguments));
}

ProcessResult Shell::finish()
{
    ProcessResult result;
    if (process.state() == QProcess::NotRunning || process.waitForFinished(300'000))
        (process.exitStatus() == QProcess::NormalExit ? result.status : result.signal) =
            process.exitCode();
    result.out = process.readAllStandardOutput().toStdString();
    result.errors = process.readAllStandardError().toStdString();
    return result;
}

ProcessResult Shell::operator()(const QString& arguments)
{
    start(arguments);
    return finish();
}

std::filesystem::path Shell::path(const QString& file) const
{
    return folder.filePath(file).toStdU16String();
}

QStringList Shell::filesIn(const QString& subfolder) const
{
    QStringList names = QDir(folder.filePath(subfolder)).entryList(QDir::Files | QDir::Hidden);
    names.removeAll(".perturblab-written");
    names.removeAll(".perturblab-cases");
    return names;
}

} // namespace perturblab::testing
