#include "tests/core/program/function_copy.h"
#include "tests/core/support.h"

#include "core/engine/ask_tell_run.h"
#include "core/program/loss_estimate.h"
#include "core/report/answer_digits.h"
#include "core/report/answer_text.h"
#include "core/report/document_table.h"
#include "core/report/program_files.h"
#include "core/report/result_table.h"

#include <set>
#include <sstream>

namespace perturblab::testing {

class ConfirmationTest : public QObject {
    Q_OBJECT

    static bool holds(const LossEstimate& estimate, double truth)
    {
        const double rounding = 1e-12 * std::abs(truth);
        return estimate.interval.low - rounding <= truth &&
               truth <= estimate.interval.high + rounding;
    }

    /// Buys x at 5, and sells at 9 up to a demand with a mean of 40. It mostly sells out, and then
    /// every seed gives the same value. The best x is 40 ln(9/5) = 23.5.
    static double paperStand(VectorView x, std::mt19937_64& generator)
    {
        return 5 * x[0] - 9 * std::min(x[0], std::exponential_distribution(1 / 40.0)(generator));
    }

private slots:
    void theSearchIsTheWholeOneCutShortAndTheRestConfirmsIt()
    {
        for (const char* algorithm : {"spsa", "robust", "self-scaling", "cma-es", "nelder-mead"}) {
            const Case named(algorithm);
            const Experiment experiment = programExperiment(200, "", {algorithm});
            std::int64_t calls = 0;
            const SnapshotPointer finished = runOn(
                [&](VectorView x, std::mt19937_64& generator) {
                    ++calls;
                    return noisyBowl(x, generator);
                },
                experiment);
            const RunRecord& record = recordOf(finished);
            CHECK_EQUAL(record.values.size(), 180);
            CHECK_EQUAL(calls, 200);
            CHECK(!record.isDeterministic);
            for (const auto& [seed, value] : record.atAnswer) {
                CHECK_EQUAL(std::ranges::count(record.seeds, seed), 0);
                CHECK(record.atStart.contains(seed));
            }

            AskTellRun whole(*makePlan(experiment), 0, 0);
            for (std::size_t k = 0; k < record.values.size();) {
                Vector values;
                for (const Vector& x : whole.ask()) {
                    CHECK(std::ranges::equal(x, record.points.row(k)));
                    values.push_back(record.values[k++]);
                }
                whole.tell(values);
            }
            CHECK_EQUAL(whole.recommendation(), record.answer);
            CHECK_EQUAL(finished->methods[0].curve.back().x, record.answer);
            CHECK_EQUAL(finished->summaries[0].measurements, 180);
        }
    }

    void aDeterministicProgramCostsFourConfirmationsAndHasAnExactLoss()
    {
        const SnapshotPointer finished =
            runOn([](VectorView x,
                     std::mt19937_64&) { return std::round(100 * std::abs(x[0] - 0.3)) / 100; },
                  programExperiment(100, "start = [2]\nlower = -5\nupper = 5", {"self-scaling"}));
        const RunRecord& record = recordOf(finished);
        CHECK_EQUAL(record.confirmations, 4);
        CHECK_EQUAL(record.spent(), 100);
        CHECK_EQUAL(Vector{record.estimate.interval.low, record.estimate.interval.high},
                    Vector{0, 0});
        CHECK_HAS(answerText(*finished, 0, 0), "better than the start by 1.7.\nx1 = 0.3\n");
    }

