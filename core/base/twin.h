#pragma once

#include "core/base/pack.h"

namespace perturblab {

/// Two packs, or two Words, worked on in turn. Sums over coordinates are chains in which each
/// operation waits for the last, and a second chain fills the waiting.
template <typename Half>
struct Twin {
    Half low{};
    Half high{};
};

#define PERTURBLAB_TWIN_OPERATOR(op)                                                               \
    template <typename Half>                                                                       \
    PERTURBLAB_INLINE Twin<Half> operator op(Twin<Half> x, Twin<Half> y)                           \
    {                                                                                              \
        return {x.low op y.low, x.high op y.high};                                                 \
    }                                                                                              \
    template <typename Half, typename Number>                                                      \
    PERTURBLAB_INLINE Twin<Half> operator op(Twin<Half> x, Number y)                               \
    {                                                                                              \
        return {x.low op y, x.high op y};                                                          \
    }                                                                                              \
    template <typename Half, typename Number>                                                      \
    PERTURBLAB_INLINE Twin<Half> operator op(Number x, Twin<Half> y)                               \
    {                                                                                              \
        return {x op y.low, x op y.high};                                                          \
    }                                                                                              \
    template <typename Half>                                                                       \
    PERTURBLAB_INLINE void operator op##=(Twin<Half>& x, Twin<Half> y)                             \
    {                                                                                              \
        x = x op y;                                                                                \
    }

PERTURBLAB_TWIN_OPERATOR(+)
PERTURBLAB_TWIN_OPERATOR(-)
PERTURBLAB_TWIN_OPERATOR(*)
PERTURBLAB_TWIN_OPERATOR(/)
PERTURBLAB_TWIN_OPERATOR(&)
PERTURBLAB_TWIN_OPERATOR(|)
PERTURBLAB_TWIN_OPERATOR(^)
PERTURBLAB_TWIN_OPERATOR(<<)
PERTURBLAB_TWIN_OPERATOR(>>)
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
