#include "core/experiment/view_tables.h"

#include "core/base/figure_style.h"
#include "core/experiment/experiment_parts.h"
#include "core/experiment/number_input.h"

namespace perturblab {
namespace {

void readOneSetting(TomlTable& section, const std::string& written, ViewSettings& settings)
{
    const std::string key = normalisedKey(written);
    if (holdsFreeText(key))
        section.read(key, settings[key]);
    else
        settings[key] = joined(section.readAsTexts(key), " ");
}

std::string keyText(const std::string& key)
{
    const bool isBare =
        !key.empty() && key.find_first_not_of("abcdefghijklmnopqrstuvwxyz_-") == std::string::npos;
    return isBare ? key : tomlString(key);
}

std::string settingText(const std::string& key, const std::string& value)
{
    if (holdsFreeText(key))
        return tomlValue(value);
    if (value == "true" || value == "false")
        return value;
    const Vector numbers = numbersIn(value);
    const bool readsBack = !numbers.empty() && numbersText(numbers, " ") == value;
    return readsBack ? tomlValue(numbers) : tomlValue(value);
}

} // namespace

ViewSettings readViewSettings(TomlTable& section)
{
    ViewSettings settings;
    for (const std::string& key : section.keys())
        readOneSetting(section, key, settings);
    section.refuseUnknownKeys(); // Every key is known by now, but one may be given twice.
    return settings;
}

void readViewTables(TomlTable& parent, ViewTables& views)
{
    std::optional<TomlTable> all = parent.section("view");
    if (!all)
        return;
    for (const std::string& key : all->keys()) {
        if (!all->holdsSections(key)) {
            readOneSetting(*all, key, views[""]);
            continue;
        }
        ViewSettings& settings = views[normalisedName(key)];
        TomlTable table = *all->section(key);
        for (const auto& [name, value] : readViewSettings(table))
            settings[name] = value;
    }
    all->refuseUnknownKeys();
}

std::string viewTablesText(const ViewTables& views)
{
    std::string text;
    for (const auto& [name, settings] : views) {
        text += name.empty() ? "\n[view]\n" : concat("\n[view.", keyText(name), "]\n");
        for (const auto& [key, value] : settings)
            text += concat(keyText(key), " = ", settingText(key, value), "\n");
    }
    return text;
}

} // namespace perturblab
