#include "core/problem/command.h"

#include "core/base/text.h"
#include "core/formula/words.h"
#include "core/problem/names.h"

#include <algorithm>
#include <fmt/format.h>

namespace perturblab {
namespace {

bool beginsWithPower(std::string_view text)
{
    text = trimmed(text);
    return text.starts_with("**") || text.starts_with('^') || text.starts_with(".^");
}

/// Replaces each {name} in the word by fill(name), unless that returns nothing. A negative value
/// before a power gets brackets, since most languages read -5**2 as −25.
template <typename Fill>
std::string withPlaceholdersFilled(const std::string& word, Fill fill)
{
    std::string filled;
    std::size_t done = 0;
    for (std::size_t open = word.find('{'); open != std::string::npos;
         open = word.find('{', open + 1)) {
        const std::size_t close = word.find_first_of("{}", open + 1);
        if (close == std::string::npos || word[close] == '{')
            continue;
        if (const std::optional<std::string> value =
                fill(word.substr(open + 1, close - open - 1))) {
            const bool needsBrackets = value->starts_with('-') &&
                                       beginsWithPower(std::string_view(word).substr(close + 1));
            filled += word.substr(done, open - done) +
                      (needsBrackets ? concat("(", *value, ")") : *value);
            done = close + 1;
        }
    }
    return filled + word.substr(done);
}

std::optional<std::size_t> coordinateNamed(const Problem& problem, const std::string& name)
{
    if (const auto found = std::ranges::find(problem.names, name); found != problem.names.end())
        return found - problem.names.begin();
    if (isNumberedVariable(name) && name.size() < 8 && name[1] != '0' &&
        std::stol(name.substr(1)) <= problem.dimension)
        return std::stoul(name.substr(1)) - 1;
    return std::nullopt;
}

/// A word with spaces may be a script, whose braces are its own.
bool mayBeScript(const std::string& word)
{
    return word.find_first_of(" \t\n") != std::string::npos;
}

void checkPlaceholders(const Problem& problem, const std::string& word)
{
    if (word == "{x}" || mayBeScript(word))
        return;
    withPlaceholdersFilled(word, [&](const std::string& name) -> std::optional<std::string> {
        if (name == "x")
            throw InputError(
                "problem.command",
                "{x} becomes one word for each coordinate, so it must be a whole word.");
        if (name == "seed" || name == "copy" || coordinateNamed(problem, name) || !isName(name))
            return std::nullopt;
        std::vector<std::string> known = problem.names;
        known.insert(known.end(), {"x", "seed", "copy", "x1"});
        if (problem.dimension > 1)
            known.push_back(concat("x", problem.dimension));
        throw InputError("problem.command",
                         concat("The command has a placeholder for ", inQuotes(name),
                                ", which is not a variable.", suggestion(name, known)));
    });
}

/// Requires a placeholder for each variable. Otherwise a value would be recommended for a variable
/// that the program has never seen.
void checkAllAreSent(const Problem& problem)
{
    std::vector<bool> sent(problem.dimension);
    for (const std::string& word : problem.command) {
        if (word == "{x}")
            return;
        withPlaceholdersFilled(word, [&](const std::string& name) -> std::optional<std::string> {
            if (const std::optional<std::size_t> i = coordinateNamed(problem, name))
                sent[*i] = true;
            return std::nullopt;
        });
    }
    if (const auto left = std::ranges::find(sent, false); left != sent.end()) {
        const std::string name = variableName(problem, left - sent.begin());
        throw InputError("problem.command",
                         concat("The command has no placeholder for ", inQuotes(name), ". Write {",
                                name, "} where its value goes."));
    }
}

} // namespace

void checkCommand(const Problem& problem)
{
    if (problem.command.empty())
        return;
    if (!problem.loss.empty() || !problem.formula.empty() || problem.function)
        throw InputError("problem.command",
                         "Give a loss, a formula or a command, and only one of them.");

    const Problem firstWordOnly{
        .dimension = problem.dimension, .names = problem.names, .command = {problem.command[0]}};
    const bool programHasPlaceholder = !isKeptRunning(firstWordOnly);
    if (trimmed(problem.command[0]).empty() || programHasPlaceholder)
        throw InputError("problem.command",
                         "The first word must name the program, and only that. A command is a list "
                         "of words, such as [\"./simulate\", \"{x1}\"].");
    for (const std::string& word : problem.command) {
        if (word.find('\0') != std::string::npos)
            throw InputError("problem.command", "A command cannot contain a null character.");
        checkPlaceholders(problem, word);
    }
    if (!isKeptRunning(problem))
        checkAllAreSent(problem);
}

std::vector<std::string> namesInBraces(const std::vector<std::string>& command)
{
    std::vector<std::string> names;
    for (const std::string& word : command) {
        if (mayBeScript(word))
            continue;
        withPlaceholdersFilled(word, [&](const std::string& name) -> std::optional<std::string> {
            if (isName(name) && name != "x" && name != "seed" && name != "copy" &&
                std::ranges::count(names, name) == 0)
                names.push_back(name);
            return std::nullopt;
        });
    }
    return names;
}

bool isKeptRunning(const Problem& problem)
{
    return commandWordsFor(problem, 0, Vector(problem.dimension, 0)) ==
           commandWordsFor(problem, 1, Vector(problem.dimension, 1));
}

std::vector<std::string> commandWordsFor(const Problem& problem, std::int64_t seed, VectorView x,
                                         std::size_t copy)
{
    const auto valueOf = [&](const std::string& name) -> std::optional<std::string> {
        if (const std::optional<std::size_t> i = coordinateNamed(problem, name))
            return plainDecimalText(x[*i]);
        if (name == "copy")
            return std::to_string(copy);
        return name == "seed" ? std::optional(std::to_string(seed)) : std::nullopt;
    };
    std::vector<std::string> words;
    for (const std::string& word : problem.command) {
        if (word == "{x}")
            std::ranges::transform(x, std::back_inserter(words), plainDecimalText);
        else
            words.push_back(withPlaceholdersFilled(word, valueOf));
    }
    return words;
}

std::string requestLine(std::int64_t seed, VectorView x)
{
    std::string line = std::to_string(seed);
    for (const double coordinate : x)
        line.append(" ").append(exactText(coordinate));
    return line;
}

std::int64_t seedFor(std::int64_t seed, std::size_t replication, std::int64_t count)
{
    // The mixing is invertible, so counts cannot collide. It also leaves no pattern between
    // neighbouring seeds, which a poor generator in the program would pass on.
    const auto mixed = [](std::uint64_t bits, int width) {
        const std::uint64_t mask = ~std::uint64_t{0} >> (64 - width);
        for (int round = 0; round < 3; ++round) {
            bits = bits * 0x9e3779b97f4a7c15 & mask;
            bits ^= bits >> (width / 2);
        }
        return bits;
    };
    const std::uint64_t run =
        mixed(mixed(static_cast<std::uint64_t>(seed) + 1, 64) + replication, 64);
    return static_cast<std::int64_t>(mixed(run + static_cast<std::uint64_t>(count), 31));
}

std::string commandText(const std::vector<std::string>& words)
{
    std::vector<std::string> quoted;
    for (const std::string& word : words) {
        std::string text;
        for (std::size_t k = 0; k < word.size(); ++k) {
            const auto byte = [&](std::size_t ahead) -> unsigned {
                return k + ahead < word.size() ? static_cast<unsigned char>(word[k + ahead]) : 0;
            };
            // U+2000 to U+207F include the marks that hide text or reverse its direction. The
            // second branch escapes control characters, including U+0080 to U+00A0.
            if (byte(0) == 0xe2 && byte(1) < 0x82) {
                text += fmt::format("\\u{:04x}", 0x2000 + (byte(1) & 1) * 64 + (byte(2) & 63));
                k += 2;
            } else if (byte(0) < ' ' || byte(0) == 0x7f || (byte(0) == 0xc2 && byte(1) <= 0xa0)) {
                k += byte(0) == 0xc2 ? 1 : 0;
                text += byte(0) == '\n' ? "\\n" : fmt::format("\\u{:04x}", byte(0));
            } else {
                text += concat(byte(0) == '"' || byte(0) == '\\' ? "\\" : "", word[k]);
            }
        }
        quoted.push_back(concat("\"", text, "\""));
    }
    return concat("[", joined(quoted, ", "), "]");
}

std::string settingsText(const Problem& problem, VectorView x)
{
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < x.size(); ++i)
        parts.push_back(concat(variableName(problem, i), " = ", x[i]));
    return joined(parts, ", ");
}

} // namespace perturblab
