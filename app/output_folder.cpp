#include "app/output_folder.h"

#include "app/launch.h"
#include "core/io/text_file.h"

#include <iostream>

namespace perturblab::app {

OutputFolder::OutputFolder(const OutputArguments& output)
    : path_(pathFromUtf8(output.folder.value_or(""))),
      files_(output.bom ? CsvTarget::Spreadsheets : CsvTarget::Scripts)
{
    for (const std::string& part :
         output.plots ? split(*output.plots, ',') : std::vector<std::string>()) {
        const std::string format = lowerCase(trimmed(part));
        if (std::ranges::count(ui::figureFormats(), format) == 0)
            throw InputError("--plots",
                             concat("--plots has no format ", inQuotes(part),
                                    ". Accepted: ", joined(ui::figureFormats(), ", "), "."));
        if (std::ranges::count(formats_, format) == 0)
            formats_.push_back(format);
    }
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

void OutputFolder::commit(const std::function<std::vector<ui::NamedFigure>()>& figures,
                          std::vector<std::string> leftovers)
{
    const auto draw = [&] {
        const std::vector<ui::NamedFigure> made = figures();
        const ui::DrawnFiles drawn = ui::drawFigures(made, formats_);
        ui::addFigures(files_, path_, drawn);
        for (const auto& [name, content] : drawn)
            std::erase(leftovers, name);
        for (const ui::NamedFigure& named : made)
            for (const QString& fault : ui::faultsOf(named.figure, named.page))
                std::cerr << "Note: " << named.name << ": " << fault.toStdString() << '\n';
    };
    const auto finish = [&] {
        files_.commit();
        std::erase_if(leftovers, [&](const std::string& name) {
            return !std::filesystem::exists(path_ / name);
        });
        if (!leftovers.empty())
            std::cerr << "Note: These are left from an earlier run: " << joined(leftovers, ", ")
                      << ".\n";
    };
    if (hasPlots())
        withoutDisplay(draw, finish);
    finish();
}

} // namespace perturblab::app
