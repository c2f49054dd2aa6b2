#include "core/report/result_table.h"

#include "core/experiment/presets.h"
#include "core/io/csv.h"
#include "core/problem/names.h"
#include "core/program/loss_estimate.h"
#include "core/report/answer_digits.h"
#include "core/report/answer_text.h"
#include "core/report/table_notes.h"

#include <fmt/format.h>

#include <sstream>

namespace perturblab {
namespace {

using Texts = std::vector<std::string>;

ResultTable answerTable(const Snapshot& finished)
{
    const Experiment& experiment = finished.plan->experiment;
    const Problem& problem = experiment.problem;
    ResultTable table{.headings = {"Method"}};
    const std::size_t p = finished.plan->dimension();
    for (std::size_t i = 0; i < p; ++i) {
        table.headings.push_back(variableName(problem, i));
        table.columns.push_back({concat("x", i + 1), table.headings.back(), i});
    }
    table.columns.insert(table.columns.end(),
                         {{"loss", problem.maximise ? "Value" : "Loss", p},
                          {"interval", "95 % interval", p + 1, true},
                          {"improvement", "Improvement", p + 3},
                          {"improvement-interval", "Its 95 % interval", p + 4, true}});
    for (const char* quantity : {problem.maximise ? "Value" : "Loss", "Improvement"})
        table.headings.insert(table.headings.end(), {quantity, concat(quantity, ": 95 % from"),
                                                     concat(quantity, ": 95 % to")});
    bool anyUnconfirmed = false;
    bool anyRejected = false;
    for (std::size_t method = 0; method < finished.methods.size(); ++method) {
        for (std::size_t k = 0; k < finished.plan->replications(); ++k) {
            const RunRecord& record = *finished.measured->records[method][k];
            ResultTable::Row row{concat(experiment.methods[method].name,
                                        experiment.replications > 1 ? concat(", run ", k + 1) : ""),
                                 record.answer};
            for (std::size_t i = 0; i < record.answer.size(); ++i)
                row.texts.push_back(settingDigits(problem, record, i));
            const bool isConfirmed = record.source == EstimateSource::Confirmed;
            anyRejected = anyRejected || record.rejected;
            anyUnconfirmed = anyUnconfirmed || !isConfirmed;
            for (const LossEstimate& mean : {isConfirmed ? record.estimate : LossEstimate(),
                                             improvementOf(record, problem.maximise)}) {
                for (const double number : {mean.value, mean.interval.low, mean.interval.high}) {
                    row.values.push_back(number);
                    row.texts.push_back(estimateDigits(number, mean));
                }
            }
            table.rows.push_back(std::move(row));
        }
    }
    table.notes = tableNotes(finished);
    table.notes.push_back(concat(
        "Each answer was measured afresh. Its improvement is over the "
        "start, on the same seeds.",
        anyUnconfirmed ? " A row without a value was not confirmed." : "",
        anyRejected ? " Where a search ended clearly worse than the start, the start is the answer."
                    : ""));
    std::ranges::copy(comparisonsOfAnswers(finished), std::back_inserter(table.notes));
    return table;
}

} // namespace

std::string ResultTable::cellText(const Row& row, std::size_t column,
                                  std::optional<int> digits) const
{
    const double value = row.values[column];
    if (std::isnan(value))
        return "-";
    if (!row.texts.empty())
        return row.texts[column];
    if (percentages && column != divergedColumn)
        return fmt::format("{:.{}f}", value, std::max(digits.value_or(3) - 2, 0));
    if (column == divergedColumn || value == 0 || std::isinf(value))
        return exactText(value);
    const Texts parts = split(fmt::format("{:.{}e}", value, digits.value_or(4) - 1), 'e');
    const int exponent = std::stoi(parts[1]);
    return exponent == 0 ? parts[0] : concat(parts[0], "e", exponent);
}

ResultTable resultTable(const Snapshot& finished)
{
    if (finished.measured)
        return answerTable(finished);
    const Score score = finished.plan->score();
    const bool nmse = score == Score::Nmse;
    const double origin = score == Score::Gap ? finished.plan->truth->minimum : 0;
    const Experiment& experiment = finished.plan->experiment;
    ResultTable table{.headings = {"Method", concat("Mean ", nameOf(score)), "SD", "Median",
                                   "Mean: 95 % from", "Mean: 95 % to", "Diverged"},
                      .divergedColumn = 5};
    bool anyPublished = false;
    for (std::size_t i = 0; i < experiment.methods.size(); ++i)
        anyPublished = anyPublished || publishedFor(experiment, i);
    if (anyPublished)
        table.headings.insert(table.headings.end(), {"Published", "Published SD"});
    for (const Summary& summary : finished.summaries) {
        const std::size_t i = table.rows.size();
        const Statistics& spread = nmse ? summary.nmse : summary.loss;
        const Interval& interval = nmse ? summary.nmseInterval : summary.lossInterval;
        const Published published = publishedFor(experiment, i).value_or(Published());
        Vector values{spread.mean - origin,
                      spread.sd,
                      spread.median - origin,
                      interval.low - origin,
                      interval.high - origin,
                      summary.replications > 0 ? static_cast<double>(summary.diverged) : undefined,
                      published.mean,
                      published.sd};
        values.resize(table.headings.size() - 1);
        table.rows.push_back({experiment.methods[i].name, values});
    }
    const bool anyDiverged = std::ranges::any_of(finished.summaries, &Summary::diverged);
    table.columns = {{"mean", table.headings[1], 0},
                     {"interval", "95 % interval", 3, true},
                     {"sd", "SD", 1, false, 3},
                     {"median", "Median", 2, false, 2},
                     {"diverged", "Diverged", 5, false, anyDiverged ? 0 : 5}};
    if (anyPublished)
        table.columns.insert(table.columns.end(), {{"published", "Published", 6, false, 1},
                                                   {"published-sd", "Published SD", 7, false, 4}});
    table.notes = tableNotes(finished);
    return table;
}

std::string withoutControls(std::string text)
{
    std::ranges::replace_if(
        text, [](unsigned char letter) { return letter < ' ' || letter == 0x7f; }, ' ');
    return text;
}

std::string alignedText(const ResultTable& table)
{
    std::vector<Texts> lines(1);
    std::ranges::transform(table.headings, std::back_inserter(lines[0]), withoutControls);
    for (const ResultTable::Row& row : table.rows) {
        Texts& cells = lines.emplace_back(Texts{withoutControls(row.name)});
        for (std::size_t column = 0; column < row.values.size(); ++column)
            cells.push_back(table.cellText(row, column));
    }
    std::vector<std::size_t> widths(table.headings.size());
    for (const Texts& cells : lines)
        for (std::size_t i = 0; i < cells.size(); ++i)
            widths[i] = std::max(widths[i], characterCount(cells[i]));
    std::string text;
    for (const Texts& cells : lines) {
        // A name is padded by its code points, as the widths are; fmt would count some as two.
        text += fmt::format("{}{:{}}", cells[0], "", widths[0] - characterCount(cells[0]));
        for (std::size_t i = 1; i < cells.size(); ++i)
            text += fmt::format("  {:>{}}", cells[i], widths[i]);
        text += "\n";
    }
    return text;
}

std::string spreadsheetText(const ResultTable& table)
{
    std::ostringstream out;
    CsvWriter writer(out, '\t');
    writer.row(table.headings);
    for (const ResultTable::Row& row : table.rows)
        writer.row(row.name, row.values);
    return out.str();
}

} // namespace perturblab
