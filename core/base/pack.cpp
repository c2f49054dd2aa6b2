#include "core/base/pack.h"

#include <cstdlib>
#include <string_view>

namespace perturblab {
namespace {

bool detectAvx2() noexcept
{
#if defined(__x86_64__)
    const char* choice = std::getenv("PERTURBLAB_SIMD");
    if (choice != nullptr && std::string_view(choice) == "baseline")
        return false;
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2");
#else
    return false;
#endif
}

} // namespace

const bool usesAvx2 = detectAvx2();

Vector Block::point(std::size_t replication) const
{
    const PackView row = (*this)[replication / lanes];
    Vector result(dimension_);
    for (std::size_t i = 0; i < dimension_; ++i)
        result[i] = row[i][replication % lanes];
    return result;
}

void Block::setPoint(std::size_t replication, VectorView point)
{
    const PackRow row = (*this)[replication / lanes];
    for (std::size_t i = 0; i < dimension_; ++i)
        row[i][replication % lanes] = point[i];
}

} // namespace perturblab
