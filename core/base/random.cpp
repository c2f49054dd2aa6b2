#include "core/base/random.h"

#include "core/base/philox.h"

#include <cmath>
#include <numbers>

namespace perturblab {

Streams makeStreams(const Cohort& cohort, StreamPurpose purpose)
{
    Streams streams(cohort.packs());
    for (std::size_t k = 0; k < streams.size() * lanes; ++k) {
        const PhiloxBlock state =
            philox({cohort.first + k, static_cast<std::uint64_t>(purpose), 0, 0},
                   {static_cast<std::uint64_t>(cohort.seed), 0});
        Stream& stream = streams[k / lanes];
        stream.a[k % lanes] = state[0];
        stream.b[k % lanes] = state[1];
        stream.c[k % lanes] = state[2];
        stream.d[k % lanes] = state[3];
    }
    return streams;
}

std::vector<Vector> fixedNormalVectors(std::size_t count, std::size_t dimension)
{
    Streams streams = makeStreams({.count = count}, StreamPurpose::Preparation);
    Block normals(streams.size(), dimension);
    forEachPack(streams.size(), [&](std::size_t k) { streams[k].fillWithNormals(normals[k]); });
    std::vector<Vector> vectors(count);
    for (std::size_t k = 0; k < count; ++k)
        vectors[k] = normals.point(k);
    return vectors;
}

// The key's second word is 1, and that of makeStreams() is 0, so the two share no numbers.
RandomNumbers::RandomNumbers(std::int64_t seed, std::uint64_t replication,
                             std::uint64_t measurement)
    : seed_(static_cast<std::uint64_t>(seed)), counter_{0, measurement, replication, 0}
{
}

double RandomNumbers::uniform()
{
    if (used_ == block_.size()) {
        block_ = philox({counter_[0]++, counter_[1], counter_[2], 0}, {seed_, 1});
        used_ = 0;
    }
    return (static_cast<double>(block_[used_++] >> 12) + 0.5) * 0x1p-52;
}

double RandomNumbers::exponential()
{
    return -std::log(uniform());
}

double RandomNumbers::normal()
{
    const double radius = std::sqrt(2 * exponential()); // Box and Muller's method.
    return radius * std::cos(2 * std::numbers::pi * uniform());
}

} // namespace perturblab
