#pragma once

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

} // namespace perturblab
