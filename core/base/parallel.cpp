#include "core/base/parallel.h"

#include <atomic>
#include <mutex>
#include <thread>

namespace perturblab {

std::size_t threadCount(int requested)
{
    return requested > 0 ? requested : std::max(1U, std::thread::hardware_concurrency());
}

void parallelFor(std::size_t count, std::size_t threads,
                 const std::function<void(std::size_t)>& task)
{
    std::atomic<std::size_t> next = 0;
    std::exception_ptr failure;
    std::mutex failureMutex;
    const auto work = [&] {
        try {
            for (std::size_t index = next++; index < count; index = next++)
                task(index);
        } catch (...) {
            next = count;
            const std::scoped_lock lock(failureMutex);
            if (!failure)
                failure = std::current_exception();
        }
    };
    {
        std::vector<std::jthread> helpers;
        for (std::size_t i = 1; i < std::min(count, threads); ++i)
            helpers.emplace_back(work);
        work();
    }
    if (failure)
        std::rethrow_exception(failure);
}

} // namespace perturblab
