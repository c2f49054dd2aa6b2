#include "ui/views/measured.h"

#include "core/problem/kinds.h"
#include "ui/base/strings.h"
#include "ui/figure/legend.h"

namespace perturblab::ui {

Axis MeasuredScene::valueAxis(const std::vector<std::size_t>& methods) const
{
    const bool maximise = experiment().problem.maximise;
    Vector ends;
    for (const std::size_t method : methods) {
        Vector values;
        std::ranges::copy_if(record(method).values, std::back_inserter(values),
                             [](double value) { return !std::isnan(value); });
        for (const RunRecord::Mark& mark : record(method).marks)
            if (!std::isnan(mark.trend))
                ends.push_back(mark.trend);
        if (record(method).source == EstimateSource::Confirmed &&
            !std::isnan(record(method).estimate.value))
            ends.push_back(record(method).estimate.value);
        if (!values.empty())
            ends.insert(ends.end(), {values[0], quantile(values, maximise ? 0.01 : 0),
                                     quantile(values, maximise ? 1 : 0.99)});
    }
    const bool logarithmic = !ends.empty() && std::ranges::min(ends) > 0 &&
                             std::ranges::max(ends) > 100 * std::ranges::min(ends);
    return {maximise ? "measured value" : "measured loss", rangeOf(ends, 0.04, logarithmic),
            logarithmic};
}

Axis MeasuredScene::variableAxis(std::size_t i, const Vector& values) const
{
    const VariableKind kind = kindOf(experiment().problem, i);
    const bool logarithmic = kind == VariableKind::Log;
    return {axisNameOf(experiment().problem, i), rangeOf(values, 0.06, logarithmic), logarithmic,
            kind == VariableKind::Integer};
}

std::vector<std::size_t> MeasuredScene::shownMethods() const
{
    return visibleMethods(experiment().methods);
}

void MeasuredScene::drawLegend(Canvas& canvas, QRectF& box) const
{
    const Legend legend(canvas, methodLegendItems(canvas, experiment(), snapshot->methods.size()),
                        box, Legend::Place::Above);
}

} // namespace perturblab::ui
