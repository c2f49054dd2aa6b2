#include "core/report/run_curves.h"

#include "core/engine/scoring.h"

#include <utility>

namespace perturblab {
namespace {

void writeOneCurve(CsvWriter& csv, const std::string& method, std::size_t replication,
                   const std::vector<RunPoint>& curve, const std::function<void()>& addCase)
{
    for (const RunPoint& point : curve) {
        csv.add(method, replication + 1, point.iteration, point.measurements, point.nmse,
                point.gap);
        addCase();
        csv.endRow();
    }
}

} // namespace

void writeRunCurveHeadings(CsvWriter& csv, const std::vector<std::string>& caseHeadings)
{
    csv.row("method", "replication", "iteration", "measurements", "nmse", "gap", caseHeadings);
}

void writeRunCurves(CsvWriter& csv, const std::string& method, const Cell& cell,
                    const std::function<void()>& addCase)
{
    for (std::size_t k = 0; k < cell.curves.size(); ++k)
        writeOneCurve(csv, method, k, cell.curves[k], addCase);
}

void writeRunCurvesOfPlan(std::ostream& out, const Plan& plan)
{
    CsvWriter csv(out);
    writeRunCurveHeadings(csv, {});
    const CellDetail detail{.curves = true};
    for (const PlannedMethod& method : plan.methods) {
        const std::string& name = method.config.method.name;
        Cell cell = beginCell(method, plan.replications(), detail);
        for (const Cohort& cohort :
             cohortsFor(method, plan.experiment.seed, plan.replications(), 1)) {
            runCohort(method, cohort, detail, cell, {});
            for (std::size_t k = cohort.first; k < cohort.first + cohort.count && method.isRandom();
                 ++k)
                writeOneCurve(csv, name, k, std::exchange(cell.curves[k], {}), [] {});
        }
        for (std::size_t k = 0; k < plan.replications() && !method.isRandom(); ++k)
            writeOneCurve(csv, name, k, cell.curves[0], [] {});
    }
}

void addVariedValue(CsvWriter& csv, const std::string& value)
{
    if (const std::optional<double> number = parseNumber(value))
        csv.add(*number);
    else
        csv.add(value);
}

} // namespace perturblab
