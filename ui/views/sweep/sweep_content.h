// What the view Sweep runs and shows, for its settings.
#pragma once

#include "ui/views/sweep/sweep_figure.h"
#include "ui/views/view_kind.h"

namespace perturblab::ui {

struct SweepSettings {
    bool scatter = false;
    bool map = false; ///< With fewer than two keys to vary, it is the gain map.
    /// The key and its values, for an experiment that has no [vary].
    std::string setting;
    std::string values;
    /// The gains on the axes of the gain map.
    std::string across = "a";
    std::string up = "c";
};

ViewOptions sweepOptions();
SweepSettings sweepSettingsIn(const ViewTables& views);

/// The experiment's [vary] or, if it has none, that of the settings. Throws InputError.
Variations variationsShown(const Experiment& experiment, const SweepSettings& settings);

inline bool showsGainMap(const Experiment& experiment, const SweepSettings& settings)
{
    return settings.map && experiment.vary.size() < 2;
}

/// The first keeps a Sweep in the cache as "sweep", and the second a MapScene as "gains".
ViewContent sweepContent(const ViewInput& input, const SweepSettings& settings,
                         ComputeCache& cache);
ViewContent gainMapContent(const ViewInput& input, const SweepSettings& settings,
                           ComputeCache& cache);

/// The figure that the views of a sweep's own experiment ask for.
Figure figureOfSweep(const SweepPointer& sweep);

} // namespace perturblab::ui
