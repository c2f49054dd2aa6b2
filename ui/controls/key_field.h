#pragma once

#include "core/base/key.h"
#include "core/experiment/number_input.h"
#include "ui/base/strings.h"
#include "ui/controls/field.h"

#include <QLineEdit>

namespace perturblab::ui {

/// Makes the Field that suits a Key's type of value. `Owner` is Problem or Method.
template <typename Owner>
struct KeyFieldMaker {
    ExperimentDocument& document;
    std::function<const Owner&()> owner;
    /// Changes the owner, as one undo step with the given name.
    std::function<void(const QString&, const std::function<void(Owner&)>&)> edit;

    /// The key must outlive the field. `placeholder` is shown in the empty box of a list.
    template <typename Key>
    Field* fieldFor(const Key& key, const std::function<QString()>& placeholder = nullptr) const
    {
        return std::visit(
            [&](auto member) { return make(key.about, key.choices, member, placeholder); },
            key.member);
    }

private:
    template <typename Value>
    Field* make(const Parameter& about, const std::vector<Entry>& choices, Value Owner::*member,
                const std::function<QString()>& placeholder) const
    {
        const auto get = [owner = owner, member] { return owner().*member; };
        const auto set = [edit = edit, &about, member](const Value& value) {
            edit(undoNameFor(about), [&](Owner& changed) { changed.*member = value; });
        };
        if constexpr (std::is_same_v<Value, bool>) {
            return new FlagField(document, about, get, set);
        } else if constexpr (std::is_same_v<Value, std::string>) {
            return new ChoiceField(
                document, about, choices,
                [get, &choices] { return get().empty() ? choices.at(0).name : get(); }, set);
        } else if constexpr (std::is_same_v<Value, std::int64_t>) {
            if (choices.empty())
                return new NumberField(document, about, {get, [set](std::optional<double> count) {
                                                             set(std::llround(*count));
                                                         }});
            return new ChoiceField(
                document, about, choices, [get] { return std::to_string(get()); },
                [set](const std::string& name) { set(std::stoll(name)); });
        } else if constexpr (std::is_same_v<Value, double>) {
            return new NumberField(document, about,
                                   {get, [set](std::optional<double> number) { set(*number); }});
        } else if constexpr (std::is_same_v<Value, std::optional<double>>) {
            return new NumberField(document, about, {get, set, [] { return std::nullopt; }});
        } else if constexpr (std::is_same_v<Value, Vector>) {
            const auto read = [set, &edited = document](const QString& typed) {
                const bool isPair = edited.experiment().problem.dimension == 2;
                set(readNumbers(typed.toStdString(),
                                isPair ? LoneComma::Ambiguous : LoneComma::Decimal));
            };
            auto* field = new TextField(
                document, about, {[get] { return toQt(numbersText(get())); }, read, placeholder});
            field->addRow({field->box()});
            return field;
        } else {
            throw std::logic_error("A list of words needs a control of its own.");
        }
    }
};

} // namespace perturblab::ui
