#include "core/base/parallel.h"

// ThreadSanitizer does not know fences. Asio's queue has a mutex, so nothing here needs them.
#define BOOST_ASIO_DISABLE_FENCED_BLOCK
// Otherwise Boost 1.74 uses std::result_of, which C++20 has removed.
#define BOOST_ASIO_HAS_STD_INVOKE_RESULT
#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>

#include <atomic>
#include <future>
#include <thread>

#ifdef __linux__
#include <sched.h>
#endif

namespace perturblab {
namespace {

/// One parallel loop. A thread that joins it late finds no index left, and so never calls `task`.
struct SharedLoop {
    void takeTasks(std::size_t count, const std::function<void(std::size_t)>* task)
    {
        for (std::size_t index = next++; index < count; index = next++) {
            try {
                if (!hasFailed)
                    (*task)(index);
            } catch (...) {
                if (!hasFailed.exchange(true))
                    failure = std::current_exception();
            }
            if (++ended == count)
                allEnded.set_value();
        }
    }

    std::atomic<std::size_t> next = 0;
    std::atomic<std::size_t> ended = 0;
    std::atomic<bool> hasFailed = false;
    std::exception_ptr failure;
    std::promise<void> allEnded;
};

} // namespace

class ThreadPool::BackgroundThreads : public boost::asio::thread_pool {
    using thread_pool::thread_pool;
};

std::size_t usableProcessors()
{
#ifdef __linux__
    if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return std::max(1U, std::thread::hardware_concurrency());
}

ThreadPool::ThreadPool(int threads, std::stop_token stop)
    : size_(threads > 0 ? threads : usableProcessors()), stop_(std::move(stop))
{
}

ThreadPool::~ThreadPool() = default;

void ThreadPool::forEach(std::size_t count, const std::function<void(std::size_t)>& task)
{
    if (size_ == 1 || count < 2) {
        for (std::size_t index = 0; index < count; ++index)
            task(index);
        return;
    }
    const std::size_t helpers = std::min(count, size_) - 1;
    if (helpers > started_) { // Asio's pool cannot grow.
        background_ = std::make_unique<BackgroundThreads>(helpers);
        started_ = helpers;
    }
    const auto loop = std::make_shared<SharedLoop>();
    const std::future<void> allEnded = loop->allEnded.get_future();
    const auto takeTasks = [loop, count, task = &task] { loop->takeTasks(count, task); };
    for (std::size_t helper = 0; helper < helpers; ++helper)
        boost::asio::post(*background_, takeTasks);
    takeTasks();
    allEnded.wait();
    if (loop->failure)
        std::rethrow_exception(std::exchange(loop->failure, nullptr));
}

} // namespace perturblab
