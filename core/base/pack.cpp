#include "core/base/pack.h"

#include <cstdlib>
#include <string_view>

namespace perturblab {
namespace {

Instructions chooseInstructions() noexcept
{
    const char* setting = std::getenv("PERTURBLAB_SIMD");
    const std::string_view choice = setting == nullptr ? "" : setting;
    if (choice.starts_with("baseline"))
        return {.wide = choice == "baseline-wide"};
#if defined(__x86_64__) && !defined(_WIN32)
    __builtin_cpu_init();
    const bool avx512 = choice != "avx2" && __builtin_cpu_supports("avx512f") &&
                        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    return {.avx2 = __builtin_cpu_supports("avx2") != 0, .avx512 = avx512, .wide = avx512};
#else
    return {};
#endif
}

} // namespace

const Instructions instructions = chooseInstructions();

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
