#include "core/problem/formula_text.h"

#include "core/base/text.h"

#include <algorithm>
#include <charconv>
#include <set>

namespace perturblab {
namespace {

const std::vector<std::string>& functionNames()
{
    static const std::vector<std::string> names{"sin",   "cos",  "tan",  "asin", "acos",  "atan",
                                                "atan2", "sinh", "cosh", "tanh", "asinh", "acosh",
                                                "atanh", "exp",  "log",  "ln",   "log10", "log2",
                                                "sqrt",  "abs",  "sign", "min",  "max"};
    return names;
}

/// The ASCII for one character, or "" if it has none.
std::string asciiFor(const std::string& character)
{
    static const std::map<std::string, std::string> spellings{
        {"−", "-"},      {"–", "-"},    {"×", "*"},     {"·", "*"},    {"⋅", "*"},
        {"∗", "*"},      {"÷", "/"},    {"[", "("},     {"]", ")"},    {"{", "("},
        {"}", ")"},      {"π", " pi "}, {"√", " sqrt"}, {"½", " 0.5"}, {"\u00a0", " "},
        {"\u2009", " "}, {"\t", " "},   {"\n", " "},    {"\r", " "}};
    if (const auto found = spellings.find(character); found != spellings.end())
        return found->second;
    const std::string_view subscripts = "₀₁₂₃₄₅₆₇₈₉";
    if (character.size() == 3 && subscripts.find(character) != std::string_view::npos)
        return std::to_string(subscripts.find(character) / 3);
    return character.size() == 1 ? lowerCase(character) : "";
}

std::string superscriptFor(const std::string& character)
{
    static const std::map<std::string, std::string> digits{
        {"⁰", "0"}, {"¹", "1"}, {"²", "2"}, {"³", "3"}, {"⁴", "4"}, {"⁵", "5"},
        {"⁶", "6"}, {"⁷", "7"}, {"⁸", "8"}, {"⁹", "9"}, {"⁻", "-"}};
    const auto found = digits.find(character);
    return found == digits.end() ? "" : found->second;
}

void append(TranslatedFormula& formula, std::string_view text, std::size_t origin)
{
    formula.text += text;
    formula.origins.resize(formula.text.size(), origin);
}

/// A superscript becomes "^(…)", marked so that x²y is not taken for the ambiguous x^2y.
constexpr char superscriptMark = '\x01';

TranslatedFormula toAscii(std::string_view typed)
{
    TranslatedFormula ascii;
    bool raised = false;
    std::size_t position = 0;
    for (std::size_t byte = 0; byte < typed.size(); ++position) {
        std::string character(1, typed[byte++]);
        while (byte < typed.size() && characterCount(typed.substr(byte, 1)) == 0)
            character += typed[byte++];
        const std::string superscript = superscriptFor(character);
        if (raised != !superscript.empty())
            append(ascii, raised ? ")" : std::string{superscriptMark, '('}, position);
        raised = !superscript.empty();
        const std::string text = raised ? superscript : asciiFor(character);
        if (text.empty() || text[0] < ' ')
            throw FormulaError(position, concat(inQuotes(character), " has no meaning here."));
        append(ascii, text, position);
    }
    append(ascii, raised ? ") " : " ", position);
    return ascii;
}

bool isDigit(char letter)
{
    return letter >= '0' && letter <= '9';
}

bool isLetter(char letter)
{
    return (letter >= 'a' && letter <= 'z') || letter == '_';
}

class Translator {
public:
    Translator(std::string_view typed, std::size_t dimension)
        : source_(toAscii(typed)), dimension_(dimension)
    {
    }

    TranslatedFormula translate()
    {
        for (; next_ < source_.text.size(); start_ = next_) {
            const char letter = source_.text[next_];
            if (letter == ' ')
                ++next_;
            else if (isDigit(letter) || letter == '.')
                readNumber();
            else if (isLetter(letter))
                readName();
            else
                readSymbol(source_.text[next_++]);
        }
        start_ = source_.text.size() - 1;
        if (levels_.size() > 1)
            throw FormulaError(levels_.back().opened, "This bracket is never closed.");
        if (!afterOperand())
            refuse(result_.text.empty() ? "The formula is empty." : "The formula stops too early.");
        result_.variables.assign(variables_.begin(), variables_.end());
        return result_;
    }

private:
    enum class Token : std::uint8_t { Operator, Function, Number, Operand };

    /// One pair of brackets.
    struct Level {
        std::size_t opened = 0;
        bool takesList = false;
        bool inDivisorOrPower = false;
    };

    [[noreturn]] void refuse(const std::string& reason) const
    {
        throw FormulaError(source_.origins[start_], reason);
    }

    bool afterOperand() const { return last_ == Token::Number || last_ == Token::Operand; }
    char peek() const { return source_.text[next_]; } // The text ends in a space.

    void emitToken(std::string_view text, Token token)
    {
        append(result_, text, source_.origins[start_]);
        last_ = token;
    }

    /// 2x is 2*x, but people disagree on 1/2x and e^2x.
    void multiplyIfImplied()
    {
        if (!afterOperand())
            return;
        if (levels_.back().inDivisorOrPower)
            refuse("This product can be read in two ways. Write * or use brackets.");
        emitToken("*", Token::Operator);
    }

