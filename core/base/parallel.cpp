#include "core/base/parallel.h"

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

namespace perturblab {

class ThreadPool::Helpers {
public:
    ~Helpers()
    {
        {
            const std::scoped_lock lock(mutex_);
            closing_ = true;
        }
        offered_.notify_all();
        for (std::thread& thread : threads_)
            thread.join();
    }

    void share(std::size_t count, const std::function<void(std::size_t)>& task, std::size_t helpers)
    {
        while (threads_.size() < helpers)
            threads_.emplace_back([this] { serve(); });
        std::unique_lock lock(mutex_);
        task_ = &task;
        count_ = count;
        next_ = 0;
        offered_.notify_all();
        work(lock);
        idle_.wait(lock, [this] { return working_ == 0; });
        if (failure_)
            std::rethrow_exception(std::exchange(failure_, nullptr));
    }

private:
    void serve()
    {
        std::unique_lock lock(mutex_);
        for (;;) {
            offered_.wait(lock, [this] { return closing_ || next_ < count_; });
            if (closing_)
                return;
            work(lock);
        }
    }

    /// Takes tasks until none is left. The lock is let go meanwhile.
    void work(std::unique_lock<std::mutex>& lock)
    {
        ++working_;
        lock.unlock();
        std::exception_ptr failure;
        try {
            for (std::size_t index = next_++; index < count_; index = next_++)
                (*task_)(index);
        } catch (...) {
            next_ = count_;
            failure = std::current_exception();
        }
        lock.lock();
        if (!failure_)
            failure_ = failure;
        if (--working_ == 0)
            idle_.notify_one();
    }

    std::mutex mutex_;
    std::condition_variable offered_;
    std::condition_variable idle_;
    const std::function<void(std::size_t)>* task_ = nullptr;
    std::size_t count_ = 0;
    std::atomic<std::size_t> next_ = 0;
    std::size_t working_ = 0;
    std::exception_ptr failure_;
    bool closing_ = false;
    std::vector<std::thread> threads_;
};

ThreadPool::ThreadPool(int threads, std::stop_token stop)
    : size_(threads > 0 ? threads : std::max(1U, std::thread::hardware_concurrency())),
      stop_(std::move(stop))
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
    if (!helpers_)
        helpers_ = std::make_unique<Helpers>();
    helpers_->share(count, task, std::min(count, size_) - 1);
}

} // namespace perturblab
