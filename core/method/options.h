#pragma once

#include "core/method/method_config.h"

#include <variant>

namespace perturblab {

/// A key of a [[method]] that holds one value. For a flag or a choice, `about` has only words.
struct MethodKey {
    Parameter about;
    std::variant<bool Method::*, std::int64_t Method::*, std::optional<double> Method::*,
                 std::string Method::*>
        member;
    std::vector<Entry> choices = {};

    /// Why the key means nothing for this method, or "" if it does mean something.
    std::string (*whyInapplicable)(const Method&, const AlgorithmKind&, const Problem&) = nullptr;

    bool isSet(const Method& method) const; ///< To other than its default.
    void reset(Method& method) const;
    std::string whyInapplicableTo(const Method& method, const Problem& problem) const;
};

/// The algorithm, the sequence and the number of measurements, then the options.
const std::vector<MethodKey>& methodKeys();
inline constexpr std::size_t basicMethodKeys = 3;

/// The keys that this method's algorithm, sequence and direction take.
std::vector<Parameter> ownParameters(const Method& method);

/// The name that a method goes by when it is given none, such as "SPSA · Bernoulli".
std::string describe(const Method& method);

/// Whether `probe_inside` has a meaning for it, and so is on by default, because the loss is a
/// command.
bool probesInsideByDefault(const Method& method, const Problem& problem);

/// The method without its name and its looks, which change no number.
Method withoutLabels(Method method);

/// The experiment with methodNames() filled in.
Experiment withNames(Experiment experiment);

/// Each method's own name or its description, with numbers added to tell repeated ones apart.
std::vector<std::string> methodNames(const Experiment& experiment);

} // namespace perturblab
