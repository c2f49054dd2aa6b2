// Uses every name in the headers of release 1.0, as a program of that time could. It must compile
// and pass unchanged in every later release.

#include <perturblab/experiment.h>
#include <perturblab/run.h>

#include <cmath>
#include <iostream>

namespace {

using namespace perturblab;

Experiment everyMember()
{
    const Gains gains{.a = 0.25, .offset = 0, .alpha = 0, .c = 0.1, .gamma = 0};
    const Problem problem{.loss = "",
                          .formula = "x1^2",
                          .function = LossFunction(),
                          .dimension = 1,
                          .start = {1},
                          .lower = {-9},
                          .upper = {9},
                          .optimum = {0},
                          .noise = "gaussian",
                          .sigma = 0,
                          .parameters = Parameters()};
    const Method method{.name = "Halving",
                        .algorithm = "spsa",
                        .sequence = "bernoulli",
                        .measurements = 2,
                        .rows = Table(),
                        .moveRows = Table(),
                        .mirror = false,
                        .step = "standard",
                        .direction = "gradient",
                        .conjugate = "polak-ribiere",
                        .resamples = 1,
                        .blocking = std::nullopt,
                        .averageFrom = std::nullopt,
                        .sharedNoise = false,
                        .probeInside = false,
                        .parameters = {},
                        .gains = {},
                        .hidden = false,
                        .style = 0};
    return {.title = "Release 1.0",
            .seed = 1,
            .replications = 2,
            .budget = 6,
            .problem = problem,
            .gains = gains,
            .methods = {method}};
}

/// Each of the three steps is x ← x − 0.25 · 2x.
bool halvesThreeTimes(const Experiment& experiment)
{
    const auto near = [](double value, double exact) { return std::abs(value - exact) < 1e-12; };
    const Results results = run(experiment, {.threads = 1, .stop = {}, .progress = [](double) {}});
    const MethodResult& method = results.methods.at(0);
    const Outcome& end = method.outcomes.at(1);
    const CurvePoint& last = method.curve.back();
    return method.name == "Halving" && results.experiment.budget == 6 &&
           results.warnings == run(experiment).warnings && !end.diverged && end.measurements == 6 &&
           near(end.x.at(0), 0.125) && near(end.nmse, 1.0 / 64) && near(end.loss, 1.0 / 64) &&
           last.iteration == 3 && last.measurements == 6 && near(last.nmseMean, 1.0 / 64) &&
           near(last.nmseMedian, 1.0 / 64) && near(last.nmseQ10, last.nmseQ90);
}

bool takesAFunction(Experiment experiment)
{
    experiment.problem.formula.clear();
    experiment.problem.function = makeLoss([](std::span<const double> x) { return x[0] * x[0]; });
    return halvesThreeTimes(experiment);
}

bool survivesAFile(const Experiment& experiment)
{
    saveExperiment(experiment, "written_for_1_0.toml");
    return halvesThreeTimes(loadExperiment("written_for_1_0.toml"));
}

bool namesTheKey(Experiment experiment)
{
    experiment.budget = -1;
    try {
        validate(experiment);
    } catch (const InputError& error) {
        return error.key() == "budget";
    }
    return false;
}

bool canBeStopped(const Experiment& experiment)
{
    std::stop_source stopper;
    stopper.request_stop();
    try {
        run(experiment, RunOptions{.stop = stopper.get_token()});
    } catch (const Cancelled&) {
        return true;
    }
    return false;
}

} // namespace

int main()
{
    try {
        const Experiment experiment = everyMember();
        std::cout << halvesThreeTimes(experiment) << takesAFunction(experiment)
                  << survivesAFile(experiment) << namesTheKey(experiment)
                  << canBeStopped(experiment) << (experiment == everyMember()) << '\n';
    } catch (const std::exception& error) {
        std::cout << error.what() << '\n';
    }
}
