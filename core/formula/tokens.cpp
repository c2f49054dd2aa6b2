#include "core/formula/tokens.h"

#include "core/base/text.h"
#include "core/formula/tree.h"
#include "core/formula/words.h"

#include <algorithm>

namespace perturblab {
namespace {

using Spellings = std::map<std::string, std::string>;

std::string spellingIn(const Spellings& spellings, const std::string& key)
{
    const auto found = spellings.find(key);
    return found == spellings.end() ? "" : found->second;
}

std::string whyMeaningless(const std::string& text)
{
    const std::string advice = adviceInsteadOf(text);
    return concat(inQuotes(text), " has no meaning here. ",
                  advice.empty() ? "Use + - * / ^." : advice);
}

bool isGreek(const std::string& character)
{
    return character >= "Α" && character <= "ω";
}

/// Whether this and a dot can stand before a function, as np can.
bool isLibraryPrefix(const std::string& word)
{
    return word == "np" || word == "numpy" || word == "jnp" || word == "torch" || word == "math";
}

/// The ASCII for one character, or "" if it has none.
std::string asciiFor(const std::string& character)
{
    static const Spellings spellings{
        {"−", "-"},         {"–", "-"},         {"×", "*"},        {"·", "*"},
        {"⋅", "*"},         {"∗", "*"},         {"÷", "/"},        {"π", " pi "},
        {"√", " sqrt "},    {"½", " 0.5 "},     {"∣", "|"},        {"$", " "},
        {"⌊", "\\lfloor "}, {"⌋", "\\rfloor "}, {"⌈", "\\lceil "}, {"⌉", "\\rceil "},
        {"\u00a0", " "},    {"\u2009", " "},    {"\u202f", " "},   {"\u200b", " "},
        {"\t", " "},        {"\n", " "},        {"\r", " "}};
    const std::string spelling = spellingIn(spellings, character);
    const bool printable = character.size() == 1 && character[0] >= ' ' && character[0] <= '~';
    return spelling.empty() && printable ? lowerCase(character) : spelling;
}

/// Stands for the ^ of a superscript, which ends where the small characters do.
constexpr char superscriptMark = '\x01';

/// For a superscript or subscript character, returns superscriptMark or _, and then its ASCII. For
/// any other character it returns "".
std::string scriptFor(const std::string& character)
{
    static const Spellings raised{{"⁰", "0"}, {"¹", "1"}, {"²", "2"}, {"³", "3"},
                                  {"⁴", "4"}, {"⁵", "5"}, {"⁶", "6"}, {"⁷", "7"},
                                  {"⁸", "8"}, {"⁹", "9"}, {"⁻", "-"}};
    static const Spellings lowered{{"₀", "0"}, {"₁", "1"}, {"₂", "2"}, {"₃", "3"}, {"₄", "4"},
                                   {"₅", "5"}, {"₆", "6"}, {"₇", "7"}, {"₈", "8"}, {"₉", "9"},
                                   {"₋", "-"}, {"₊", "+"}, {"ᵢ", "i"}, {"ₚ", "p"}};
    if (raised.contains(character))
        return superscriptMark + raised.at(character);
    return lowered.contains(character) ? '_' + lowered.at(character) : "";
}

struct AsciiFormula {
    std::string text;                 ///< It ends in a space.
    std::vector<std::size_t> origins; ///< For each byte, the typed character that it came from.

    void append(std::string_view more, std::size_t origin)
    {
        text += more;
        origins.resize(text.size(), origin);
    }
};

/// The name that the text begins with, if it has letters outside ASCII, such as α or größe. Of
/// several, such as α and α₁, it is the longest.
std::optional<std::size_t> nonAsciiNameAt(std::string_view text,
                                          const std::vector<std::string>& names)
{
    std::optional<std::size_t> found;
    for (std::size_t i = 0; i < names.size(); ++i)
        if (characterCount(names[i]) < names[i].size() && text.starts_with(names[i]) &&
            (!found || names[i].size() > names[*found].size()))
            found = i;
    return found;
}

AsciiFormula toAscii(std::string_view typed, const std::vector<std::string>& names)
{
    AsciiFormula ascii;
    std::string openScript;
    std::size_t position = 0;
    for (std::size_t byte = 0; byte < typed.size(); ++position) {
        if (const std::optional<std::size_t> i = nonAsciiNameAt(typed.substr(byte), names)) {
            ascii.append(concat(openScript.empty() ? "" : "}", " x", *i + 1), position);
            openScript.clear();
            byte += names[*i].size();
            const char next = byte < typed.size() ? typed[byte] : ' ';
            if ((next >= '0' && next <= '9') || next == '_' ||
                scriptFor(std::string(typed.substr(byte, 3))).starts_with('_'))
                throw FormulaError(position, concat("No variable has this name. One is named ",
                                                    inQuotes(names[*i]), "."));
            ascii.append(" ", position);
            position += characterCount(names[*i]) - 1;
            continue;
        }
        std::string character(1, typed[byte++]);
        while (byte < typed.size() && characterCount(typed.substr(byte, 1)) == 0)
            character += typed[byte++];
        const std::string script = scriptFor(character);
        if (const std::string mark = script.substr(0, 1); mark != openScript) {
            ascii.append(concat(openScript.empty() ? "" : "}", mark, mark.empty() ? "" : "{"),
                         position);
            openScript = mark;
        }
        const std::string text = script.empty() ? asciiFor(character) : script.substr(1);
        if (text.empty())
            throw FormulaError(
                position,
                isGreek(character)
                    ? concat(inQuotes(character),
                             " is not a variable. Write x1, x2, …, or give it under names.")
                    : whyMeaningless(character));
        ascii.append(text, position);
    }
    ascii.append(openScript.empty() ? " " : "} ", position);
    return ascii;
}

class FormulaScanner {
public:
    FormulaScanner(std::string_view typed, const std::vector<std::string>& names)
        : source_(toAscii(typed, names))
    {
        for (const std::string& name : names)
            coordinateOfName_.emplace(lowerCase(name), coordinateOfName_.size() + 1);
    }

