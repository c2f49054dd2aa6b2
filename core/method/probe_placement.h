#pragma once

#include "core/method/method_config.h"

namespace perturblab {

/// The centre and the width of some probes. They are x and c, unless probes must stay inside the
/// bounds. A direction is given as a function along(k, i), for pack k and coordinate i.
class ProbePlacement {
public:
    ProbePlacement(const MethodConfig& config, const Cohort& cohort)
        : domain_(config.domain.get()), inside_(config.method.probeInside),
          movedCentre_(inside_ ? cohort.packs() : 0, domain_->dimension),
          fittedWidth_(movedCentre_.packs())
    {
    }

    /// Sets the centre and width for probes at up to ±`span` · width · along. They stay valid
    /// until the round is absorbed.
    template <typename Along>
    void set(const Block& x, const Packs& c, Along along, double span = 1)
    {
        centre_ = inside_ ? &movedCentre_ : &x;
        width_ = inside_ ? &fittedWidth_ : &c;
        if (inside_)
            fitInside(x, c, along, span);
    }

    const Packs& width() const { return *width_; }

    /// Puts the probe at centre + width · along.
    template <typename Along>
    void place(Probe& probe, Along along) const
    {
        forEachPack(centre_->packs(), [&, along](std::size_t k) {
            const Pack width = (*width_)[k];
            const PackView x = (*centre_)[k];
            const PackRow point = probe.points[k];
            for (std::size_t i = 0; i < x.size(); ++i)
                point[i] = x[i] + width * along(k, i);
        });
        finish(probe);
    }

    /// Puts the probes at centre ± width · along.
    template <typename Along>
    void placePair(Probe& plus, Probe& minus, Along along) const
    {
        forEachPack(centre_->packs(), [&, along](std::size_t k) {
            const Pack width = (*width_)[k];
            const PackView x = (*centre_)[k];
            const PackRow above = plus.points[k];
            const PackRow below = minus.points[k];
            for (std::size_t i = 0; i < x.size(); ++i) {
                const Pack centre = x[i];
                const Pack reach = width * along(k, i);
                above[i] = centre + reach;
                below[i] = centre - reach;
            }
        });
        finish(plus);
        finish(minus);
    }

private:
    template <typename Along>
    void fitInside(const Block& x, const Packs& c, Along along, double span)
    {
        const Vector& lower = domain_->lower;
        const Vector& upper = domain_->upper;
        forEachPack(x.packs(), [&](std::size_t k) {
            Pack width = c[k];
            for (std::size_t i = 0; i < x.dimension(); ++i) {
                const Pack room = (upper[i] - lower[i]) / (2 * span * magnitude(along(k, i)));
                if (lower[i] < upper[i]) // A fixed coordinate is not probed, and limits nothing.
                    width = room < width ? room : width;
            }
            for (std::size_t i = 0; i < x.dimension(); ++i) {
                const Pack reach = span * width * magnitude(along(k, i));
                movedCentre_[k][i] = lower[i] < upper[i]
                                         ? clip(x[k][i], lower[i] + reach, upper[i] - reach)
                                         : x[k][i];
            }
            fittedWidth_[k] = width;
        });
    }

    void finish(Probe& probe) const
    {
        probe.centre = centre_;
        if (inside_) // This holds fixed coordinates still, and undoes rounding past a bound.
            domain_->clipAll(probe.points);
    }

    const Domain* domain_;
    bool inside_;
    Block movedCentre_;
    Packs fittedWidth_;
    const Block* centre_ = nullptr;
    const Packs* width_ = nullptr;
};

/// The directions in a block, in the form that ProbePlacement takes.
inline auto alongRows(const Block& directions)
{
    return [rows = directions.all(), p = directions.dimension()](std::size_t k, std::size_t i) {
        return rows[k * p + i];
    };
}

} // namespace perturblab
