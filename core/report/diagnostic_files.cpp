#include "core/report/diagnostic_files.h"

#include "core/io/csv.h"

namespace perturblab {

void writeMatricesScene(std::ostream& out, const MatricesScene& scene)
{
    CsvWriter csv(out);
    csv.row("method", "quantity", "iteration", "row", "column", "value");
    const std::vector<Method>& methods = scene.plan->experiment.methods;
    for (std::size_t k = 0; k < scene.steps->size(); ++k) {
        const DirectionError& step = (*scene.steps)[k];
        const std::string& name = methods[scene.methods[k]].name;
        for (std::size_t i = 0; i < step.pair.probe.size(); ++i) {
            csv.row(name, "d", step.iteration, i + 1, undefined, step.pair.move[i]);
            csv.row(name, "r", step.iteration, undefined, i + 1, step.pair.probe[i]);
        }
        for (const auto& [quantity, matrix] :
             {std::pair("step", &step.step), std::pair("mean", &step.mean)})
            for (std::size_t i = 0; i < matrix->rows; ++i)
                for (std::size_t j = 0; j < matrix->columns; ++j)
                    csv.row(name, quantity, step.iteration, step.window.firstRow + i + 1,
                            step.window.firstColumn + j + 1, (*matrix)(i, j));
    }
    for (std::size_t i = 0; i < scene.history.sums.size(); ++i)
        for (std::size_t n = 0; n < scene.history.sums[i].norms.size(); ++n)
            csv.row(methods[i].name, "norm of sum", n, undefined, undefined,
                    scene.history.sums[i].norms[n]);
    for (std::size_t i = 0; i < scene.history.means.size(); ++i) {
        const MeanErrors& mean = scene.history.means[i];
        for (const auto& [quantity, values] : {std::pair("norm of mean, median", &mean.median),
                                               {"norm of mean, q10", &mean.low},
                                               {"norm of mean, q90", &mean.high}})
            for (std::size_t k = 0; k < values->size(); ++k)
                csv.row(methods[i].name, quantity, mean.steps[k], undefined, undefined,
                        (*values)[k]);
    }
}

void writeSequenceScene(std::ostream& out, const SequenceScene& scene)
{
    const SequenceSample& sample = scene.sample;
    CsvWriter csv(out);
    csv.row("n", numberedColumns("r", sample.probes.columns),
            numberedColumns("d", sample.probes.columns));
    for (std::size_t n = 0; n < sample.probes.rows; ++n)
        csv.row(n, sample.probes.row(n), sample.moves.row(n));
}

void writeTermsScene(std::ostream& out, const TermsScene& scene)
{
    CsvWriter csv(out);
    csv.row("quantity", "term", "at", "value");
    for (std::size_t term = 0; term < termCount; ++term)
        for (std::size_t n = 0; n < scene.sizes[term].size(); ++n)
            csv.row("size", termCatalogue()[term].name, n, scene.sizes[term][n]);
    for (const auto& [term, evidence] :
         {std::pair(DirectionTerm, &scene.direction), std::pair(NoiseTerm, &scene.noise)})
        for (std::size_t condition = 0; condition < noiseConditionCount; ++condition)
            for (std::size_t k = 0; k < evidence->curves[condition].x.size(); ++k)
                csv.row(noiseConditionCatalogue()[condition].name, termCatalogue()[term].name,
                        evidence->curves[condition].x[k], evidence->curves[condition].y[k]);
}

void writeLimitScene(std::ostream& out, const LimitScene& scene)
{
    CsvWriter csv(out);
    csv.row("series", "index", "across", "up");
    const LimitSample& sample = scene.sample;
    for (const auto& [name, points] :
         {std::pair("scaled error", &sample.errors), std::pair("ellipse 50", &sample.ellipse50),
          std::pair("ellipse 95", &sample.ellipse95), std::pair("quantile", &sample.quantiles)})
        for (std::size_t k = 0; k < points->size(); ++k)
            csv.row(name, k + 1, (*points)[k]);
}

} // namespace perturblab
