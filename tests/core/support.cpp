#include "tests/core/support.h"

#include "core/io/file_set.h"

#include <fstream>

namespace perturblab::testing {

std::vector<std::string>& Case::labels()
{
    static std::vector<std::string> all;
    return all;
}

bool check(bool holds, const char* statement, const char* file, int line, const std::string& detail)
{
    return holds ||
           QTest::qVerify(false, statement,
                          concat(joined(Case::labels(), "; "), " ", detail).c_str(), file, line);
}

bool checkNear(double value, double expected, double tolerance, const char* statement,
               const char* file, int line)
{
    return std::abs(value - expected) <= tolerance ||
           check(false, statement, file, line,
                 concat(value, " is not ", expected, " ± ", tolerance));
}

bool checkBelow(double value, double limit, const char* statement, const char* file, int line)
{
    return value < limit ||
           check(false, statement, file, line, concat(value, " is not below ", limit));
}

bool checkHas(const std::string& text, std::string_view part, const char* statement,
              const char* file, int line)
{
    return text.find(part) != std::string::npos ||
           check(false, statement, file, line,
                 concat("«", text.substr(0, 600), "» lacks «", part, "»"));
}

std::string refusalOf(const std::function<void()>& action)
{
    try {
        action();
    } catch (const InputError& error) {
        return concat("[", error.key(), "] ", error.what());
    }
    return "accepted";
}

std::string refusalOf(const Experiment& experiment)
{
    return refusalOf([&] { validate(experiment); });
}

Method methodOf(const std::string& keys)
{
    return parseExperiment(
               concat("problem = {loss = 'quadratic', lower = -9}\nmethod = [{", keys, "}]"),
               "test")
        .methods[0];
}

PlannedMethod plannedOf(const Experiment& experiment, std::size_t method)
{
    return makePlan(experiment)->methods[method];
}

MethodConfig configOf(const Experiment& experiment, std::size_t method)
{
    return plannedOf(experiment, method).config;
}

MethodResult resultOf(const Experiment& experiment, std::size_t method)
{
    return run(experiment, {.threads = 1}).methods[method];
}

Estimate estimateOf(Vector sample)
{
    const Statistics spread = statisticsOf(sample);
    return {spread.mean, spread.sd / std::sqrt(static_cast<double>(sample.size()))};
}

std::filesystem::path sourcePath(const std::string& relative)
{
    return std::filesystem::path(PERTURBLAB_SOURCE_DIR) / relative;
}

std::string bytesOf(const std::filesystem::path& file)
{
    std::ifstream stream(file, std::ios::binary);
    return {std::istreambuf_iterator<char>(stream), {}};
}

void putFile(const std::filesystem::path& file, std::string_view content)
{
    writeFile(file, content, FileRole::Internal);
}

} // namespace perturblab::testing
