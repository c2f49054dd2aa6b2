#include "core/sequence/directions.h"

namespace perturblab {
namespace {

void scaleInto(Block& target, double factor, const Block& source)
{
    const PackRow to = target.all();
    const PackView from = source.all();
    forEachPack(to.size(), [=](std::size_t i) { to[i] = factor * from[i]; });
}

} // namespace

bool Pairing::movesAlongProbe() const
{
    return (rule == MoveRule::Parallel && moveScale == 1) ||
           (rule == MoveRule::Reciprocal && probes->hasOnlySigns());
}

Pairing makePairing(const Method& method, MoveRule rule, std::size_t dimension)
{

    Pairing pairing{.dimension = dimension,
                    .probes = sequenceOf(method).make(dimension, method),
                    .rule = rule,
                    .mirror = method.mirror,
                    .reshuffle = method.reshuffle};
    if (rule == MoveRule::Parallel)
        pairing.moveScale = 1 / pairing.probes->meanSquare();
    if (rule == MoveRule::OwnTable) {
        pairing.moves = makeTableSequence(method.moveRows, dimension);
        double sum = 0;
        for (std::size_t k = 0; k < method.rows.size(); ++k)
            sum += dot(VectorView(method.rows[k]).first(dimension), method.moveRows[k]);
        pairing.moveScale = static_cast<double>(method.rows.size() * dimension) / sum;
    }
    return pairing;
}

Directions::Directions(Pairing pairing, const Cohort& cohort, Purpose purpose)
    : pairing_(std::move(pairing)), streams_(makeStreams(cohort, purpose)),
      probe_(cohort.packs(), pairing_.dimension),
      move_(pairing_.movesAlongProbe() ? 0 : cohort.packs(), pairing_.dimension),
      signs_(pairing_.reshuffle ? cohort.packs() : 0, pairing_.dimension)
{
}

void Directions::next()
{
    const std::int64_t n = count_++;
    if (pairing_.mirror && n % 2 == 1) {
        scaleInto(probe_, -1, probe_);
        scaleInto(move_, -1, move_);
        return;
    }
    const std::int64_t k = pairing_.mirror ? n / 2 : n;
    pairing_.probes->fill(k, streams_, probe_);
    if (move_.packs() > 0)
        findMove(k);
    if (pairing_.reshuffle)
        applySigns(k);
}

void Directions::findMove(std::int64_t k)
{
    if (pairing_.rule == MoveRule::Reciprocal) {
        const PackRow d = move_.all();
        const PackView r = probe_.all();
        forEachPack(d.size(), [=](std::size_t i) { d[i] = 1 / r[i]; });
    } else if (pairing_.rule == MoveRule::Parallel) {
        scaleInto(move_, pairing_.moveScale, probe_);
    } else {
        pairing_.moves->fill(k, streams_, move_);
        scaleInto(move_, pairing_.moveScale, move_);
    }
}

void Directions::applySigns(std::int64_t k)
{
    if (std::fmod(static_cast<double>(k), pairing_.probes->period()) == 0)
        sequenceOf({}).make(pairing_.dimension, {})->fill(0, streams_, signs_); // Bernoulli's ±1.
    const PackView signs = signs_.all();
    for (const PackRow row : {probe_.all(), move_.all()})
        forEachPack(row.size(), [=](std::size_t i) { row[i] *= signs[i]; });
}

} // namespace perturblab
