// Text for people to read, and the passage between Qt's strings and core's.
#pragma once

#include "core/base/numbers.h"

#include <QString>

#include <filesystem>
#include <perturblab/experiment.h>
#include <string_view>

namespace perturblab::ui {

inline QString toQt(std::string_view text)
{
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

inline std::filesystem::path toPath(const QString& file)
{
    return file.toStdU16String();
}

/// Such as 0.0123, −4, 1.23×10⁻⁵ or ∞; a dash for what is not defined.
QString prettyNumber(double value, int digits = 3);
/// With thin spaces between the thousands of a long number.
QString prettyCount(std::int64_t count);
/// "1 run" or "2 runs".
QString counted(std::int64_t count, const QString& noun);
/// The first few coordinates, in parentheses.
QString prettyVector(VectorView v, std::size_t most = 4);
QString durationText(double seconds);

/// The variable's own name, or x₁ for coordinate 0.
QString axisNameOf(const Problem& problem, std::size_t coordinate);

QString superscript(int number);
/// x₁ for ("x", 0).
QString subscripted(const QString& letter, std::size_t index);
/// Line ends in a file are not those on the screen.
inline QString onOneLine(std::string_view text)
{
    return toQt(text).trimmed().replace('\n', ' ');
}

/// A tooltip that shows the text as it is, even if it looks like HTML.
QString plainTip(const QString& text);
/// For a menu or a button, where & would mark a shortcut and a tab would start one.
QString plainMenuText(QString text);

} // namespace perturblab::ui
