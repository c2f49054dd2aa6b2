#pragma once

#include "core/method/algorithm.h"

namespace perturblab {

// Simultaneous perturbation: ĝ = (y⁺ − y⁻)/(2c) · d, or y⁺/c · d, from probes at x ± cr. The three
// differ only in how the move d comes from r.

AlgorithmKind spsa();        ///< Spall (1992)
AlgorithmKind rdkw();        ///< Kushner and Clark (1978)
AlgorithmKind generalForm(); ///< Xiong, Wang and Fu (2002)

} // namespace perturblab
