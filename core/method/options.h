#pragma once

#include "core/base/key.h"
#include "core/method/method_config.h"

namespace perturblab {

/// A key of a [[method]] that holds one value.
using MethodKey = Key<Method, AlgorithmKind, Problem>;

/// The algorithm, the sequence and the number of measurements, then the options.
const std::vector<MethodKey>& methodKeys();
inline constexpr std::size_t basicMethodKeys = 3;

/// Why the key has no meaning for this method, or "".
std::string whyInapplicable(const MethodKey& key, const Method& method, const Problem& problem);

/// The keys that this method's algorithm, sequence and direction take.
std::vector<Parameter> ownParameters(const Method& method);

/// The name that a method goes by when it is given none, such as "SPSA · Bernoulli".
std::string describe(const Method& method);

/// Whether `probe_inside` is on by default: it applies, and the loss is a command or a simulation.
bool probesInsideByDefault(const Method& method, const Problem& problem);

/// The method without its name, visibility and style, which do not affect results.
Method withoutLabels(Method method);

/// The experiment without its title, labels, views and sweep. What is left decides its runs.
Experiment numericalSettings(Experiment experiment);
/// The number of a method's colour and dashes, from 0.
std::size_t styleOf(const std::vector<Method>& methods, std::size_t method);
/// The experiment with methodNames() filled in.
Experiment withNames(Experiment experiment);

/// Each method's own name or its description, with numbers added to tell repeated ones apart.
std::vector<std::string> methodNames(const std::vector<Method>& methods);

} // namespace perturblab
