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

/// A method's name as it begins a line of the log: quoted for CSV, and with the comma after it.
std::string firstCellOf(const std::string& name)
{
    std::ostringstream out;
    CsvWriter(out).row(name, undefined);
    return out.str().substr(0, out.str().size() - 2);
}

/// The cells after the name: replication, measurement, seed, y and x. Empty if one is invalid.
Vector numbersOfLogLine(std::string_view line)
{
    Vector numbers;
    for (const std::string& cell : split(trimmed(line), ',')) {
        const double value = parseNumber(cell).value_or(undefined);
        const bool isCount = value >= 0 && value < 0x1p31 && value == std::floor(value);
        const bool isFailure = numbers.size() == 3 && cell.empty();
        const bool isValid = numbers.size() < 3 ? isCount : (std::isfinite(value) || isFailure);
        if (!isValid)
            return {};
        numbers.push_back(value);
    }
    return numbers;
}

} // namespace

std::string logSettingsText(const Experiment& resolved)
{
    Experiment settings = numericalSettings(resolved);
    settings.problem.timeout.reset();
    settings.problem.copies = 1;
    settings.problem.optimum.clear();
    for (std::size_t i = 0; i < settings.methods.size(); ++i)
        settings.methods[i].name = resolved.methods[i].name;
    return experimentText(settings);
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

std::string logHeader(std::size_t dimension)
{
    std::ostringstream out;
    CsvWriter(out).row("method", "replication", "measurement", "seed", "y",
                       numberedColumns("x", dimension));
    return out.str();
}

void writeLogLine(std::ostream& out, const std::string& method, const MeasurementKey& key,
                  const LoggedMeasurement& measurement)
{
    const auto [methodIndex, replication, number] = key;
    // The counts go as text, since CsvWriter would write 100000 as 1e+05.
    CsvWriter(out).row(method, std::to_string(replication + 1), std::to_string(number),
                       std::to_string(measurement.seed), measurement.value, measurement.x);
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
    } else if (logSettingsText(before) != logSettingsText(resolved)) {
        refuse(concat("was made under other settings, which are in ", settingsFileName));
    }
}

void MeasurementLog::parse(std::string_view text)
{
    const std::string header = logHeader(dimension_);
    const std::size_t firstEnd = text.find('\n');
    if (firstEnd == std::string_view::npos && header.starts_with(text))
        return;
    if (firstEnd == std::string_view::npos || trimmed(text.substr(0, firstEnd)) != trimmed(header))
        refuse("does not have the columns of a measurement log");
    std::vector<std::string> cells;
    std::ranges::transform(names_, std::back_inserter(cells), firstCellOf);

    for (validBytes_ = firstEnd + 1; validBytes_ < text.size();) {
        const std::string_view rest = text.substr(validBytes_);
        const auto name = std::ranges::find_if(
            cells, [rest](const std::string& cell) { return rest.starts_with(cell); });
        // The search for the end of the line starts after the name, which may contain a line break.
        const std::size_t from = name == cells.end() ? 0 : name->size();
        const std::size_t end = rest.find('\n', from);
        if (end == std::string_view::npos ||
            std::ranges::any_of(cells,
                                [rest](const std::string& cell) { return cell.starts_with(rest); }))
            return;
        const Vector numbers = numbersOfLogLine(rest.substr(from, end - from));
        if (name == cells.end() || numbers.size() != dimension_ + 4 ||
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
        // Emptied first, so that a crash cannot leave new settings beside old lines.
        writeFile(file_, "");
        // An equivalent settings file is kept, since the window names the folder after its bytes.
        if (!holdsSettingsOf(folder_, resolved_))
            writeFile(folder_ / settingsFileName, logSettingsText(resolved_));
        writeFile(file_, logHeader(dimension_));
        validBytes_ = logHeader(dimension_).size();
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

std::filesystem::path MeasurementLog::setAsideNewLines()
{
    stream_.close();
    std::filesystem::path aside = folder_ / "doubtful.csv";
    for (int number = 2; exists(aside); ++number)
        aside = folder_ / concat("doubtful-", number, ".csv");
    std::ifstream in(file_, std::ios::binary);
    in.seekg(static_cast<std::streamoff>(validBytes_));
    writeFile(aside, logHeader(dimension_) + std::string(std::istreambuf_iterator<char>(in), {}));
    std::filesystem::resize_file(file_, validBytes_);
    return aside;
}

void MeasurementLog::refuse(const std::string& why) const
{
    throw InputError("--out",
                     concat(utf8Of(file_), " ", why,
                            ". It is left as it is. Move it away, or choose another folder."));
}

} // namespace perturblab
