#pragma once

#include "core/base/numbers.h"

#include <complex>

namespace perturblab {

/// A symmetric matrix as Σ values[k] · vₖvₖᵀ, values ascending, vₖ in row k of vectors.
struct Spectrum {
    Vector values;
    Matrix vectors;
};

/// Reuses the storage of `result`.
void decomposeSymmetric(const Matrix& symmetric, Spectrum& result);
Spectrum decomposeSymmetric(const Matrix& symmetric);

/// B⁻¹v
Vector solve(const Spectrum& b, VectorView v);

/// The Σ with BΣ + ΣB = Q.
Matrix solveLyapunov(const Spectrum& b, const Matrix& q);

/// The eigenvalues of any square matrix, by ascending real part. Empty if the solver fails.
std::vector<std::complex<double>> eigenvalues(const Matrix& square);

} // namespace perturblab
