#include "core/method/meter.h"

namespace perturblab {

Meter::Meter(const Landscape& landscape, const Method& method, const Cohort& cohort)
    : landscape_(&landscape), sharedNoise_(method.sharedNoise), probeInside_(method.probeInside),
      readingsToTrace_(2 * method.resamples + 64), draws_(cohort),
      insideCentre_(probeInside_ ? cohort.packs() : 0, landscape.dimension),
      points_(cohort.packs(), landscape.dimension), width_(cohort.packs()),
      magnitudes_(cohort.packs()), error_(cohort.packs())
{
}

void Meter::beginStep(StepTrace* trace)
{
    trace_ = trace;
    readings_ = 0;
}

void Meter::aim(const Block& x, const Block& along, double c, double span)
{
    aimedAt_ = &x;
    if (probeInside_)
        fitInside(x, along, c, span);
    else
        forEachPack(width_.size(), [this, c](std::size_t k) { width_[k] = broadcast(c); });
}

void Meter::fitInside(const Block& x, const Block& along, double c, double span)
{
    const Vector& lower = landscape_->lower;
    const Vector& upper = landscape_->upper;
    forEachPack(x.packs(), [&](std::size_t k) {
        Pack width = broadcast(c);
        for (std::size_t i = 0; i < x.dimension(); ++i) {
            const Pack room = (upper[i] - lower[i]) / (2 * span * magnitude(along[k][i]));
            if (lower[i] < upper[i]) // A fixed coordinate is not probed, and limits nothing.
                width = room < width ? room : width;
        }
        for (std::size_t i = 0; i < x.dimension(); ++i) {
            const Pack reach = span * width * magnitude(along[k][i]);
            insideCentre_[k][i] =
                lower[i] < upper[i] ? clip(x[k][i], lower[i] + reach, upper[i] - reach) : x[k][i];
        }
        width_[k] = width;
    });
}

void Meter::probe(const Block& along, double side, Packs& values)
{
    const Block& centre = probeInside_ ? insideCentre_ : *aimedAt_;
    forEachPack(points_.packs(), [&, side](std::size_t k) {
        const Pack reach = side * width_[k];
        const PackView x = centre[k];
        const PackView r = along[k];
        const PackRow point = points_[k];
        for (std::size_t i = 0; i < point.size(); ++i)
            point[i] = x[i] + reach * r[i];
        // This holds fixed coordinates still, and undoes rounding past a bound.
        for (std::size_t i = 0; probeInside_ && i < point.size(); ++i)
            point[i] =
                clip(point[i], broadcast(landscape_->lower[i]), broadcast(landscape_->upper[i]));
    });
    measure(points_, centre, values);
}

void Meter::measureAt(const Block& points, Packs& values)
{
    measure(points, points, values);
}

void Meter::measure(const Block& points, const Block& centre, Packs& values)
{
    const bool first = readings_++ == 0;
    landscape_->loss->evaluate(points, values);
    if (landscape_->sigma > 0 && sharedNoise_ && !landscape_->noiseKind->isRandom()) {
        // There is no draw to share, so the step's first error is shared.
        if (first) {
            std::ranges::fill(error_, Pack{});
            landscape_->noise->add(points, centre, draws_.current, landscape_->sigma, error_);
        }
        forEachPack(values.size(), [&](std::size_t k) { values[k] += error_[k]; });
    } else if (landscape_->sigma > 0) {
        if (first || !sharedNoise_)
            landscape_->noise->draw(draws_);
        landscape_->noise->add(points, centre, draws_.current, landscape_->sigma, values);
    }
    forEachPack(values.size(), [&, first](std::size_t k) {
        magnitudes_[k] = first ? magnitude(values[k]) : magnitudes_[k] + magnitude(values[k]);
    });
    if (trace_ != nullptr && trace_->readings.size() < readingsToTrace_)
        trace_->readings.push_back({points.point(0), values[0][0]});
}

void Meter::measureGradient(const Block& x, Block& slopes)
{
    landscape_->loss->gradient(x, slopes);
    const double sigma = landscape_->sigma;
    forEachPack(x.packs(), [&](std::size_t k) {
        const PackRow z = points_[k];
        if (sigma > 0)
            draws_.streams[k].fillWithNormals(z);
        magnitudes_[k] = Pack{};
        for (std::size_t i = 0; i < z.size(); ++i) {
            slopes[k][i] += sigma * z[i];
            magnitudes_[k] += magnitude(slopes[k][i]);
        }
    });
}

void Meter::noteDirections(const Block& probe, const Block& move)
{
    if (trace_ != nullptr)
        trace_->pairs.push_back({probe.point(0), move.point(0), width_[0][0]});
}

bool Meter::metUndefined(std::size_t replication) const
{
    return std::isnan(laneOf(magnitudes_, replication)) && norm(points_.point(replication)) < 1e30;
}

} // namespace perturblab