    void valuesThatAgreeByChanceAreNotTakenForExact()
    {
        const ProgramFunction losesOneInTen = [](VectorView x, std::mt19937_64& generator) {
            return std::bernoulli_distribution(1 - 0.9 / bowlAt(x))(generator) ? 1.0 : 0.0;
        };
        for (const auto& [function, problem] : {std::pair(losesOneInTen, "start = [2, -1]"),
                                                {paperStand, "start = [20]\nlower = 0"}}) {
            Experiment experiment = programExperiment(100, problem, {"cma-es", "nelder-mead"});
            experiment.replications = 40;
            const SnapshotPointer finished = runOn(function, experiment);
            for (const auto& records : finished->measured->records)
                for (const auto& record : records)
                    CHECK(!record->isDeterministic);
        }
        // Ten wins in a row: Clopper and Pearson's limit on the share of losses is 0.3085.
        RunRecord record{.points = Matrix(3, 1),
                         .values = {1, 0, 0},
                         .seeds = {1, 2, 3},
                         .marks = {{.x = {0}}},
                         .answer = {1}};
        for (std::int64_t seed = 0; seed < 10; ++seed)
            record.atAnswer[seed] = 0;
        estimateLossAtAnswer(record);
        CHECK_EQUAL(record.estimate.interval.low, 0.0);
        CHECK_NEAR(record.estimate.interval.high, 0.3085, 1e-4);
    }

    /// It prints the shares that the manual quotes.
    void theIntervalsCoverTheSimulationsMeans()
    {
        SKIP_IF_SANITIZED();
        constexpr double runs = 200;
        Vector lossShares;
        Vector gainShares;
        for (const LossKind& kind : lossCatalogue()) {
            if (!kind.isSimulation)
                continue;
            Experiment experiment = parseExperiment(concat("[problem]\nloss = '", kind.entry.name,
                                                           "'\n[[method]]\nalgorithm = 'robust'"),
                                                    "e");
            const LossPointer loss = lossOf(experiment.problem);
            experiment.problem = withDefaults(experiment.problem);
            experiment.problem.loss.clear();
            experiment.problem.command = {"p"};
            experiment.budget = 100 * (experiment.problem.dimension + 1);
            experiment.replications = std::llround(runs);
            const SnapshotPointer finished = runOn(
                [&](VectorView x, std::mt19937_64& generator) {
                    Block point(1, x.size(), undefined);
                    point.setPoint(0, x);
                    Packs value(1);
                    loss->simulate(point, {}, generator() >> 24, value);
                    return laneOf(value, 0);
                },
                experiment);
            double lossHeld = 0;
            double gainHeld = 0;
            for (const auto& record : finished->measured->records[0]) {
                const double truth = loss->at(record->answer);
                lossHeld += holds(record->estimate, truth) ? 1 : 0;
                gainHeld +=
                    holds(improvementOf(*record, false), loss->at(record->start()) - truth) ? 1 : 0;
            }
            lossShares.push_back(lossHeld / runs);
            gainShares.push_back(gainHeld / runs);
            qInfo("%s: loss %.3f, improvement %.3f", kind.entry.name.c_str(), lossHeld / runs,
                  gainHeld / runs);
        }
        CHECK_EQUAL(lossShares.size(), 8);
        CHECK_BELOW(0.9, estimateOf(lossShares).mean);
        CHECK_BELOW(0.9, estimateOf(gainShares).mean);
    }

    /// It prints the shares that the manual quotes.
    void theIntervalAllowsForRareSpikes()
    {
        SKIP_IF_SANITIZED();
        for (const auto& [rate, height] : {std::pair(0.05, 10.0), {0.03, -50.0}, {0.1, 3.0}}) {
            Experiment experiment =
                programExperiment(150, "lower = -9\nupper = 9",
                                  {"robust", "self-scaling", "cma-es", "nelder-mead", "spsa"});
            experiment.replications = 100;
            const SnapshotPointer finished = runOn(
                [rate = rate, height = height](VectorView x, std::mt19937_64& generator) {
                    const double spike = std::bernoulli_distribution(rate)(generator)
                                             ? height * std::exponential_distribution()(generator)
                                             : 0;
                    return noisyBowl(x, generator) + spike;
                },
                experiment);
            Vector shares;
            for (const auto& records : finished->measured->records)
                shares.push_back(static_cast<double>(std::ranges::count_if(
                                     records,
                                     [shift = rate * height](const auto& record) {
                                         return holds(record->estimate,
                                                      bowlAt(record->answer) + shift);
                                     })) /
                                 100);
            qInfo("spikes of %g in %g: %s", height, rate, textOf(shares).c_str());
            CHECK_BELOW(0.85, estimateOf(shares).mean);
        }
    }

