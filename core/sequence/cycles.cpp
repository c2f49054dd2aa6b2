#include "core/sequence/sequence.h"

#include <bit>

namespace perturblab {
namespace {

/// The p + 1 corners of a regular simplex.
class Circulant final : public Cycle {
public:
    explicit Circulant(std::size_t dimension) : p_(static_cast<double>(dimension)) {}
    double period() const override { return p_ + 1; }

private:
    void row(std::uint64_t k, std::span<double> r) const override
    {
        const double root = std::sqrt(p_ + 1);
        std::ranges::fill(r, k == r.size() ? -1 : (1 - root) / p_);
        if (k < r.size())
            r[k] += root;
    }

    double p_;
};

/// Columns of Sylvester's matrix H(k, i) = (−1)^popcount(k AND i).
class Sylvester final : public Cycle {
public:
    Sylvester(std::size_t dimension, std::size_t firstColumn, bool thenNegated)
        : firstColumn_(firstColumn), order_(std::bit_ceil(dimension + firstColumn)),
          thenNegated_(thenNegated)
    {
    }

    double period() const override
    {
        return static_cast<double>(thenNegated_ ? 2 * order_ : order_);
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
    bool thenNegated_;
};

template <std::size_t FirstColumn, bool ThenNegated>
SequencePointer makeSylvester(std::size_t dimension, const Method& /*method*/)
{
    return std::make_shared<Sylvester>(dimension, FirstColumn, ThenNegated);
}

class Lexicographic final : public Cycle {
public:
    explicit Lexicographic(std::size_t dimension) : dimension_(static_cast<int>(dimension)) {}
    double period() const override { return std::ldexp(1.0, dimension_); }
    bool hasOnlySigns() const override { return true; }

    /// A period holds every pattern of signs once, so its means are Bernoulli's expectations.
    /// Beyond 2¹² rows they are given directly, to save summing over the period.
    std::optional<CoordinateMoments> law() const override
    {
        return dimension_ > 12 ? std::optional(CoordinateMoments()) : std::nullopt;
    }

private:
    void row(std::uint64_t k, std::span<double> r) const override
    {
        for (std::size_t i = r.size(); i-- > 0; k /= 2)
            r[i] = k % 2 == 1 ? 1 : -1;
    }

    int dimension_;
};

class Coordinate final : public Cycle {
public:
    explicit Coordinate(std::size_t dimension) : p_(static_cast<double>(dimension)) {}
    double period() const override { return p_; }
    bool hasZero() const override { return p_ > 1; }

private:
    void row(std::uint64_t k, std::span<double> r) const override
    {
        std::ranges::fill(r, 0);
        r[k] = std::sqrt(p_);
    }

    double p_;
};

class TableCycle final : public Cycle {
public:
    TableCycle(const Table& rows, std::size_t dimension) : rows_(rows.size(), dimension)
    {
        for (std::size_t k = 0; k < rows.size(); ++k)
            std::copy_n(rows[k].begin(), dimension, rows_.row(k).begin());
    }

    double period() const override { return static_cast<double>(rows_.rows); }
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
