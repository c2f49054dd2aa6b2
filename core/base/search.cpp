#include "core/base/search.h"

#include <nlopt.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <stdexcept>

namespace perturblab {
namespace {

struct SearchState {
    const SearchProblem& search;
    nlopt_opt optimiser;
    SearchResult best;
    std::exception_ptr failure;
    bool evaluated = false;
};

double searchObjective(unsigned size, const double* point, double* slope, void* data)
{
    SearchState& state = *static_cast<SearchState*>(data);
    const VectorView x(point, size);
    state.evaluated = true;
    try {
        const double value = state.search.value(x);
        if (value < state.best.value)
            state.best = {Vector(x.begin(), x.end()), value};
        if (slope != nullptr)
            std::ranges::transform(state.search.gradient(x), slope,
                                   [](double g) { return std::isfinite(g) ? g : 0; });
        if (!std::isnan(value))
            return value;
    } catch (...) { // An exception must not unwind through C.
        state.failure = std::current_exception();
        nlopt_force_stop(state.optimiser);
    }
    return infinity;
}

/// Runs one algorithm. The result is empty if NLopt gave up before the first evaluation.
std::optional<SearchResult> searchWith(nlopt_algorithm algorithm, Vector x,
                                       const SearchProblem& search)
{
    const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> owner(
        nlopt_create(algorithm, x.size()), nlopt_destroy);
    nlopt_opt optimiser = owner.get();
    if (optimiser == nullptr)
        return std::nullopt;
    SearchState state{search, optimiser, {x, infinity}};
    const nlopt_result setupResult = std::min({
        nlopt_set_min_objective(optimiser, searchObjective, &state),
        nlopt_set_lower_bounds(optimiser, search.lower.data()),
        nlopt_set_upper_bounds(optimiser, search.upper.data()),
        nlopt_set_maxeval(optimiser, search.evaluations), nlopt_set_xtol_rel(optimiser, 1e-14),
        nlopt_set_initial_step1(optimiser, search.firstStep),
        nlopt_set_vector_storage(optimiser, 10) // The default fills 10 MB on every call.
    });
    double value = 0;
    const nlopt_result result =
        setupResult < 0 ? setupResult : nlopt_optimize(optimiser, x.data(), &value);
    if (state.failure)
        std::rethrow_exception(state.failure);
    if (result == NLOPT_OUT_OF_MEMORY)
        throw std::bad_alloc();
    // A stall at the limit of rounding is reported as a failure too; its best point is still good.
    if (result < 0 && !state.evaluated)
        return std::nullopt;
    state.best.usedAllEvaluations = result == NLOPT_MAXEVAL_REACHED;
    return state.best;
}

/// Uses the first of the algorithms that NLopt is able to start.
SearchResult searchWithFallback(const std::vector<nlopt_algorithm>& algorithms, const Vector& start,
                                const SearchProblem& search)
{
    for (const nlopt_algorithm algorithm : algorithms)
        if (std::optional<SearchResult> found = searchWith(algorithm, start, search))
            return *found;
    throw std::runtime_error(std::string("NLopt could not begin its search by ") +
                             nlopt_algorithm_name(algorithms.front()) + ".");
}

} // namespace

SearchResult minimiseFrom(const Vector& start, const SearchProblem& search)
{
    // NLopt can be built without L-BFGS.
    return search.gradient ? searchWithFallback({NLOPT_LD_LBFGS, NLOPT_LD_MMA}, start, search)
                           : searchWithFallback({NLOPT_LN_NELDERMEAD}, start, search);
}

SearchResult minimiseGlobally(const SearchProblem& search)
{
    return searchWithFallback({NLOPT_GN_DIRECT}, search.lower, search);
}

} // namespace perturblab
