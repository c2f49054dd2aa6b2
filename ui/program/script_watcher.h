#pragma once

#include <QDateTime>
#include <QFileSystemWatcher>
#include <QTimer>

#include <map>

namespace perturblab::ui {

/// Notices when a file that a command names, or a module beside its script, is saved, replaced or
/// created.
///
/// A file that the program itself writes would start it again for ever. So one that changes during
/// two runs in a row is no longer watched, unless it is the command's script.
class ScriptWatcher : public QObject {
    Q_OBJECT

public:
    explicit ScriptWatcher(QObject* parent = nullptr);

    void watch(const std::vector<std::vector<std::string>>& commands, const QString& folder);
    void setRunning(bool isRunning);

signals:
    void changed();

private:
    struct Watched {
        QDateTime modified; ///< Invalid if there is no such file.
        qint64 size = 0;
        bool isScript = false;
        int changesDuringRuns = 0;
    };

    void check();
    void watchExistingFiles();

    std::vector<std::vector<std::string>> commands_;
    QString folder_;
    std::map<QString, Watched> files_;
    std::optional<QDateTime> runEnded_; ///< Empty during a run.
    QFileSystemWatcher watcher_;
    QTimer quiet_; ///< An editor may save in several steps, so the check waits for the last.
};

} // namespace perturblab::ui
