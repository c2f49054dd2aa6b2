#include <perturblab/optimiser.h>

#include <iomanip>
#include <iostream>

double measure(const std::vector<double>& x)
{
    return (x[0] - 3) * (x[0] - 3) + 2 * (x[1] + 1) * (x[1] + 1);
}

int main()
{
    perturblab::Experiment experiment;
    experiment.problem.start = {0, 0};
    experiment.methods = {{.algorithm = "rdkw", .sequence = "circulant"}};

    perturblab::Optimiser optimiser(experiment);
    while (!optimiser.done()) {
        std::vector<double> values;
        for (const std::vector<double>& x : optimiser.ask())
            values.push_back(measure(x));
        optimiser.tell(values);
    }
    const std::vector<double> best = optimiser.recommendation();
    std::cout << std::fixed << std::setprecision(1) << best[0] << ", " << best[1] << "\n";
}
