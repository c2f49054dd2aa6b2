#include "app/output_folder.h"

#include "app/arguments.h"
#include "app/launch.h"
#include "app/terminal.h"
#include "core/io/text_file.h"

#include <iostream>

namespace perturblab::app {

namespace {

/// The words of a list with commas, in lower case and each once.
std::vector<std::string> wordsIn(const std::optional<std::string>& list)
{
    std::vector<std::string> words;
    for (const std::string& part : list ? split(*list, ',') : std::vector<std::string>())
        if (const std::string word = lowerCase(trimmed(part)); std::ranges::count(words, word) == 0)
            words.push_back(word);
    return words;
}

std::vector<std::string> formatsIn(const std::optional<std::string>& list, const char* flag,
                                   const std::vector<std::string>& known)
{
    std::vector<std::string> formats = wordsIn(list);
    for (const std::string& format : formats)
        if (std::ranges::count(known, format) == 0)
            throw InputError(flag, concat(flag, " has no format ", inQuotes(format),
                                          ". Accepted: ", joined(known, ", "), "."));
    return formats;
}

} // namespace

OutputFolder::OutputFolder(const OutputArguments& output)
    : path_(pathFromUtf8(output.folder.value_or(""))),
      formats_(formatsIn(output.plots, "--plots", ui::figureFormats())),
      tableFormats_(formatsIn(output.tables, "--tables", namesOf(tableFormats()))),
      tableStyle_{.columns = wordsIn(output.columns), .fillsPage = output.fullWidth},
      files_(output.bom ? CsvTarget::Spreadsheets : CsvTarget::Scripts), resumes_(output.resume)
{
    if (output.digits)
        tableStyle_.digits = static_cast<int>(countFrom(*output.digits, "--digits", tableDigits));
    if (output.folder && output.folder->empty())
        throw InputError("--out", "--out needs the name of a folder.");
}

void OutputFolder::prepare() const
{
    if (!isWanted())
        return;
    createFolder(path_);
    FileSet().add(path_ / "summary.csv", "");
}

std::shared_ptr<CellStore> OutputFolder::storeFor(const InputArguments& input)
{
    if (isWanted())
        store_ =
            std::make_shared<CellStore>(path_, pathFromUtf8(input.name).parent_path(), resumes_);
    return store_;
}

void OutputFolder::addTables(const std::string& stem, const std::function<ResultTable()>& make,
                             bool takesColumns)
{
    for (const std::string& format : namesOf(tableFormats()))
        possibleTables_.push_back(concat(stem, ".", format));
    if (tableFormats_.empty())
        return;
    const ResultTable table = make();
    TableStyle style = tableStyle_;
    if (!takesColumns)
        style.columns.clear();
    try {
        for (const std::string& format : tableFormats_)
            files_.add(path_ / concat(stem, ".", format),
                       lookUp(tableFormats(), format, "format").write(table, style));
    } catch (const InputError&) {
        tableError_ = std::current_exception();
    }
}

void OutputFolder::commit(const std::function<std::vector<ui::NamedFigure>()>& figures,
                          std::vector<std::string> leftovers)
{
    const auto draw = [&] {
        const std::vector<ui::NamedFigure> made = figures();
        ui::addFigures(files_, path_, made, formats_);
        for (const ui::NamedFigure& named : made)
            for (const QString& fault : ui::faultsOf(named.figure, named.page))
                std::cerr << "Note: " << named.name << ": " << fault.toStdString() << '\n';
    };
    const auto finish = [&] {
        leftovers.insert(leftovers.end(), possibleTables_.begin(), possibleTables_.end());
        std::erase_if(leftovers, [&](const std::string& name) {
            return files_.has(path_ / name) || !std::filesystem::exists(path_ / name);
        });
        printNote(files_.commit());
        if (!leftovers.empty())
            printNote(concat("These are left from an earlier run: ", joined(leftovers, ", "), "."));
    };
    if (resumes_)
        printNote(concat("Finished results that were kept from before: ", store_->reused(), "."));
    if (hasPlots())
        withoutDisplay(draw, finish);
    finish();
    if (tableError_)
        std::rethrow_exception(tableError_);
}

} // namespace perturblab::app
