#include "ui/views/view_tables.h"

#include "ui/views/registry.h"

namespace perturblab::ui {

namespace {

void checkSelectionKey(const Experiment& experiment, const std::string& key,
                       const std::string& value)
{
    const std::map<std::string, double> counts{
        {"method", static_cast<double>(experiment.methods.size())},
        {"replication", static_cast<double>(experiment.replications)}};
    if (key == "tab")
        lookUp(viewRegistry(), value, "view.tab");
    else if (counts.contains(key))
        Parameter{.key = key, .accepted = {1, counts.at(key)}, .whole = true}.check(
            parseNumber(value).value_or(0), "view.");
    else
        throw InputError("view." + key, "This key is unknown here." +
                                            suggestion(key, {"method", "replication", "tab"}));
}

} // namespace

ViewSettings viewTable(const ViewTables& tables, const std::string& name)
{
    return tables.contains(name) ? tables.at(name) : ViewSettings();
}

ViewSelection selectionIn(const ViewTables& tables)
{
    ViewSettings table = viewTable(tables, "");
    const auto indexOf = [&](const char* key) {
        return static_cast<std::size_t>(std::clamp(parseNumber(table[key]).value_or(1), 1.0, 1e9)) -
               1;
    };
    return {indexOf("method"), indexOf("replication"), table["tab"]};
}

void addSelection(ViewTables& tables, const ViewSelection& selection)
{
    if (selection.method > 0)
        tables[""]["method"] = std::to_string(selection.method + 1);
    if (selection.replication > 0)
        tables[""]["replication"] = std::to_string(selection.replication + 1);
    if (!selection.tab.empty())
        tables[""]["tab"] = selection.tab;
}

std::vector<InputError> mistakesInViewTables(const Experiment& experiment)
{
    std::vector<InputError> mistakes;
    for (const auto& [key, value] : viewTable(experiment.views, "")) {
        try {
            checkSelectionKey(experiment, key, value);
        } catch (const InputError& error) {
            mistakes.push_back(error);
        }
    }
    for (const auto& [name, table] : experiment.views) {
        if (const ViewKind* kind = findIn(viewRegistry(), name))
            std::ranges::copy(ViewOptions(kind->defaults).read(table, viewPrefix(name)),
                              std::back_inserter(mistakes));
        else if (!name.empty())
            mistakes.emplace_back("view." + name,
                                  concat("There is no view ", inQuotes(name), ".",
                                         suggestion(name, namesOf(viewRegistry()))));
    }
    return mistakes;
}

} // namespace perturblab::ui
