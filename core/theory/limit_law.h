#pragma once

// Xiong, Wang and Fu (2002): with β = α − 2γ, n^(β/2)(xₙ − x*) tends to N(μ, Σ).

#include "core/engine/snapshot.h"

namespace perturblab {

struct LimitLaw {
    std::string whyNot; ///< Empty if the law applies; the rest is set only then.
    double beta = 0;
    Vector mean;
    Matrix covariance;
};

LimitLaw limitLaw(const PlannedMethod& method, const std::stop_token& stop = {});

/// Two coordinates of the scaled final errors, compared with the law.
struct LimitSample {
    std::vector<PlanePoint> errors;
    std::vector<PlanePoint> ellipse50;
    std::vector<PlanePoint> ellipse95;
    double inside50 = 0; ///< Shares of all replications, the diverged ones included.
    double inside95 = 0;
    std::vector<PlanePoint> quantiles; ///< (normal quantile, standardised first coordinate)
};

/// The scale is (n + 1 + offset)^(α/2) / (n + 1)^γ, which tends to n^(β/2) and suits a finite run
/// better. Errors are in x/scale. In one dimension j is ignored, and the ellipses are intervals.
LimitSample sampleAgainst(const LimitLaw& law, const PlannedMethod& method, const Finals& finals,
                          std::size_t i, std::size_t j);

} // namespace perturblab
