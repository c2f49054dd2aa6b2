#include "ui/views/view_options.h"

#include "core/base/figure_style.h"

namespace perturblab::ui {

Setting Setting::inMenu(std::string key) &&
{
    menu = std::move(key);
    return std::move(*this);
}

Setting Setting::offering(std::vector<Entry> (*choicesFor)(const ViewInput&)) &&
{
    offered = choicesFor;
    return std::move(*this);
}

Setting Setting::shownIf(bool (*applies)(const ViewInput&)) &&
{
    isShown = applies;
    return std::move(*this);
}

std::size_t indexOfChoice(const std::string& key, const std::string& name,
                          const std::vector<Entry>& choices)
{
    if (const Entry* found = findIn(choices, name))
        return found - choices.data();
    throw InputError(
        key, concat(key, " cannot be ", inQuotes(name), ".", suggestion(name, namesOf(choices))));
}

std::size_t indexFromNumber(const std::string& key, const std::string& text, const char* what)
{
    const int number = QString::fromStdString(text).toInt();
    if (number < 1)
        throw InputError(
            key, concat(key, " is the number of ", what, ", from 1, not ", inQuotes(text), "."));
    return number - 1;
}

std::vector<Entry> otherMethods(const ViewInput& input, const std::string& prefix)
{
    const std::vector<Method>& methods = input.plan()->experiment.methods;
    std::vector<Entry> choices;
    for (std::size_t i = 0; i < methods.size(); ++i)
        if (i != input.method)
            choices.push_back({std::to_string(i + 1), prefix + methods[i].name});
    return choices;
}

const Setting* ViewOptions::find(const std::string& key) const
{
    const auto found = std::ranges::find_if(
        description(), [&](const Setting& setting) { return setting.about.name == key; });
    return found == description().end() ? nullptr : &*found;
}

std::string ViewOptions::text(const std::string& key) const
{
    const Setting* setting = find(key);
    return setting == nullptr ? "" : setting->write(values_);
}

void ViewOptions::set(const std::string& key, const std::string& text)
{
    if (const Setting* setting = find(key)) {
        setting->read(values_, text);
        return;
    }
    std::vector<std::string> known;
    for (const Setting& setting : description())
        known.push_back(setting.about.name);
    known.insert(known.end(), figureKeys().begin(), figureKeys().end());
    throw InputError(key,
                     concat("There is no setting ", inQuotes(key), ".", suggestion(key, known)));
}

std::vector<InputError> ViewOptions::read(const ViewSettings& table, const std::string& prefix)
{
    std::vector<InputError> refused;
    for (const auto& [key, value] : table) {
        try {
            if (std::ranges::count(figureKeys(), key) == 0)
                set(key, value);
        } catch (const InputError& error) {
            refused.emplace_back(prefix + key, error.what());
        }
    }
    return refused;
}

ViewSettings ViewOptions::table(const std::optional<ViewInput>& input) const
{
    // What is in force with these values, and what would be with the defaults.
    ViewOptions standard = *this;
    standard.values_ = defaults_;
    const ViewOptions used = input ? inForce(*input) : *this;
    const ViewOptions otherwise = input ? standard.inForce(*input) : standard;
    ViewSettings table;
    for (const Setting& setting : description()) {
        const std::string value = setting.write(values_);
        if (value != setting.write(defaults_) && value == setting.write(used.values_) &&
            value != setting.write(otherwise.values_))
            table[setting.about.name] = value;
    }
    return table;
}

ViewOptions ViewOptions::inForce(const ViewInput& input) const
{
    ViewOptions used = *this;
    for (const Setting& setting : description()) {
        if (setting.control == Setting::Control::Coordinate) {
            const std::size_t number = std::stoul(setting.write(values_));
            setting.read(used.values_, std::to_string(std::min(number, input.plan()->dimension())));
        } else if (setting.offered != nullptr) {
            const std::vector<Entry> choices = setting.offered(input);
            if (!choices.empty() && findIn(choices, setting.write(values_)) == nullptr)
                setting.read(used.values_, choices[0].name);
        }
    }
    return used;
}

} // namespace perturblab::ui
