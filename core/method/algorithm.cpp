#include "core/method/algorithm.h"

#include "core/method/method_config.h"

namespace perturblab {

const std::vector<AlgorithmKind>& algorithmCatalogue()
{
    static const std::vector<AlgorithmKind> catalogue{
        spsa(),
        rdkw(),
        generalForm(),
        centralDifferences(),
        forwardDifferences(),
        robbinsMonro(),
        secondOrderSpsa(),
        robustRdkw(),
        selfScaling(),
        cmaEs(),
        nelderMead(),
        outsideProgram(),
    };
    return catalogue;
}

double LearntCycle::usualLength(const MethodConfig& config) const
{
    return std::max(2 * static_cast<double>(config.domain->dimension) + usualExtra,
                    static_cast<double>(config.cost));
}

double LearntCycle::firstLength(const MethodConfig& config) const
{
    return usualLength(config) + firstExtra - usualExtra;
}

const AlgorithmKind& remedyAlgorithm()
{
    return *std::ranges::find_if(algorithmCatalogue(), &AlgorithmKind::isRemedy);
}

const AlgorithmKind& algorithmOf(const Method& method)
{
    return lookUp(algorithmCatalogue(), method.algorithm, "algorithm");
}

} // namespace perturblab
