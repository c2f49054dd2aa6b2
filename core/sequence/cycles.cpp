#include "core/sequence/sequence.h"

#include "core/base/scratch.h"

#include <bit>

namespace perturblab {
namespace {

/// A deterministic sequence. Its row is computed once for a whole block.
class Cycle : public Sequence {
public:
    explicit Cycle(double period) : period_(period) {}

    double period() const final { return period_; }

    void fill(std::int64_t k, Streams& /*streams*/, Block& probes) const final
    {
        auto& r = scratch<Vector, struct Direction>();
        r.resize(probes.dimension());
        row(static_cast<double>(k) < period_ ? k : k % static_cast<std::int64_t>(period_), r);
        const VectorView values = r;
        forEachPack(probes.packs(), [&probes, values](std::size_t pack) {
            const PackRow probe = probes[pack];
            for (std::size_t i = 0; i < probe.size(); ++i)
                probe[i] = broadcast(values[i]);
        });
    }

private:
    /// Row k, for k below the period.
    virtual void row(std::uint64_t k, std::span<double> r) const = 0;

    double period_;
};

/// The p + 1 corners of a regular simplex.
class Circulant final : public Cycle {
public:
    explicit Circulant(std::size_t dimension) : Cycle(static_cast<double>(dimension + 1)) {}

private:
    void row(std::uint64_t k, std::span<double> r) const override
    {
        const double root = std::sqrt(period());
        std::ranges::fill(r, k == r.size() ? -1 : (1 - root) / static_cast<double>(r.size()));
        if (k < r.size())
            r[k] += root;
    }
};

/// Columns of Sylvester's matrix H(k, i) = (−1)^popcount(k AND i).
class Sylvester final : public Cycle {
public:
    Sylvester(std::size_t order, std::size_t firstColumn, bool thenNegated)
        : Cycle(static_cast<double>(thenNegated ? 2 * order : order)), firstColumn_(firstColumn),
          order_(order)
    {
    }

    bool hasOnlySigns() const override { return true; }

private:
    void row(std::uint64_t k, std::span<double> r) const override
    {
        // The bit `order_` is set in k only in the second half of the period. Including it in every
        // column's mask negates the rows of that half.
        for (std::size_t i = 0; i < r.size(); ++i)
            r[i] = 1 - 2 * __builtin_parityll(k & ((i + firstColumn_) | order_));
    }

    std::size_t firstColumn_;
    std::size_t order_;
};

template <std::size_t FirstColumn, bool ThenNegated>
SequencePointer makeSylvester(std::size_t dimension, const Method& /*method*/)
{
    return std::make_shared<Sylvester>(std::bit_ceil(dimension + FirstColumn), FirstColumn,
                                       ThenNegated);
}

class Lexicographic final : public Cycle {
public:
    explicit Lexicographic(std::size_t dimension)
        : Cycle(std::ldexp(1.0, static_cast<int>(dimension)))
    {
    }

    bool hasOnlySigns() const override { return true; }

    /// A period holds every pattern of signs once, so its means are Bernoulli's expectations.
    /// Beyond 2¹² rows they are given directly, to save summing over the period.
    std::optional<CoordinateMoments> law() const override
    {
        return period() > 0x1p12 ? std::optional(CoordinateMoments()) : std::nullopt;
    }

private:
    void row(std::uint64_t k, std::span<double> r) const override
    {
        for (std::size_t i = r.size(); i-- > 0; k /= 2)
            r[i] = k % 2 == 1 ? 1 : -1;
    }
};

class Coordinate final : public Cycle {
public:
    explicit Coordinate(std::size_t dimension) : Cycle(static_cast<double>(dimension)) {}

    bool hasZero() const override { return period() > 1; }

private:
    void row(std::uint64_t k, std::span<double> r) const override
    {
        std::ranges::fill(r, 0);
        r[k] = std::sqrt(period());
    }
};

class TableCycle final : public Cycle {
public:
    TableCycle(const Table& rows, std::size_t dimension)
        : Cycle(static_cast<double>(rows.size())), rows_(rows.size(), dimension)
    {
        for (std::size_t k = 0; k < rows.size(); ++k)
            std::copy_n(rows[k].begin(), dimension, rows_.row(k).begin());
    }

    bool hasZero() const override { return std::ranges::count(rows_.values, 0) > 0; }
    double meanSquare() const override
    {
        return dot(rows_.values, rows_.values) / static_cast<double>(rows_.values.size());
    }

private:
    void row(std::uint64_t k, std::span<double> r) const override
    {
        std::ranges::copy(rows_.row(k), r.begin());
    }

    Matrix rows_;
};

template <typename Kind>
SequencePointer makeCycle(std::size_t dimension, const Method& /*method*/)
{
    return std::make_shared<Kind>(dimension);
}

} // namespace

SequencePointer makeTableSequence(const Table& rows, std::size_t dimension)
{
    return std::make_shared<TableCycle>(rows, dimension);
}

std::vector<SequenceKind> cycles()
{
    return {
        {{"circulant", "Circulant",
          "The corners of a regular simplex; period p + 1, the shortest balanced cycle"},
         makeCycle<Circulant>},
        {{"hadamard", "Hadamard",
          "Columns 1 to p of Sylvester's matrix; period the power of two from p + 1"},
         makeSylvester<1, false>},
        {{"hadamard-compact", "Hadamard, compact",
          "Columns 0 to p − 1 of Sylvester's matrix; for two measurements only"},
         makeSylvester<0, false>},
        {{"orthogonal-array", "Orthogonal array",
          "The compact Hadamard rows, then their negatives; strength 3"},
         makeSylvester<0, true>},
        {{"lexicographic", "Lexicographic", "Every pattern of signs in counting order; period 2ᵖ"},
         makeCycle<Lexicographic>},
        {{"coordinate", "Coordinate", "√p along each axis in turn; period p"},
         makeCycle<Coordinate>},
        {.entry = {"custom", "Custom table", "Your own table, one direction to a row"},
         .make = [](std::size_t dimension,
                    const Method& method) { return makeTableSequence(method.rows, dimension); },
         .takesTable = true},
    };
}

} // namespace perturblab
