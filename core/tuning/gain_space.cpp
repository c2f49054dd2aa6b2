#include "core/tuning/gain_space.h"

namespace perturblab {

GainSpace::GainSpace(const MethodConfig& config, const Free& free, double mostC)
    : given_(config.schedule), free_(free), mostC_(mostC),
      middleStep_(static_cast<double>(config.iterations) / 2)
{
    if (!config.algorithm->probes())
        free_[Probe] = free_[Gamma] = false;
    origin_ = {std::log10(given_.stepAt(middleStep_)),
               std::log10((1 + given_.offset) / (2 * middleStep_)), 10 * given_.alpha,
               std::log10(std::min(given_.c, mostC)),
               3 * given_.gamma / std::max(given_.alpha - 0.5, 0.01)};
    for (double& coordinate : origin_)
        coordinate = std::clamp(coordinate, -280.0, 280.0);
    const double leastAlpha =
        std::min(10.0, free_[Gamma] || !config.algorithm->probes() ? 5.2 : 5.2 + 10 * given_.gamma);
    lower_ = {origin_[Step] - 6, -4, leastAlpha, origin_[Probe] - 3, 0.1};
    upper_ = {origin_[Step] + 4, 2, 10,
              std::clamp(std::log10(mostC), origin_[Probe], origin_[Probe] + 4), 2.9};
    for (std::size_t i = 0; i < origin_.size(); ++i) {
        origin_[i] = std::clamp(origin_[i], lower_[i], upper_[i]);
        if (!free_[i])
            lower_[i] = upper_[i] = origin_[i];
    }
}

Vector GainSpace::shifted(Vector point, double step, double probe) const
{
    point[Step] = std::clamp(point[Step] + step, lower_[Step], upper_[Step]);
    point[Probe] = std::clamp(point[Probe] + probe, lower_[Probe], upper_[Probe]);
    return point;
}

Schedule GainSpace::scheduleAt(VectorView point) const
{
    Schedule gains = given_;
    const auto set = [&](Axis axis, double value) {
        if (free_[axis])
            gains.*gainKeys()[axis].value = roundToDigits(value, 3);
    };
    set(Offset, 2 * middleStep_ * std::pow(10, point[Offset]));
    set(Alpha, point[Alpha] / 10);
    set(Gamma, std::max(gains.alpha - 0.5, 0.01) * point[Gamma] / 3);
    set(Step, std::pow(10, point[Step]) * gains.stepDivisor(middleStep_));
    set(Probe, std::pow(10, point[Probe]));
    if (free_[Probe])
        gains.c = std::min(gains.c, mostC_);
    return gains;
}

std::vector<std::string> GainSpace::edgesAt(VectorView point) const
{
    constexpr double near = 0.03; // 7 % in a gain.
    std::vector<std::string> keys;
    for (const Axis axis : {Step, Offset, Probe}) // The least offset is as good as 0.
        if (free_[axis] && (point[axis] > upper_[axis] - near ||
                            (axis != Offset && point[axis] < lower_[axis] + near)))
            keys.push_back(gainKeys()[axis].parameter.key);
    return keys;
}

} // namespace perturblab
