#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace perturblab {

/// Random access to a process that can only go forward, through copies saved along the way.
/// A State is copyable, and has time() and advanceTo(time, stop).
template <typename State>
class Seekable {
public:
    Seekable(State start, std::int64_t length)
        : spacing_(std::max<std::int64_t>(64, length / 32)), saved_{start}, now_(std::move(start))
    {
    }

    template <typename Stop>
    const State& at(std::int64_t n, const Stop& stop)
    {
        const auto nearest = std::min<std::size_t>(n / spacing_, saved_.size() - 1);
        if (now_.time() > n || now_.time() < saved_[nearest].time())
            now_ = saved_[nearest];
        while (std::ssize(saved_) * spacing_ <= n) {
            now_.advanceTo(std::ssize(saved_) * spacing_, stop);
            saved_.push_back(now_);
        }
        now_.advanceTo(n, stop);
        return now_;
    }

private:
    std::int64_t spacing_;
    std::vector<State> saved_;
    State now_;
};

} // namespace perturblab
