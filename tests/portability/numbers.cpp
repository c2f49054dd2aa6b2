// numbers           prints a line for each of some results of core
// numbers FILE      compares them with such a listing, and fails if one differs beyond rounding
// numbers --echo …  prints its arguments, each with the line end of CSV

#include "app/console.h"
#include "core/base/text.h"
#include "core/experiment/presets.h"
#include "core/io/text_file.h"

#include <perturblab/run.h>

#include <cmath>
#include <iostream>

namespace perturblab {
namespace {

using Listing = std::vector<std::pair<std::string, double>>;

void addRun(Listing& listing, const std::string& label, Experiment experiment)
{
    experiment.replications = 3;
    for (const MethodResult& method : run(experiment, {.threads = 2}).methods) {
        for (const Outcome& outcome : method.outcomes)
            listing.emplace_back(concat(label, ", ", method.name), outcome.x.at(0));
    }
}

/// Short, since methods that compare values amplify a difference in the last bit.
Experiment everyKindOfMethod(const std::string& formula)
{
    Experiment experiment{.budget = 60};
    experiment.problem = {.formula = formula, .dimension = 3, .start = {1, -0.5, 2}, .sigma = 0.01};
    for (const char* algorithm : {"spsa", "rdkw", "self-scaling", "cma-es", "nelder-mead"})
        experiment.methods.push_back({.algorithm = algorithm});
    return experiment;
}

Listing computeListing()
{
    Listing listing;
    for (const char* preset : {"table-1", "table-2", "table-3", "table-4", "race"})
        addRun(listing, preset, presetNamed(preset));
    for (const char* formula : {"x1^2 + 3 x2^2 + x3^2", "exp(x1) - x1 + sin(x2)^2 + abs(x3)^1.5"})
        addRun(listing, formula, everyKindOfMethod(formula));
    for (const char* text : {"0.1", "−5e-324", "1e-400", "1e400", "0e9", "1e22", "1.5x", "inf"}) {
        const double value = parseNumber(text).value_or(-1);
        listing.emplace_back(concat(text, " is read as ", exactText(value)), 0);
    }
    for (const char* bytes : {"\xef\xbb\xbf€", "\xff\xfe\xb1\x03"})
        listing.emplace_back("decoded: " + decodeText(bytes, "bytes"), 0);
    return listing;
}

int compare(const Listing& listing, const std::string& file)
{
    const std::vector<std::string> lines = split(trimmed(readTextFile(pathFromUtf8(file))), '\n');
    std::size_t identical = 0;
    std::size_t close = 0;
    for (std::size_t i = 0; i < std::min(lines.size(), listing.size()); ++i) {
        const auto& [label, value] = listing[i];
        const std::vector<std::string> cells = split(lines[i], '\t');
        const double expected = parseNumber(cells.at(1)).value_or(std::nan(""));
        if (cells[0] == label && value == expected)
            ++identical;
        else if (cells[0] == label && std::abs(value - expected) <= 1e-9 * std::abs(expected))
            ++close;
        else
            std::cout << label << '\t' << exactText(value) << "\tis not\t" << lines[i] << '\n';
    }
    std::cout << "Of " << lines.size() << " results, " << identical << " are identical and "
              << close << " more agree to 1e-9.\n";
    return identical + close == std::max(lines.size(), listing.size()) ? EXIT_SUCCESS
                                                                       : EXIT_FAILURE;
}

} // namespace
} // namespace perturblab

int main(int argc, char** argv)
{
    using namespace perturblab;
    try {
        app::writeBytesAsTheyAre();
        const std::vector<std::string> words = app::utf8Arguments(argc, argv);
        if (words.empty()) {
            for (const auto& [label, value] : computeListing())
                std::cout << label << '\t' << exactText(value) << '\n';
        } else if (words[0] == "--echo") {
            for (const std::string& word : std::span(words).subspan(1))
                std::cout << word << "\r\n";
        } else {
            return compare(computeListing(), words[0]);
        }
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return EXIT_FAILURE;
    }
}
