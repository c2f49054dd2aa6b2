#pragma once

#include "core/engine/batch.h"
#include "core/engine/simulation.h"
#include "core/experiment/experiment_file.h"
#include "core/experiment/presets.h"
#include "perturblab/run.h"
#include "tests/support/suite.h"

#include <QTest>

namespace perturblab::testing {

/// Sanitizers slow the engine some fifty times, so under them large samples are left out.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
inline constexpr bool sanitized = true;
#else
inline constexpr bool sanitized = false;
#endif

/// What the first method is warned of before it runs.
inline std::map<Warning::Kind, std::string> warningsBefore(const Experiment& experiment)
{
    const PlanPointer plan = makePlan(experiment);
    std::map<Warning::Kind, std::string> texts;
    for (const Warning& warning : plan->methods[0].warnings)
        texts[warning.kind] += warning.text;
    return texts;
}

/// Names the case of a loop in the message of a failed check, for as long as it lives.
class Case {
public:
    template <typename... Parts>
    explicit Case(const Parts&... parts)
    {
        labels().push_back(concat(parts...));
    }
    ~Case() { labels().pop_back(); }
    Case(const Case&) = delete;
    Case& operator=(const Case&) = delete;

    static std::vector<std::string>& labels();
};

bool check(bool holds, const char* statement, const char* file, int line,
           const std::string& detail = {});
bool checkNear(double value, double expected, double tolerance, const char* statement,
               const char* file, int line);
bool checkBelow(double value, double limit, const char* statement, const char* file, int line);
bool checkHas(const std::string& text, std::string_view part, const char* statement,
              const char* file, int line);

/// The value as text for a failed check, or "?" for a type that has no text.
template <typename Value>
std::string textOf(const Value& value)
{
    if constexpr (std::is_arithmetic_v<Value>) {
        return concat(value);
    } else if constexpr (std::is_enum_v<Value>) {
        return concat(static_cast<int>(value));
    } else if constexpr (std::is_same_v<Value, QString>) {
        return textOf(value.toStdString());
    } else if constexpr (std::is_null_pointer_v<Value>) {
        return "null";
    } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
        return concat("«", std::string_view(value).substr(0, 600), "»");
    } else if constexpr (requires { value.has_value(); }) {
        return value ? textOf(*value) : "nothing";
    } else if constexpr (requires { value.size(), value.begin(); }) {
        std::vector<std::string> parts;
        parts.reserve(value.size());
        for (const auto& element : value)
            parts.push_back(textOf(element));
        return concat("[", joined(parts, ", ").substr(0, 600), "]");
    } else {
        return "?";
    }
}

/// Unlike QCOMPARE it is exact for doubles, and it names the Case.
template <typename Value, typename Expected>
bool checkEqual(const Value& value, const Expected& expected, const char* statement,
                const char* file, int line)
{
    bool equal = false;
    if constexpr (std::is_integral_v<Value> && std::is_integral_v<Expected>)
        equal = std::cmp_equal(+value, +expected);
    else
        equal = value == expected;
    return equal ||
           check(false, statement, file, line, textOf(value) + " is not " + textOf(expected));
}

/// The key and the message of the InputError that the action throws, or "accepted".
std::string refusalOf(const std::function<void()>& action);
std::string refusalOf(const Experiment& experiment);

/// A method from the keys of a TOML inline table, such as "algorithm = 'rdkw', mirror = true".
Method methodOf(const std::string& keys);

PlannedMethod plannedOf(const Experiment& experiment, std::size_t method = 0);
MethodConfig configOf(const Experiment& experiment, std::size_t method = 0);
MethodResult resultOf(const Experiment& experiment, std::size_t method = 0);

/// The mean and the standard error of a sample.
struct Estimate {
    double mean = 0;
    double error = 0;
};

Estimate estimateOf(Vector sample);

std::filesystem::path sourcePath(const std::string& relative);
std::string bytesOf(const std::filesystem::path& file);
/// Replaces the file as a user's editor would, so that it does not count as one of the program's.
void putFile(const std::filesystem::path& file, std::string_view content);

} // namespace perturblab::testing

// As QVERIFY, and also naming the Case and the values.
#define PERTURBLAB_REQUIRE(passed)                                                                 \
    do {                                                                                           \
        if (!(passed))                                                                             \
            return;                                                                                \
    } while (false)
#define CHECK(...)                                                                                 \
    PERTURBLAB_REQUIRE(check(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__))
#define CHECK_EQUAL(...)                                                                           \
    PERTURBLAB_REQUIRE(checkEqual(__VA_ARGS__, #__VA_ARGS__, __FILE__, __LINE__))
#define CHECK_NEAR(value, ...)                                                                     \
    PERTURBLAB_REQUIRE(checkNear(value, __VA_ARGS__, #value, __FILE__, __LINE__))
#define CHECK_BELOW(...)                                                                           \
    PERTURBLAB_REQUIRE(checkBelow(__VA_ARGS__, #__VA_ARGS__, __FILE__, __LINE__))
#define CHECK_HAS(...) PERTURBLAB_REQUIRE(checkHas(__VA_ARGS__, #__VA_ARGS__, __FILE__, __LINE__))
#define SKIP_IF_SANITIZED()                                                                        \
    do {                                                                                           \
        if (sanitized)                                                                             \
            QSKIP("The sample is too large to run under a sanitizer.");                            \
    } while (false)
