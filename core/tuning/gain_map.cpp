#include "core/tuning/gain_map.h"

#include "core/engine/scoring.h"
#include "core/engine/statistics.h"

namespace perturblab {

double GainAxis::valueAt(double fraction) const
{
    return isLogarithmic() ? range.low * std::pow(range.high / range.low, fraction)
                           : std::lerp(range.low, range.high, fraction);
}

GainAxis axisAround(const GainKey& gain, const Schedule& schedule)
{
    const double value = schedule.*gain.value;
    const Parameter& parameter = gain.parameter;
    if (parameter.scale == Scale::Linear)
        return {&gain, {parameter.slider.low, std::max(parameter.slider.high, value)}};
    const double decade = value > 0 ? std::clamp(std::round(std::log10(value)), -290.0, 290.0) : 1;
    return {&gain, {std::pow(10, decade - 2), std::pow(10, decade + 2)}};
}

Schedule GainMap::scheduleAt(Schedule base, std::size_t row, std::size_t column) const
{
    const auto centre = [](const GainAxis& axis, std::size_t index, std::size_t count) {
        return roundToDigits(
            axis.valueAt((static_cast<double>(index) + 0.5) / static_cast<double>(count)), 3);
    };
    base.*across.gain->value = centre(across, column, errors.columns);
    base.*up.gain->value = centre(up, row, errors.rows);
    return base;
}

GainMap mapGains(const Plan& plan, std::size_t method, const GainAxis& across, const GainAxis& up,
                 const Execution<GainMap>& execution)
{
    // Thirds keep each coarse cell's centre as the centre of a finer cell, so none is wasted.
    constexpr std::size_t rows = 27;
    constexpr std::size_t columns = 45;
    const PlannedMethod& planned = plan.methods[method];
    GainMap map{across, up, Matrix(rows, columns, undefined),
                std::min<std::size_t>(plan.replications(), 16)};
    struct Cell {
        std::size_t row;
        std::size_t column;
        std::size_t span;
    };
    std::vector<Cell> cells;
    // The middle cell of each 3 × 3 block is skipped: the coarser pass has computed it.
    for (const std::size_t span : {9, 3, 1})
        for (std::size_t row = span / 2; row < rows; row += span)
            for (std::size_t column = span / 2; column < columns; column += span)
                if (span == 9 || row / span % 3 != 1 || column / span % 3 != 1)
                    cells.push_back({row, column, span});

    ThreadPool pool(execution);
    ProgressReporter reporter(execution);
    constexpr std::size_t cellsPerBatch = 15;

    for (std::size_t first = 0; first < cells.size(); first += cellsPerBatch) {
        Vector means(std::min(cellsPerBatch, cells.size() - first));
        pool.forEach(means.size(), [&](std::size_t k) {
            ThreadPool alone(1, execution.stop);
            const PlannedMethod variant = planned.withSchedule(map.scheduleAt(
                planned.config.schedule, cells[first + k].row, cells[first + k].column));
            Vector errors = finalErrors(variant, plan.experiment.seed, map.replications, alone);
            means[k] = statisticsOf(errors).mean;
        });
        for (std::size_t k = 0; k < means.size(); ++k) {
            const Cell& cell = cells[first + k];
            for (std::size_t row = cell.row - cell.span / 2; row <= cell.row + cell.span / 2; ++row)
                std::fill_n(&map.errors(row, cell.column - cell.span / 2), cell.span, means[k]);
        }
        map.fraction =
            static_cast<double>(first + means.size()) / static_cast<double>(cells.size());
        reporter.report([&] { return map; });
    }
    return map;
}

} // namespace perturblab
