#include <perturblab/run.h>

#include <iomanip>
#include <iostream>

int main()
{
    perturblab::Experiment experiment;
    experiment.budget = 2000;
    experiment.problem.function = perturblab::makeLoss([](std::span<const double> x) {
        return (x[0] - 3) * (x[0] - 3) + 2 * (x[1] + 1) * (x[1] + 1);
    });
    experiment.problem.dimension = 2;
    experiment.problem.start = {0, 0};
    experiment.problem.sigma = 0.01;
    experiment.methods = {{.algorithm = "spsa"}, {.algorithm = "rdkw", .sequence = "circulant"}};

    std::cout << std::fixed << std::setprecision(1);
    for (const perturblab::MethodResult& method : perturblab::run(experiment).methods) {
        const std::vector<double>& x = method.outcomes[0].x;
        std::cout << method.name << " ends at " << x[0] << ", " << x[1] << "\n";
    }
}
