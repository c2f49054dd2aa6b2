#pragma once

#include "core/base/catalogue.h"
#include "core/base/random.h"

namespace perturblab {

/// Moments of one coordinate, for a sequence whose coordinates are alike and uncorrelated.
/// NaN stands for a moment that does not exist.
struct CoordinateMoments {
    double mean = 0;
    double second = 1;
    double third = 0;
    double inverseMean = 0;   ///< E(1/r)
    double inverseSecond = 1; ///< E(1/r²)
    bool bounded = true;
};

/// A source of probe directions r. It keeps no state: row k is computed, or drawn from the streams.
class Sequence {
public:
    virtual ~Sequence() = default;

    virtual void fill(std::int64_t k, Streams& streams, Block& probes) const = 0;

    /// The period, or 0 for a random sequence. It is a double since 2ᵖ can overflow any integer.
    virtual double period() const { return 0; }

    /// The moments of a random sequence, or of a cycle that is too long to sum over.
    virtual std::optional<CoordinateMoments> law() const { return std::nullopt; }

    /// Whether every entry is ±1, so that 1/r is r.
    virtual bool hasOnlySigns() const { return false; }

    /// Whether some entry is 0, so that 1/r does not exist.
    virtual bool hasZero() const { return false; }

    /// ρ², the mean of rᵢ².
    virtual double meanSquare() const { return 1; }
};

using SequencePointer = std::shared_ptr<const Sequence>;

/// A sequence, as an item of the catalogue.
struct SequenceKind {
    Entry entry;
    SequencePointer (*make)(std::size_t dimension, const Method& method);
    bool takesTable = false; ///< Its directions are the method's `rows`.
    bool isCycle = false;
};

/// To add a sequence, add it to one of these two lists.
std::vector<SequenceKind> randomSequences();
std::vector<SequenceKind> cycles();

const std::vector<SequenceKind>& sequenceCatalogue();

/// The sequence of a method that names none.
const SequenceKind& defaultSequence();

/// The sequence whose directions are the user's own table.
const SequenceKind& tableSequence();

/// The sequence that the method names, or the default. Throws InputError for an unknown name.
const SequenceKind& sequenceOf(const Method& method);

/// Whether the method names a sequence that takes a table. An unknown name does not.
bool takesTable(const Method& method);

/// The method with `rows` and `moveRows` for this dimension, if it has a table for each. One that
/// it lacks is left empty.
Method withTablesFor(Method method, std::int64_t dimension);

/// Makes a cycle of a table's rows, using the first `dimension` columns.
SequencePointer makeTableSequence(const Table& rows, std::size_t dimension);

} // namespace perturblab
