#pragma once

// Descriptions of numeric parameters and of named choices, such as losses. A catalogue is a list of
// such choices. Forms, file reading, validation, `list` and tooltips all read them.

#include "core/base/numbers.h"
#include "core/base/text.h"
#include "perturblab/experiment.h"

#include <algorithm>

namespace perturblab {

struct Range {
    double low = -infinity;
    double high = infinity;
};

enum class Scale : std::uint8_t { Linear, Logarithmic };

/// A numeric setting: its key in files, its description, and the values that it accepts.
struct Parameter {
    std::string key;
    std::string label;
    std::string summary;
    double byDefault = 0;
    Range accepted;
    Range slider; ///< The useful part of the accepted range.
    Scale scale = Scale::Linear;
    bool whole = false;
    bool aboveLow = false; ///< accepted.low itself is refused.

    bool accepts(double value) const;

    /// The accepted values in words, such as "a whole number from 1 to 100000".
    std::string acceptedText() const;

    /// Throws InputError for the key `prefix + key` unless the value is accepted.
    void check(double value, const std::string& prefix) const;

    /// The given value of this parameter, or else its default.
    double valueIn(const Parameters& given) const;
};

/// Adds the default of each known parameter that is not given.
void fillInDefaults(Parameters& given, const std::vector<Parameter>& known);

/// One named choice of a catalogue.
struct Entry {
    std::string name;    ///< The name in files and commands.
    std::string label;   ///< The name in the window.
    std::string summary; ///< One line, with the formula.
    std::vector<Parameter> parameters = {};
};

/// An item of a catalogue is an Entry, or a struct with a member `entry`.
template <typename Item>
const Entry& entryOf(const Item& item)
{
    if constexpr (std::is_same_v<Item, Entry>)
        return item;
    else
        return item.entry;
}

template <typename Item>
std::vector<Entry> entriesOf(const std::vector<Item>& catalogue)
{
    std::vector<Entry> entries;
    entries.reserve(catalogue.size());
    for (const Item& item : catalogue)
        entries.push_back(entryOf(item));
    return entries;
}

template <typename Item>
std::vector<std::string> namesOf(const std::vector<Item>& catalogue)
{
    std::vector<std::string> names;
    names.reserve(catalogue.size());
    for (const Item& item : catalogue)
        names.push_back(entryOf(item).name);
    return names;
}

template <typename Item>
const Item* findIn(const std::vector<Item>& catalogue, std::string_view name)
{
    const auto found = std::ranges::find_if(
        catalogue, [&](const Item& item) { return entryOf(item).name == name; });
    return found == catalogue.end() ? nullptr : &*found;
}

[[noreturn]] void refuseUnknownName(const std::vector<Entry>& known, std::string_view name,
                                    const std::string& key);

/// Throws InputError for `key`, with the accepted names, if there is no such entry.
template <typename Item>
const Item& lookUp(const std::vector<Item>& catalogue, std::string_view name, std::string_view key)
{
    if (const Item* item = findIn(catalogue, name))
        return *item;
    refuseUnknownName(entriesOf(catalogue), name, std::string(key));
}

} // namespace perturblab
