#pragma once

#include "perturblab/run.h"

namespace perturblab {

inline void throwIfStopped(const std::stop_token& stop)
{
    if (stop.stop_requested())
        throw Cancelled();
}

/// `requested`, or for 0 the number of processors.
std::size_t threadCount(int requested);

/// Calls task(0) … task(count − 1) on up to `threads` threads, the caller's among them, and
/// rethrows the first exception when all have ended.
void parallelFor(std::size_t count, std::size_t threads,
                 const std::function<void(std::size_t)>& task);

} // namespace perturblab