    void readNumber()
    {
        double value = 0;
        const char* const first = source_.text.data() + next_;
        const auto read = std::from_chars(first, source_.text.data() + source_.text.size(), value);
        if (read.ec != std::errc())
            refuse("This is not a number that can be computed with.");
        if (afterOperand())
            refuse("An operator is missing before this number.");
        next_ += read.ptr - first;
        emitToken(exactText(value), Token::Number);
    }

    void readName()
    {
        while (isLetter(peek()) || isDigit(peek()))
            ++next_;
        const std::string name = source_.text.substr(start_, next_ - start_);
        multiplyIfImplied();
        if (std::ranges::count(functionNames(), name) > 0) {
            const std::size_t following = source_.text.find_first_not_of(' ', next_);
            if (following == std::string::npos || source_.text[following] != '(')
                refuse(concat(name, " needs brackets, as in ", name, "(x1)."));
            emitToken(name, Token::Function);
        } else if (name == "pi" || name == "e") {
            emitToken(name, Token::Operand);
        } else {
            const std::size_t index = coordinateOf(name);
            variables_.insert(index - 1);
            emitToken(concat("x", index), Token::Operand);
        }
    }

    std::size_t coordinateOf(const std::string& name) const
    {
        const std::string all = dimension_ == 1 ? "x1" : concat("x1 to x", dimension_);
        if (name == "x" || name == "y") {
            const std::size_t index = name == "x" ? 1 : 2;
            if (dimension_ > 2 || index > dimension_)
                refuse(concat("x and y are for two dimensions. In ", dimension_, ", write ", all,
                              "."));
            return index;
        }
        const std::string digits = name.substr(name.starts_with("x_") ? 2 : 1);
        if (name[0] != 'x' || digits.empty() || !std::ranges::all_of(digits, isDigit)) {
            std::vector<std::string> known{all, "pi", "e"};
            known.insert(known.end(), functionNames().begin(), functionNames().end());
            refuse(concat(inQuotes(name), " is unknown.", suggestion(name, known)));
        }
        const double index = parseNumber(digits).value_or(0);
        if (index < 1 || index > static_cast<double>(dimension_))
            refuse(concat(inQuotes(name), " does not exist in dimension ", dimension_, ". Use ",
                          all, ", or change the dimension."));
        return static_cast<std::size_t>(index);
    }

    void readSymbol(char symbol)
    {
        if (symbol == '*' && peek() == '*') {
            ++next_;
            symbol = '^';
        }
        if (symbol == '(')
            openBracket();
        else if (symbol == ')')
            closeBracket();
        else if (symbol == ',')
            readComma();
        else if (symbol == superscriptMark || std::string_view("+-*/^").find(symbol) != npos)
            readOperator(symbol);
        else
            refuse(concat(inQuotes({&symbol, 1}), " has no meaning here. Use + - * / ^."));
    }

    void readOperator(char symbol)
    {
        const bool isSign = symbol == '+' || symbol == '-';
        if (!afterOperand() && !isSign)
            refuse("A number or a variable is missing before this operator.");
        if (!afterOperand() && (result_.text.ends_with('+') || result_.text.ends_with('-'))) {
            result_.text.back() = result_.text.back() == symbol ? '+' : '-'; // muparser takes one.
            return;
        }
        if (afterOperand() && symbol != superscriptMark)
            levels_.back().inDivisorOrPower = symbol == '/' || symbol == '^';
        emitToken(std::string(1, symbol == superscriptMark ? '^' : symbol), Token::Operator);
    }

    void openBracket()
    {
        const std::string& before = result_.text;
        const bool takesList =
            last_ == Token::Function &&
            (before.ends_with("min") || before.ends_with("max") || before.ends_with("atan2"));
        multiplyIfImplied();
        levels_.push_back({.opened = source_.origins[start_], .takesList = takesList});
        emitToken("(", Token::Operator);
    }

    void closeBracket()
    {
        if (levels_.size() == 1)
            refuse("This bracket was never opened.");
        if (!afterOperand())
            refuse("Something is missing before this bracket.");
        levels_.pop_back();
        emitToken(")", Token::Operand);
    }

    void readComma()
    {
        if (last_ == Token::Number && isDigit(peek()))
            refuse("This looks like a decimal comma. Write 1.5, or between two arguments put a "
                   "space after the comma.");
        if (!levels_.back().takesList)
            refuse("A comma belongs only between the arguments of min, max or atan2.");
        levels_.back().inDivisorOrPower = false;
        emitToken(",", Token::Operator);
    }

    static constexpr std::size_t npos = std::string_view::npos;

    TranslatedFormula source_;
    std::size_t dimension_;
    TranslatedFormula result_;
    std::set<std::size_t> variables_;
    std::vector<Level> levels_{1};
    Token last_ = Token::Operator;
    std::size_t start_ = 0;
    std::size_t next_ = 0;
};

} // namespace

FormulaError::FormulaError(std::size_t position, const std::string& reason)
    : InputError("problem.formula", concat("At character ", position + 1, ": ", reason)),
      position_(position)
{
}

TranslatedFormula translateFormula(std::string_view typed, std::size_t dimension)
{
    if (characterCount(typed) > longestFormula)
        throw FormulaError(longestFormula,
                           concat("The limit for a formula is ", longestFormula, " characters."));
    if (const std::size_t equals = typed.find('='); equals != std::string_view::npos)
        throw FormulaError(characterCount(typed.substr(0, equals)),
                           "A formula cannot assign. Write only what stands right of the = sign.");
    return Translator(typed, dimension).translate();
}

} // namespace perturblab
