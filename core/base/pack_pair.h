#pragma once

#include "core/base/pack.h"

namespace perturblab {

// As friends, these do not hide Qt's operators from the window's code.
#define PERTURBLAB_TWIN_OPERATOR(op)                                                               \
    [[gnu::always_inline]] friend Twin operator op(Twin x, Twin y)                                 \
    {                                                                                              \
        return {x.low op y.low, x.high op y.high};                                                 \
    }                                                                                              \
    [[gnu::always_inline]] friend Twin operator op(Twin x, Number y)                               \
    {                                                                                              \
        return {x.low op y, x.high op y};                                                          \
    }                                                                                              \
    [[gnu::always_inline]] friend Twin operator op(Number x, Twin y)                               \
    {                                                                                              \
        return {x op y.low, x op y.high};                                                          \
    }                                                                                              \
    [[gnu::always_inline]] friend void operator op##=(Twin& x, Twin y)                             \
    {                                                                                              \
        x = x op y;                                                                                \
    }

/// Two packs, or two Words, worked on in turn. Sums over coordinates are chains in which each
/// operation waits for the last, and a second chain fills the waiting.
template <typename Half>
struct Twin {
    using Number = std::conditional_t<std::is_same_v<Half, Pack>, double, std::uint64_t>;

    Half low{};
    Half high{};

    PERTURBLAB_TWIN_OPERATOR(+)
    PERTURBLAB_TWIN_OPERATOR(-)
    PERTURBLAB_TWIN_OPERATOR(*)
    PERTURBLAB_TWIN_OPERATOR(/)
    PERTURBLAB_TWIN_OPERATOR(&)
    PERTURBLAB_TWIN_OPERATOR(|)
    PERTURBLAB_TWIN_OPERATOR(^)
    PERTURBLAB_TWIN_OPERATOR(<<)
    PERTURBLAB_TWIN_OPERATOR(>>)
};

#undef PERTURBLAB_TWIN_OPERATOR

PERTURBLAB_INLINE Twin<Words> bitsOf(Twin<Pack> x)
{
    return {bitsOf(x.low), bitsOf(x.high)};
}

PERTURBLAB_INLINE Twin<Pack> fromBits(Twin<Words> bits)
{
    return {fromBits(bits.low), fromBits(bits.high)};
}

PERTURBLAB_INLINE Twin<Pack> squareRoot(Twin<Pack> x)
{
    return {squareRoot(x.low), squareRoot(x.high)};
}

PERTURBLAB_INLINE Twin<Pack> clip(Twin<Pack> x, Twin<Pack> lower, Twin<Pack> upper)
{
    return {clip(x.low, lower.low, upper.low), clip(x.high, lower.high, upper.high)};
}

} // namespace perturblab
