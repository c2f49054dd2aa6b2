#include "core/compare/case_runner.h"

#include "core/engine/scoring.h"
#include "core/method/options.h"
#include "core/outside/process_pool.h"
#include "core/tuning/tuner.h"

#include <atomic>

namespace perturblab {
namespace {

/// Gains that suit one case may not suit the next, so a search begins from automatic ones.
Experiment withAutomatic(Experiment experiment, const std::vector<std::string>& gains)
{
    for (const std::string& key : gains) {
        (experiment.gains.*findGainKey(key)->given).reset();
        for (Method& method : experiment.methods)
            (method.gains.*findGainKey(key)->given).reset();
    }
    return experiment;
}

/// A case whose runs are under way.
struct OpenCase {
    struct OpenCell {
        std::size_t place = 0; ///< In CaseResults::cells.
        CellStore::Key key = 0;
        PlannedMethod method = {};
        Cell cell = {};
        std::size_t parts = 0;
        std::size_t partsDone = 0;
    };

    /// What one thread does at a time: a cohort or, without one, the whole cell.
    struct Part {
        std::size_t cell = 0;
        std::optional<Cohort> cohort;
    };

    PlanPointer plan; ///< It has a method for each of `cells`.
    std::vector<OpenCell> cells;
    std::vector<Part> parts;
    std::atomic<std::size_t> partsBegun = 0;
};

class CaseRunner {
public:
    CaseRunner(const Cases& cases, const Execution<CaseResults>& execution,
               const CaseOptions& options)
        : cases_(cases), options_(options), detail_{cases.tolerances, options.curves},
          pool_(execution),
          slots_(cases.count), results_{cases.methods,
                                        std::vector<CellPointer>(cases.count * cases.methods)},
          reporter_(execution)
    {
    }

    CaseResults run()
    {
        // Each case has a task for each thread, and they share its parts. One more task opens it a
        // few cases ahead, so that they need not wait for its plan.
        const std::size_t ahead = pool_.size();
        pool_.forEach((cases_.count + ahead) * visitsPerCase(), [&](std::size_t task) {
            const std::size_t position = task / visitsPerCase();
            if (task % visitsPerCase() == 0 && position < cases_.count)
                visit(position);
            else if (task % visitsPerCase() > 0 && position >= ahead)
                runParts(*visit(position - ahead));
        });
        std::map<std::vector<std::string>, ProcessPool> processes; // They serve every case.
        for (std::size_t position = 0; position < cases_.count && hasOutsideMethods_; ++position) {
            const std::shared_ptr<OpenCase> opened = open(position, true);
            for (OpenCase::OpenCell& own : opened->cells)
                runOutside(*opened->plan, own,
                           processes
                               .try_emplace(own.method.config.method.command, options_.launcher,
                                            static_cast<int>(pool_.size()), pool_.stop())
                               .first->second);
        }
        if (options_.store)
            options_.store->keepOnly(results_.cells);
        results_.fraction = 1;
        return std::move(results_);
    }

private:
    struct Slot {
        std::mutex mutex;
        std::shared_ptr<OpenCase> opened;
        std::size_t visits = 0;
    };

    std::size_t visitsPerCase() const { return pool_.size() + 1; }

    /// The first visit opens the case, and the last lets it go, so only a few are in memory.
    std::shared_ptr<OpenCase> visit(std::size_t position)
    {
        Slot& slot = slots_[position];
        const std::scoped_lock lock(slot.mutex);
        throwIfStopped(pool_.stop());
        if (!slot.opened)
            slot.opened = open(position, false);
        return ++slot.visits == visitsPerCase() ? std::exchange(slot.opened, nullptr) : slot.opened;
    }

    /// Plans either the built-in methods or the user's own, except those that need no runs.
    std::shared_ptr<OpenCase> open(std::size_t position, bool outside)
    {
        const std::size_t index = cases_.order.empty() ? position : cases_.order[position];
        const Case given = cases_.at(index);
        Experiment experiment = withAutomatic(numericalSettings(given.experiment), cases_.tune);
        const std::vector<Method> all = std::move(experiment.methods);
        std::vector<Method> toRun;
        auto opened = std::make_shared<OpenCase>();
        for (std::size_t i = 0; i < all.size(); ++i) {
            if (runsOutside(all[i]) != outside) {
                hasOutsideMethods_ = true;
                continue;
            }
            experiment.methods = {all[i]};
            OpenCase::OpenCell own{index * cases_.methods + i};
            if (const CellPointer known = withoutRunning(experiment, given, own.key)) {
                const std::scoped_lock lock(mutex_);
                advance(1, own.place, known);
            } else {
                toRun.push_back(all[i]);
                opened->cells.push_back(std::move(own));
            }
        }
        if (toRun.empty())
            return opened;
        experiment.methods = std::move(toRun);
        opened->plan =
            makePlan(experiment,
                     given.truth ? *given.truth : makeLandscape(experiment.problem, pool_.stop()),
                     pool_.stop(), false);
        for (std::size_t i = 0; i < opened->cells.size(); ++i)
            addParts(*opened, i, given.least);
        return opened;
    }

    /// The cell of an experiment's one method, if that is in the store or cannot run. Sets `key`.
    CellPointer withoutRunning(const Experiment& alone, const Case& given,
                               CellStore::Key& key) const
    {
        try {
            validate(alone);
        } catch (const InputError& error) {
            return std::make_shared<Cell>(Cell{.fault = error.what()});
        }
        if (!options_.store)
            return nullptr;
        std::string extras =
            concat(given.least.value_or(undefined), detail_.curves ? " curves" : "",
                   given.truth && !given.truth->hasOptimum() ? " no x*" : "");
        if (isTuned(alone.methods[0]))
            extras += concat(" ", joined(cases_.tune, " "), cases_.tunesByLoss ? " by loss" : "");
        for (const double tolerance : cases_.tolerances.value_or(Tolerances()))
            extras += concat(" ", tolerance);
        key = options_.store->keyOf(alone, extras);
        return options_.store->find(key);
    }

