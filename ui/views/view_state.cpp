#include "ui/views/view_state.h"

#include "ui/views/registry.h"

namespace perturblab::ui {
namespace {

/// From 0.
std::size_t indexIn(const ViewTables& tables, const std::string& key)
{
    return static_cast<std::size_t>(
               std::clamp(parseNumber(sharedSetting(tables, key)).value_or(1), 1.0, 1e9)) -
           1;
}

} // namespace

std::string sharedSetting(const ViewTables& tables, const std::string& key)
{
    return tables.contains("") && tables.at("").contains(key) ? tables.at("").at(key) : "";
}

void checkViewNames(const Experiment& experiment)
{
    const std::map<std::string, double> counts{
        {"method", static_cast<double>(experiment.methods.size())},
        {"replication", static_cast<double>(experiment.replications)}};
    for (const auto& [name, settings] : experiment.views) {
        if (!name.empty() && findIn(viewRegistry(), name) == nullptr) {
            std::vector<std::string> known;
            for (const ViewKind& kind : viewRegistry())
                known.push_back(kind.entry.name);
            throw InputError("view." + name, concat("There is no view ", inQuotes(name), ".",
                                                    suggestion(name, known)));
        }
        for (const auto& [key, value] : name.empty() ? settings : ViewSettings()) {
            if (key == "tab")
                lookUp(viewRegistry(), value, "view.tab");
            else if (counts.contains(key))
                Parameter{.key = key, .accepted = {1, counts.at(key)}, .whole = true}.check(
                    parseNumber(value).value_or(0), "view.");
            else
                throw InputError("view." + key,
                                 "This key is unknown here." +
                                     suggestion(key, {"method", "replication", "tab"}));
        }
    }
}

std::vector<InputError> adoptViewTables(Session& session, const std::vector<View*>& views,
                                        const ViewTables& tables)
{
    session.document.select(indexIn(tables, "method"));
    session.document.showReplication(indexIn(tables, "replication"));
    std::vector<InputError> refused;
    for (View* view : views) {
        const auto table = tables.find(view->entry().name);
        std::ranges::copy(view->adopt(table == tables.end() ? ViewSettings() : table->second),
                          std::back_inserter(refused));
    }
    return refused;
}

ViewTables viewTablesOf(const Session& session, const std::vector<View*>& views)
{
    const ViewTables& before = session.runner.experiment().views;
    ViewTables tables;
    for (const View* view : views) {
        const std::string& name = view->entry().name;
        ViewSettings settings = view->settings();
        for (const std::string& key : figureKeys())
            if (before.contains(name) && before.at(name).contains(key))
                settings[key] = before.at(name).at(key);
        // An empty table asks `run --plots` for the figure.
        if (!settings.empty() || (before.contains(name) && before.at(name).empty()))
            tables[name] = settings;
    }
    for (const auto& [key, index] : {std::pair("method", session.document.selected()),
                                     {"replication", session.document.replication()}})
        if (index > 0)
            tables[""][key] = std::to_string(index + 1);
    return tables;
}

} // namespace perturblab::ui
