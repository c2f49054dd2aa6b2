#include "ui/program/process.h"

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "ui/base/strings.h"

#include <QDeadlineTimer>
#include <QThread>

#include <cstdlib>
#include <fstream>
#include <mutex>
#include <optional>
#include <set>
#include <sstream>

#ifdef Q_OS_UNIX
#include <csignal>
#include <unistd.h>
#endif
#ifdef Q_OS_LINUX
#include <sys/prctl.h>
#endif

namespace perturblab::ui {
namespace {

constexpr int keptErrorBytes = 16'000; ///< Enough for a long traceback.
constexpr int pollMilliseconds = 20;

/// The running children. Each leads a session of its own, so that the processes that it starts can
/// be ended with it, and Ctrl-C in a terminal does not look like its failure.
struct Children {
    std::mutex mutex; ///< It stays locked once this process has begun to exit.
    std::set<std::int64_t> leaders;
};

Children& children()
{
    // It is never destroyed, since its mutex may be locked when the process exits.
    static auto* all = new Children;
    return *all;
}

/// This process's environment, without the font settings of the archive's launcher.
QProcessEnvironment usersEnvironment()
{
    const QString saved = "PERTURBLAB_USER_FONTCONFIG_FILE";
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    if (!environment.value(saved).isEmpty())
        environment.insert("FONTCONFIG_FILE", environment.value(saved));
    else if (environment.contains(saved))
        environment.remove("FONTCONFIG_FILE");
    environment.remove(saved);
    return environment;
}

#ifdef Q_OS_UNIX
constexpr int graceMilliseconds = 2000;

/// Arguments for kill(): a process's id, or minus that of a process group.
using Targets = std::set<pid_t>;

#ifdef Q_OS_LINUX
/// The id of the process's parent. Empty if the process has ended, even if it is not yet reaped.
std::optional<pid_t> parentOf(pid_t process)
{
    std::ostringstream stat;
    stat << std::ifstream("/proc/" + std::to_string(process) + "/stat").rdbuf();
    // The fields are "id (name) state parent …", and the name may hold any character.
    std::istringstream fields(stat.str().substr(stat.str().rfind(')') + 1));
    char state = 0;
    pid_t parent = 0;
    return fields >> state >> parent && state != 'Z' ? std::optional(parent) : std::nullopt;
}

/// The living processes among the known ones, in the leaders' sessions, or descended from either.
Targets livingTargets(const std::set<std::int64_t>& leaders, const Targets& known)
{
    Targets found;
    std::vector<pid_t> others;
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator("/proc", error)) {
        const auto process =
            static_cast<pid_t>(std::strtol(entry.path().filename().c_str(), nullptr, 10));
        if (process <= 0)
            continue;
        if (!known.contains(process) && !leaders.contains(getsid(process)))
            others.push_back(process);
        else if (parentOf(process))
            found.insert(process);
    }
    for (std::size_t before = 0; found.size() > before;) {
        before = found.size();
        for (const pid_t process : others)
            if (found.contains(parentOf(process).value_or(0)))
                found.insert(process);
    }
    return found;
}
#else
Targets livingTargets(const std::set<std::int64_t>& leaders, const Targets& /*known*/)
{
    Targets found;
    for (const std::int64_t leader : leaders)
        if (kill(static_cast<pid_t>(-leader), 0) == 0)
            found.insert(static_cast<pid_t>(-leader));
    return found;
}
#endif

/// Sends SIGTERM to these session leaders and all that they have started, and SIGKILL to those that
/// are left after two seconds. Outside Linux it reaches only the leaders' own process groups.
void endProcessTrees(const std::set<std::int64_t>& leaders)
{
    Targets targets = livingTargets(leaders, {});
    for (const pid_t target : targets)
        kill(target, SIGTERM);
    for (const QDeadlineTimer grace(graceMilliseconds); !targets.empty() && !grace.hasExpired();) {
        QThread::msleep(10);
        targets = livingTargets(leaders, targets);
    }
    for (const pid_t target : targets)
        kill(target, SIGKILL);
}
#else
void endProcessTrees(const std::set<std::int64_t>& leaders)
{
    for (const std::int64_t leader : leaders)
        QProcess::execute("taskkill", {"/T", "/F", "/PID", QString::number(leader)});
}
#endif

} // namespace

