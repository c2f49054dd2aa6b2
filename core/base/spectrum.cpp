#include "core/base/spectrum.h"

#include "core/base/scratch.h"

#include <Eigen/Eigenvalues>

namespace perturblab {
namespace {

using RowMajorMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Eigen::MatrixXd asEigen(const Matrix& m)
{
    return Eigen::Map<const RowMajorMatrix>(m.values.data(), static_cast<Eigen::Index>(m.rows),
                                            static_cast<Eigen::Index>(m.columns));
}

} // namespace

void decomposeSymmetric(const Matrix& symmetric, Spectrum& result)
{
    auto& solver = scratch<Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>, struct ForSolver>();
    const auto size = static_cast<Eigen::Index>(symmetric.rows);
    solver.compute(Eigen::Map<const Eigen::MatrixXd>(symmetric.values.data(), size, size));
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

Vector solve(const Spectrum& b, VectorView v)
{
    Vector x(v.size());
    for (std::size_t k = 0; k < v.size(); ++k)
        addScaled(x, dot(b.vectors.row(k), v) / b.values[k], b.vectors.row(k));
    return x;
}

Matrix solveLyapunov(const Spectrum& b, const Matrix& q)
{
    // In the basis of B's eigenvectors, the equation is (λᵢ + λⱼ)Σᵢⱼ = Qᵢⱼ.
    const Eigen::MatrixXd v = asEigen(b.vectors);
    const Eigen::MatrixXd back = v.transpose();
    Eigen::MatrixXd rotated = v * asEigen(q) * back;
    for (Eigen::Index i = 0; i < rotated.rows(); ++i)
        for (Eigen::Index j = 0; j < rotated.cols(); ++j)
            rotated(i, j) /= b.values[i] + b.values[j];
    const Eigen::MatrixXd symmetric = back * rotated * v;
    Matrix sigma(q.rows, q.columns);
    std::copy_n(symmetric.data(), symmetric.size(), sigma.values.begin());
    return sigma;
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
