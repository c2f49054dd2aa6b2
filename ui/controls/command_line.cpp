#include "ui/controls/command_line.h"

#include "core/base/text.h"
#include "core/program/command_files.h"
#include "perturblab/experiment.h"
#include "ui/base/strings.h"

#include <QProcess>
#include <QRegularExpression>

namespace perturblab::ui {

QString commandLineOf(const std::vector<std::string>& words)
{
    QStringList parts;
    for (const std::string& word : words) {
        const QString part = toQt(word).replace('"', "\"\"\"");
        parts << (part.isEmpty() || std::ranges::any_of(part, [](QChar c) { return c.isSpace(); })
                      ? '"' + part + '"'
                      : part);
    }
    return parts.join(' ');
}

std::vector<std::string> wordsOfCommandLine(const QString& line)
{
    static const QRegularExpression shellSyntax(R"(^([<>']|2>|~/|--?[\w-]+='|(\||&&|;)$))");
    // splitCommand() drops an empty word, so a mark stands in for it.
    static const QRegularExpression emptyWord("(?<!\\S)\"\"(?!\\S)");
    const QChar mark(1);
    std::vector<std::string> words;
    for (QString word : QProcess::splitCommand(QString(line).replace(emptyWord, mark))) {
        word.remove(mark);
        const bool isQuotedSign = !word.startsWith('~') && line.contains('"' + word + '"');
        if (word.contains(shellSyntax) && !isQuotedSign)
            throw InputError("",
                             concat("There is no shell to read ", inQuotes(word.toStdString()),
                                    ". Write a path without ~, put a word with spaces in double "
                                    "quotes, and leave pipes to a script."));
        words.push_back(word.toStdString());
    }
    return words;
}

std::vector<std::string> commandToRun(const QString& file)
{
    if (const std::string interpreter = interpreterOf(file.toStdString()); !interpreter.empty())
        return {interpreter, file.toStdString()};
    return {(file.contains('/') ? file : "./" + file).toStdString()};
}

} // namespace perturblab::ui
