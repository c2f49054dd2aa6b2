#pragma once

// For source files only: Eigen is slow to compile, so no other header includes it.

#include "core/base/numbers.h"

#include <Eigen/Core>

namespace perturblab {

using RowMajorMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

inline Eigen::Map<const Eigen::VectorXd> asEigen(VectorView v)
{
    return {v.data(), static_cast<Eigen::Index>(v.size())};
}

inline Eigen::Map<const RowMajorMatrix> asEigen(const Matrix& m)
{
    return {m.values.data(), static_cast<Eigen::Index>(m.rows),
            static_cast<Eigen::Index>(m.columns)};
}

inline Vector toVector(const Eigen::VectorXd& v)
{
    return {v.begin(), v.end()};
}

inline Matrix toMatrix(const RowMajorMatrix& m)
{
    Matrix result(m.rows(), m.cols());
    std::copy_n(m.data(), m.size(), result.values.begin());
    return result;
}

} // namespace perturblab
