#include "tests/core/lesson/lesson_views.h"
#include "tests/core/support.h"

#include "core/formula/formula.h"
#include "core/io/text_file.h"
#include "core/method/direction_rule.h"
#include "core/method/options.h"
#include "core/method/outside.h"
#include "core/method/step_rule.h"
#include "core/report/result_files.h"
#include "core/table/table_text.h"
#include "core/theory/limit_law.h"

#include <random>
#include <sstream>

namespace perturblab::testing {

class PropertyTest : public QObject {
    Q_OBJECT

    std::mt19937_64 random_;

    std::int64_t below(std::size_t count) { return static_cast<std::int64_t>(random_() % count); }
    bool sometimes() { return below(4) == 0; }

    template <typename Item>
    Item oneOf(const std::vector<Item>& items)
    {
        return items[below(items.size())];
    }

    /// Mostly from the useful range, and sometimes an extreme that is still accepted.
    double valueFor(const Parameter& parameter)
    {
        const double extreme =
            oneOf(Vector{parameter.accepted.low, parameter.accepted.high, 1e-300, 1e300});
        if (below(10) == 0 && parameter.accepts(extreme))
            return extreme;
        const double value =
            std::lerp(parameter.slider.low, parameter.slider.high, std::pow(below(1001), 3) / 1e9);
        return parameter.whole ? std::round(value) : value;
    }

    Parameters anyOf(const std::vector<Parameter>& known)
    {
        Parameters given;
        for (const Parameter& parameter : known)
            if (!sometimes())
                given[parameter.key] = valueFor(parameter);
        return given;
    }

    Gains anyGains()
    {
        Gains gains;
        for (const GainKey& key : gainKeys())
            if (sometimes())
                gains.*key.given = valueFor(key.parameter);
        return gains;
    }

    Table anyTable(std::size_t p)
    {
        Table table(3, Vector(p));
        for (Vector& row : table)
            std::ranges::generate(row, [&] { return oneOf(Vector{1, 1, 1, 0, -1, 0.1}); });
        return table;
    }

    Method anyMethod(const Problem& problem)
    {
        Method method{
            .name = oneOf<std::string>({"", "", "=A1+1", "a \"b\"\\ 'é'\n\t\x7f", "# [x]"}),
            .algorithm = oneOf(algorithmCatalogue()).entry.name,
            .sequence = oneOf(sequenceCatalogue()).entry.name,
            .measurements = sometimes() ? 1 : 2,
            .mirror = sometimes(),
            .step = oneOf(stepCatalogue()).entry.name,
            .direction = sometimes() ? oneOf(directionCatalogue()).entry.name : "gradient",
            .conjugate = oneOf(conjugateCatalogue()).entry.name,
            .resamples = sometimes() ? 3 : 1,
            .blocking = sometimes() ? std::optional(0.1) : std::nullopt,
            .averageFrom = sometimes() ? std::optional(oneOf(Vector{0, 0.3, 1})) : std::nullopt,
            .sharedNoise = sometimes(),
            .probeInside = sometimes(),
            .gains = anyGains(),
            .hidden = sometimes(),
            .style = below(3)};
        if (runsOutside(method)) // run() starts no process.
            method.algorithm = "spsa";
        if (method.algorithm == "general") {
            method.sequence = "custom";
            method.moveRows = anyTable(problem.dimension);
        }
        for (const MethodKey& key : methodKeys())
            if (!whyInapplicable(key, method, problem).empty())
                key.reset(method);
        if (method.sequence == "custom")
            method.rows = anyTable(problem.dimension);
        method.parameters = anyOf(ownParameters(method));
        return method;
    }

    Experiment anyExperiment()
    {
        const LossKind loss = oneOf(lossCatalogue());
        Problem problem{.loss = loss.entry.name,
                        .dimension = loss.dimensions.nearest(1 + below(5)),
                        .start = oneOf(Table{{}, {}, {0}, {1.0 / 3}, {1e100}, {1e-200}}),
                        .lower = oneOf(Table{{}, {}, {}, {-infinity}, {1.0 / 3}}),
                        .upper = oneOf(Table{{}, {}, {}, {1e17}, {1.0 / 3}}),
                        .noise = oneOf(noiseCatalogue()).entry.name,
                        .sigma = oneOf(Vector{0, 0.1, 0.1, 1e300})};
        if (below(8) == 0) {
            problem.loss.clear();
            problem.formula =
                oneOf<std::string>({"x1²", "log(x1)", "1/x1", "sqrt(-1)", "exp(exp(x1))"});
        }
        problem.parameters = anyOf(ownParameters(problem));
        return {"σ \"τ\"",
                sometimes() ? std::numeric_limits<std::int64_t>::max() : below(100),
                1 + below(6),
                1 + below(60),
                problem,
                anyGains(),
                {anyMethod(problem), anyMethod(problem)}};
    }

