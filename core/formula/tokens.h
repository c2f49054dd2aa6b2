#pragma once

// Turns a formula in the notation of Python, MATLAB, R, LaTeX or print into one set of tokens.

#include <cstdint>
#include <string>
#include <vector>

namespace perturblab {

inline constexpr std::size_t longestFormula = 10'000;

struct FormulaToken {
    enum class Kind : std::uint8_t { Number, Name, Operator, Open, Close, Bar, Comma, Index, End };

    /// The notation of a token, recorded where it affects the meaning.
    enum class Style : std::uint8_t { Plain, Matlab, Latex, Superscript };

    Kind kind = Kind::End;

    /// A number as typed, a canonical name, or one of + - * / ^. Both brackets of a pair have the
    /// text of the opening one. For ⌊…⌋ and the like, that is the name of the function.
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

/// A cursor over a formula's tokens. Reading past the last one gives End.
class FormulaTokens {
public:
    /// Throws FormulaError.
    FormulaTokens(std::string_view typed, const std::vector<std::string>& names);

    const FormulaToken& peek(std::size_t ahead = 0) const;
    const FormulaToken& take();
    void skip(std::size_t count) { next_ += count; }

    /// The token `back` places before the one last taken, or End if there is none.
    const FormulaToken& behind(std::size_t back) const;

    bool hasStyle(FormulaToken::Style style) const;

private:
    std::vector<FormulaToken> tokens_;
    std::size_t next_ = 0;
};

} // namespace perturblab
