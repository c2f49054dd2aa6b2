#pragma once

#include "core/base/parallel.h"
#include "core/engine/plan.h"
#include "core/engine/statistics.h"

namespace perturblab {

struct TuneRequest {
    std::vector<std::string> methods; ///< By name. If empty, all that take gains.
    std::vector<std::string> gains;   ///< By key. If empty, all five.
    std::optional<double> scatter;    ///< Overrides the experiment's scatter of the starts.
    std::optional<double> mostC;      ///< Overrides the default limit on c.
    std::optional<Score> score = {};  ///< Overrides the problem's own.
};

/// The mean final error, on seeds that the search never saw.
struct BeforeAndAfter {
    double before = 0;
    double after = 0;
    PairedChange change;
};

struct TunedMethod {
    std::size_t index = 0; ///< Among the experiment's methods.
    std::string name;
    Schedule schedule; ///< The old one if the search found nothing better.
    bool improved = false;
    BeforeAndAfter asSearched;
    BeforeAndAfter elsewhere;        ///< From starts scattered over the whole problem.
    std::vector<std::string> atEdge; ///< The gains that ended at a limit of the search.
    double mostC = 0;
    bool startsAreScattered = false; ///< In the search, and so in `asSearched`.
    /// If the new gains rely on the bounds to hold the runs, the mean error without the bounds.
    std::optional<double> withoutBounds;
    bool doubtsOptimum = false; ///< With the old gains, some runs end below L(x*).
};

/// Searches the gains of each method within the convergence conditions. The same input always gives
/// the same answer. Progress is the fraction that is done. Throws InputError or Cancelled.
std::vector<TunedMethod> tune(Experiment experiment, const TuneRequest& request = {},
                              const Execution<double>& execution = {});

/// The same search for one method of a plan, with no report.
PlannedMethod tunedMethod(const Plan& plan, std::size_t method, const TuneRequest& request,
                          ThreadPool& pool);
/// Sentences on what that search costs, for a table of tuned methods.
std::string tuningEffortText(const std::vector<std::string>& gains);

/// The experiment with each improved method's gains as its own.
Experiment withTunedGains(Experiment experiment, const std::vector<TunedMethod>& tuned);

} // namespace perturblab
