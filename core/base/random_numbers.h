#pragma once

#include <array>
#include <cstdint>

namespace perturblab {

/// The random numbers of one run of a simulation, one at a time. They are Philox4x64's output for
/// a counter that holds the three arguments, and depend on nothing else.
class RandomNumbers {
public:
    RandomNumbers(std::int64_t seed, std::uint64_t replication, std::uint64_t measurement);

    /// In (0, 1).
    double uniform();
    /// With mean 1.
    double exponential();
    double normal();

private:
    std::uint64_t seed_;
    std::array<std::uint64_t, 4> counter_;
    std::array<std::uint64_t, 4> block_{};
    std::size_t used_ = block_.size();
};

} // namespace perturblab
