#include "core/formula/words.h"

#include "core/base/text.h"
#include "core/formula/functions.h"

#include <algorithm>
#include <map>

namespace perturblab {
namespace {

std::string canonicalName(const std::string& word)
{
    static const std::map<std::string, std::string> synonyms{
        {"log", "ln"},        {"arcsin", "asin"},   {"arccos", "acos"},   {"arctan", "atan"},
        {"arcsinh", "asinh"}, {"arccosh", "acosh"}, {"arctanh", "atanh"}, {"arctan2", "atan2"},
        {"fabs", "abs"},      {"absolute", "abs"},  {"sgn", "sign"},      {"ceiling", "ceil"},
        {"fix", "trunc"},     {"power", "pow"},     {"minimum", "min"},   {"maximum", "max"},
        {"pmin", "min"},      {"pmax", "max"},      {"length", "len"},    {"numel", "len"}};
    const auto found = synonyms.find(word);
    return found == synonyms.end() ? word : found->second;
}

/// The variable or the pi with which the text begins, or nothing.
std::string leadingFactor(const std::string& text)
{
    if (text.starts_with("pi"))
        return "pi";
    if (text.starts_with('x'))
        return text.substr(0, text.find_first_not_of("0123456789", 1));
    return text.starts_with('y') || text.starts_with('z') ? text.substr(0, 1) : "";
}

} // namespace

bool namesFunction(const std::string& word)
{
    return formulaFunctionNamed(word) != nullptr || word == "sum" || word == "prod" ||
           word == "square";
}

bool isNumberedVariable(const std::string& word)
{
    return word.size() > 1 && word[0] == 'x' && leadingFactor(word) == word;
}

std::vector<std::string> namesInWord(const std::string& word, bool beforePower)
{
    std::vector<std::string> names;
    for (std::string rest = word; !rest.empty();) {
        // A final e counts only before a power. Otherwise xe may be x^e, garbled in copying.
        if (namesFunction(canonicalName(rest)) || (rest == "e" && beforePower)) {
            names.push_back(canonicalName(rest));
            break;
        }
        names.push_back(leadingFactor(rest));
        if (names.back().empty())
            return {canonicalName(word)};
        rest.erase(0, names.back().size());
    }
    // Likewise x2y may have been x²y.
    const auto isLetter = [](const std::string& name) { return name.size() == 1 && name != "e"; };
    if (std::ranges::any_of(names, isNumberedVariable) && std::ranges::any_of(names, isLetter))
        return {word};
    return names;
}

std::string adviceInsteadOf(const std::string& word)
{
    static const std::vector<std::pair<std::string, std::string>> advice{
        {"lambda def return function @", "Write only the expression, such as x1^2 + x2^2."},
        {"for \\sum \\prod ∑ Σ ∏ Π", "Write sum(…) or prod(…) around the whole term, as in "
                                     "sum(x[i]^2). There i takes every value that it can."},
        {": cumsum diff", "Slices are not read. Write sum(…) with x[i] and x[i+1], as in "
                          "sum((x[i+1] - x[i])^2)."},
        {"norm linalg ‖ \\|", "For the length of x, write sqrt(sum(x^2))."},
        {"dot '", "For the product of x with itself, write sum(x^2)."},
        {"mean", "For a mean, write sum(…)/p."},
        {"% mod rem fmod", "For the remainder of a/b, write a - b*floor(a/b)."},
        {"//", "For a whole quotient, write floor(a/b)."},
        {"n d dim", "The dimension is p."},
        {"j k", "The index in sum(…) and prod(…) is i."},
        {"xi", "Write x[i], inside sum(…) or prod(…)."},
        {"len", "It is read only as len(x), which is the dimension p."},
        {"lg", "Write log10 or log2."},
        {"< >", "There are no comparisons, but min, max and sign can often serve."}};
    for (const auto& [words, text] : advice)
        if (std::ranges::count(split(words, ' '), word) > 0)
            return text;
    return "";
}

std::string whyUnknown(const std::string& word, const std::string& variables)
{
    if (const std::string advice = adviceInsteadOf(word); !advice.empty())
        return concat(inQuotes(word), " is unknown. ", advice);
    std::vector<std::string> known{variables, "p", "pi", "e", "sum", "prod", "log"};
    for (const FormulaFunction& function : formulaFunctions())
        known.emplace_back(function.name);
    for (const std::string& name : known)
        if (word.starts_with(name + "x") && namesFunction(canonicalName(name)))
            return concat(name, " needs brackets, as in ", name, "(x1).");
    return concat(inQuotes(word), " is unknown.", suggestion(word, known));
}

} // namespace perturblab