Process::Process(const std::filesystem::path& folder)
    : folder_(QString::fromStdU16String(folder.u16string()))
{
    process_.setWorkingDirectory(folder_.absolutePath());
    process_.setProcessEnvironment(usersEnvironment());
#ifdef Q_OS_UNIX
    process_.setChildProcessModifier([] {
        setsid();
#ifdef Q_OS_LINUX
        prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    });
#endif
}

Process::~Process()
{
    closeInput(); // The end of its input lets the program exit by itself.
    process_.waitForFinished(200);
    end();
}

void Process::start(const std::vector<std::string>& words)
{
    QStringList arguments;
    std::ranges::transform(words, std::back_inserter(arguments), toQt);
    const QString name = arguments.takeFirst();
    const std::scoped_lock lock(children().mutex);
    process_.start(QDir::fromNativeSeparators(name).contains('/') ? folder_.absoluteFilePath(name)
                                                                  : name,
                   arguments);
    if (!process_.waitForStarted(-1))
        throw std::runtime_error(concat(
            inQuotes(words[0]), " could not be started in ", folder_.absolutePath().toStdString(),
            " (", process_.errorString().toStdString(),
            "). It must exist and be executable. Write ./name for a program in that folder. A "
            "script may need its interpreter first, as in python3 name.py."));
    children().leaders.insert(leader_ = process_.processId());
}

void Process::end()
{
    if (leader_ == 0)
        return;
    endProcessTrees({leader_});
    {
        const std::scoped_lock lock(children().mutex);
        children().leaders.erase(std::exchange(leader_, 0));
    }
    process_.kill();
    process_.waitForFinished(-1);
}

void Process::writeLine(std::string_view line)
{
    process_.write(line.data(), std::ssize(line));
    process_.putChar('\n');
}

void Process::waitForOutput()
{
    process_.waitForReadyRead(pollMilliseconds);
}

void Process::waitForEnd()
{
    process_.waitForFinished(pollMilliseconds);
}

void Process::waitForExit(double seconds, const std::stop_token& stop)
{
    closeInput();
    for (WaitingTime waited; !hasExited() && !stop.stop_requested() && waited.seconds() < seconds;)
        waitForEnd();
}

QByteArray Process::takeOutput()
{
    if (const QByteArray fresh = process_.readAllStandardError(); !fresh.isEmpty()) {
        bytesPrinted_ += fresh.size();
        errors_ = (errors_ + fresh.right(keptErrorBytes)).right(keptErrorBytes);
    }
    QByteArray output = process_.readAllStandardOutput();
    bytesPrinted_ += output.size();
    return output;
}

QString Process::errors() const
{
    QString text = QString::fromUtf8(errors_).remove('\r').trimmed();
    for (QChar& character : text)
        if (character != '\n' && character.category() == QChar::Other_Control)
            character = ' ';
    return text;
}

void Process::forgetOutput()
{
    errors_.clear();
    bytesPrinted_ = 0;
}

std::string Process::abnormalExit() const
{
    if (process_.exitStatus() == QProcess::CrashExit)
        return "crashed, or was killed";
    return process_.exitCode() == 0 ? "" : concat("exited with status ", process_.exitCode());
}

void endAllChildProcesses()
{
    static std::once_flag once;
    std::call_once(once, [] {
        children().mutex.lock();
        endProcessTrees(children().leaders);
    });
}

void waitIfExiting()
{
    const std::scoped_lock lock(children().mutex);
}

} // namespace perturblab::ui
