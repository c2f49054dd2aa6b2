#include "tests/core/support.h"

#include "core/engine/plan.h"
#include "core/method/options.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace perturblab::testing {

class MemoryTest : public QObject {
    Q_OBJECT

    /// 0 where the allocator does not say.
    static double bytesInUse()
    {
#ifdef __GLIBC__
        return sanitized ? 0 : static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd);
#else
        return 0;
#endif
    }

    /// Every algorithm that needs no table or command, and every option that keeps a vector.
    static std::vector<Method> variants()
    {
        std::vector<Method> methods;
        for (const AlgorithmKind& kind : algorithmCatalogue())
            if (kind.rule != MoveRule::OwnTable && !kind.runsOutside)
                methods.push_back({.algorithm = kind.entry.name});
        for (const MethodKey& key : methodKeys())
            for (const Entry& choice : key.choices)
                if (key.about.key == "step" || key.about.key == "direction")
                    methods.push_back(methodOf(concat(key.about.key, " = '", choice.name, "'")));
        for (const char* keys : {"sequence = 'segmented-uniform'", "measurements = 1",
                                 "sequence = 'hadamard', reshuffle = true", "resamples = 2",
                                 "blocking = 1", "average_from = 0", "probe_inside = true"})
            methods.push_back(methodOf(keys));
        return methods;
    }

private slots:
    void eachMethodsEstimateIsCloseAboveItsRealUse()
    {
        if (bytesInUse() == 0)
            QSKIP("This allocator does not report its use.");
        for (const Method& method : variants()) {
            const Case where(describe(method));
            const std::int64_t p = algorithmOf(method).mostDimensions ? 100 : 1000;
            PlannedMethod planned = plannedOf(
                {.replications = 1,
                 .budget = 10 * p,
                 .problem = {.loss = "quadratic", .dimension = p, .lower = {-9}, .sigma = 0.1},
                 .gains = {.a = 1e-4, .c = 0.1},
                 .methods = {method}});
            const std::int64_t steps = planned.config.measurementsAt(std::min<std::int64_t>(
                planned.config.iterations, planned.config.cost == 1 ? 200 : 40));
            const Cohort cohort{.count = 2 * lanes};
            Batch(planned, cohort).advanceTo(steps, {}); // This thread's own buffers are made once.
            const double before = bytesInUse();
            Batch batch(planned, cohort);
            batch.advanceTo(steps, {});
            const double used = (bytesInUse() - before) / static_cast<double>(cohort.count);
            CHECK_BELOW(used, planned.config.bytesPerReplication());
            CHECK_BELOW(planned.config.bytesPerReplication(), 1.15 * used);
        }
    }
};

PERTURBLAB_SUITE(MemoryTest);

} // namespace perturblab::testing

#include "memory_test.moc"
