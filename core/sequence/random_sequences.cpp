#include "core/sequence/sequence.h"

namespace perturblab {
namespace {

/// Makes a Sequence from a Distribution, which draws one pack's direction and states its moments.
template <typename Distribution>
class RandomSequence final : public Sequence {
public:
    explicit RandomSequence(Distribution distribution) : distribution_(distribution) {}

    void fill(std::int64_t /*k*/, Streams& streams, Block& probes) const override
    {
        forEachPack(probes.packs(), [&](std::size_t k) { distribution_(streams[k], probes[k]); });
    }

    std::optional<CoordinateMoments> law() const override { return distribution_.law(); }

    /// E r² · E r⁻² = 1 only if |r| is constant.
    bool hasOnlySigns() const override
    {
        return distribution_.law().second == 1 && distribution_.law().inverseSecond == 1;
    }

private:
    Distribution distribution_;
};

template <typename Distribution>
SequencePointer makeRandom(std::size_t dimension, const Method& method)
{
    if constexpr (std::is_empty_v<Distribution>)
        return std::make_shared<RandomSequence<Distribution>>(Distribution());
    else
        return std::make_shared<RandomSequence<Distribution>>(Distribution(dimension, method));
}

/// If the density is positive at 0, E|1/r| is infinite and the inverse moments do not exist.
constexpr CoordinateMoments denseAtZero{.inverseMean = undefined, .inverseSecond = undefined};

struct Bernoulli {
    void operator()(Stream& stream, PackRow r) const
    {
        for (std::size_t first = 0; first < r.size(); first += 64) {
            PackBits signs = stream.bits();
            for (Pack& entry : r.subspan(first, std::min<std::size_t>(64, r.size() - first))) {
                entry = fromBits((signs & signBit) | bitsOfOne);
                signs += signs;
            }
        }
    }

    static CoordinateMoments law() { return {}; }
};

struct SegmentedUniform {
    void operator()(Stream& stream, PackRow r) const
    {
        for (Pack& entry : r) {
            const Pack u = 4 * stream.uniform() - 2;
            entry = (u + fromBits((bitsOf(u) & signBit) | bitsOfOne)) * std::sqrt(3.0 / 13);
        }
    }

    static CoordinateMoments law() { return {.inverseSecond = 13.0 / 9}; }
};

Parameter epsilonParameter()
{
    return {.key = "epsilon",
            .label = "Skew ε",
            .summary = "The positive value is 1 + ε times the negative one, and that much rarer",
            .byDefault = 1,
            .accepted = {0, 1e6},
            .slider = {0.01, 10},
            .scale = Scale::Logarithmic};
}

class AsymmetricBernoulli {
public:
    AsymmetricBernoulli(std::size_t /*dimension*/, const Method& method)
    {
        const double epsilon = epsilonParameter().valueIn(method.parameters);
        high_ = std::sqrt(1 + epsilon);
        low_ = -1 / high_;
        lowChance_ = (1 + epsilon) / (2 + epsilon);
    }

    void operator()(Stream& stream, PackRow r) const
    {
        for (Pack& entry : r)
            entry = stream.uniform() < lowChance_ ? broadcast(low_) : broadcast(high_);
    }

    CoordinateMoments law() const
    {
        const auto moment = [this](int power) {
            return lowChance_ * std::pow(low_, power) + (1 - lowChance_) * std::pow(high_, power);
        };
        return {moment(1), moment(2), moment(3), moment(-1), moment(-2)};
    }

private:
    double high_;
    double low_;
    double lowChance_;
};

struct Uniform {
    void operator()(Stream& stream, PackRow r) const
    {
        for (Pack& entry : r)
            entry = (2 * stream.uniform() - 1) * std::numbers::sqrt3;
    }

    static CoordinateMoments law() { return denseAtZero; }
};

struct Gaussian {
    void operator()(Stream& stream, PackRow r) const { stream.fillWithNormals(r); }

    static CoordinateMoments law()
    {
        CoordinateMoments law = denseAtZero;
        law.bounded = false;
        return law;
    }
};

class Sphere {
public:
    Sphere(std::size_t dimension, const Method& /*method*/) : dimension_(dimension) {}

    void operator()(Stream& stream, PackRow r) const
    {
        stream.fillWithNormals(r);
        const Pack length = squareRoot(dot(r, r) / static_cast<double>(dimension_));
        for (Pack& entry : r)
            entry /= length;
    }

    /// In one dimension the sphere is ±1.
    CoordinateMoments law() const { return dimension_ == 1 ? CoordinateMoments() : denseAtZero; }

private:
    std::size_t dimension_;
};

struct Cauchy {
    void operator()(Stream& stream, PackRow r) const
    {
        for (Pack& entry : r) {
            const SineCosine<Pack> angle = sineCosineOfTurns(stream.uniform());
            entry = angle.sine / angle.cosine;
        }
    }

    static CoordinateMoments law()
    {
        return {undefined, undefined, undefined, undefined, undefined, false};
    }
};

} // namespace

std::vector<SequenceKind> randomSequences()
{
    return {
        {{"bernoulli", "Bernoulli", "Random ±1; here SPSA and RDKW are the same algorithm"},
         makeRandom<Bernoulli>},
        {{"segmented-uniform", "Segmented uniform",
          "A random sign, and a size uniform on [1, 3]·√(3/13)"},
         makeRandom<SegmentedUniform>},
        {{"asymmetric-bernoulli",
          "Asymmetric Bernoulli",
          "−1 with probability (1 + ε)/(2 + ε), else 1 + ε; over √(1 + ε)",
          {epsilonParameter()}},
         makeRandom<AsymmetricBernoulli>},
        {{"uniform", "Uniform", "Uniform on ±√3"}, makeRandom<Uniform>},
        {{"gaussian", "Gaussian", "Standard normal"}, makeRandom<Gaussian>},
        {{"sphere", "Sphere", "Uniform on the sphere of radius √p"}, makeRandom<Sphere>},
        {{"cauchy", "Cauchy", "Standard Cauchy, which has no variance"}, makeRandom<Cauchy>},
    };
}

} // namespace perturblab