    std::vector<FormulaToken> scan()
    {
        for (; !rest().empty(); start_ = next_) {
            if (accept(" ") || accept("... ") || (trimmed(rest()) == ";" && accept(";")) ||
                scanVariableName())
                continue;
            if (isAt(digits) || (isAt(".") && isAt(digits, 1)))
                scanNumber();
            else if (isAt(letters))
                scanName(Style::Plain);
            else if (accept("\\"))
                scanCommand();
            else
                scanSymbol();
        }
        start_ = next_ - 1;
        add(Kind::End, "");
        return tokens_;
    }

private:
    using Kind = FormulaToken::Kind;
    using Style = FormulaToken::Style;

    static constexpr std::string_view digits = "0123456789";
    static constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz";

    [[noreturn]] void refuse(const std::string& reason) const
    {
        throw FormulaError(source_.origins[start_], reason);
    }

    std::string_view rest() const { return std::string_view(source_.text).substr(next_); }

    bool isAt(std::string_view any, std::size_t ahead = 0) const
    {
        return ahead < rest().size() && any.find(rest()[ahead]) != std::string_view::npos;
    }

    bool accept(std::string_view text)
    {
        const bool found = rest().starts_with(text);
        next_ += found ? text.size() : 0;
        return found;
    }

    std::string takeAll(std::string_view any)
    {
        std::string taken;
        while (isAt(any))
            taken += source_.text[next_++];
        return taken;
    }

    /// Takes `opening`, characters from `any` and a }, and returns those characters. If the text
    /// has another form, it takes nothing and returns "".
    std::string takeBraced(std::string_view opening, std::string_view any)
    {
        const std::size_t before = next_;
        std::string taken = accept(opening) ? takeAll(any) : "";
        if (!taken.empty() && accept("}"))
            return taken;
        next_ = before;
        return "";
    }

    void add(Kind kind, std::string text, Style style = Style::Plain)
    {
        tokens_.push_back({kind, std::move(text), source_.origins[start_], style});
    }

    /// Replaces a name that the user gave to a variable by x1, x2, …
    bool scanVariableName()
    {
        const auto found = coordinateOfName_.find(takeAll(concat(letters, digits, "_")));
        if (found == coordinateOfName_.end())
            next_ = start_;
        else
            add(Kind::Name, concat("x", found->second));
        return found != coordinateOfName_.end();
    }

    void scanNumber()
    {
        double value = 0;
        const std::size_t length = readNumber(rest(), value);
        if (length == 0)
            refuse("This number is too large or too small to compute with.");
        next_ += length;
        if (source_.text[next_ - 1] == '.' && isAt("^*/") && !rest().starts_with("**"))
            --next_; // The dot of 2.^x is the operator's.
        add(Kind::Number, source_.text.substr(start_, next_ - start_));
        tokens_.back().value = value;
    }

    /// Subscript digits join the word: x_1 is x1, and log_{10} is log10.
    std::string takeWord()
    {
        std::string word;
        while (isAt(letters)) {
            word += takeAll(letters);
            if (const std::string lowered = takeBraced("_{", digits); !lowered.empty())
                return word + lowered;
            next_ += isAt("_") && isAt(digits, 1) ? 1 : 0;
            word += takeAll(digits);
        }
        return word;
    }

    void scanName(Style style)
    {
        const std::string word = takeWord();
        if (isLibraryPrefix(word) && isAt(".") && isAt(letters, 1) && accept("."))
            return scanLibraryName(word);
        if ((word == "sum" || word == "prod") && (style == Style::Latex || isAt("_")))
            refuse(concat("It is not clear where this ", word, " ends. ", adviceInsteadOf("for")));
        if (word == "for" || word == "lambda" || word == "def" || word == "function")
            refuse(whyMeaningless(word));
        addNames(word, style);
    }

    void addNames(const std::string& word, Style style)
    {
        const bool beforePower =
            isAt("^") || isAt({&superscriptMark, 1}) || rest().starts_with("**");
        for (const std::string& name : namesInWord(word, beforePower))
            add(Kind::Name, name, style);
    }

