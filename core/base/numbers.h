#pragma once

#include <cmath>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

namespace perturblab {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

using Vector = std::vector<double>;
using VectorView = std::span<const double>;

inline double dot(VectorView u, VectorView v)
{
    return std::inner_product(u.begin(), u.end(), v.begin(), 0.0);
}

inline double norm(VectorView v)
{
    return std::sqrt(dot(v, v));
}

/// u ← u + factor · v
inline void addScaled(std::span<double> u, double factor, VectorView v)
{
    for (std::size_t i = 0; i < u.size(); ++i)
        u[i] += factor * v[i];
}

/// u + factor · v
inline Vector plusScaled(VectorView u, double factor, VectorView v)
{
    Vector result(u.begin(), u.end());
    addScaled(result, factor, v);
    return result;
}

inline Vector scaled(double factor, VectorView v)
{
    return plusScaled(Vector(v.size()), factor, v);
}

inline double distance(VectorView u, VectorView v)
{
    return norm(plusScaled(u, -1, v));
}

/// A dense matrix, stored by rows, for handing results across headers without Eigen.
struct Matrix {
    std::size_t rows = 0;
    std::size_t columns = 0;
    Vector values;

    Matrix() = default;
    Matrix(std::size_t rowCount, std::size_t columnCount, double value = 0)
        : rows(rowCount), columns(columnCount), values(rowCount * columnCount, value)
    {
    }

    double& operator()(std::size_t i, std::size_t j) { return values[i * columns + j]; }
    double operator()(std::size_t i, std::size_t j) const { return values[i * columns + j]; }
    std::span<double> row(std::size_t i) { return {values.data() + i * columns, columns}; }
    VectorView row(std::size_t i) const { return {values.data() + i * columns, columns}; }

    void appendRow(VectorView more)
    {
        columns = more.size();
        values.insert(values.end(), more.begin(), more.end());
        ++rows;
    }
};

} // namespace perturblab
