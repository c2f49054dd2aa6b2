#include "core/sequence/sequence.h"

#include <utility>

namespace perturblab {

const std::vector<SequenceKind>& sequenceCatalogue()
{
    static const std::vector<SequenceKind> catalogue = [] {
        std::vector<SequenceKind> all = randomSequences();
        for (SequenceKind& cycle : cycles()) {
            cycle.isCycle = true;
            all.push_back(std::move(cycle));
        }
        return all;
    }();
    return catalogue;
}

const SequenceKind& defaultSequence()
{
    return lookUp(sequenceCatalogue(), "bernoulli", "sequence");
}

const SequenceKind& tableSequence()
{
    return *std::ranges::find_if(sequenceCatalogue(), &SequenceKind::takesTable);
}

const SequenceKind& sequenceOf(const Method& method)
{
    return method.sequence.empty() ? defaultSequence()
                                   : lookUp(sequenceCatalogue(), method.sequence, "sequence");
}

Method withTablesFor(Method method, std::int64_t dimension)
{
    for (const auto& [table, tables] : {std::pair(&method.rows, &method.rowsByDimension),
                                        {&method.moveRows, &method.moveRowsByDimension}})
        if (!tables->empty())
            *table = std::exchange(*tables, {})[dimension];
    return method;
}

bool takesTable(const Method& method)
{
    const SequenceKind* kind = findIn(sequenceCatalogue(), method.sequence);
    return kind != nullptr && kind->takesTable;
}

} // namespace perturblab
