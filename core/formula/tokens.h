#pragma once

// The spellings of Python, MATLAB, R, LaTeX and print, brought down to one set of tokens.

#include <cstdint>
#include <string>
#include <vector>

namespace perturblab {

inline constexpr std::size_t longestFormula = 10'000;

struct FormulaToken {
    enum class Kind : std::uint8_t { Number, Name, Operator, Open, Close, Bar, Comma, Index, End };

    /// Kept where the spelling bears on the meaning.
    enum class Style : std::uint8_t { Plain, Matlab, Latex, Superscript };

    Kind kind = Kind::End;

    /// A number as typed, a name in our words, or one of + - * / ^. Both ends of a bracket have
    /// the text of its opening, which for ⌊…⌋ and its like is the name of the function.
    std::string text;

    std::size_t position = 0; ///< In characters of the typed text.
    Style style = Style::Plain;
    double value = 0;

    bool isOperator(std::string_view symbol) const
    {
        return kind == Kind::Operator && text == symbol;
    }
    bool isName(std::string_view name) const { return kind == Kind::Name && text == name; }
    bool isSign() const { return isOperator("+") || isOperator("-"); }
    bool isWholeNumber() const
    {
        return kind == Kind::Number && text.find_first_not_of("0123456789") == std::string::npos;
    }
};

/// Tokens, read from left to right. After the last, there is End for ever.
class FormulaTokens {
public:
    /// Throws FormulaError.
    FormulaTokens(std::string_view typed, const std::vector<std::string>& names);

    const FormulaToken& peek(std::size_t ahead = 0) const;
    const FormulaToken& take();
    void skip(std::size_t count) { next_ += count; }

    /// Counting back from the token last taken; End before the first.
    const FormulaToken& behind(std::size_t back) const;

    bool hasStyle(FormulaToken::Style style) const;

private:
    std::vector<FormulaToken> tokens_;
    std::size_t next_ = 0;
};

} // namespace perturblab
