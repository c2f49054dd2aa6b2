// The quantiles of statistics.h, in a file of their own because Boost is slow to compile.
#include "core/engine/statistics.h"

#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>

namespace perturblab {

double normalQuantile(double probability)
{
    return boost::math::quantile(boost::math::normal(), probability);
}

std::size_t fairCoinQuantile(double probability, std::size_t count)
{
    const boost::math::binomial heads(static_cast<double>(count), 0.5);
    std::size_t k = count / 2;
    while (k > 0 && boost::math::cdf(heads, static_cast<double>(k - 1)) > probability)
        --k;
    return k;
}

double studentQuantile(double probability, double degrees)
{
    return boost::math::quantile(boost::math::students_t(degrees), probability);
}

} // namespace perturblab
