#pragma once

#include "core/base/catalogue.h"

namespace perturblab {

inline constexpr std::size_t mostMethods = 32;
inline constexpr std::int64_t mostStyles = 32;

/// The numbers of an experiment that sliders, sweeps and studies refer to by name.
struct RunKeys {
    Parameter dimension;
    Parameter sigma;
    Parameter budget;
    Parameter replications;
    Parameter scatter;
    Parameter scale;
};

const RunKeys& runKeys();

/// "method[2]." for index 2: the start of the keys that InputError gives for that method.
std::string methodPrefix(std::size_t index);

/// Throws InputError if a method runs outside, which `what` cannot start.
void refuseOutsideMethods(const std::vector<Method>& methods, const std::string& what);

/// Throws InputError if a method would give a wrong answer for integer variables. It is no part of
/// validate(), so that a saved experiment of this kind still opens, with its log.
void refuseUnsuitedToIntegers(const Experiment& experiment);

/// Throws InputError. `needsLoss` is false for a caller who takes the measurements itself.
void validate(const Experiment& experiment, bool needsLoss);

/// The part of validate() that a method needs in order to make its directions.
void validateDirections(const Method& given, std::int64_t dimension, const std::string& prefix);

} // namespace perturblab
