#include "core/method/self_scaling/probe_cycle.h"

#include <algorithm>

namespace perturblab {
namespace {

/// A probe that meets an undefined loss is multiplied by this.
constexpr double probeNarrowing = 0.25;
/// After so many narrowings, x is taken to lie on the edge of the region where the loss is defined.
constexpr int mostNarrowings = 5;

} // namespace

FirstProbes::FirstProbes(const Domain& domain, const Vector& start)
    : cautiousDistance_(domain.firstReach(start))
{
    // A width is a tenth of its coordinate, so that units do not matter. A coordinate of 0 takes
    // its scale from its bounds, or else from the other coordinates.
    for (std::size_t i = 0; i < start.size(); ++i) {
        const double span = domain.upper[i] - domain.lower[i];
        const double usual = std::abs(start[i]) > 1e-100
                                 ? std::abs(start[i]) / 10
                                 : (span < infinity ? span / 20 : cautiousDistance_ / 10);
        widths_.push_back(span > 0 ? std::min(usual, span / 4) : 1);
        spans_.push_back(span > 0 ? span : infinity);
        limits_.push_back(std::min(1e6 * widths_[i], spans_[i] * std::sqrt(start.size()) / 2));
    }
}

double FirstProbes::revisedWidth(std::size_t i, double width, double signal) const
{
    // A small coordinate may only happen to lie near 0. Its probe would then stay narrow for good,
    // so it has to stand well clear of a noise that is known from just four values.
    const bool exceedsNoise = signal >= (width < cautiousDistance_ / 3 ? 30 : 6);
    if (exceedsNoise || width > 0.45 * spans_[i])
        return width;
    if (width < std::max(1000 * widths_[i], std::min(10 * cautiousDistance_, 1e5 * widths_[i])))
        return std::min(4 * width, spans_[i] / 2);
    // The loss is flat along this axis here, which says nothing of its scale.
    return 4 * widths_[i];
}

ProbeCycle::ProbeCycle(const Vector& start)
    : probeCentre_(start), slopes_(start.size()), bendings_(start.size())
{
}

void ProbeCycle::begin(SelfScalingState& state, bool isFirst)
{
    isFirst_ = isFirst;
    probe_ = 0;
    retries_ = 0;
    lowest_ = {.value = infinity};
    varianceFactors_ = 0;
    placeCentre(state);
}

Vector ProbeCycle::nextPoint(const ProbeBasis& basis) const
{
    if (awaiting_ == Awaiting::Centre)
        return probeCentre_;
    return pointOfPair(awaiting_ == Awaiting::Plus ? 1 : -1, basis);
}

const char* ProbeCycle::purpose() const
{
    if (awaiting_ == Awaiting::Centre)
        return "Measure a centre further from the bounds, so that the probes fit around it.";
    return awaiting_ == Awaiting::Plus
               ? "Probe along the cycle's next direction."
               : "Probe on the other side. The pair gives a slope and a curvature.";
}

std::optional<std::size_t> ProbeCycle::completedProbe() const
{
    return awaiting_ == Awaiting::Minus && retries_ == 0 ? std::optional(probe_) : std::nullopt;
}

bool ProbeCycle::absorb(double value, SelfScalingState& state)
{
    switch (awaiting_) {
    case Awaiting::Centre:
        takeCentre(value, state);
        break;
    case Awaiting::Plus:
        plusLoss_ = value;
        awaiting_ = Awaiting::Minus;
        break;
    case Awaiting::Minus:
        takePair(value, state);
        break;
    }
    return probe_ < slopes_.size();
}

CycleReadings ProbeCycle::readings(double level, double noise) const
{
    return {scaled(1 / level, slopes_), scaled(1 / level, bendings_),
            noise / level * std::sqrt(varianceFactors_ / static_cast<double>(slopes_.size()))};
}

std::pair<double, double> ProbeCycle::medianAndLargestBending() const
{
    Vector sizes = bendings_;
    for (double& size : sizes)
        size = std::abs(size);
    std::ranges::sort(sizes);
    return {sizes[sizes.size() / 2], sizes.back()};
}

MeasuredPoint ProbeCycle::lastPlus(const ProbeBasis& basis) const
{
    return {plusScaled(probeCentre_, fit_, basis.probe(probe_ - 1)), plusLoss_};
}

void ProbeCycle::placeCentre(SelfScalingState& state)
{
    probeCentre_ = state.bounds.centreFor(state.x, state.basis, probe_);
    probeCentreLoss_ = state.centreLoss;
    if (probeCentre_ == state.x)
        beginPair(state);
    else
        awaiting_ = Awaiting::Centre;
}

void ProbeCycle::takeCentre(double value, SelfScalingState& state)
{
    probeCentreLoss_ = value;
    if (value < infinity) {
        beginPair(state);
        return;
    }
    // Narrower probes need less room, so their centre can lie nearer x.
    for (std::size_t k = probe_; k < slopes_.size(); ++k)
        state.basis.stretch(k, probeNarrowing);
    placeCentre(state);
}

void ProbeCycle::beginPair(const SelfScalingState& state)
{
    fit_ = state.bounds.shareThatFits(probeCentre_, state.basis.probe(probe_));
    awaiting_ = Awaiting::Plus;
}

void ProbeCycle::takePair(double minus, SelfScalingState& state)
{
    if (std::max(plusLoss_, minus) == infinity) {
        retryUndefinedPair(minus, state);
        return;
    }
    if (isFirst_ && retries_ == 0 && widenIfTooNarrow(minus, state)) {
        placeCentre(state);
        return;
    }
    slopes_[probe_] = (plusLoss_ - minus) / (2 * fit_);
    bendings_[probe_] =
        ((plusLoss_ - probeCentreLoss_) + (minus - probeCentreLoss_)) / (fit_ * fit_);
    if (std::min(plusLoss_, minus) < lowest_.value)
        lowest_ = {pointOfPair(plusLoss_ < minus ? 1 : -1, state.basis),
                   std::min(plusLoss_, minus)};
    varianceFactors_ += 1 / (fit_ * fit_);
    retries_ = 0;
    if (++probe_ == slopes_.size())
        return;
    if (probe_ == state.bounds.heldCount())
        placeCentre(state); // The remaining probes leave the held coordinates on their bounds.
    else
        beginPair(state);
}

void ProbeCycle::retryUndefinedPair(double minus, SelfScalingState& state)
{
    if (retries_++ < mostNarrowings || std::min(plusLoss_, minus) == infinity) {
        state.basis.stretch(probe_, probeNarrowing);
        beginPair(state);
        return;
    }
    // Narrowing has not helped, so x moves to the side of the pair where the loss is defined.
    state.x = pointOfPair(plusLoss_ < minus ? 1 : -1, state.basis);
    state.centreLoss = std::min(plusLoss_, minus);
    retries_ = 0;
    placeCentre(state);
}

/// Gives the probe the width that FirstProbes advises. Returns true if that is wider.
bool ProbeCycle::widenIfTooNarrow(double minus, SelfScalingState& state) const
{
    const double width = state.basis.probe(probe_)[probe_];
    const double signal =
        std::max(std::abs(plusLoss_ - probeCentreLoss_), std::abs(minus - probeCentreLoss_));
    const double revised = state.firstProbes.revisedWidth(probe_, width, signal / state.noise());
    state.basis.stretch(probe_, revised / width);
    return revised > width;
}

Vector ProbeCycle::pointOfPair(double side, const ProbeBasis& basis) const
{
    return plusScaled(probeCentre_, side * fit_, basis.probe(probe_));
}

} // namespace perturblab