    void ordinaryNoiseIsSeldomTakenForSpikes()
    {
        SKIP_IF_SANITIZED();
        const ProgramFunction skewed = [](VectorView x, std::mt19937_64& generator) {
            return bowlAt(x) + std::exponential_distribution(5.0)(generator);
        };
        const ProgramFunction valley = [](VectorView x, std::mt19937_64& generator) {
            return 100 * std::pow(x[1] - x[0] * x[0], 2) + std::pow(1 - x[0], 2) +
                   std::normal_distribution(0.0, 0.01)(generator);
        };
        for (const ProgramFunction& function : {ProgramFunction(noisyBowl), skewed, valley}) {
            Experiment experiment =
                programExperiment(150, "start = [-1.2, 1]\nlower = -3\nupper = 3",
                                  {"robust", "self-scaling", "cma-es", "nelder-mead", "spsa"});
            experiment.replications = 100;
            const SnapshotPointer finished = runOn(function, experiment);
            Vector shares;
            for (const auto& records : finished->measured->records)
                shares.push_back(
                    static_cast<double>(std::ranges::count(records, true, &RunRecord::hasSpikes)) /
                    100);
            qInfo("taken for spikes: %s", textOf(shares).c_str());
            CHECK_BELOW(estimateOf(shares).mean, 0.1);
        }
    }

    void onlyAMethodThatCanRunIsAdvised()
    {
        for (const std::int64_t dimension : {200, 201}) {
            Experiment experiment =
                programExperiment(40, concat("dimension = ", dimension), {"spsa"});
            experiment.gains = {.a = 0.1, .c = 0.1};
            const std::string text = allAnswersText(
                *runOn([](VectorView, std::mt19937_64&) { return 1.0; }, experiment));
            CHECK_EQUAL(text.find("robust") != std::string::npos, dimension == 200);
        }
    }

    void underNormalNoiseTheIntervalsHaveTheirLevel()
    {
        SKIP_IF_SANITIZED();
        Experiment experiment = programExperiment(300, "", {"self-scaling", "cma-es"});
        experiment.replications = 400;
        const SnapshotPointer finished = runOn(noisyBowl, experiment);
        const auto& records = finished->measured->records;
        std::array<double, 3> held{};
        for (std::size_t k = 0; k < 400; ++k) {
            const RunRecord& first = *records[0][k];
            const RunRecord& second = *records[1][k];
            const double truth = bowlAt(first.answer);
            held[0] += holds(first.estimate, truth) ? 1 : 0;
            held[1] += holds(improvementOf(first, false), 6 - truth) ? 1 : 0;
            held[2] += holds(advantageOf(first, second, false, 0.05), bowlAt(second.answer) - truth)
                           ? 1
                           : 0;
        }
        for (const double count : held)
            CHECK_NEAR(count / 400, 0.95, 4 * std::sqrt(0.95 * 0.05 / 400));
    }

