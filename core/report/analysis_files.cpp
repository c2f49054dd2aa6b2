#include "core/report/analysis_files.h"

#include "core/io/csv.h"

namespace perturblab {

void writeAnatomy(std::ostream& out, const Anatomy& anatomy)
{
    const Step& step = anatomy.step;
    CsvWriter csv(out);
    csv.row("iteration", "quantity", "value", numberedColumns("v", step.from.size()));
    const auto add = [&](const std::string& quantity, double value, const Vector& v) {
        csv.row(step.iteration, quantity, value, v);
    };
    add("from", undefined, step.from);
    for (const DirectionPair& pair : step.trace.pairs) {
        add("r", pair.width, pair.probe);
        add("d", undefined, pair.move);
    }
    for (const MeasuredPoint& measured : step.trace.readings)
        add("measurement", measured.value, measured.point);
    add("true gradient", undefined, anatomy.gradient);
    if (!step.trace.estimate.empty())
        add("estimate", step.trace.a, step.trace.estimate);
    for (const Vector& vertex : step.trace.simplex)
        add("vertex", undefined, vertex);
    for (const Vector& axis : step.trace.ellipse.axes)
        add("ellipse axis", undefined, axis);
    for (std::size_t term = 0; anatomy.terms && term < termCount; ++term)
        add(termCatalogue()[term].name + " term", undefined, (*anatomy.terms)[term]);
    add("to", undefined, step.to);
}

void writeNoiseProfile(std::ostream& out, const NoiseProfile& profile)
{
    CsvWriter csv(out);
    csv.row("replication", "coordinate", "x", "loss", "y");
    for (std::size_t k = 0; k < profile.measured.size(); ++k)
        for (std::size_t j = 0; j < profile.x.size(); ++j)
            csv.row(k + 1, profile.coordinate + 1, profile.x[j], profile.loss[j],
                    profile.measured[k][j]);
}

} // namespace perturblab
