#pragma once

#include <QDir>
#include <QProcess>
#include <QTemporaryDir>

#include <filesystem>

namespace perturblab::testing {

struct ProcessResult {
    int status = -1; ///< −1 unless it exited.
    int signal = 0;  ///< The signal that killed it, or 0.
    std::string out;
    std::string errors;
};

/// Runs perturblab in a temporary folder, with no display.
class Shell {
public:
    Shell();

    void start(const QString& arguments);
    ProcessResult finish();
    ProcessResult operator()(const QString& arguments);

    std::filesystem::path path(const QString& file) const;
    /// The names of the subfolder's files, hidden ones included, but for the program's own records.
    QStringList filesIn(const QString& subfolder) const;

    QTemporaryDir folder;
    QString program = PERTURBLAB_PROGRAM;
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    QProcess process;
};

} // namespace perturblab::testing
