#include "ui/views/term_pen.h"

namespace perturblab::ui {

QPen termPen(const Theme& theme, Term term)
{
    constexpr std::array<std::size_t, termCount> styles{20, 31, 4, 12, 8, 9};
    return theme.pen(styles[term], 1.8);
}

QColor probeColour(const Theme& theme)
{
    return theme.dark ? 0xc49bff : 0x7b3fc4;
}

QString termName(Term term)
{
    return QString::fromStdString(termCatalogue()[term].name) +
           (term == DirectionTerm ? " error" : "");
}

} // namespace perturblab::ui
