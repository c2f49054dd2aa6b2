#include "core/program/measurement_log.h"

#include "core/experiment/experiment_file.h"
#include "core/io/csv.h"
#include "core/io/file_set.h"
#include "core/io/text_file.h"
#include "core/method/options.h"

#include <algorithm>
#include <sstream>

namespace perturblab {
namespace {

/// As it begins a line of the log.
std::string firstCellOf(const std::string& name)
{
    std::ostringstream out;
    CsvWriter(out).row(name, undefined);
    return out.str().substr(0, out.str().size() - 2);
}

} // namespace

std::string logSettingsText(Experiment resolved)
{
    resolved.title.clear();
    resolved.views.clear();
    resolved.problem.timeout.reset();
    resolved.problem.optimum.clear();
    for (Method& method : resolved.methods) {
        const std::string name = method.name;
        method = withoutLabels(method);
        method.name = name;
    }
    return experimentText(resolved);
}

bool holdsSettingsOf(const std::filesystem::path& folder, const Experiment& resolved)
{
    try {
        return logSettingsText(loadExperiment(folder / settingsFileName)) ==
               logSettingsText(resolved);
    } catch (const InputError&) {
        return false;
    }
}

void writeLogHeader(std::ostream& out, std::size_t dimension)
{
    CsvWriter(out).row("method", "replication", "measurement", "seed", "y",
                       numberedColumns("x", dimension));
}

void writeLogLine(std::ostream& out, const std::string& method, const MeasurementKey& key,
                  const LoggedMeasurement& measurement)
{
    // As text, since a number would be written 1e+05.
    CsvWriter(out).row(method, std::to_string(std::get<1>(key) + 1),
                       std::to_string(std::get<2>(key)), std::to_string(measurement.seed),
                       measurement.value, measurement.x);
}

MeasurementLog::MeasurementLog(std::filesystem::path folder, const Experiment& resolved)
    : folder_(std::move(folder)), file_(folder_ / logFileName), resolved_(resolved),
      names_(methodNames(resolved)), dimension_(resolved.problem.dimension)
{
    if (!std::filesystem::exists(file_))
        return;
    std::ifstream in(file_, std::ios::binary);
    if (!in || !std::filesystem::is_regular_file(file_))
        refuse("cannot be read");
    const std::string text(std::istreambuf_iterator<char>(in), {});
    if (text.empty())
        return;
    const std::filesystem::path settings = folder_ / settingsFileName;
    if (!std::filesystem::exists(settings))
        refuse(concat("has no ", settingsFileName, " beside it to say what was measured"));

    const Experiment before = loadExperiment(settings);
    names_ = methodNames(before);
    dimension_ = before.problem.dimension;
    parse(text);
    names_ = methodNames(resolved);
    dimension_ = resolved.problem.dimension;
    if (std::ranges::all_of(untaken_,
                            [](const auto& entry) { return std::isnan(entry.second.value); })) {
        untaken_.clear();
        validBytes_ = 0;
    } else if (!holdsSettingsOf(folder_, resolved)) {
        refuse(concat("was made under other settings, which are in ", settingsFileName));
    }
}

void MeasurementLog::parse(std::string_view text)
{
    std::ostringstream header;
    writeLogHeader(header, dimension_);
    const std::size_t firstEnd = text.find('\n');
    if (firstEnd == std::string_view::npos && header.str().starts_with(text))
        return;
    if (firstEnd == std::string_view::npos ||
        trimmed(text.substr(0, firstEnd)) != trimmed(header.str()))
        refuse("has other columns than a log of this experiment");
    std::vector<std::string> cells;
    std::ranges::transform(names_, std::back_inserter(cells), firstCellOf);

    for (validBytes_ = firstEnd + 1; validBytes_ < text.size();) {
        const std::string_view rest = text.substr(validBytes_);
        const auto name = std::ranges::find_if(
            cells, [rest](const std::string& cell) { return rest.starts_with(cell); });
        const std::size_t from =
            name == cells.end() ? 0 : name->size(); // A name may hold a line's end.
        const std::size_t end = rest.find('\n', from);
        if (end == std::string_view::npos ||
            std::ranges::any_of(cells,
                                [rest](const std::string& cell) { return cell.starts_with(rest); }))
            return;
        Vector numbers;
        bool isValid = name != cells.end();
        for (const std::string& cell : split(trimmed(rest.substr(from, end - from)), ',')) {
            numbers.push_back(parseNumber(cell).value_or(undefined));
            const bool isCount = numbers.size() <= 3;
            isValid = isValid &&
                      (std::isfinite(numbers.back()) || (cell.empty() && numbers.size() == 4)) &&
                      (!isCount || (numbers.back() >= 0 && numbers.back() < 0x1p31 &&
                                    numbers.back() == std::floor(numbers.back())));
        }
        if (!isValid || numbers.size() != dimension_ + 4 ||
            !untaken_
                 .emplace(MeasurementKey(name - cells.begin(), std::llround(numbers[0]) - 1,
                                         std::llround(numbers[1])),
                          LoggedMeasurement{std::llround(numbers[2]),
                                            numbers[3],
                                            {numbers.begin() + 4, numbers.end()}})
                 .second)
            refuse(concat("is damaged at line ",
                          std::ranges::count(text.substr(0, validBytes_), '\n') + 1));
        validBytes_ += end + 1;
    }
}

std::optional<double> MeasurementLog::take(const MeasurementKey& key, std::int64_t seed,
                                           VectorView x)
{
    const auto entry = untaken_.extract(key);
    if (entry && (entry.mapped().seed != seed || !std::ranges::equal(entry.mapped().x, x)))
        refuse(concat("has measurement ", std::get<2>(key), " of ",
                      inQuotes(names_[std::get<0>(key)]),
                      " at another point or seed than this run's"));
    return entry ? std::optional(entry.mapped().value) : std::nullopt;
}

void MeasurementLog::checkAllTaken() const
{
    if (!untaken_.empty())
        refuse(concat("has ", untaken_.size(),
                      " measurements that do not follow from the lines before them"));
}

void MeasurementLog::open()
{
    createFolder(folder_);
    if (validBytes_ == 0) {
        std::ostringstream header;
        writeLogHeader(header, dimension_);
        writeFile(file_, ""); // So that no moment has the new settings beside old lines.
        // A file of the same meaning keeps its bytes, from which the window names the folder.
        if (!holdsSettingsOf(folder_, resolved_))
            writeFile(folder_ / settingsFileName, logSettingsText(resolved_));
        writeFile(file_, header.str());
    } else {
        std::filesystem::resize_file(file_, validBytes_);
    }
    stream_.open(file_, std::ios::binary | std::ios::app);
}

void MeasurementLog::append(const MeasurementKey& key, const LoggedMeasurement& measurement)
{
    errno = 0;
    writeLogLine(stream_, names_[std::get<0>(key)], key, measurement);
    std::error_code error;
    if (!stream_.flush())
        error = lastError();
    if (const auto now = std::chrono::steady_clock::now();
        !error && now - lastSync_ > std::chrono::milliseconds(250)) {
        error = flushToDisk(file_);
        lastSync_ = std::chrono::steady_clock::now();
    }
    if (error)
        failToWrite(file_, error);
}

void MeasurementLog::refuse(const std::string& why) const
{
    throw InputError("--out",
                     concat(utf8Of(file_), " ", why,
                            ". It is left as it is. Move it away, or choose another folder."));
}

} // namespace perturblab
