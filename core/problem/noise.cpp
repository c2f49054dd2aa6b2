#include "core/problem/noise.h"

namespace perturblab {
namespace {

/// [xᵀ, 1]·σz has the law of σ√(‖x‖² + 1) times one normal, which saves p draws.
class StateDependentNoise final : public Noise {
public:
    void add(const Block& points, const Block& /*centre*/, const Packs& draws, double sigma,
             Packs& values) const override
    {
        forEachSlot(values.size(), [&, sigma]<typename V>(Slot<V> slot) {
            const RowOf<V> x = slot.of(points);
            V squaredNorm{};
            for (std::size_t i = 0; i < x.size(); ++i)
                squaredNorm += x[i] * x[i];
            slot.set(values,
                     slot.of(values) + sigma * squareRoot(squaredNorm + 1) * slot.of(draws));
        });
    }

    double variance(double squaredNorm) const override { return squaredNorm + 1; }
};

class RelativeNoise final : public Noise {
public:
    void add(const Block& /*points*/, const Block& /*centre*/, const Packs& draws, double sigma,
             Packs& values) const override
    {
        forEachPack(values.size(),
                    [&, sigma](std::size_t k) { values[k] *= 1 + sigma * draws[k]; });
    }
};

Parameter degreesParameter()
{
    return {.key = "degrees",
            .label = "Degrees",
            .summary = "Degrees of freedom of Student's t; 1 is Cauchy",
            .byDefault = 3,
            .accepted = {0.5, 1e6},
            .slider = {1, 30},
            .scale = Scale::Logarithmic};
}

class HeavyTailedNoise final : public Noise {
public:
    explicit HeavyTailedNoise(const Parameters& given) : degrees_(degreesParameter().valueIn(given))
    {
    }

    /// The radius of a bivariate t has a closed inverse, as in Box and Muller's method.
    void draw(NoiseDraws& draws) const override
    {
        forEachPack(draws.streams.size(), [&](std::size_t k) {
            const Pack exponent = logarithm(draws.streams[k].uniform()) * (-2 / degrees_);
            const Pack growth = eachLane(exponent, [](double v) { return std::expm1(v); });
            draws.current[k] = squareRoot(degrees_ * growth) *
                               sineCosineOfTurns(draws.streams[k].uniform()).cosine;
        });
    }

    double variance(double /*squaredNorm*/) const override
    {
        return degrees_ > 2 ? degrees_ / (degrees_ - 2) : infinity;
    }

private:
    double degrees_;
};

Parameter correlationParameter()
{
    return {.key = "correlation",
            .label = "Correlation",
            .summary = "The correlation of one measurement's noise with the next one's",
            .byDefault = 0.9,
            .accepted = {-1, 1},
            .slider = {-0.99, 0.99}};
}

class CorrelatedNoise final : public Noise {
public:
    explicit CorrelatedNoise(const Parameters& given)
        : correlation_(correlationParameter().valueIn(given))
    {
    }

    void draw(NoiseDraws& draws) const override
    {
        const double kept = draws.count == 0 ? 0 : correlation_; // Stationary from the first draw.
        const double fresh = std::sqrt(1 - kept * kept);
        draws.nextNormal();
        forEachPack(draws.current.size(), [&](std::size_t k) {
            draws.current[k] = kept * draws.previous[k] + fresh * draws.current[k];
            draws.previous[k] = draws.current[k];
        });
    }

private:
    double correlation_;
};

/// An error with no random part.
class SystematicNoise : public Noise {
public:
    void draw(NoiseDraws& /*draws*/) const override {}
    double variance(double /*squaredNorm*/) const override { return 0; }
};

class ConstantNoise final : public SystematicNoise {
public:
    void add(const Block& /*points*/, const Block& /*centre*/, const Packs& /*draws*/, double sigma,
             Packs& values) const override
    {
        forEachPack(values.size(), [&](std::size_t k) { values[k] += sigma; });
    }
};

class AlignedNoise final : public SystematicNoise {
public:
    /// ±cr₁ is how far the probe moved along the first axis.
    void add(const Block& points, const Block& centre, const Packs& /*draws*/, double sigma,
             Packs& values) const override
    {
        forEachPack(values.size(),
                    [&](std::size_t k) { values[k] += sigma * (points[k][0] - centre[k][0]); });
    }
};

template <typename Kind>
NoisePointer makeNoise(const Parameters& parameters)
{
    if constexpr (std::is_default_constructible_v<Kind>)
        return std::make_shared<Kind>();
    else
        return std::make_shared<Kind>(parameters);
}

} // namespace

NoiseDraws::NoiseDraws(const Cohort& cohort)
    : streams(makeStreams(cohort, StreamPurpose::Noise)), current(cohort.packs()),
      previous(cohort.packs())
{
    ahead.fill(current);
}

void NoiseDraws::nextNormal()
{
    const std::size_t next = count++ % ahead.size();
    if (next == 0) {
        forEachSlot(streams.size(), [this]<typename V>(Slot<V> slot) {
            alignas(64) std::array<V, std::tuple_size_v<decltype(ahead)>> normals;
            StreamOf<V> stream = streamAt(streams, slot);
            stream.fillWithNormals(normals);
            putBack(streams, slot, stream);
            for (std::size_t j = 0; j < normals.size(); ++j)
                slot.set(ahead[j], normals[j]);
        });
    }
    current.swap(ahead[next]);
}

void Noise::add(const Block& /*points*/, const Block& /*centre*/, const Packs& draws, double sigma,
                Packs& values) const
{
    forEachPack(values.size(), [&, sigma](std::size_t k) { values[k] += sigma * draws[k]; });
}

const std::vector<NoiseKind>& noiseCatalogue()
{
    static const std::vector<NoiseKind> catalogue{
        {{"gaussian", "Gaussian", "e = σz, with z standard normal"},
         NoiseNature::Independent,
         makeNoise<Noise>},
        {{"state-dependent", "State-dependent", "e = [xᵀ, 1]·σz, at the point measured"},
         NoiseNature::Independent,
         makeNoise<StateDependentNoise>},
        {{"heavy-tailed", "Heavy-tailed", "e = σ times Student's t", {degreesParameter()}},
         NoiseNature::Independent,
         makeNoise<HeavyTailedNoise>},
        {{"correlated",
          "Correlated",
          "AR(1) from one measurement to the next, with standard deviation σ",
          {correlationParameter()}},
         NoiseNature::Correlated,
         makeNoise<CorrelatedNoise>},
        {{"constant", "Constant", "e = σ; a difference or a balanced cycle cancels it"},
         NoiseNature::Constant,
         makeNoise<ConstantNoise>},
        {{"aligned", "Aligned", "e± = ±σcₙr₁; it vanishes, yet moves the limit"},
         NoiseNature::Systematic,
         makeNoise<AlignedNoise>},
        {{"relative", "Relative", "e = σ·L·z, so that it fades where the loss does"},
         NoiseNature::Proportional,
         makeNoise<RelativeNoise>},
    };
    return catalogue;
}

} // namespace perturblab
