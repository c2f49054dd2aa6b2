#include "core/base/search.h"

#include <nlopt.h>

#include <algorithm>
#include <memory>

namespace perturblab {
namespace {

struct SearchState {
    const Search& search;
    nlopt_opt optimiser;
    Found best;
    std::exception_ptr failure;
};

double searchObjective(unsigned size, const double* point, double* slope, void* data)
{
    SearchState& state = *static_cast<SearchState*>(data);
    const VectorView x(point, size);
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

} // namespace

Found minimiseFrom(const Vector& start, const Search& search)
{
    const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> owner(
        nlopt_create(search.gradient ? NLOPT_LD_LBFGS : NLOPT_LN_NELDERMEAD, start.size()),
        nlopt_destroy);
    nlopt_opt optimiser = owner.get();
    SearchState state{search, optimiser, {start, infinity}, nullptr};
    nlopt_set_min_objective(optimiser, searchObjective, &state);
    nlopt_set_lower_bounds(optimiser, search.lower.data());
    nlopt_set_upper_bounds(optimiser, search.upper.data());
    nlopt_set_maxeval(optimiser, search.evaluations);
    nlopt_set_xtol_rel(optimiser, 1e-14);
    nlopt_set_initial_step1(optimiser, search.firstStep);
    nlopt_set_vector_storage(optimiser, 10); // The default fills 10 MB on every call.

    // NLopt reports a stall at the limit of rounding as a failure; the best point is still good.
    Vector x = start;
    double value = 0;
    nlopt_optimize(optimiser, x.data(), &value);
    if (state.failure)
        std::rethrow_exception(state.failure);
    return state.best;
}

} // namespace perturblab
