#include "tests/core/support.h"

#include "core/report/document_table.h"
#include "core/report/result_table.h"
#include "core/report/table_notes.h"
#include "core/theory/direction_error.h"

namespace perturblab::testing {

class ViewTablesTest : public QObject {
    Q_OBJECT

    static Experiment with(const std::string& more)
    {
        return parseExperiment("[problem]\nloss = 'quadratic'\n[[method]]\n" + more, "e");
    }

private slots:
    void theyComeBackAsTheyWereSaved()
    {
        const Experiment read =
            with("colour = '#0072B2'\n[view]\nmethod = 1\n[view.Limit_Law]\nTitle = '1 2'\nx-range "
                 "= [0, 1e-3]\nlegend = false\nup = 2\n[view.terms]\n");
        const ViewTables expected{
            {"", {{"method", "1"}}},
            {"terms", {}},
            {"limit-law",
             {{"title", "1 2"}, {"x_range", "0 0.001"}, {"legend", "false"}, {"up", "2"}}}};
        CHECK_EQUAL(read.views, expected);
        CHECK_EQUAL(read.methods[0].colour, "#0072b2");
        CHECK_EQUAL(parseExperiment(experimentText(read), "e"), read);
    }

    void wrongOnesAreRefusedWithTheirLine()
    {
        CHECK_HAS(refusalOf([] { with("[view.terms]\nx_range = [1, 0]"); }),
                  "e:5: view.terms.x_range");
        CHECK_HAS(refusalOf([] { with("[view.terms]\nlegend = 'left'"); }), "top-left");
        CHECK_HAS(refusalOf([] { with("[view.terms]\ntitle = 'a'\nTitle = 'b'"); }), "given twice");
        CHECK_HAS(refusalOf([] { with("colour = 'red'"); }), "#0072b2");
    }

    void theLatexTableStatesItsSettings()
    {
        const std::string text =
            latexText(resultTable(*simulate(makePlan(presetNamed("table-1-noiseless")))));
        CHECK_HAS(text, "Budget: 2000 measurements. Replications: 100.");
        CHECK_HAS(text, "a~=~1, A~=~1000, $\\alpha$~=~0.602, c~=~1.15, $\\gamma$~=~0.101");
        // This method agrees with the published value to every digit.
        CHECK_EQUAL(text.find("DSPKW-2C: The published"), std::string::npos);
    }

    void aPublishedMeanOutsideOurIntervalIsJudgedByBothErrors()
    {
        // Each mean has a standard error of 0.1, and so their difference has 0.141.
        const Summary ours{
            .replications = 100, .nmse = {.mean = 5, .sd = 1}, .nmseInterval = {4.8, 5.2}};
        CHECK(noteOnPublished(ours, {5.19, 1}).empty());
        CHECK_HAS(noteOnPublished(ours, {5.27, 1}), "agree within chance (1.91");
        CHECK_HAS(noteOnPublished(ours, {4.71, 1}), "differ by more than chance");
        CHECK_HAS(noteOnPublished(ours, {5.27}), "has no sampling error");
    }

    void theMeanErrorFadesAsTheTheorySays()
    {
        const Experiment experiment{
            .budget = 800,
            .problem = {.loss = "quadratic", .dimension = 6},
            .gains = {.a = 0.01, .c = 1},
            .methods = {{}, methodOf("algorithm = 'rdkw', sequence = 'circulant'")}};
        // 15 free entries of variance 1/400, twice each: the median is √(2·14.34/400), to 3.3 %.
        const MeanErrors random = meanErrors(plannedOf(experiment), 1, 50);
        CHECK_EQUAL(random.steps.back(), 400);
        CHECK(!random.cancels);
        CHECK(random.low.back() < random.high.back());
        CHECK_NEAR(random.median.back(), 0.268, 4 * 0.033 * 0.268);
        const MeanErrors cycle = meanErrors(plannedOf(experiment, 1), 1, 50);
        CHECK(cycle.cancels);
        CHECK_EQUAL(cycle.replications, 1);
        CHECK_NEAR(cycle.median.back() * 400, cycle.median[20] * cycle.steps[20], 1e-9);
    }
};

PERTURBLAB_SUITE(ViewTablesTest);

} // namespace perturblab::testing

#include "view_tables_test.moc"
