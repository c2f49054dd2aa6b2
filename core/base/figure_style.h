#pragma once

#include "core/base/catalogue.h"

namespace perturblab {

enum class LegendPlace : std::uint8_t {
    Automatic,
    None,
    Above,
    TopLeft,
    TopRight,
    BottomLeft,
    BottomRight
};

/// In the order of the enumeration.
const std::vector<Entry>& legendCatalogue();

/// What the user has asked of a figure for a file. What is empty is left to the figure. Labels and
/// ranges are those of its first plot.
struct FigureStyle {
    std::string title;
    std::string xLabel;
    std::string yLabel;
    std::optional<Range> xRange;
    std::optional<Range> yRange;
    LegendPlace legend = LegendPlace::Automatic;
    bool notes = false; ///< The advice that is shown on screen.
    std::string typeface;
    std::optional<double> width; ///< In centimetres.
    std::optional<double> height;
    std::optional<double> dotsPerInch;
    std::optional<double> typeSize; ///< In points.
};

/// The keys of a view's table that are the figure's, and those of them that hold free text.
const std::vector<std::string>& figureKeys();
bool holdsFreeText(const std::string& key);

/// Ignores the view's own keys. Throws InputError for the key `prefix + key`.
FigureStyle figureStyleOf(const ViewSettings& settings, const std::string& prefix = {});

/// Numbers with a space between them, as a list is kept in a table. Empty for any other text.
Vector numbersIn(std::string_view setting);

/// "view.terms.", or "view." for the name "".
std::string viewPrefix(const std::string& name);

} // namespace perturblab
