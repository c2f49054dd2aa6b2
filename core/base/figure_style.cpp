#include "core/base/figure_style.h"

#include <algorithm>

namespace perturblab {

const std::vector<Entry>& legendCatalogue()
{
    static const std::vector<Entry> catalogue{
        {"auto", "Where it fits"},       {"none", "None"},           {"above", "Above"},
        {"top-left", "Top left"},        {"top-right", "Top right"}, {"bottom-left", "Bottom left"},
        {"bottom-right", "Bottom right"}};
    return catalogue;
}

const std::vector<std::string>& figureKeys()
{
    static const std::vector<std::string> keys{"title",   "x_label", "y_label", "typeface",
                                               "x_range", "y_range", "legend",  "notes",
                                               "width",   "height",  "dpi",     "type_size"};
    return keys;
}

bool holdsFreeText(const std::string& key)
{
    // The four keys of free text come first in the list.
    return std::ranges::count(std::span(figureKeys()).first(4), key) > 0;
}

FigureStyle figureStyleOf(const ViewSettings& settings, const std::string& prefix)
{
    const auto text = [&](const std::string& key) {
        std::string value = settings.contains(key) ? settings.at(key) : "";
        if (characterCount(value) > 300)
            throw InputError(prefix + key, concat("The limit for ", key, " is 300 characters."));
        return value;
    };
    const auto range = [&](const std::string& key) -> std::optional<Range> {
        if (!settings.contains(key))
            return std::nullopt;
        const Vector ends = numbersIn(text(key));
        if (ends.size() != 2 || !(ends[0] < ends[1]) || ends[0] < -1e300 || ends[1] > 1e300)
            throw InputError(prefix + key,
                             concat(key, " needs two numbers within ±1e300, the lower first."));
        return Range{ends[0], ends[1]};
    };
    const auto number = [&](const std::string& key, Range accepted) -> std::optional<double> {
        if (!settings.contains(key))
            return std::nullopt;
        const Vector value = numbersIn(text(key));
        if (value.size() != 1)
            throw InputError(prefix + key, concat(key, " needs a number."));
        Parameter{.key = key, .accepted = accepted}.check(value[0], prefix);
        return value[0];
    };
    const std::string notes = text("notes");
    if (!notes.empty() && notes != "true" && notes != "false")
        throw InputError(prefix + "notes", "notes must be true or false. It says whether the "
                                           "figure includes the notes shown on screen.");
    const std::map<std::string, std::string> synonyms{
        {"", "auto"}, {"true", "auto"}, {"false", "none"}};
    const std::string legend =
        synonyms.contains(text("legend")) ? synonyms.at(text("legend")) : text("legend");
    return {text("title"),
            text("x_label"),
            text("y_label"),
            range("x_range"),
            range("y_range"),
            static_cast<LegendPlace>(&lookUp(legendCatalogue(), legend, prefix + "legend") -
                                     legendCatalogue().data()),
            notes == "true",
            text("typeface"),
            number("width", {0.1, 2000}),
            number("height", {0.1, 2000}),
            number("dpi", {30, 2400}),
            number("type_size", {3, 200})};
}

Vector numbersIn(std::string_view setting)
{
    Vector numbers;
    for (const std::string& part : split(setting, ' ')) {
        const std::optional<double> number = parseNumber(part);
        if (!number || part.find(',') != std::string::npos)
            return {};
        numbers.push_back(*number);
    }
    return numbers;
}

std::string viewPrefix(const std::string& name)
{
    return name.empty() ? "view." : concat("view.", name, ".");
}

} // namespace perturblab
