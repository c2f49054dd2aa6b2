#pragma once

// Arithmetic on four replications at a time. Each lane sees the same IEEE operations whatever its
// neighbours hold and whichever instructions are used, which is why the numbers depend on neither
// the grouping of replications nor the processor.

#include "core/base/numbers.h"

#include <cstdint>
#include <new>

// A pack passed by value between AVX and non-AVX code would change registers, so the small
// functions that take one are always inlined.
#define PERTURBLAB_INLINE [[gnu::always_inline]] inline

namespace perturblab {

inline constexpr std::size_t lanes = 4;
using Pack = double __attribute__((vector_size(8 * lanes)));
using PackBits = std::uint64_t __attribute__((vector_size(8 * lanes)));
using Mask = decltype(Pack{} < Pack{});

/// Without -mavx, alignof(Pack) is 16, which is too little for the AVX2 path.
template <typename T>
struct CacheLineAllocator {
    using value_type = T; // NOLINT(readability-identifier-naming): the standard's name
    static constexpr std::align_val_t alignment{64};

    CacheLineAllocator() = default;
    template <typename U>
    explicit CacheLineAllocator(const CacheLineAllocator<U>& /*other*/)
    {
    }

    T* allocate(std::size_t n) { return static_cast<T*>(operator new(n * sizeof(T), alignment)); }
    void deallocate(T* memory, std::size_t /*n*/) { operator delete(memory, alignment); }
    bool operator==(const CacheLineAllocator&) const = default;
};

/// One number for each replication.
using Packs = std::vector<Pack, CacheLineAllocator<Pack>>;

/// The coordinates of four points.
using PackRow = std::span<Pack>;
using PackView = std::span<const Pack>;

constexpr std::size_t packsFor(std::size_t count)
{
    return (count + lanes - 1) / lanes;
}

PERTURBLAB_INLINE Pack broadcast(double value)
{
    return Pack{value, value, value, value};
}

PERTURBLAB_INLINE PackBits bitsOf(Pack x)
{
    return reinterpret_cast<PackBits>(x);
}

PERTURBLAB_INLINE Pack fromBits(PackBits bits)
{
    return reinterpret_cast<Pack>(bits);
}

inline constexpr std::uint64_t signBit = std::uint64_t{1} << 63;
inline constexpr std::uint64_t bitsOfOne = 0x3ff0000000000000;

PERTURBLAB_INLINE Pack magnitude(Pack x)
{
    return fromBits(bitsOf(x) & ~signBit);
}

template <typename Function>
PERTURBLAB_INLINE Pack eachLane(Pack x, Function function)
{
    return Pack{function(x[0]), function(x[1]), function(x[2]), function(x[3])};
}

PERTURBLAB_INLINE Pack squareRoot(Pack x)
{
    return Pack{std::sqrt(x[0]), std::sqrt(x[1]), std::sqrt(x[2]), std::sqrt(x[3])};
}

PERTURBLAB_INLINE Pack larger(Pack x, Pack y)
{
    return x < y ? y : x;
}

/// Clamps each lane to [lower, upper]. NaN stays NaN.
template <typename V>
PERTURBLAB_INLINE V clip(V x, V lower, V upper)
{
    x = x < lower ? lower : x;
    return upper < x ? upper : x;
}

PERTURBLAB_INLINE Pack dot(PackView u, PackView v)
{
    Pack sum{};
    for (std::size_t i = 0; i < u.size(); ++i)
        sum += u[i] * v[i];
    return sum;
}

inline double laneOf(const Packs& values, std::size_t replication)
{
    return values[replication / lanes][replication % lanes];
}

inline void setLane(Packs& values, std::size_t replication, double value)
{
    values[replication / lanes][replication % lanes] = value;
}

/// One point for each replication: block[k][i] is coordinate i of replications 4k to 4k + 3.
class Block {
public:
    Block() = default;
    Block(std::size_t packs, std::size_t dimension, double value = 0)
        : packs_(packs), dimension_(dimension), values_(packs * dimension, broadcast(value))
    {
    }

    std::size_t packs() const { return packs_; }
    std::size_t dimension() const { return dimension_; }
    PackRow operator[](std::size_t k) { return {values_.data() + k * dimension_, dimension_}; }
    PackView operator[](std::size_t k) const
    {
        return {values_.data() + k * dimension_, dimension_};
    }
    PackRow all() { return values_; }
    PackView all() const { return values_; }

    Vector point(std::size_t replication) const;
    void setPoint(std::size_t replication, VectorView point);

private:
    std::size_t packs_ = 0;
    std::size_t dimension_ = 0;
    Packs values_;
};

/// The vector instructions that the hot loops use. These are the best that the processor has,
/// unless the environment sets PERTURBLAB_SIMD to "avx2", "baseline" or "baseline-wide". The last
/// runs the eight-lane code of AVX-512 with portable instructions, to test it on any machine.
struct Instructions {
    bool avx2 = false;
    bool avx512 = false;
    bool wide = false; ///< Eight lanes are worked on as one vector.
};

extern const Instructions instructions;

namespace detail {

#if defined(__x86_64__) && !defined(_WIN32) // GCC cannot align the stack for AVX on Windows.
#define PERTURBLAB_AVX2 gnu::target("avx2")
#define PERTURBLAB_AVX512 gnu::target("avx512f,avx512dq,avx512vl")
#else
#define PERTURBLAB_AVX2
#define PERTURBLAB_AVX512
#endif

template <typename Body>
[[gnu::flatten, PERTURBLAB_AVX2]] void loopWithAvx2(std::size_t count, const Body& shared)
{
    const Body body = shared;
    for (std::size_t k = 0; k < count; ++k)
        body(k);
}

template <typename Body>
[[gnu::flatten, gnu::noinline]] void loopWithBaseline(std::size_t count, const Body& shared)
{
    const Body body = shared;
    for (std::size_t k = 0; k < count; ++k)
        body(k);
}

} // namespace detail

/// Calls body(0) … body(count − 1). The body is compiled twice, and the faster copy that this
/// processor can run is taken. Every hot loop goes through here.
template <typename Body>
PERTURBLAB_INLINE void forEachPack(std::size_t count, const Body& body)
{
    if (instructions.avx2)
        detail::loopWithAvx2(count, body);
    else
        detail::loopWithBaseline(count, body);
}

/// Like forEachPack, for a body that returns a Mask. Returns whether any lane of any mask is set.
template <typename Body>
PERTURBLAB_INLINE bool anyPack(std::size_t count, const Body& body)
{
    bool any = false;
    forEachPack(1, [&any, count, body](std::size_t /*once*/) {
        Mask found{};
        for (std::size_t k = 0; k < count; ++k)
            found |= body(k);
        any = (found[0] | found[1] | found[2] | found[3]) != 0;
    });
    return any;
}

} // namespace perturblab
