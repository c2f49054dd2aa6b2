#include "core/formula/variables.h"

#include "core/base/text.h"
#include "core/formula/words.h"

#include <algorithm>
#include <cmath>

namespace perturblab {
namespace {

/// Caps an index at a value that is beyond any dimension, and far from overflow.
std::int64_t asIndex(double value)
{
    return std::llround(std::min(value, 1e6));
}

/// Whether the next bracket is meant as an index, as in x(2) or x[i+1], and not as a factor, as in
/// x(x+1) or x(1/2). The index may still prove invalid.
bool opensIndex(const FormulaTokens& tokens)
{
    using enum FormulaToken::Kind;
    if (tokens.peek().kind != Open)
        return false;
    bool hasIndexWord = false;
    bool isWhole = true;
    int depth = 1;
    for (std::size_t ahead = 1; depth > 0; ++ahead) {
        const FormulaToken& token = tokens.peek(ahead);
        const std::string& text = token.text;
        depth += (token.kind == Open ? 1 : 0) - (token.kind == Close ? 1 : 0);
        if (text == "i" || text == "p" || text == "end" || text == "len")
            hasIndexWord = true;
        else if (text == "/" || text == "^" || text == "pi" || text == "e" || text == "\\frac" ||
                 namesFunction(text) || token.value != std::floor(token.value))
            isWhole = false;
        else if (token.kind == Name || token.kind == End)
            return false;
        ahead += text == "len" ? 3 : 0;
    }
    return hasIndexWord || isWhole || tokens.peek().text == "[";
}

[[noreturn]] void refuseIndex(std::size_t position)
{
    throw FormulaError(position, "An index is a whole number, or like i+1, 2*i or p-1. For a "
                                 "product, write * before the bracket.");
}

} // namespace

void FormulaVariables::read(const FormulaToken& name, FormulaTokens& tokens, std::size_t node)
{
    Mention mention{.node = node, .position = name.position, .text = name.text};
    const auto named = std::ranges::find(letters_, name.text);
    if (isNumberedVariable(name.text)) {
        mention.form = Form::Numbered;
        mention.offset = asIndex(parseNumber(name.text.substr(1)).value_or(0));
    } else if (named == letters_.end()) {
        throw FormulaError(name.position, whyUnknown(name.text, variablesText()));
    } else {
        mention.offset = named - letters_.begin() + 1;
    }

    const bool isSubscript = tokens.peek().kind == FormulaToken::Kind::Index;
    const bool mayHaveIndex = mention.form == Form::Letter || tokens.peek().text == "[";
    if (isSubscript || (mayHaveIndex && opensIndex(tokens))) {
        if (name.text != "x")
            throw FormulaError(name.position, concat("Only x takes an index. For a product, write ",
                                                     name.text, "*(…)."));
        tokens.skip(isSubscript ? 1 : 0);
        mention.form = isSubscript ? Form::Numbered : Form::Bracketed;
        hasRoundIndex_ = hasRoundIndex_ || tokens.peek().text == "(";
        readIndex(mention, tokens);
    }
    mentions_.push_back(mention);
}

void FormulaVariables::readIndex(Mention& mention, FormulaTokens& tokens) const
{
    if (tokens.take().kind != FormulaToken::Kind::Open)
        refuseIndex(mention.position);
    const bool isRound = tokens.behind(0).text == "(";
    mention.text += isRound ? "(" : "[";
    mention.offset = 0;
    int terms = 0;
    do {
        readIndexTerm(mention, tokens);
        ++terms;
    } while (tokens.peek().isSign());
    const bool isArithmetic = terms > 1 && mention.stride == 0 && !mention.usesDimension;
    if (tokens.take().kind != FormulaToken::Kind::Close || isArithmetic)
        refuseIndex(mention.position);
    mention.text += isRound ? ")" : "]";
}

/// Reads one term of an index, with its sign: 2, i, 2i, 2*i, p or end.
void FormulaVariables::readIndexTerm(Mention& mention, FormulaTokens& tokens) const
{
    const auto take = [&]() -> const FormulaToken& {
        mention.text += tokens.peek().text;
        return tokens.take();
    };
    std::int64_t factor = tokens.peek().isSign() && take().text == "-" ? -1 : 1;
    if (tokens.peek().isWholeNumber()) {
        factor *= asIndex(take().value);
        if (tokens.peek().isOperator("*")) {
            take();
        } else if (tokens.peek().kind != FormulaToken::Kind::Name) {
            mention.offset += factor;
            return;
        }
    }
    const FormulaToken& name = take();
    if (name.isName("i")) {
        mention.stride += factor;
    } else if (name.isName("p") || name.isName("end")) {
        mention.offset += factor * dimension_;
        mention.usesDimension = true;
        mention.usesEnd = mention.usesEnd || name.isName("end");
    } else {
        refuseIndex(mention.position);
    }
}

void FormulaVariables::resolve(FormulaTree& tree)
{
    for (Mention& mention : mentions_) {
        if (mention.text == "x" && tree[mention.node].within != FormulaNode::none) {
            mention.form = Form::Whole;
            mention.stride = 1;
            mention.offset = 0;
        }
    }
    checkLetters();
    const bool fromZero = countsFromZero();
    for (const Mention& mention : mentions_) {
        tree[mention.node].stride = mention.stride;
        tree[mention.node].offset =
            mention.stride == 0 ? numberOf(mention, fromZero) : mention.offset;
    }
    findRanges(tree);
}

/// x is the first coordinate or all of them, but not both in one formula.
void FormulaVariables::checkLetters() const
{
    const auto letter = std::ranges::find(mentions_, Form::Letter, &Mention::form);
    if (letter == mentions_.end())
        return;
    if (dimension_ > std::ssize(letters_))
        throw FormulaError(letter->position,
                           concat("x, y and z are for up to three dimensions. In ", dimension_,
                                  ", write ", variablesText(), ", or use sum(…)."));
    const auto takesVector = [](const Mention& mention) {
        return mention.form == Form::Whole || mention.form == Form::Bracketed ||
               mention.stride != 0;
    };
    if (std::ranges::any_of(mentions_, takesVector))
        throw FormulaError(letter->position,
                           concat("Elsewhere x stands for all coordinates, so ", letter->text,
                                  " can be read in two ways. Write ", variablesText(),
                                  ", and * before a bracket that multiplies."));
}

/// Whether indices in brackets count from 0. An index of 0 shows that they do. An index that equals
/// the dimension, or that uses i or end, shows that they count from 1.
bool FormulaVariables::countsFromZero() const
{
    const Mention* any = nullptr;
    const Mention* zero = nullptr;
    const Mention* one = nullptr;
    const Mention* numbered = nullptr;
    for (const Mention& mention : mentions_) {
        if (mention.form == Form::Numbered)
            numbered = &mention;
        if (mention.form != Form::Bracketed)
            continue;
        any = any == nullptr ? &mention : any;
        if (mention.stride != 0 || mention.usesEnd || mention.offset == dimension_)
            one = &mention;
        else if (mention.offset == 0)
            zero = &mention;
        else if (std::abs(mention.offset) > dimension_)
            refuseAsMissing(mention);
    }
    if (const Mention* other = one != nullptr ? one : numbered; zero != nullptr && other != nullptr)
        throw FormulaError(other->position,
                           concat(zero->text, " counts from 0, but in dimension ", dimension_, " ",
                                  other->text, " counts from 1. Write ", variablesText(),
                                  ", or check the dimension."));
    if (any != nullptr && zero == nullptr && one == nullptr)
        throw FormulaError(any->position,
                           concat(any->text, " can be read in two ways, since nothing shows ",
                                  "whether indices count from 0 or from 1. Write ", variablesText(),
                                  "."));
    return zero != nullptr;
}

std::int64_t FormulaVariables::numberOf(const Mention& mention, bool fromZero) const
{
    std::int64_t number = mention.offset;
    if (mention.form == Form::Bracketed && fromZero) // In Python, x[-1] is the last.
        number += number < 0 && !mention.usesDimension ? dimension_ + 1 : 1;
    if (number < 1 || number > dimension_)
        refuseAsMissing(mention);
    return number;
}

/// Gives each sum and product the values of i for which all its indices exist.
void FormulaVariables::findRanges(FormulaTree& tree) const
{
    std::vector<bool> varies(tree.size());
    for (FormulaNode& node : tree) {
        node.first = 1;
        node.last = dimension_;
    }
    for (std::size_t k = 0; k < tree.size(); ++k) {
        const FormulaNode& node = tree[k];
        if (node.runsOverIndex() && !varies[k])
            throw FormulaError(node.position,
                               "Nothing in this sum or product changes with i. Use x or x[i].");
        if (node.runsOverIndex() && node.first > node.last)
            throw FormulaError(node.position, concat("In dimension ", dimension_,
                                                     ", no i makes all these indices exist."));
        if (node.kind != FormulaNode::Kind::Counter && node.stride == 0)
            continue;
        if (node.within == FormulaNode::none)
            throw FormulaError(node.position, "i has a meaning only inside sum(…) or prod(…).");
        varies[node.within] = true;
        if (node.stride == 0)
            continue;
        const auto indexFor = [&](std::int64_t number) {
            return static_cast<double>(number - node.offset) / static_cast<double>(node.stride);
        };
        const auto [low, high] = std::minmax({indexFor(1), indexFor(dimension_)});
        FormulaNode& around = tree[node.within];
        around.first = std::max(around.first, static_cast<std::int64_t>(std::ceil(low)));
        around.last = std::min(around.last, static_cast<std::int64_t>(std::floor(high)));
    }
}

std::string FormulaVariables::variablesText() const
{
    return dimension_ == 1 ? "x1" : concat("x1 to x", dimension_);
}

void FormulaVariables::refuseAsMissing(const Mention& mention) const
{
    throw FormulaError(mention.position,
                       concat(inQuotes(mention.text), " does not exist in dimension ", dimension_,
                              ". Use ", variablesText(), ", or change the dimension."));
}

} // namespace perturblab
