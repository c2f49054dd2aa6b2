#include "tests/core/support.h"

#include "core/io/csv.h"
#include "core/report/document_table.h"
#include "core/report/result_files.h"
#include "core/report/result_table.h"

#include <QTemporaryDir>

#include <sys/resource.h>

#include <csignal>
#include <sstream>

namespace perturblab::testing {

class OutputTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> temporary_;
    std::filesystem::path folder_;

    static void writeAll(const Experiment& experiment, const std::filesystem::path& folder)
    {
        FileSet files;
        addResultFiles(files, folder, *simulate(makePlan(experiment), {.gaps = true}),
                       {.terms = true});
        files.commit();
    }

    std::vector<std::string> cellsOf(const char* file, std::size_t line) const
    {
        return split(trimmed(split(bytesOf(folder_ / file), '\n').at(line)), ',');
    }

    std::ptrdiff_t fileCount() const
    {
        return std::distance(std::filesystem::directory_iterator(folder_), {});
    }

    static std::string failureOf(const std::function<void()>& action)
    {
        try {
            action();
        } catch (const std::exception& error) {
            return error.what();
        }
        return "written";
    }

private slots:
    void init() { folder_ = temporary_.emplace().path().toStdString(); }

    void filesHaveThePromisedColumnsAndTheRunsNumbers()
    {
        const Experiment experiment{.replications = 3,
                                    .budget = 21,
                                    .problem = {.loss = "quadratic", .sigma = 0.1},
                                    .methods = {{.name = "M"}}};
        writeAll(experiment, folder_);
        const std::map<std::string, std::string> headers{
            {"summary.csv",
             "method,replications,diverged,iterations,measurements,nmse_mean,nmse_sd,nmse_median,"},
            {"curves.csv",
             "method,iteration,measurements,nmse_mean,nmse_median,nmse_q10,nmse_q90,nmse_theory,"},
            {"finals.csv",
             "method,replication,status,measurements,nmse,loss,ending,x1,x2\r\nM,1,ok,20,"},
            {"trajectories.csv", "method,iteration,measurements,x1,x2\r\nM,0,0,1,1\r\n"},
            {"terms.csv", "method,iteration,term,v1,v2\r\nM,0,gradient,"}};
        for (const auto& [file, header] : headers)
            CHECK_HAS(bytesOf(folder_ / file).substr(0, header.size()), header);
        const MethodResult result = resultOf(experiment);
        CHECK_EQUAL(parseNumber(cellsOf("summary.csv", 1)[5]), result.curve.back().nmseMean);
        CHECK_EQUAL(parseNumber(cellsOf("curves.csv", 4)[6]), result.curve[3].nmseQ90);
        CHECK(!cellsOf("curves.csv", 4)[7].empty());
        CHECK_EQUAL(parseNumber(cellsOf("finals.csv", 3)[8]), result.outcomes[2].x[1]);
        CHECK_EQUAL(parseNumber(cellsOf("trajectories.csv", 11)[3]), result.outcomes[0].x[0]);
        double end = *parseNumber(cellsOf("trajectories.csv", 10)[3]);
        for (std::size_t line = 55; line <= 60; ++line)
            end += *parseNumber(cellsOf("terms.csv", line)[3]);
        CHECK_NEAR(end, result.outcomes[0].x[0], 1e-14);
    }

    void coordinatesAreLeftOutAbove100Dimensions()
    {
        writeAll({.replications = 1,
                  .budget = 2,
                  .problem = {.loss = "quadratic", .dimension = 101},
                  .methods = {{}}},
                 folder_);
        CHECK_EQUAL(cellsOf("finals.csv", 1).size(), 7);
    }

    void writtenExperimentGivesTheSameBytes()
    {
        Experiment experiment = loadExperiment(sourcePath("tests/samples/format-1.toml"));
        experiment.gains = {};
        writeAll(experiment, folder_ / "first");
        const Experiment written = loadExperiment(folder_ / "first/experiment.toml");
        CHECK(written.methods[3].gains.a);
        CHECK(written.methods[3].gains.c);
        writeAll(written, folder_ / "second");
        for (const char* file : {"summary.csv", "curves.csv", "finals.csv", "trajectories.csv",
                                 "terms.csv", "experiment.toml"}) {
            CHECK(!bytesOf(folder_ / "first" / file).empty());
            CHECK_EQUAL(bytesOf(folder_ / "first" / file), bytesOf(folder_ / "second" / file));
        }
    }

    void csvGuardsTextAndNeverNumbers()
    {
        struct DecimalComma : std::numpunct<char> {
            // NOLINTNEXTLINE(readability-identifier-naming)
            char do_decimal_point() const override { return ','; }
        };
        std::ostringstream out;
        out.imbue(std::locale(out.getloc(), new DecimalComma));
        CsvWriter(out).row("=A1+1", " @x", "-b", "a,\"é\"", -0.5, infinity, undefined, 1000000);
        CHECK_HAS(out.str(), "'=A1+1,' @x,'-b,\"a,\"\"é\"\"\",-0.5,inf,,1000000\r\n");
    }

    void tablesShowNamesAsTyped()
    {
        const ResultTable table{{"Method", "Mean", "Diverged"},
                                {{"50%_& <i>|\\", {5.7624e-3, 12}}, {"=σ", {infinity, undefined}}},
                                1,
                                false,
                                {},
                                {{"mean", "Mean", 0}, {"diverged", "Diverged", 1}}};
        CHECK_HAS(latexText(table),
                  "50\\%\\_\\& \\textless{}i\\textgreater{}\\textbar{}\\textbackslash{} & $5.76"
                  "\\times 10^{-3}$ & $12$ \\\\");
        CHECK_HAS(latexText(table), "=$\\sigma$ & $\\infty$ & -- \\\\");
        CHECK_HAS(markdownText(table), "| 50%\\_\\& \\<i\\>\\|\\\\ | 5.76e-3 | 12 |");
        CHECK_HAS(spreadsheetText(table), "\t0.0057624\t12\r\n'=σ\tinf\t\r\n");
        CHECK_HAS(alignedText(table), "=σ                inf         -\n");
    }

