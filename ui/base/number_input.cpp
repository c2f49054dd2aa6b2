#include "ui/base/number_input.h"

#include "core/base/text.h"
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

Vector readNumbers(const QString& typed)
{
    // A comma between digits is a decimal comma, unless there is no other way to read it.
    static const QRegularExpression separators(R"(,?[\s;()\[\]]+|,(?=[-−+]))");
    static const QRegularExpression commaList(R"(,.*[,.]|\..*,)");
    QStringList parts;
    for (const QString& part : typed.split(separators, Qt::SkipEmptyParts))
        parts << (part.contains(commaList) ? part.split(',', Qt::SkipEmptyParts)
                                           : QStringList(part));
    Vector numbers;
    for (const QString& part : parts)
        numbers.push_back(readOne(part, "numbers with spaces between them"));
    return numbers;
}

QString numbersText(VectorView numbers)
{
    QStringList parts;
    for (const double number : numbers)
        parts << toQt(exactText(number));
    return parts.join(", ");
}

} // namespace perturblab::ui
