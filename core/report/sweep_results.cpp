#include "core/report/sweep_results.h"

#include "core/experiment/experiment_file.h"
#include "core/loss/loss.h"
#include "core/report/result_files.h"
#include "core/report/run_curves.h"
#include "core/report/table_notes.h"
#include "core/tuning/tuner.h"

#include <set>

namespace perturblab {
namespace {

/// Adds the name and the value of the first key, or of the second, which there may not be.
void addSetting(CsvWriter& csv, const Sweep& sweep, std::size_t index, std::size_t key)
{
    const bool isVaried = key < sweep.vary().size();
    csv.add(isVaried ? sweep.vary()[key].key : "");
    addVariedValue(csv, isVaried ? valuesAt(sweep.vary(), index)[key] : "");
}

/// Visits every cell, method by method. One that is left out is given as a cell with no runs.
void forEachCellOf(const Sweep& sweep,
                   const std::function<void(const std::string&, std::size_t, const Cell&)>& visit)
{
    const Cell leftOut;
    for (std::size_t method = 0; method < sweep.results.methods; ++method) {
        for (std::size_t index = 0; index < caseCount(sweep.vary()); ++index) {
            const Cell* cell = sweep.cell(index, method);
            visit(sweep.experiment.methods[method].name, index, cell == nullptr ? leftOut : *cell);
        }
    }
}

void writeSweepRuns(std::ostream& out, const Sweep& sweep)
{
    CsvWriter csv(out);
    csv.row("method", "setting", "value", "setting2", "value2", "replication", "ending", "nmse",
            "loss");
    forEachCellOf(sweep, [&](const std::string& method, std::size_t index, const Cell& cell) {
        for (std::size_t k = 0; k < cell.runs.size(); ++k) {
            csv.add(method);
            addSetting(csv, sweep, index, 0);
            addSetting(csv, sweep, index, 1);
            csv.row(k + 1, nameOf(cell.runs[k].ending), cell.runs[k].nmse, cell.runs[k].finalLoss);
        }
    });
}

void writeSweepCurves(std::ostream& out, const Sweep& sweep)
{
    CsvWriter csv(out);
    writeRunCurveHeadings(csv, {"setting", "value", "setting2", "value2"});
    forEachCellOf(sweep, [&](const std::string& method, std::size_t index, const Cell& cell) {
        writeRunCurves(csv, method, cell, [&] {
            addSetting(csv, sweep, index, 0);
            addSetting(csv, sweep, index, 1);
        });
    });
}

/// The method that is ahead of each of the others, run by run, if there is one.
std::optional<std::size_t> bestInCase(const Sweep& sweep, std::size_t index, Score score)
{
    std::map<std::size_t, Vector> errors;
    for (std::size_t method = 0; method < sweep.results.methods; ++method)
        if (const Cell* cell = sweep.cell(index, method))
            errors[method] = cell->errors(score);
    for (const auto& own : errors)
        if (errors.size() > 1 && std::ranges::all_of(errors, [&](const auto& other) {
                return other.first == own.first ||
                       pairedChange(other.second, own.second).secondIsLower();
            }))
            return own.first;
    return std::nullopt;
}

/// Its symbol, if it has one, since a paper's column is narrow: σ for "Noise σ".
std::string headingOfKey(const ExperimentKey& key)
{
    const std::string last =
        key.about.key == "dimension" ? "p" : split(key.about.label, ' ').back();
    return characterCount(last) == 1 && key.choices.empty() ? last : key.about.label;
}

/// The settings that all the cases share.
std::string fixedSettingsOf(const Sweep& sweep)
{
    const Experiment& experiment = sweep.experiment;
    const Problem& problem = experiment.problem;
    std::vector<std::string> parts;
    const auto addUnlessVaried = [&](const std::string& key, const std::string& text) {
        if (!varies(sweep.vary(), key))
            parts.push_back(text);
    };
    if (const LossKind* loss = findIn(lossCatalogue(), problem.loss))
        addUnlessVaried("loss", concat("Loss: ", loss->entry.label, "."));
    std::set<std::int64_t> dimensions;
    std::set<std::string> conditions;
    for (std::size_t index = 0; index < caseCount(sweep.vary()); ++index) {
        const Problem own = withValuesAt({.problem = problem}, sweep.vary(), index).problem;
        dimensions.insert(own.dimension);
        conditions.insert(conditionsInWords(own, sweep.vary(), sweep.scatters));
    }
    if (varies(sweep.vary(), "dimension"))
        parts.emplace_back("p is the dimension.");
    else if (dimensions.size() > 1)
        parts.push_back(
            concat("Dimension: ", *dimensions.begin(), " to ", *dimensions.rbegin(), "."));
    else
        parts.push_back(concat("Dimension: ", *dimensions.begin(), "."));
    addUnlessVaried("budget", concat("Budget: ", experiment.budget, " measurements."));
    addUnlessVaried("replications", concat("Replications: ", experiment.replications, "."));
    addUnlessVaried("seed", concat("Seed: ", experiment.seed, "."));
    parts.push_back(conditions.size() == 1
                        ? *conditions.begin()
                        : concat("The noise or the scatter differs between the cases.",
                                 sweep.scatters ? " Starts are scattered." : ""));
    parts.push_back(programAndVersion() + ".");
    return joined(parts, " ");
}

/// The gains that are given, and so are the same in every case.
std::string gainsOfSweep(const Experiment& experiment)
{
    std::vector<std::string> texts;
    std::vector<std::string> named;
    for (const Method& method : experiment.methods) {
        std::vector<std::string> given;
        for (const GainKey& gain : gainKeys())
            if (const auto value = combine(method.gains, experiment.gains).*gain.given;
                value && !varies(experiment.vary, gain.parameter.key) &&
                std::ranges::count(experiment.tune, gain.parameter.key) == 0)
                given.push_back(concat(gain.parameter.key, " = ", *value));
        if (!algorithmOf(method).takesGains())
            continue;
        texts.push_back(joined(given, ", "));
        if (!given.empty())
            named.push_back(concat(method.name, ": ", texts.back()));
    }
    if (texts.empty())
        return "";
    const bool areShared = std::ranges::count(texts, texts[0]) == std::ssize(texts);
    return concat(experiment.tune.empty() ? "" : tuningEffortText(experiment.tune) + " ",
                  named.empty()
                      ? ""
                      : concat("Given gains: ", areShared ? texts[0] : joined(named, "; "), ". "),
                  "Any other gain is chosen afresh in each case, and is not tuned.");
}

std::vector<std::string> notesOnSweep(const Sweep& sweep)
{
    std::vector<std::string> notes{
        concat(
            "The median final ", nameOf(sweep.score()),
            ", with its 95 % interval. Bold is ahead of each other method, by a paired sign test."),
        fixedSettingsOf(sweep), gainsOfSweep(sweep.experiment)};
    std::map<std::string, std::pair<std::size_t, std::size_t>> divergedOfAll;
    forEachCellOf(sweep, [&](const std::string& method, std::size_t, const Cell& cell) {
        divergedOfAll[method].first += cell.diverged();
        divergedOfAll[method].second += cell.runs.size();
    });
    for (const auto& [method, count] : divergedOfAll)
        if (count.first > 0)
            notes.push_back(
                concat(method, ": ", count.first, " of ", count.second, " runs diverged."));
    notes.push_back(sweep.leftOutText());
    std::ranges::copy(sweep.warnings(), std::back_inserter(notes));
    std::erase(notes, "");
    return notes;
}

} // namespace

void writeSweep(std::ostream& out, const Sweep& sweep)
{
    std::vector<std::string> gains{"a", "c"};
    for (const std::string& tuned : sweep.experiment.tune)
        if (std::ranges::count(gains, tuned) == 0)
            gains.push_back(tuned);
    CsvWriter csv(out);
    csv.row("method", "setting", "value", "diverged", "nmse_mean", "nmse_median", "nmse_q10",
            "nmse_q90", "setting2", "value2", "gap_mean", "gap_median", "gap_q10", "gap_q90",
            gains);
    const auto addSpread = [&](const Statistics& spread) {
        csv.add(spread.mean, spread.median, spread.q10, spread.q90);
    };
    forEachCellOf(sweep, [&](const std::string& method, std::size_t index, const Cell& cell) {
        csv.add(method);
        addSetting(csv, sweep, index, 0);
        csv.add(cell.diverged());
        addSpread(cell.spread(Score::Nmse));
        addSetting(csv, sweep, index, 1);
        addSpread(cell.spread(Score::Gap));
        for (const std::string& gain : gains)
            csv.add(cell.gains.*findGainKey(gain)->value);
        csv.endRow();
    });
}

ResultTable sweepTable(const Sweep& finished)
{
    const Variations& vary = finished.vary();
    const Score score = finished.score();
    const ExperimentKey& outer = experimentKey(vary.front().key);
    const ExperimentKey& inner = experimentKey(vary.back().key);
    ResultTable table{.headings = {headingOfKey(inner)},
                      .divergedColumn = 3 * finished.results.methods,
                      .notes = notesOnSweep(finished),
                      .groupHeading = vary.size() > 1 ? headingOfKey(outer) : ""};
    for (const Method& method : finished.experiment.methods) {
        table.columns.push_back({.key = concat("method-", table.columns.size() + 1),
                                 .heading = method.name,
                                 .value = table.headings.size() - 1,
                                 .holdsInterval = true});
        table.headings.insert(table.headings.end(), {method.name, "95 % from", "95 % to"});
    }
    for (std::size_t index = 0; index < caseCount(vary); ++index) {
        const std::vector<std::string> values = valuesAt(vary, index);
        ResultTable::Row row{.name = inner.labelOf(values.back()),
                             .values = Vector(3 * finished.results.methods, undefined)};
        if (vary.size() > 1 && values[1] == vary[1].values[0])
            row.group = outer.labelOf(values[0]);
        if (const std::optional<std::size_t> best = bestInCase(finished, index, score))
            row.best = 3 * *best;
        for (std::size_t method = 0; method < finished.results.methods; ++method) {
            if (const Cell* cell = finished.cell(index, method)) {
                Vector errors = cell->errors(score);
                std::ranges::sort(errors);
                const Interval interval = medianInterval(errors);
                std::ranges::copy(Vector{cell->spread(score).median, interval.low, interval.high},
                                  &row.values[3 * method]);
            }
        }
        table.rows.push_back(std::move(row));
    }
    return table;
}

void addSweepFiles(FileSet& files, const std::filesystem::path& folder, const Sweep& finished,
                   bool runCurves)
{
    files.add(folder / "sweep.csv", [&](std::ostream& out) { writeSweep(out, finished); });
    files.add(folder / "runs.csv", [&](std::ostream& out) { writeSweepRuns(out, finished); });
    if (runCurves)
        files.add(folder / "run_curves.csv",
                  [&](std::ostream& out) { writeSweepCurves(out, finished); });
    files.add(folder / "sweep.toml", withVersion(experimentText(finished.experiment)));
}

} // namespace perturblab
