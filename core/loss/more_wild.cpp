#include "core/loss/more_wild.h"

namespace perturblab {
namespace {

Parameter indexParameter()
{
    return {.key = "index",
            .label = "Problem",
            .summary = "Which of the 53 problems; each has its own dimension and start",
            .byDefault = 7,
            .accepted = {1, 53},
            .slider = {1, 53},
            .whole = true};
}

/// Throws InputError for an index that is not a whole number from 1 to 53.
const MoreWildProblem& problemAt(const Parameters& given)
{
    const double index = indexParameter().valueIn(given);
    indexParameter().check(index, "problem.");
    return moreWildProblems()[static_cast<std::size_t>(index) - 1];
}

class MoreWildLoss final : public Loss {
public:
    explicit MoreWildLoss(const MoreWildProblem& problem)
        : function_(leastSquaresFunctions()[problem.function - 1]), residuals_(problem.residuals)
    {
    }

    void evaluate(const Block& points, Packs& values) const override
    {
        for (std::size_t k = 0; k < points.packs(); ++k)
            values[k] = function_.value(points[k], residuals_);
    }

private:
    LeastSquares function_;
    int residuals_;
};

} // namespace

const std::vector<MoreWildProblem>& moreWildProblems()
{
    static const std::vector<MoreWildProblem> problems{{1, 9, 45, 1, 36},
                                                       {1, 9, 45, 10, 36},
                                                       {2, 7, 35, 1, 8.38028169},
                                                       {2, 7, 35, 10, 8.380282},
                                                       {3, 7, 35, 1, 9.880597015},
                                                       {3, 7, 35, 10, 9.880597015},
                                                       {4, 2, 2, 1, 0},
                                                       {4, 2, 2, 10, 0},
                                                       {5, 3, 3, 1, 0},
                                                       {5, 3, 3, 10, 0},
                                                       {6, 4, 4, 1, 0},
                                                       {6, 4, 4, 10, 0},
                                                       {7, 2, 2, 1, 48.98425368},
                                                       {7, 2, 2, 10, 48.98425368},
                                                       {8, 3, 15, 1, 0.008214877307},
                                                       {8, 3, 15, 10, 0.008214877307},
                                                       {9, 4, 11, 1, 0.0003075056038},
                                                       {10, 3, 16, 1, 87.94585517},
                                                       {11, 6, 31, 1, 0.002287670054},
                                                       {11, 6, 31, 10, 0.002287670054},
                                                       {11, 9, 31, 1, 1.39976e-06},
                                                       {11, 9, 31, 10, 1.39976e-06},
                                                       {11, 12, 31, 1, 4.722381e-10},
                                                       {11, 12, 31, 10, 4.722381e-10},
                                                       {12, 3, 10, 1, 0},
                                                       {13, 2, 10, 1, 124.3621824},
                                                       {14, 4, 20, 1, 85822.20163},
                                                       {14, 4, 20, 10, 85822.20163},
                                                       {15, 6, 6, 1, 0},
                                                       {15, 7, 7, 1, 0},
                                                       {15, 8, 8, 1, 0.003516873726},
                                                       {15, 9, 9, 1, 0},
                                                       {15, 10, 10, 1, 0.004772713696},
                                                       {15, 11, 11, 1, 0.002799761552},
                                                       {16, 10, 10, 1, 0},
                                                       {17, 5, 33, 1, 5.464894697e-05},
                                                       {18, 11, 65, 1, 0.04013773629},
                                                       {18, 11, 65, 10, 0.04013773629},
                                                       {19, 8, 8, 1, 10.23897342},
                                                       {19, 10, 12, 1, 18.28116175},
                                                       {19, 11, 14, 1, 22.26059173},
                                                       {19, 12, 16, 1, 26.2727664},
                                                       {20, 5, 5, 1, 0},
                                                       {20, 6, 6, 1, 0},
                                                       {20, 8, 8, 1, 0},
                                                       {21, 5, 5, 1, 0},
                                                       {21, 5, 5, 10, 0},
                                                       {21, 8, 8, 1, 0},
                                                       {21, 10, 10, 1, 0},
                                                       {21, 12, 12, 1, 0},
                                                       {21, 12, 12, 10, 0},
                                                       {22, 8, 8, 1, 0},
                                                       {22, 8, 8, 10, 0}};
    return problems;
}

LossKind moreWild()
{
    return {
        .entry =
            {"more-wild",
             "Moré–Wild",
             "One of the 53 sums of squares on which gradient-free methods are usually compared",
             {indexParameter()}},
        .dimensions = {.least = 2, .only = true},
        .make = [](std::size_t, const Parameters& given) -> LossPointer {
            return std::make_shared<MoreWildLoss>(problemAt(given));
        },
        .minimisers = [](std::size_t) { return std::vector<Vector>(); },
        .memberStart =
            [](const Parameters& given) {
                const MoreWildProblem& problem = problemAt(given);
                return scaled(
                    problem.startFactor,
                    leastSquaresFunctions()[problem.function - 1].start(problem.dimension));
            },
        .memberName =
            [](const Parameters& given) {
                const MoreWildProblem& problem = problemAt(given);
                return concat(leastSquaresFunctions()[problem.function - 1].name, ": ",
                              problem.residuals, " squares",
                              problem.startFactor > 1 ? ", from a far start" : "");
            }};
}

} // namespace perturblab