    void scanLibraryName(const std::string& library)
    {
        const std::string word = takeWord();
        if (word == "linalg")
            refuse(whyMeaningless(word));
        // In the array libraries, the second argument of min and max is an axis.
        if ((word == "min" || word == "max") && library != "math")
            refuse(concat(library, ".", word, " is for an array. Write ", word, "(a, b)."));
        if (word == "round" && library == "math")
            refuse("Math.round takes halves upwards. Write floor(a + 0.5).");
        addNames(word == "round" ? "rint" : word, Style::Plain); // NumPy takes halves to even.
    }

    void scanCommand()
    {
        static const Spellings brackets{{"floor", "floor"}, {"ceil", "ceil"}, {"vert", "abs"}};
        if (isAt(" ,;:!")) {
            ++next_;
            return;
        }
        if (isAt("{}")) {
            const bool opens = source_.text[next_++] == '{';
            return add(opens ? Kind::Open : Kind::Close, "(");
        }
        if (!isAt(letters))
            refuse(whyMeaningless(isAt("|") ? "\\|" : "\\"));
        const std::string command = takeAll(letters);
        const std::string function = spellingIn(brackets, command.substr(1));
        if (!function.empty() && (command[0] == 'l' || command[0] == 'r'))
            addFunctionBracket(function, command[0] == 'l');
        else if (command == "left" || command == "right")
            scanSizedBracket(command == "left");
        else if (command == "cdot" || command == "times" || command == "div")
            add(Kind::Operator, command == "div" ? "/" : "*");
        else if (command == "frac" || command == "dfrac" || command == "tfrac")
            add(Kind::Name, "\\frac");
        else if (command == "mathrm" || command == "operatorname" || command == "text")
            scanUprightName(command);
        else if (!isLayout(command))
            scanCommandAsName();
    }

    static bool isLayout(const std::string& command)
    {
        static const std::vector<std::string> layout =
            split("big bigl bigr bigg biggl biggr quad qquad displaystyle", ' ');
        return std::ranges::count(layout, command) > 0;
    }

    void addFunctionBracket(const std::string& function, bool opens)
    {
        if (opens)
            add(Kind::Name, function);
        add(opens ? Kind::Open : Kind::Close, function);
    }

    void scanSizedBracket(bool opens)
    {
        takeAll(" ");
        if (accept("|"))
            addFunctionBracket("abs", opens);
    }

    void scanUprightName(const std::string& command)
    {
        const std::string word = takeBraced("{", concat(letters, digits));
        if (word.empty())
            refuse(concat("\\", command, " is read only around one name."));
        addNames(word, Style::Latex);
    }

    void scanCommandAsName()
    {
        next_ = start_ + 1;
        scanName(Style::Latex);
    }

    void scanSymbol()
    {
        if (accept("**"))
            return add(Kind::Operator, "^");
        if (accept({&superscriptMark, 1}))
            return add(Kind::Operator, "^", Style::Superscript);
        if (accept("//"))
            refuse(whyMeaningless("//"));
        if (accept("=") || accept(":=") || accept("<-"))
            refuse("A formula cannot assign. Write only the part after the = sign.");
        const Style style = isAt("^*/", 1) && accept(".") ? Style::Matlab : Style::Plain;
        const std::string symbol(1, rest()[0]);
        if (isAt("+-*/^"))
            add(Kind::Operator, symbol, style);
        else if (isAt("([{"))
            add(Kind::Open, symbol);
        else if (isAt(")]}"))
            add(Kind::Close, isAt(")") ? "(" : (isAt("]") ? "[" : "{"));
        else if (isAt("|,"))
            add(isAt("|") ? Kind::Bar : Kind::Comma, symbol);
        else if (isAt("_"))
            return scanSubscript();
        else
            refuse(whyMeaningless(symbol));
        ++next_;
    }

    /// x_i becomes x_{i}.
    void scanSubscript()
    {
        accept("_");
        add(Kind::Index, "_");
        if (isAt(letters)) {
            add(Kind::Open, "{");
            add(Kind::Name, {source_.text[next_++]});
            add(Kind::Close, "{");
        }
    }

    AsciiFormula source_;
    std::map<std::string, std::size_t> coordinateOfName_;
    std::vector<FormulaToken> tokens_;
    std::size_t start_ = 0;
    std::size_t next_ = 0;
};

} // namespace

FormulaTokens::FormulaTokens(std::string_view typed, const std::vector<std::string>& names)
{
    if (characterCount(typed) > longestFormula)
        throw FormulaError(longestFormula,
                           concat("The limit for a formula is ", longestFormula, " characters."));
    tokens_ = FormulaScanner(typed, names).scan();
}

const FormulaToken& FormulaTokens::peek(std::size_t ahead) const
{
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
}

const FormulaToken& FormulaTokens::take()
{
    const FormulaToken& token = peek();
    ++next_;
    return token;
}

const FormulaToken& FormulaTokens::behind(std::size_t back) const
{
    return back < next_ && next_ <= tokens_.size() ? tokens_[next_ - 1 - back] : tokens_.back();
}

bool FormulaTokens::hasStyle(FormulaToken::Style style) const
{
    return std::ranges::count(tokens_, style, &FormulaToken::style) > 0;
}

} // namespace perturblab