    std::string mutated(std::string text)
    {
        const std::vector<std::string> pieces =
            split("\"|'|[|]|{|}|(|)|,|;|.|=|\n|-|^|#|\\| |0|1e400|nan|inf|"
                  "99999999999999999999|−|²|\xff|\xe2|true|x9",
                  '|');
        for (std::int64_t edits = 1 + below(3); edits > 0; --edits) {
            const std::size_t at = below(text.size() + 1);
            const std::size_t length = below(4);
            text.replace(at, length,
                         sometimes() ? text.substr(below(text.size() + 1), 20) : oneOf(pieces));
        }
        return text;
    }

private slots:
    void init() { random_.seed(1); }

    void anyValidExperimentSurvivesSavingAndRuns()
    {
        for (int valid = 0; valid < (sanitized ? 150 : 600);) {
            const Experiment experiment = anyExperiment();
            if (refusalOf(experiment) != "accepted")
                continue;
            ++valid;
            const Case text(experimentText(experiment));
            CHECK_EQUAL(parseExperiment(experimentText(experiment), "saved"), experiment);
            const SnapshotPointer last =
                simulate(makePlan(experiment), {.gaps = true}, {.threads = 1});
            CHECK_HAS(refusalOf(last->plan->experiment), "accepted");
            for (std::size_t i = 0; i < last->methods.size(); ++i) {
                const Finals& finals = *last->methods[i].finals;
                for (std::size_t k = 0; k < finals.endings.size(); ++k) {
                    CHECK(finals.measurements[k] <= experiment.budget);
                    CHECK(hasDiverged(finals.endings[k]) != std::isfinite(norm(finals.x.row(k))));
                }
                const LimitLaw law = limitLaw(last->plan->methods[i]);
                CHECK_EQUAL(law.whyNot.empty(), std::isfinite(law.covariance.values.empty()
                                                                  ? undefined
                                                                  : norm(law.covariance.values)));
            }
            std::ostringstream out;
            writeCurves(out, *last);
            writeTerms(out, *last);
            // An empty cell is "not defined", which no statistic of a run that has an x* may be.
            for (const Summary& summary : last->summaries) {
                CHECK(std::isnan(summary.nmse.mean) != last->plan->hasOptimum());
                CHECK(!std::isnan(summary.loss.median));
                CHECK((summary.diverged == 0 || summary.loss.mean == infinity));
            }
        }
    }

    /// Any other exception, or a crash, fails the test.
    void mutatedTextGivesAResultOrAMessage()
    {
        using Reader = std::function<void(const std::string&)>;
        const std::vector<std::pair<std::string, Reader>> inputs{
            {experimentText(loadExperiment(sourcePath("tests/samples/format-1.toml"))),
             [](const std::string& text) { parseExperiment(text, "f"); }},
            {"preset = 'race'\n[[step]]\nviews = ['terms']\nterms = {a = 'b'}\nplayhead = "
             "3\n[step.experiment]\nbudget = 10\n",
             [](const std::string& text) { parseLesson(text, "f", someViews); }},
            {"Title\nn;r1;r2\n0;1,5;-1\n1;\"2\";3\n",
             [](const std::string& text) { parseTable(text, "f"); }},
            {"2x₁² + max(sin(y), 1e-3)/(pi − x)**2", [](const std::string& text) {
                 makeFormulaLoss(text, 2)->at(Vector{1, 2});
             }}};
        const int rounds = sanitized ? 500 : 5000;
        for (const auto& input : inputs) {
            int accepted = 0;
            for (int round = 0; round < rounds; ++round) {
                const std::string text = mutated(input.first);
                const Case shown(text);
                const std::string answer = refusalOf([&] { input.second(decodeText(text, "f")); });
                accepted += answer == "accepted" ? 1 : 0;
                CHECK(answer == "accepted" || answer.find("] f:") != std::string::npos ||
                      answer.find("] At character") != std::string::npos);
            }
            CHECK(accepted > 0);
            CHECK(accepted < rounds);
        }
    }
};

PERTURBLAB_SUITE(PropertyTest);

} // namespace perturblab::testing

#include "property_test.moc"