    void publishedValuesStandBesideOurs()
    {
        Experiment experiment = presetNamed("table-1-noiseless");
        experiment.replications = 2;
        const ResultTable table = resultTable(*simulate(makePlan(experiment)));
        CHECK_EQUAL(table.headings.at(7), "Published");
        CHECK_EQUAL(table.cellText(table.rows[2], 0), "2.474e-8");
        CHECK_EQUAL(table.rows[2].values[6], 2.474e-8);
    }

    void interruptedSetLeavesEarlierFilesWhole()
    {
        putFile(folder_ / "a", "old");
        const std::string failure = failureOf([&] {
            FileSet files;
            files.add(folder_ / "a", "new");
            files.add(folder_ / "b", [&](std::ostream& out) {
                // What a kill would leave at this moment.
                out << "half" << std::flush;
                CHECK_EQUAL(bytesOf(folder_ / "a"), "old");
                CHECK(!std::filesystem::exists(folder_ / "b"));
                throw Cancelled();
            });
            files.commit();
        });
        CHECK_EQUAL(failure, "cancelled");
        CHECK_EQUAL(bytesOf(folder_ / "a"), "old");
        CHECK_EQUAL(fileCount(), 1);
    }

    void fullDiskIsReportedAndLosesNothing()
    {
        putFile(folder_ / "a", "old");
        rlimit usual{};
        getrlimit(RLIMIT_FSIZE, &usual);
        const rlimit small{100, usual.rlim_max};
        std::signal(SIGXFSZ, SIG_IGN);
        // One size fits in the stream's buffer, and the other does not.
        for (const std::size_t size : {200, 200'000}) {
            setrlimit(RLIMIT_FSIZE, &small);
            const std::string failure =
                failureOf([&] { putFile(folder_ / "a", std::string(size, 'x')); });
            setrlimit(RLIMIT_FSIZE, &usual);
            CHECK_HAS(failure, "/a: File too large");
            CHECK_EQUAL(bytesOf(folder_ / "a"), "old");
            CHECK_EQUAL(fileCount(), 1);
        }
    }

    void linksAreFollowedAndProtectedFilesKept()
    {
        putFile(folder_ / "a", "old");
        std::filesystem::create_symlink("a", folder_ / "link");
        putFile(folder_ / "link", "new");
        CHECK_EQUAL(bytesOf(folder_ / "a"), "new");
        CHECK(std::filesystem::is_symlink(folder_ / "link"));
        std::filesystem::create_symlink("not yet", folder_ / "dangling");
        putFile(folder_ / "dangling", "made");
        CHECK_EQUAL(bytesOf(folder_ / "not yet"), "made");
        CHECK(std::filesystem::is_symlink(folder_ / "dangling"));
        std::filesystem::create_symlink("loop", folder_ / "loop");
        CHECK_HAS(failureOf([&] { putFile(folder_ / "loop", ""); }), "symbolic links");
        std::filesystem::permissions(folder_ / "a", std::filesystem::perms::owner_read);
        CHECK_HAS(failureOf([&] { putFile(folder_ / "a", ""); }), "Permission denied");
        CHECK_HAS(failureOf([&] { putFile(folder_ / "absent/a", ""); }), "No such file");
        CHECK_HAS(failureOf([&] { putFile(folder_, ""); }), "not an ordinary file");
    }

    void exactCurveReportsProgressAndCanBeLeftOut()
    {
        const SnapshotPointer last = simulate(makePlan({.replications = 1,
                                                        .budget = 20,
                                                        .problem = {.loss = "quadratic"},
                                                        .methods = {{}, {.algorithm = "rdkw"}}}));
        Vector fractions;
        const auto lastTheory = [&](bool theory) {
            std::ostringstream out;
            writeCurves(out, *last, {.theory = theory, .theoryProgress = [&](double fraction) {
                                         fractions.push_back(fraction);
                                     }});
            return split(split(out.str(), '\n')[11], ',')[7];
        };
        CHECK(lastTheory(false).empty());
        CHECK(fractions.empty());
        CHECK(parseNumber(lastTheory(true)).value_or(0) > 0);
        CHECK_EQUAL(fractions.size(), 22);
        CHECK(std::ranges::is_sorted(fractions));
        CHECK_EQUAL(fractions.back(), 1);
    }

    void summaryColumnsAgreeWithTheFinals()
    {
        const SnapshotPointer last =
            simulate(makePlan({.replications = 3,
                               .budget = 20,
                               .problem = {.loss = "quadratic", .sigma = 1},
                               .methods = {{}}}));
        std::ostringstream out;
        writeSummary(out, *last);
        const std::vector<std::string> cells = split(split(out.str(), '\n')[1], ',');
        const Finals& finals = *last->methods[0].finals;
        for (auto [column, values] : {std::pair(5, finals.nmse), std::pair(10, finals.loss)}) {
            std::ranges::sort(values);
            const double mean = (values[0] + values[1] + values[2]) / 3;
            const Vector expected{mean, distance(values, Vector(3, mean)) / std::sqrt(2),
                                  values[1]};
            for (std::size_t j = 0; j < 3; ++j)
                CHECK_NEAR(parseNumber(cells[column + j]).value_or(undefined), expected[j], 1e-14);
        }
    }
};

PERTURBLAB_SUITE(OutputTest);

} // namespace perturblab::testing

#include "output_test.moc"
