#pragma once

#include <QColor>
#include <QFont>
#include <QPen>

namespace perturblab::ui {

struct Theme {
    bool dark = false;
    QColor window;
    QColor paper;
    QColor ink;
    QColor muted;
    QColor rule;
    QColor grid;
    QColor accent;
    QColor selection;
    QColor good;
    QColor warning;
    QColor error;

    /// Okabe and Ito's colours, which colour-blind eyes can tell apart.
    QColor colour(std::size_t style) const;
    /// Each style also has its own dashes, for print in grey.
    QPen pen(std::size_t style, double width = 2) const;
    /// From blue at −1 through the paper's colour at 0 to red at 1.
    QColor diverging(double value) const;
};

const Theme& lightTheme();
const Theme& currentTheme();
/// Sets the palette of the whole program.
void setDarkTheme(bool dark);

/// From yellow at 0 to dark blue at 1, with lightness falling evenly.
QColor sequentialColour(double fraction);
QColor mixed(const QColor& from, const QColor& to, double fraction);
QColor translucent(QColor colour, double opacity);
QFont typeface(int pixels, bool bold = false);

} // namespace perturblab::ui
