#include "ui/base/number_input.h"

#include "core/base/text.h"
#include "core/study/sweep.h"
#include "ui/base/strings.h"

#include <QRegularExpression>

namespace perturblab::ui {
namespace {

double readOne(const QString& typed, const std::string& expected)
{
    const std::string text = typed.trimmed().toStdString();
    if (hasAmbiguousComma(text))
        throw InputError("", concat(inQuotes(text), " could mean ", replaced(text, ",", ""), " or ",
                                    replaced(text, ",", "."), ". Type one of those."));
    const std::optional<double> value = parseNumber(text);
    if (!value)
        throw InputError(
            "", concat(text.empty() ? "This is empty" : inQuotes(text) + " is not a number",
                       ". Type ", expected, "."));
    return *value;
}

} // namespace

double readNumber(const QString& typed, const Parameter& parameter)
{
    static const QRegularExpression thousands(R"(^\s*\d{1,3}([ \x{202f}\x{a0}]\d{3})+\s*$)");
    static const QRegularExpression notDigit(R"(\D)");
    const double value =
        readOne(typed.contains(thousands) ? QString(typed).remove(notDigit) : typed,
                parameter.acceptedText());
    parameter.check(value, "");
    return value;
}

std::int64_t readSeed(const QString& typed)
{
    bool exact = false; // A long seed would lose digits as a double.
    const qlonglong seed = typed.trimmed().toLongLong(&exact);
    return exact && seed >= 0 ? seed
                              : std::llround(readNumber(
                                    typed, {.key = "seed", .accepted = {0, 9e15}, .whole = true}));
}

Vector readNumbers(const QString& typed, LoneComma loneComma)
{
    // A comma between digits is a decimal comma, unless that cannot be or leaves only one number.
    static const QRegularExpression separators(R"(,?[\s;()\[\]]+|,(?=[-−+]))");
    static const QRegularExpression commaList(R"(,.*[,.]|\..*,)");
    static const QRegularExpression brackets(R"([(\[])");
    const QStringList words = typed.split(separators, Qt::SkipEmptyParts);
    const bool lone = words.size() == 1 && words[0].contains(',') && !words[0].contains(commaList);
    const bool separates = lone && (loneComma == LoneComma::Separates || typed.contains(brackets));
    if (lone && !separates && loneComma == LoneComma::Ambiguous) {
        const std::string word = words[0].toStdString();
        throw InputError("",
                         concat(inQuotes(word), " could be one number or two. Type ",
                                replaced(word, ",", "."), " or ", replaced(word, ",", " "), "."));
    }
    Vector numbers;
    for (const QString& word : words)
        for (const QString& part : separates || word.contains(commaList)
                                       ? word.split(',', Qt::SkipEmptyParts)
                                       : QStringList(word))
            numbers.push_back(readOne(part, "numbers with spaces between them"));
    return numbers;
}

Vector readSweepValues(const QString& typed, const Experiment& experiment,
                       const std::string& setting)
{
    const bool whole = lookUp(sweepCatalogue(), setting, "setting").parameters[0].whole;
    return sweepValues(experiment, setting,
                       readNumbers(typed, whole ? LoneComma::Separates : LoneComma::Ambiguous));
}

QString numbersText(VectorView numbers)
{
    QStringList parts;
    for (const double number : numbers)
        parts << toQt(exactText(number));
    return parts.join(", ");
}

} // namespace perturblab::ui
