// Each view keeps its settings in a plain struct, and describes them once, with a list of Setting.
#pragma once

#include "core/base/catalogue.h"
#include "ui/views/view_content.h"

#include <any>

namespace perturblab::ui {

/// Describes one of a view's settings: its key in files, its values and its control.
struct Setting {
    enum class Control : std::uint8_t { None, Choice, Switch, Coordinate, Text };

    Entry about; ///< Its name is the key, and its summary is the control's tooltip.
    Control control = Control::None;
    /// The member's value as in a file, and the reverse, which throws InputError.
    std::function<std::string(const std::any& settings)> write;
    std::function<void(std::any& settings, const std::string& text)> read;
    std::vector<Entry> choices = {};
    /// The choices that one experiment offers, if that is not all.
    /// The first of them stands in for a choice that is not offered.
    std::vector<Entry> (*offered)(const ViewInput&) = nullptr;
    /// Set for a control in the bar that does not always apply.
    bool (*isShown)(const ViewInput&) = nullptr;
    /// Empty for the bar, "more" for ⋯, or the key of a choice whose menu it shares.
    std::string menu = {};
    int boxWidth = 0; ///< For text.

    Setting inMenu(std::string key) &&;
    Setting offering(std::vector<Entry> (*choicesFor)(const ViewInput&)) &&;
    Setting shownIf(bool (*applies)(const ViewInput&)) &&;
};

/// A setting whose member is converted by `write(value)` and `read(text)`.
template <typename Settings, typename Value, typename Write, typename Read>
Setting makeSetting(Value Settings::*member, Entry about, Setting::Control control, Write write,
                    Read read)
{
    return {std::move(about), control,
            [member, write](const std::any& all) -> std::string {
                return write(std::any_cast<const Settings&>(all).*member);
            },
            [member, read](std::any& all, const std::string& text) {
                std::any_cast<Settings&>(all).*member = read(text);
            }};
}

/// The place of a name among the choices. Throws InputError for `key`.
std::size_t indexOfChoice(const std::string& key, const std::string& name,
                          const std::vector<Entry>& choices);
/// From "1" for index 0. Throws InputError, which says that `key` is the number of `what`.
std::size_t indexFromNumber(const std::string& key, const std::string& text, const char* what);

/// The member is the choice's name, or an enumeration or a bool in the order of the choices.
template <typename Settings, typename Value>
Setting choiceSetting(Value Settings::*member, const Entry& about,
                      const std::vector<Entry>& choices)
{
    constexpr bool holdsName = std::is_same_v<Value, std::string>;
    Setting setting = makeSetting(
        member, about, Setting::Control::Choice,
        [choices](const Value& value) {
            if constexpr (holdsName)
                return value;
            else
                return choices[static_cast<std::size_t>(value)].name;
        },
        [choices, key = about.name](const std::string& text) {
            const std::size_t index = indexOfChoice(key, text, choices);
            if constexpr (holdsName)
                return choices[index].name;
            else
                return static_cast<Value>(index);
        });
    setting.choices = choices;
    return setting;
}

template <typename Settings>
Setting switchSetting(bool Settings::*member, const Entry& about)
{
    Setting setting = choiceSetting(member, about, {{"false"}, {"true"}});
    setting.control = Setting::Control::Switch;
    return setting;
}

/// The member counts from 0, and the file and the control from 1.
template <typename Settings>
Setting coordinateSetting(std::size_t Settings::*member, const Entry& about)
{
    return makeSetting(
               member, about, Setting::Control::Coordinate,
               [](std::size_t index) { return std::to_string(index + 1); },
               [key = about.name](const std::string& text) {
                   return indexFromNumber(key, text, "a coordinate");
               })
        .inMenu("more");
}

/// One of the experiment's methods, or `none` for an empty member.
template <typename Settings>
Setting methodSetting(std::optional<std::size_t> Settings::*member, const Entry& about,
                      const std::string& none)
{
    return makeSetting(
        member, about, Setting::Control::Choice,
        [none](std::optional<std::size_t> index) {
            return index ? std::to_string(*index + 1) : none;
        },
        [none, key = about.name](const std::string& text) {
            return text == none ? std::nullopt
                                : std::optional(indexFromNumber(key, text, "a method"));
        });
}

/// The methods other than the selected one, as choices for a methodSetting().
/// Each label begins with the prefix.
std::vector<Entry> otherMethods(const ViewInput& input, const std::string& prefix);

/// The member holds what was typed, so that the view can explain a mistake in it.
template <typename Settings>
Setting textSetting(std::string Settings::*member, const Entry& about, int boxWidth)
{
    Setting setting =
        makeSetting(member, about, Setting::Control::Text, std::identity(), std::identity());
    setting.boxWidth = boxWidth;
    return setting;
}

/// Which part of a figure with several is shown alone, or "all".
template <typename Settings>
Setting panelSetting(std::string Settings::*member, std::vector<Entry> panels)
{
    panels.insert(panels.begin(), {"all", "All panels"});
    return choiceSetting(member, {"panel", "Show"}, panels).inMenu("more");
}

/// A view's struct of settings, together with its description. Through it the option bar, files and
/// lessons reach every view's settings in the same way.
class ViewOptions {
public:
    ViewOptions() = default;
    template <typename Settings>
    ViewOptions(Settings defaults, std::vector<Setting> description)
        : description_(std::make_shared<std::vector<Setting>>(std::move(description))),
          defaults_(defaults), values_(std::move(defaults))
    {
    }

    template <typename Settings>
    const Settings& as() const
    {
        return std::any_cast<const Settings&>(values_);
    }
    template <typename Settings>
    Settings& as()
    {
        return std::any_cast<Settings&>(values_);
    }

    const std::vector<Setting>& description() const { return *description_; }
    /// Null if the view has no such setting.
    const Setting* find(const std::string& key) const;
    /// The value as in a file, or "" if the view has no such setting.
    std::string text(const std::string& key) const;
    /// Throws InputError if there is no such setting, or no such value.
    void set(const std::string& key, const std::string& text);

    /// Sets all of a table's keys but those of the figure's style. Returns what was refused, with
    /// `prefix` before each key.
    std::vector<InputError> read(const ViewSettings& table, const std::string& prefix);
    /// The settings that are not at their defaults.
    /// With an input, only those that make a difference to its picture.
    ViewSettings table(const std::optional<ViewInput>& input) const;

    /// A copy in which what the experiment does not offer, such as coordinate 5 of 2, is replaced.
    ViewOptions inForce(const ViewInput& input) const;

private:
    std::shared_ptr<const std::vector<Setting>> description_ =
        std::make_shared<std::vector<Setting>>();
    std::any defaults_;
    std::any values_;
};

} // namespace perturblab::ui
