#pragma once

#include <QColor>
#include <QFont>
#include <QPen>

namespace perturblab::ui {

/// The colours of the window and its figures, in light or dark mode.
struct Theme {
    bool dark = false;
    QColor window; ///< The background behind the cards.
    QColor paper;  ///< The background of cards, fields and figures.
    QColor ink;    ///< Text.
    QColor muted;  ///< Secondary text.
    QColor rule;   ///< Borders and dividers.
    QColor grid;
    QColor accent;
    QColor selection;
    QColor good;
    QColor warning;
    QColor error;

    /// The colour of a line style, from Okabe and Ito's palette for colour-blind readers.
    QColor colour(std::size_t style) const;
    /// The pen of a line style. Styles also differ in their dashes, for printing in grey.
    QPen pen(std::size_t style, double width = 2) const;
    /// A colour scale from blue at −1, through a neutral colour at 0, to red at 1.
    QColor diverging(double value) const;
};

const Theme& lightTheme();
const Theme& currentTheme();
/// Sets the palette of the whole program.
void setDarkTheme(bool dark);
/// Gives the program its typeface and its flat controls, which take their colours from the theme.
void installFlatStyle();

/// A colour scale from yellow at 0 to dark purple at 1, whose lightness falls evenly.
QColor sequentialColour(double fraction);
QColor mixed(const QColor& from, const QColor& to, double fraction);
QColor translucent(QColor colour, double opacity);
QFont typeface(int pixels, bool bold = false);

} // namespace perturblab::ui
