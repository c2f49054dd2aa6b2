#include "ui/base/strings.h"

#include "core/base/text.h"

#include <QStringList>

namespace perturblab::ui {
namespace {

QString withDigits(qlonglong number, QStringView digits)
{
    QString text = QString::number(number);
    for (QChar& character : text)
        character = character.isDigit() ? digits[character.digitValue()] : QChar(u'⁻');
    return text;
}

} // namespace

QString prettyNumber(double value, int digits)
{
    if (std::isnan(value))
        return "–";
    const QString sign = value < 0 ? "−" : "";
    if (std::isinf(value))
        return sign + "∞";
    const double size = roundToDigits(std::abs(value), digits);
    if (size == 0 || (size >= 1e-3 && size < std::pow(10.0, std::max(digits, 5))))
        return sign + QString::number(size, 'g', std::max(digits, 5));
    const QStringList parts = QString::number(size, 'e', digits - 1).split('e');
    const QString mantissa = QString::number(parts[0].toDouble(), 'g', digits);
    return sign + (mantissa == "1" ? "" : mantissa + "×") + "10" + superscript(parts[1].toInt());
}

QString prettyCount(std::int64_t count)
{
    QString text = QString::number(count);
    for (qsizetype at = text.size() - 3; count >= 10'000 && at > 0; at -= 3)
        text.insert(at, QChar(0x202f));
    return text;
}

QString counted(std::int64_t count, const QString& noun)
{
    return prettyCount(count) + " " + noun + (count == 1 ? "" : "s");
}

QString prettyVector(VectorView v, std::size_t most)
{
    QStringList parts;
    for (const double value : v.first(std::min(v.size(), most)))
        parts << prettyNumber(value);
    if (v.size() > most)
        parts << "…";
    return "(" + parts.join(", ") + ")";
}

QString superscript(int number)
{
    return withDigits(number, u"⁰¹²³⁴⁵⁶⁷⁸⁹");
}

QString subscripted(const QString& letter, std::size_t index)
{
    return letter + withDigits(static_cast<qlonglong>(index) + 1, u"₀₁₂₃₄₅₆₇₈₉");
}

QString plainTip(const QString& text)
{
    const bool isLong = text.size() > 70 && !text.contains('\n');
    return QString("<p style='white-space:%1'>%2</p>")
        .arg(isLong ? "pre-wrap" : "pre", text.toHtmlEscaped());
}

QString plainMenuText(QString text)
{
    return text.replace("&", "&&").replace('\t', ' ').replace('\n', ' ');
}

} // namespace perturblab::ui
