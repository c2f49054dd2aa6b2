#pragma once

// The logarithm, sine and cosine behind random draws. The C library's vector versions differ
// between machines in the last bit. These use only + − × ÷ and √, and so give the same bits
// anywhere. V is a Pack, or one of the wider vectors of wide.h.

#include "core/base/wide.h"

#include <array>
#include <numbers>

namespace perturblab {

/// Σ cₖ xᵏ for an even number of terms, as two chains that the processor can overlap.
template <typename V, std::size_t Terms>
PERTURBLAB_INLINE V polynomial(V x, const std::array<double, Terms>& c)
{
    static_assert(Terms % 2 == 0);
    const V square = x * x;
    V even = c[Terms - 2] - V{}; // Subtracting a zero vector puts the number in every lane.
    V odd = c[Terms - 1] - V{};
#pragma GCC unroll 8
    for (std::size_t k = Terms - 2; k > 0; k -= 2) {
        even = even * square + c[k - 2];
        odd = odd * square + c[k - 1];
    }
    return even + x * odd;
}

/// ln x, for an x that is positive and not subnormal. With x = 2ᵉm and m in [√½, √2), it sums the
/// series of ln m = 2 artanh((m − 1)/(m + 1)).
template <typename V>
PERTURBLAB_INLINE V logarithm(V x)
{
    constexpr std::uint64_t bitsOfRootHalf = 0x3fe6a09e667f3bcd;
    constexpr std::uint64_t bitsOfTwoTo52 = 0x4330000000000000;
    constexpr std::uint64_t fractionBits = (std::uint64_t{1} << 52) - 1;
    constexpr std::array<double, 10> series{2.0,      2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9,
                                            2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19};
    const auto shifted = bitsOf(x) + (bitsOfOne - bitsOfRootHalf);
    const V exponent = fromBits((shifted >> 52) | bitsOfTwoTo52) - (0x1p52 + 1023);
    const V m = fromBits((shifted & fractionBits) + bitsOfRootHalf);
    const V s = (m - 1) / (m + 1);
    return exponent * std::numbers::ln2 + s * polynomial(s * s, series);
}

template <typename V>
struct SineCosine {
    V sine;
    V cosine;
};

/// The sine and cosine of 2π · turns. The angle is reduced to within an eighth of a turn of 0,
/// where its sine is Taylor's series and its cosine follows from that.
template <typename V>
PERTURBLAB_INLINE SineCosine<V> sineCosineOfTurns(V turns)
{
    constexpr double rounder = 0x1.8p52; // Adding it leaves the nearest integer in the low bits.
    constexpr std::array<double, 8> sineSeries{
        1.0,          -1.0 / 6,        1.0 / 120,        -1.0 / 5040,
        1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000};
    const V quarters = 4 * turns;
    const V rounded = quarters + rounder;
    const auto quadrant = bitsOf(rounded);
    const V angle = (quarters - (rounded - rounder)) * (std::numbers::pi / 2);
    const V sine = angle * polynomial(angle * angle, sineSeries);
    const V cosine = squareRoot(1 - sine * sine); // At least √½, so nothing cancels.
    // In an odd quadrant, this mask exchanges the sine and the cosine.
    const auto swap = (bitsOf(sine) ^ bitsOf(cosine)) & (std::uint64_t{0} - (quadrant & 1));
    return {fromBits(bitsOf(sine) ^ swap ^ ((quadrant << 62) & signBit)),
            fromBits(bitsOf(cosine) ^ swap ^ (((quadrant + 1) << 62) & signBit))};
}

} // namespace perturblab
