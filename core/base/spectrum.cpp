#include "core/base/spectrum.h"

#include "core/base/eigen.h"

#include <Eigen/Eigenvalues>

namespace perturblab {

void decomposeSymmetric(const Matrix& symmetric, Spectrum& result)
{
    thread_local Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
    solver.compute(asEigen(symmetric));
    result.values.assign(solver.eigenvalues().begin(), solver.eigenvalues().end());
    result.vectors.rows = result.vectors.columns = symmetric.rows;
    const double* columns = solver.eigenvectors().data();
    result.vectors.values.assign(columns, columns + symmetric.values.size());
}

Spectrum decomposeSymmetric(const Matrix& symmetric)
{
    Spectrum result;
    decomposeSymmetric(symmetric, result);
    return result;
}

std::vector<std::complex<double>> eigenvalues(const Matrix& square)
{
    const Eigen::EigenSolver<Eigen::MatrixXd> solver(asEigen(square), false);
    if (solver.info() != Eigen::Success)
        return {};
    std::vector<std::complex<double>> values(solver.eigenvalues().begin(),
                                             solver.eigenvalues().end());
    std::ranges::sort(values, {}, [](std::complex<double> value) { return value.real(); });
    return values;
}

} // namespace perturblab
