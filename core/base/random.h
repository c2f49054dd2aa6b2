#pragma once

#include "core/base/elementary.h"

#include <array>
#include <cstdint>

namespace perturblab {

/// What a stream is for. The values go into the streams' seeds, so changing one changes results.
enum class StreamPurpose : std::uint8_t {
    Noise = 0,
    Probe = 1,
    SecondProbe = 2,
    Preparation = 3,
    Start = 4,
    Gains = 5
};

/// xoshiro256++ generators (Blackman and Vigna), one to a lane of V.
template <typename V>
struct alignas(alignof(V) > 32 ? alignof(V) : 32) StreamOf {
    using Bits = decltype(bitsOf(V{}));

    Bits a, b, c, d;

    PERTURBLAB_INLINE Bits bits()
    {
        const Bits sum = a + d;
        const Bits result = ((sum << 23) | (sum >> 41)) + a;
        const Bits shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = (d << 45) | (d >> 19);
        return result;
    }

    /// Returns an odd multiple of 2⁻⁵³ in (0, 1), so never 0, ½ or 1.
    PERTURBLAB_INLINE V uniform() { return fromBits((bits() >> 12) | bitsOfOne) - (1 - 0x1p-53); }

    /// Box and Muller's method. It rejects nothing, so lanes stay in step.
    PERTURBLAB_INLINE void fillWithNormals(std::span<V> row)
    {
        // Radii first and angles after: the processor overlaps short loops better than a long one.
        for (std::size_t i = 0; i < row.size(); i += 2)
            row[i] = logarithm(uniform());
        for (std::size_t i = 0; i < row.size(); i += 2) {
            const V radius = squareRoot(-2 * row[i]);
            const SineCosine<V> angle = sineCosineOfTurns(uniform());
            row[i] = radius * angle.cosine;
            if (i + 1 < row.size())
                row[i + 1] = radius * angle.sine;
        }
    }
};

using Stream = StreamOf<Pack>;
using Streams = std::vector<Stream>;

/// Copies the slot's generators into one stream. Call putBack() after drawing from it.
template <typename V>
PERTURBLAB_INLINE StreamOf<V> streamAt(const Streams& streams, Slot<V> slot)
{
    const Stream& low = streams[slot.k];
    const Stream& high = streams[slot.last()];
    return {slot.read(low.a, high.a), slot.read(low.b, high.b), slot.read(low.c, high.c),
            slot.read(low.d, high.d)};
}

template <typename V>
PERTURBLAB_INLINE void putBack(Streams& streams, Slot<V> slot, const StreamOf<V>& stream)
{
    Stream& low = streams[slot.k];
    Stream& high = streams[slot.last()];
    slot.write(low.a, high.a, stream.a);
    slot.write(low.b, high.b, stream.b);
    slot.write(low.c, high.c, stream.c);
    slot.write(low.d, high.d, stream.d);
}

/// Consecutive replications of one seed that are simulated together. `first` counts from 0.
struct Cohort {
    std::int64_t seed = 0;
    std::size_t first = 0;
    std::size_t count = 1;

    std::size_t packs() const { return packsFor(count); }
};

/// Each lane's state is Philox4x64 of (seed, replication, purpose), and depends on nothing else.
Streams makeStreams(const Cohort& cohort, StreamPurpose purpose);

/// Standard normal vectors, the same on every call, for preparation that must not vary by seed.
std::vector<Vector> fixedNormalVectors(std::size_t count, std::size_t dimension);

/// The random numbers of one run of a simulation, one at a time. They are Philox4x64's output for
/// a counter that holds the three arguments, and depend on nothing else.
class RandomNumbers {
public:
    RandomNumbers(std::int64_t seed, std::uint64_t replication, std::uint64_t measurement);

    /// In (0, 1).
    double uniform();
    /// With mean 1.
    double exponential();
    double normal();

private:
    std::uint64_t seed_;
    std::array<std::uint64_t, 4> counter_;
    std::array<std::uint64_t, 4> block_{};
    std::size_t used_ = block_.size();
};

} // namespace perturblab