    void theSentencesSayWhichPointIsBetter()
    {
        // Steps that are far too long end above the start, and tiny ones leave it unchanged.
        Experiment experiment =
            programExperiment(200, "lower = -9\nupper = 9", {"robust", "spsa", "spsa"});
        experiment.methods[1].gains = {.a = 100, .c = 0.1};
        experiment.methods[2].gains = {.a = 1e-9, .c = 0.1};
        for (const bool maximise : {false, true}) {
            experiment.problem.maximise = maximise;
            const SnapshotPointer finished = runOn(
                [&](VectorView x, std::mt19937_64& generator) {
                    generator.discard(static_cast<unsigned>(x[0] == 1 ? 50 : 0));
                    return (maximise ? -1 : 1) * noisyBowl(x, generator);
                },
                experiment);
            CHECK_HAS(answerText(*finished, 0, 0), "The answer is better than the start by ");
            CHECK_NEAR(improvementOf(recordOf(finished), maximise).value, 5,
                       4 * 0.08 / std::sqrt(10));
            CHECK_HAS(answerText(*finished, 1, 0), "That point is worse than the start by ");
            CHECK(answerText(*finished, 1, 0).ends_with("So keep the start:\nx1 = 1\nx2 = 1\n"));
            CHECK_EQUAL(recordOf(finished, 1).answer, Vector{1, 1});
            CHECK_NEAR(std::abs(recordOf(finished, 1).estimate.value), 6, 0.1);
            CHECK_HAS(answerText(*finished, 2, 0), "is not clearly better than the start");
            const std::vector<std::string> comparisons = comparisonsOfAnswers(*finished);
            CHECK_EQUAL(comparisons.size(), 2);
            CHECK_HAS(comparisons[0], "Robust RDKW is better than that of SPSA · Bernoulli");
        }
    }

    void onlyDigitsThatMeanSomethingArePrinted()
    {
        const LossEstimate loss{1234.56789, {1234.21789, 1234.91789}};
        CHECK_EQUAL(estimateDigits(loss.value, loss), "1234.57");
        CHECK_EQUAL(estimateDigits(0.0004, {0.0004, {-0.3, 0.3}}), "0");
        const RunRecord record{.values = Vector(100),
                               .marks = {{0, {1, 0.5}}, {80, {2.5, 0.5}}, {100, {2.123456, 0.5}}},
                               .answer = {2.123456, 0.5}};
        CHECK_EQUAL(roundedSettings({.names = {"gain", "delay"}}, record, ", "),
                    "gain = 2.12, delay = 0.5");
        // Rounding must not put it on a bound.
        CHECK_EQUAL(settingDigits({.lower = {2.12, 0}}, record, 0), "2.123");
    }

    void theTableAndTheCsvNameTheSettings()
    {
        const SnapshotPointer finished =
            runOn(exactBowl, programExperiment(200, "names = ['gain', 'loss']", {"self-scaling"}));
        std::ostringstream csv;
        writeAnswers(csv, *finished);
        CHECK_HAS(csv.str(), "loss_at,failed,improvement,improvement_low,improvement_high,gain,"
                             "loss (variable),x1,x2\r\n");
        CHECK_HAS(csv.str(), ",budget,1,1,1,confirmed,0,5,5,5,");
        const std::string table = markdownText(resultTable(*finished));
        CHECK_HAS(table, "| Method | gain | loss | Loss | 95 % interval | Improvement |");
        CHECK_HAS(table, "| Self-scaling RDKW | 2 | -1 | 1 | 1 to 1 | 5 | 5 to 5 |");
    }

    void robustFindsTheBestStockUnderNoiseThatMostlyTies()
    {
        SKIP_IF_SANITIZED();
        Experiment experiment = programExperiment(1000, "start = [0]\nlower = 0", {"robust"});
        experiment.replications = 100;
        Vector losses;
        const SnapshotPointer finished = runOn(paperStand, experiment);
        for (const auto& record : finished->measured->records[0])
            losses.push_back(5 * record->answer[0] + 360 * std::expm1(-record->answer[0] / 40));
        // The least is −42.4, and the start has 0.
        CHECK_BELOW(quantile(losses, 0.5), -42.4 * 0.95);
    }

    void aNoteSaysWhenCopiesMustWait()
    {
        CHECK_HAS(noteOnCopies(*makePlan(programExperiment(99, "", {"self-scaling"})), 4),
                  "only 1 point at a time, so 3 of the 4 copies will wait");
        const PlanPointer wide = makePlan(programExperiment(999, "dimension = 200", {"robust"}));
        CHECK_EQUAL(noteOnCopies(*wide, 1), "");
        CHECK_HAS(noteOnCopies(*wide, 420), "420 copies will share");
    }
};

PERTURBLAB_SUITE(ConfirmationTest);

} // namespace perturblab::testing

#include "confirmation_test.moc"
