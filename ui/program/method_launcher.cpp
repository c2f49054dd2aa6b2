#include "ui/program/method_launcher.h"

#include "core/base/text.h"
#include "ui/base/strings.h"
#include "ui/program/process.h"

#include <QRegularExpression>

namespace perturblab::ui {
namespace {

/// A point of 10,000 coordinates takes a quarter of a megabyte.
constexpr qsizetype longestLine = 4'000'000;

/// The last place in the user's own script that a Python traceback names, or "".
QString placeInScript(const QString& errors, const std::vector<std::string>& command)
{
    static const QRegularExpression frame(R"re(File "([^"]+)", line (\d+))re");
    QString place;
    for (const QRegularExpressionMatch& match : frame.globalMatch(errors)) {
        const QString file = QFileInfo(match.captured(1)).fileName();
        if (std::ranges::any_of(command, [&](const std::string& word) {
                return QFileInfo(toQt(word)).fileName() == file;
            }))
            place = file + ", line " + match.captured(2);
    }
    return place;
}

std::string lastLines(const QString& text, int count)
{
    return text.section('\n', -count).right(300).toStdString();
}

class MethodChild final : public MethodProcess {
public:
    MethodChild(const std::filesystem::path& folder, const std::vector<std::string>& command)
        : command_(command), process_(folder)
    {
        try {
            process_.start(command);
        } catch (const std::runtime_error& error) {
            throw ProgramFault(error.what());
        }
    }

    void send(std::string_view line) override { process_.writeLine(line); }

    std::optional<std::string> receive() override
    {
        if (!unread_.contains('\n')) {
            if (process_.hasExited())
                failOnExit();
            if (unread_.size() > longestLine)
                throw ProgramFault("printed 4 MB without ending the line.");
            process_.waitForOutput();
            unread_ += process_.takeOutput();
        }
        const qsizetype end = unread_.indexOf('\n');
        if (end < 0)
            return std::nullopt;
        std::string line(unread_.constData(), end);
        unread_.remove(0, end + 1);
        return line;
    }

    void kill() override { process_.end(); }

private:
    [[noreturn]] void failOnExit() const
    {
        waitIfExiting();
        const QString errors = process_.errors();
        if (const QString place = placeInScript(errors, command_); !place.isEmpty())
            throw ProgramFault(
                concat("failed in ", place.toStdString(), ":\n", lastLines(errors, 1)));
        const std::string how = process_.abnormalExit();
        const std::string gist = lastLines(errors, 3);
        throw ProgramFault(concat(how.empty() ? "exited before it had sent done. It must serve one "
                                                "run after another, until its input ends"
                                              : how,
                                  ".", gist.empty() ? "" : "\n", gist));
    }

    std::vector<std::string> command_;
    Process process_;
    QByteArray unread_;
};

class FolderLauncher final : public MethodLauncher {
public:
    explicit FolderLauncher(std::filesystem::path folder) : folder_(std::move(folder)) {}

    std::unique_ptr<MethodProcess> start(const std::vector<std::string>& command) const override
    {
        return std::make_unique<MethodChild>(folder_, command);
    }

private:
    std::filesystem::path folder_;
};

} // namespace

LauncherPointer makeMethodLauncher(const std::filesystem::path& folder)
{
    return std::make_shared<FolderLauncher>(folder);
}

} // namespace perturblab::ui
