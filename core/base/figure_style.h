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

/// The names of the legend's places, in the order of LegendPlace.
const std::vector<Entry>& legendCatalogue();

/// The user's settings for an exported figure. The figure chooses whatever is left empty. The
/// labels and ranges apply to its first plot.
struct FigureStyle {
    std::string title;
    std::string xLabel;
    std::string yLabel;
    std::optional<Range> xRange;
    std::optional<Range> yRange;
    LegendPlace legend = LegendPlace::Automatic;
    bool notes = false; ///< Whether to include the notes that the view shows on screen.
    std::string typeface;
    std::optional<double> width; ///< In centimetres.
    std::optional<double> height;
    std::optional<double> dotsPerInch;
    std::optional<double> typeSize; ///< In points.
};

/// The keys of a [view.NAME] table that set its FigureStyle.
const std::vector<std::string>& figureKeys();

/// Whether the key's value is arbitrary text, such as a title.
bool holdsFreeText(const std::string& key);

/// Reads the figure's keys and ignores the others. An InputError has `prefix` before its key.
FigureStyle figureStyleOf(const ViewSettings& settings, const std::string& prefix = {});

/// Parses a list setting, which is numbers separated by spaces. Any other text gives an empty list.
Vector numbersIn(std::string_view setting);

/// The prefix of a view's keys: "view.terms." for the name "terms", and "view." for "".
std::string viewPrefix(const std::string& name);

} // namespace perturblab