    bool isTuned(const Method& method) const
    {
        return !cases_.tune.empty() && algorithmOf(method).takesGains();
    }

    void addParts(OpenCase& opened, std::size_t index, std::optional<double> least) const
    {
        const Plan& plan = *opened.plan;
        OpenCase::OpenCell& own = opened.cells[index];
        own.method = plan.methods[index];
        own.cell = beginCell(own.method, plan.replications(), detail_, least);
        const MethodConfig& config = own.method.config;
        const std::size_t before = opened.parts.size();
        // Wide cohorts are faster, so only a cell that takes milliseconds is split for the threads.
        const bool isLong = config.work() * static_cast<double>(config.iterations) *
                                static_cast<double>(plan.replications()) >
                            1e8;
        if (isTuned(config.method) || config.algorithm->runsOutside)
            opened.parts.push_back({index});
        else
            for (const Cohort& cohort : cohortsFor(own.method, plan.experiment.seed,
                                                   plan.replications(), isLong ? pool_.size() : 1))
                opened.parts.push_back({index, cohort});
        own.parts = opened.parts.size() - before;
    }

    void runParts(OpenCase& opened)
    {
        for (std::size_t k = opened.partsBegun++; k < opened.parts.size();
             k = opened.partsBegun++) {
            const Plan& plan = *opened.plan;
            const auto& [index, cohort] = opened.parts[k];
            OpenCase::OpenCell& own = opened.cells[index];
            if (cohort) {
                runCohort(own.method, *cohort, detail_, own.cell, pool_.stop());
            } else {
                ThreadPool alone(1, pool_.stop());
                TuneRequest request{.gains = cases_.tune};
                if (cases_.tunesByLoss)
                    request.score = Score::Gap;
                own.method = tunedMethod(plan, index, request, alone);
                for (const Cohort& each :
                     cohortsFor(own.method, plan.experiment.seed, plan.replications(), 1))
                    runCohort(own.method, each, detail_, own.cell, pool_.stop());
            }
            endPart(own);
        }
    }

    /// Each run is scored as soon as it ends, and its record is then dropped.
    void runOutside(const Plan& plan, OpenCase::OpenCell& own, ProcessPool& processes)
    {
        std::size_t firstFailed = plan.replications();
        const auto take = [&](std::size_t k, const std::shared_ptr<const OutsideRun>& run) {
            PlannedMethod played = own.method;
            played.config.outside = {k, {run}};
            runCohort(played, {plan.experiment.seed, k}, detail_, own.cell, pool_.stop());
            const std::scoped_lock lock(mutex_);
            own.cell.sentBest = own.cell.sentBest || run->sentBest;
            if (run->ending == Ending::Failed && k < firstFailed) {
                firstFailed = k;
                own.cell.fault = run->failure;
            }
        };
        const RunDetail kept{.recommendations =
                                 static_cast<std::int64_t>(4'000'000 / plan.dimension())};
        processes.run({own.method, plan.experiment.seed, plan.replications(),
                       [kept](std::size_t) { return kept; }, take});
        endPart(own);
    }

    void endPart(OpenCase::OpenCell& own)
    {
        std::unique_lock lock(mutex_);
        CellPointer finished;
        if (++own.partsDone == own.parts) {
            lock.unlock();
            finishCell(own.method, own.cell);
            finished = std::make_shared<Cell>(std::move(own.cell));
            if (options_.store)
                options_.store->add(own.key, finished);
            lock.lock();
        }
        advance(1.0 / static_cast<double>(own.parts), own.place, finished);
    }

    /// Reports that a share of a cell is done. The caller holds the lock.
    void advance(double share, std::size_t place, const CellPointer& finished)
    {
        if (finished)
            results_.cells[place] = finished;
        // It reaches 1 only in the final result.
        results_.fraction =
            std::min(results_.fraction + share / static_cast<double>(results_.cells.size()), 0.999);
        reporter_.report([this] { return results_; });
    }

    const Cases& cases_;
    const CaseOptions& options_;
    CellDetail detail_;
    ThreadPool pool_;
    std::vector<Slot> slots_;
    std::atomic<bool> hasOutsideMethods_ = false;

    std::mutex mutex_; ///< Guards the members below, and OpenCell::partsDone.
    CaseResults results_;
    ProgressReporter<CaseResults> reporter_;
};

} // namespace

CaseResults runCases(const Cases& cases, const Execution<CaseResults>& execution,
                     const CaseOptions& options)
{
    return CaseRunner(cases, execution, options).run();
}

Experiment withGainsOfCase(Experiment experiment, const std::vector<std::string>& tune,
                           std::span<const CellPointer> cells)
{
    experiment = withAutomatic(std::move(experiment), tune);
    for (std::size_t i = 0; i < cells.size() && !tune.empty(); ++i) {
        Gains& gains = experiment.methods[i].gains;
        // An automatic a or c would follow the tuned gains, and the offset would follow the
        // measurements that are saved. The rest stay automatic, for the sake of the other cases.
        std::vector<std::string> fixed = tune;
        fixed.insert(fixed.end(), {"a", "c"});
        if (areFromMeasurements(combine(gains, experiment.gains)))
            fixed.emplace_back("offset");
        for (const std::string& key : fixed)
            if (const GainKey& gain = *findGainKey(key);
                cells[i] && !std::isnan(cells[i]->gains.*gain.value))
                gains.*gain.given = cells[i]->gains.*gain.value;
    }
    return experiment;
}

} // namespace perturblab
