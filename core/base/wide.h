#pragma once

// Arithmetic on two packs at a time: as one vector of eight lanes with AVX-512, and as a PackPair
// with AVX2. The loops that do the most arithmetic are templates over these types and Pack. The
// data are still stored in packs, so other code is not affected.

#include "core/base/pack.h"

namespace perturblab {

// As friends, these do not hide Qt's operators from the window's code.
#define PERTURBLAB_PAIR_OPERATOR(op)                                                               \
    [[gnu::always_inline]] friend PackPair operator op(PackPair x, PackPair y)                     \
    {                                                                                              \
        return {x.low op y.low, x.high op y.high};                                                 \
    }                                                                                              \
    [[gnu::always_inline]] friend PackPair operator op(PackPair x, Number y)                       \
    {                                                                                              \
        return {x.low op y, x.high op y};                                                          \
    }                                                                                              \
    [[gnu::always_inline]] friend PackPair operator op(Number x, PackPair y)                       \
    {                                                                                              \
        return {x op y.low, x op y.high};                                                          \
    }                                                                                              \
    [[gnu::always_inline]] friend void operator op##=(PackPair& x, PackPair y)                     \
    {                                                                                              \
        x = x op y;                                                                                \
    }

/// Two packs, or two PackBits, whose operations are interleaved. In a sum over coordinates each
/// addition waits for the one before, and the processor can work on the second sum meanwhile.
template <typename Half>
struct PackPair {
    using Number = std::conditional_t<std::is_same_v<Half, Pack>, double, std::uint64_t>;

    Half low{};
    Half high{};

    PERTURBLAB_PAIR_OPERATOR(+)
    PERTURBLAB_PAIR_OPERATOR(-)
    PERTURBLAB_PAIR_OPERATOR(*)
    PERTURBLAB_PAIR_OPERATOR(/)
    PERTURBLAB_PAIR_OPERATOR(&)
    PERTURBLAB_PAIR_OPERATOR(|)
    PERTURBLAB_PAIR_OPERATOR(^)
    PERTURBLAB_PAIR_OPERATOR(<<)
    PERTURBLAB_PAIR_OPERATOR(>>)
};

#undef PERTURBLAB_PAIR_OPERATOR

PERTURBLAB_INLINE PackPair<PackBits> bitsOf(PackPair<Pack> x)
{
    return {bitsOf(x.low), bitsOf(x.high)};
}

PERTURBLAB_INLINE PackPair<Pack> fromBits(PackPair<PackBits> bits)
{
    return {fromBits(bits.low), fromBits(bits.high)};
}

PERTURBLAB_INLINE PackPair<Pack> squareRoot(PackPair<Pack> x)
{
    return {squareRoot(x.low), squareRoot(x.high)};
}

PERTURBLAB_INLINE PackPair<Pack> clip(PackPair<Pack> x, PackPair<Pack> lower, PackPair<Pack> upper)
{
    return {clip(x.low, lower.low, upper.low), clip(x.high, lower.high, upper.high)};
}

using WidePack = double __attribute__((vector_size(16 * lanes)));
using WidePackBits = std::uint64_t __attribute__((vector_size(16 * lanes)));

PERTURBLAB_INLINE WidePackBits bitsOf(WidePack x)
{
    return reinterpret_cast<WidePackBits>(x);
}

PERTURBLAB_INLINE WidePack fromBits(WidePackBits bits)
{
    return reinterpret_cast<WidePack>(bits);
}

PERTURBLAB_INLINE WidePack squareRoot(WidePack x)
{
    return WidePack{std::sqrt(x[0]), std::sqrt(x[1]), std::sqrt(x[2]), std::sqrt(x[3]),
                    std::sqrt(x[4]), std::sqrt(x[5]), std::sqrt(x[6]), std::sqrt(x[7])};
}

/// Reads and writes pack k of some data as a V or, if V is twice as wide, packs k and k + 1.
template <typename V>
struct Slot {
    static constexpr bool isWide = sizeof(V) > sizeof(Pack);
    static constexpr bool isPair = std::is_same_v<V, PackPair<Pack>>;

    /// One point for each lane.
    template <typename Element>
    struct Row {
        PERTURBLAB_INLINE V operator[](std::size_t i) const
        {
            return read(first[i], first[i + second()]);
        }
        PERTURBLAB_INLINE void set(std::size_t i, V value) const
        {
            write(first[i], first[i + second()], value);
        }
        std::size_t size() const { return dimension; }
        std::size_t second() const { return isWide ? dimension : 0; }

        Element* first;
        std::size_t dimension;
    };

    std::size_t k;

    std::size_t last() const { return isWide ? k + 1 : k; }
    Row<const Pack> of(const Block& block) const { return {block[k].data(), block.dimension()}; }
    Row<Pack> of(Block& block) const { return {block[k].data(), block.dimension()}; }
    PERTURBLAB_INLINE V of(const Packs& values) const { return read(values[k], values[last()]); }
    PERTURBLAB_INLINE void set(Packs& values, V value) const
    {
        write(values[k], values[last()], value);
    }

    /// Joins two Packs, or two PackBits, into one value. A narrow slot ignores `high`.
    template <typename Half>
    PERTURBLAB_INLINE static auto read(const Half& low, const Half& high)
    {
        if constexpr (isPair)
            return PackPair<Half>{low, high};
        else if constexpr (isWide)
            return __builtin_shufflevector(low, high, 0, 1, 2, 3, 4, 5, 6, 7);
        else
            return low;
    }

    template <typename Half, typename Whole>
    PERTURBLAB_INLINE static void write(Half& low, Half& high, Whole value)
    {
        if constexpr (isPair) {
            low = value.low;
            high = value.high;
        } else if constexpr (isWide) {
            low = __builtin_shufflevector(value, value, 0, 1, 2, 3);
            high = __builtin_shufflevector(value, value, 4, 5, 6, 7);
        } else {
            low = value;
        }
    }
};

template <typename V>
using RowOf = typename Slot<V>::template Row<const Pack>;

namespace detail {

template <typename Body>
[[gnu::flatten, PERTURBLAB_AVX512]] void loopWithAvx512(std::size_t count, const Body& shared)
{
    const Body body = shared;
    for (std::size_t k = 0; k < count; ++k)
        body(k);
}

} // namespace detail

/// Like forEachPack, for a body that takes a Slot of any width.
template <typename Body>
PERTURBLAB_INLINE void forEachSlot(std::size_t packs, const Body& body)
{
    const std::size_t pairs = instructions.wide || instructions.avx2 ? packs / 2 : 0;
    const auto wide = [body](std::size_t pair) { body(Slot<WidePack>{2 * pair}); };
    if (instructions.avx512)
        detail::loopWithAvx512(pairs, wide);
    else if (instructions.wide)
        detail::loopWithBaseline(pairs, wide);
    else if (pairs > 0)
        detail::loopWithAvx2(pairs,
                             [body](std::size_t pair) { body(Slot<PackPair<Pack>>{2 * pair}); });
    if (2 * pairs < packs)
        forEachPack(packs - 2 * pairs,
                    [body, pairs](std::size_t k) { body(Slot<Pack>{2 * pairs + k}); });
}

} // namespace perturblab
