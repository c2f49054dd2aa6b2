#pragma once

#include "core/base/catalogue.h"

#include <variant>

namespace perturblab {

/// A key of a file, and the member of `Owner` that it sets. Reading, writing,
/// validation and the forms all work from tables of these. `Context` is any other data
/// that decides whether it applies.
template <typename Owner, typename... Context>
struct Key {
    Parameter about; ///< The key's name, its description and, for a number, the accepted range.
    std::variant<bool Owner::*, std::int64_t Owner::*, double Owner::*,
                 std::optional<double> Owner::*, std::string Owner::*,
                 std::vector<std::string> Owner::*, Vector Owner::*>
        member;
    std::vector<Entry> choices = {}; ///< For a key that names an entry of a catalogue.
    /// Returns why the key does not apply to the owner, or "". Null if it always applies.
    std::string (*whyInapplicable)(const Owner&, const Context&...) = nullptr;
    bool alwaysWritten = false; ///< It is saved even at its default value, if it applies.
    bool hasOwnControl = false; ///< The form builds its control, so no generic row is made.

    /// Whether its value differs from the default.
    bool isSet(const Owner& owner) const
    {
        return std::visit([&](auto field) { return owner.*field != defaults().*field; }, member);
    }

    void reset(Owner& owner) const
    {
        std::visit([&](auto field) { owner.*field = defaults().*field; }, member);
    }

    /// The catalogue entry that its value names, or null.
    const Entry* chosenIn(const Owner& owner) const
    {
        const auto* name = std::get_if<std::string Owner::*>(&member);
        return name == nullptr ? nullptr : findIn(choices, owner.**name);
    }

    /// Throws InputError for a name that is not among the choices, or a single number out of range.
    void check(const Owner& owner, const std::string& prefix) const
    {
        if (!isSet(owner))
            return;
        if (const auto* name = std::get_if<std::string Owner::*>(&member); name && !choices.empty())
            lookUp(choices, owner.**name, prefix + about.key);
        else if (const auto* count = std::get_if<std::int64_t Owner::*>(&member))
            about.check(static_cast<double>(owner.**count), prefix);
        else if (const auto* number = std::get_if<double Owner::*>(&member))
            about.check(owner.**number, prefix);
        else if (const auto* given = std::get_if<std::optional<double> Owner::*>(&member))
            about.check((owner.**given).value_or(0), prefix);
    }

private:
    static const Owner& defaults()
    {
        static const Owner owner;
        return owner;
    }
};

/// The parameters of all the catalogue entries that the owner's keys name.
template <typename Owner, typename... Context>
std::vector<Parameter> parametersChosenBy(const std::vector<Key<Owner, Context...>>& keys,
                                          const Owner& owner)
{
    std::vector<Parameter> parameters;
    for (const auto& key : keys)
        if (const Entry* entry = key.chosenIn(owner))
            parameters.insert(parameters.end(), entry->parameters.begin(), entry->parameters.end());
    return parameters;
}

} // namespace perturblab
