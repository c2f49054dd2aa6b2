// The built-in simulations. Each has a function that runs it once, and one for its exact mean.
// A run draws the same random numbers whatever x is, so two runs from one seed share their luck.
#pragma once

#include "core/loss/loss.h"

namespace perturblab {

struct SimulationModel {
    double (*run)(VectorView x, RandomNumbers& random);
    double (*mean)(VectorView x);
    int draws; ///< The uniform numbers that one run takes.
    /// Neither function is defined where some xᵢ is below floor[i]. Empty if there is no limit.
    Vector floor = {};
};

SimulationModel newsvendorModel();
SimulationModel queuesModel();
SimulationModel deadlineModel();
SimulationModel circuitModel();
SimulationModel matchModel();
SimulationModel regressionModel();
SimulationModel controllerModel();
SimulationModel stopwatchModel();

/// The catalogue's items for the built-in simulations.
std::vector<LossKind> simulations();

} // namespace perturblab
