#include "app/commands.h"
#include "core/experiment/presets.h"
#include "core/method/options.h"
#include "core/method/schedule.h"
#include "core/problem/keys.h"
#include "core/study/study_file.h"

#include <iomanip>
#include <ostream>

namespace perturblab::app {
namespace {

void printEntries(std::ostream& out, const std::string& title, const std::vector<Entry>& entries)
{
    out << title << '\n';
    for (const Entry& entry : entries) {
        std::vector<std::string> keys;
        for (const Parameter& parameter : entry.parameters)
            keys.push_back(concat(parameter.key, " = ", parameter.byDefault));
        out << "  " << std::left << std::setw(22) << entry.name << ' ' << entry.summary
            << (keys.empty() ? "" : "  [" + joined(keys, ", ") + "]") << '\n';
    }
    out << '\n';
}

} // namespace

void listCommand(std::ostream& out)
{
    printEntries(out, "Losses", problemKey("loss").choices);
    printEntries(out, "Noises", problemKey("noise").choices);
    printEntries(out, "Algorithms", entriesOf(algorithmCatalogue()));
    printEntries(out, "Sequences", entriesOf(sequenceCatalogue()));
    std::vector<Entry> options;
    for (const MethodKey& key : std::span(methodKeys()).subspan(2)) { // The first two are above.
        options.push_back({key.about.key, {}, key.about.summary});
        for (const Entry& choice : key.choices)
            options.push_back({"  " + choice.name, {}, choice.summary, choice.parameters});
    }
    printEntries(out, "Options of a method", options);
    printEntries(out, "Where gains come from", entriesOf(gainSourceCatalogue()));
    printEntries(out, "Presets", presetCatalogue());
    printEntries(out, "Suites of a study", entriesOf(suiteCatalogue()));
    printEntries(out, "Presets of studies", studyPresetCatalogue());
}

} // namespace perturblab::app
