#include "core/analysis/sweep_settings.h"

#include "core/base/text.h"
#include "core/engine/validation.h"
#include "core/loss/loss.h"

namespace perturblab {

std::vector<Entry> sweepSettingsFor(const Problem& problem)
{
    std::vector<Entry> settings = sweepCatalogue();
    if (const LossKind* loss = findIn(lossCatalogue(), problem.loss);
        loss == nullptr || loss->dimensions.only)
        std::erase_if(settings,
                      [](const Entry& entry) { return entry.name == runKeys().dimension.key; });
    return settings;
}

Sweep renamed(Sweep sweep, const std::vector<std::string>& before,
              const std::vector<std::string>& after)
{
    for (std::string& reason : sweep.skipped) {
        const auto named = std::ranges::find_if(before, [&](const std::string& name) {
            return reason.starts_with(name + " at " + sweep.setting);
        });
        if (named == before.end())
            continue;
        const std::string& name = after[named - before.begin()];
        if (const auto quoted = reason.find(inQuotes(*named), named->size());
            quoted != std::string::npos)
            reason.replace(quoted, inQuotes(*named).size(), inQuotes(name));
        reason.replace(0, named->size(), name);
    }
    return sweep;
}

} // namespace perturblab
