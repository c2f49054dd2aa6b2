#pragma once

#include "app/commands.h"
#include "core/compare/cell_store.h"
#include "core/report/document_table.h"
#include "ui/export/view_figures.h"

namespace perturblab::app {

/// The folder of --out, with the figures' formats of --plots. Its files are written all or none.
class OutputFolder {
public:
    /// Checks the arguments, and touches no file. Throws InputError.
    explicit OutputFolder(const OutputArguments& output);

    /// False without --out.
    bool isWanted() const { return !path_.empty(); }
    bool hasPlots() const { return !formats_.empty(); }
    const std::filesystem::path& path() const { return path_; }
    FileSet& files() { return files_; }

    /// Makes the folder and tests that it can be written, so that a long run is not wasted.
    void prepare() const;
    /// Where a study or a sweep keeps its cases as they finish. Null without --out.
    std::shared_ptr<CellStore> storeFor(const InputArguments& input);
    /// Makes the table for each format of --tables, as STEM.tex and so on. A column that it lacks
    /// is refused only by commit(), so that the results of a long run are written all the same.
    void addTables(const std::string& stem, const std::function<ResultTable()>& make,
                   bool takesColumns = true);

    /// Draws the figures, if --plots was given, and moves all files into place. Any of `leftovers`
    /// that is in the folder but was not written now is named on stderr.
    void commit(const std::function<std::vector<ui::NamedFigure>()>& figures,
                std::vector<std::string> leftovers = {});

private:
    std::filesystem::path path_;
    std::vector<std::string> formats_;
    std::vector<std::string> tableFormats_;
    TableStyle tableStyle_;
    std::exception_ptr tableError_;
    std::vector<std::string> possibleTables_; ///< The names of its tables in every format.
    FileSet files_;
    bool resumes_;
    std::shared_ptr<CellStore> store_;
};

} // namespace perturblab::app
