#include "core/analysis/error_curves.h"

namespace perturblab {
namespace {

void extend(ErrorCurve& curve, double x, double y, const Interval& band)
{
    curve.x.push_back(x);
    curve.y.push_back(y);
    curve.low.push_back(band.low);
    curve.high.push_back(band.high);
}

} // namespace

ErrorCurve errorCurve(const Snapshot& snapshot, std::size_t method, const CurveChoice& choice)
{
    const MeanIntervals intervalOf(snapshot.plan->replications(), choice.gap ? -infinity : 0);
    ErrorCurve curve;
    for (const Checkpoint& at : snapshot.methods[method].curve) {
        const Statistics& spread = choice.gap ? at.gap : at.nmse;
        const auto x = static_cast<double>(choice.iterations ? at.iteration : at.measurements);
        if (!curve.x.empty() &&
            curve.x.back() == x) // A script has a checkpoint at each measurement.
            continue;
        if (choice.mean)
            extend(curve, x, spread.mean, intervalOf(spread));
        else
            extend(curve, x, spread.median, {spread.q10, spread.q90});
    }
    return curve;
}

std::vector<Prediction> predictionsFor(const Plan& plan, const std::stop_token& stop)
{
    std::vector<Prediction> predictions;
    predictions.reserve(plan.methods.size());
    for (const PlannedMethod& method : plan.methods)
        predictions.push_back({exactNmse(method, stop), limitLaw(method, stop)});
    return predictions;
}

ErrorCurve slopeAbove(const PlanePoint& end, double beta)
{
    const double height = 2.5 * end[1];
    return {.x = {end[0] / 30, end[0]}, .y = {height * std::pow(30, beta), height}};
}

} // namespace perturblab
