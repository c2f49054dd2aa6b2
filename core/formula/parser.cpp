#include "core/formula/tree.h"

#include "core/base/text.h"
#include "core/formula/variables.h"
#include "core/formula/words.h"

#include <algorithm>
#include <numbers>

namespace perturblab {
namespace {

/// Dijkstra's shunting-yard algorithm: an operator stays on a stack until one that binds no more
/// tightly follows it, or its bracket closes.
class FormulaParser {
public:
    FormulaParser(std::string_view typed, std::size_t dimension,
                  const std::vector<std::string>& names)
        : tokens_(typed, names), variables_(static_cast<std::int64_t>(dimension)),
          dimension_(dimension)
    {
    }

    FormulaTree parse()
    {
        while (tokens_.peek().kind != Token::End)
            read(tokens_.take());
        if (levels_.size() > 1)
            refuse(*level().opening, "This bracket is never closed.");
        if (!afterOperand_)
            refuse(tokens_.peek(),
                   tokens_.behind(0).kind == Token::End
                       ? "The formula is empty."
                       : "The formula stops too early. A number or a variable is missing.");
        applyPending(0);
        if (chainedPower_ != nullptr &&
            (tokens_.hasStyle(Style::Matlab) || variables_.hasRoundIndex()))
            refuse(*chainedPower_,
                   "MATLAB reads a^b^c as (a^b)^c, and others as a^(b^c). Use brackets.");
        markWhatIsWithinSums();
        variables_.resolve(tree_);
        return tree_;
    }

private:
    using Token = FormulaToken::Kind;
    using Style = FormulaToken::Style;
    using Kind = FormulaNode::Kind;

    struct PendingOperator {
        Kind kind;
        bool isSuperscript = false;
        bool hasClearEnd = false; ///< The exponent visibly ends, as in x² and x^{2} but not x^2.
    };

    /// The parser's state within one pair of brackets or bars.
    struct Level {
        const FormulaToken* opening = nullptr;
        const FormulaToken* function = nullptr;
        double power = 0; ///< The 2 of sin^2(x).
        std::size_t arguments = 1;
        const FormulaToken* commaAmidDigits = nullptr;
        bool hasClosedBars = false;
        bool hasFactorAfterBars = false;
        std::vector<PendingOperator> pending;
    };

    [[noreturn]] static void refuse(const FormulaToken& token, const std::string& reason)
    {
        throw FormulaError(token.position, reason);
    }

    Level& level() { return levels_.back(); }

    void read(const FormulaToken& token)
    {
        switch (token.kind) {
        case Token::Number:
            return readNumber(token);
        case Token::Name:
            return readName(token);
        case Token::Operator:
            return readOperator(token);
        case Token::Open:
            multiplyIfImplied(token);
            return open({.opening = &token});
        case Token::Close:
            return readClosing(token);
        case Token::Bar:
            return readBar(token);
        case Token::Comma:
            return readComma(token);
        default:
            refuse(token, "An index belongs straight after x, as in x_1^2.");
        }
    }

    /// Adds a node, which replaces its operands on top of the operand stack.
    void add(FormulaNode node, int operands = 0)
    {
        for (; operands > 0; --operands) {
            (operands == 2 ? node.right : node.left) = operands_.back();
            operands_.pop_back();
        }
        operands_.push_back(tree_.size());
        tree_.push_back(node);
        afterOperand_ = true;
    }

    void applyPending(int leastPrecedence)
    {
        std::vector<PendingOperator>& pending = level().pending;
        for (; !pending.empty() && precedenceOf(pending.back().kind) >= leastPrecedence;
             pending.pop_back())
            add({.kind = pending.back().kind}, pending.back().kind == Kind::Negate ? 1 : 2);
    }

    void pushOperator(const PendingOperator& operation)
    {
        if (operation.kind != Kind::Power && operation.kind != Kind::Negate)
            applyPending(precedenceOf(operation.kind));
        level().pending.push_back(operation);
        afterOperand_ = false;
    }

    /// Inserts the * of 2x. It refuses 1/2x and e^2x, which people read in different ways.
    void multiplyIfImplied(const FormulaToken& token)
    {
        if (!afterOperand_)
            return;
        for (const PendingOperator& operation : level().pending)
            if (operation.kind == Kind::Divide ||
                (operation.kind == Kind::Power && !operation.hasClearEnd))
                refuse(token, "This product can be read in two ways. Write * or use brackets.");
        if (tokens_.behind(1).kind == Token::Bar && token.kind != Token::Bar)
            level().hasFactorAfterBars = true;
        pushOperator({Kind::Multiply});
    }

    void readNumber(const FormulaToken& token)
    {
        if (afterOperand_)
            refuse(token, "An operator is missing before this number.");
        add({.value = token.value});
    }

    void readName(const FormulaToken& name)
    {
        multiplyIfImplied(name);
        if (namesFunction(name.text))
            return readFunction(name);
        if (name.text == "\\frac")
            return readFraction(name);
        if (name.text == "pi")
            return add({.value = std::numbers::pi, .name = "pi"});
        if (name.text == "e")
            return add({.value = std::numbers::e, .name = "e"});
        if (name.text == "i")
            return add({.kind = Kind::Counter, .position = name.position});
        if (name.text == "p" || (name.text == "len" && takeBracketedX()))
            return add({.value = static_cast<double>(dimension_), .name = "p"});
        variables_.read(name, tokens_, tree_.size());
        add({.kind = Kind::Coordinate, .position = name.position});
    }

    bool takeBracketedX()
    {
        const bool found = tokens_.peek().kind == Token::Open && tokens_.peek(1).isName("x") &&
                           tokens_.peek(2).kind == Token::Close;
        tokens_.skip(found ? 3 : 0);
        return found;
    }

    bool isBracedWholeNumber(std::size_t ahead) const
    {
        return tokens_.peek(ahead).kind == Token::Open && tokens_.peek(ahead).text == "{" &&
               tokens_.peek(ahead + 1).isWholeNumber() &&
               tokens_.peek(ahead + 2).kind == Token::Close;
    }

    void readFunction(const FormulaToken& name)
    {
        const double power = tokens_.peek().isOperator("^") ? takePowerOfFunction(name) : 0;
        const FormulaToken& opening = tokens_.take();
        if (opening.kind != Token::Open)
            refuse(name, concat("This function needs brackets, as in ", name.text, "(x1)."));
        if (name.style == Style::Latex && name.text == "sqrt" && opening.text == "[")
            refuse(name, "For the nth root of a, write a^(1/n), or cbrt(a).");
        open({.opening = &opening, .function = &name, .power = power});
    }

    double takePowerOfFunction(const FormulaToken& name)
    {
        tokens_.take();
        const bool braced = isBracedWholeNumber(0);
        const FormulaToken& power = tokens_.peek(braced ? 1 : 0);
        if (!power.isWholeNumber() || power.value < 1)
            refuse(name, concat("This can be read in two ways. Write a power as ", name.text,
                                "(x1)^-1, and an inverse by its name, such as asin(x1)."));
        tokens_.skip(braced ? 3 : 1);
        return power.value;
    }

    void readFraction(const FormulaToken& name)
    {
        if (tokens_.behind(1).isWholeNumber() && isBracedWholeNumber(0) && isBracedWholeNumber(3))
            refuse(name, "This can be read in two ways. Write + or * before the fraction.");
        openPartOfFraction(name, 1);
    }

    void openPartOfFraction(const FormulaToken& name, std::size_t part)
    {
        const FormulaToken& opening = tokens_.take();
        if (opening.kind != Token::Open || opening.text != "{")
            refuse(name, "A fraction needs braces around both parts, as in \\frac{1}{2}.");
        open({.opening = &opening, .function = &name, .arguments = part});
    }

    void readOperator(const FormulaToken& token)
    {
        if (!afterOperand_ && !token.isSign())
            refuse(token, "A number or a variable is missing before this operator.");
        if (!afterOperand_ && token.text == "-")
            pushOperator({Kind::Negate});
        else if (token.text == "^")
            readPower(token);
        else if (!token.isSign())
            pushOperator({token.text == "*" ? Kind::Multiply : Kind::Divide});
        else if (afterOperand_)
            pushOperator({token.text == "+" ? Kind::Add : Kind::Subtract});
    }

    void readPower(const FormulaToken& token)
    {
        const std::vector<PendingOperator>& pending = level().pending;
        if (!pending.empty() && pending.back().isSuperscript)
            refuse(token, "A power of a power can be read in two ways. Write (a^b)^c or a^(b^c).");
        if (std::ranges::count(pending, Kind::Power, &PendingOperator::kind) > 0)
            chainedPower_ = &token;
        pushOperator({.kind = Kind::Power,
                      .isSuperscript = token.style == Style::Superscript,
                      .hasClearEnd = tokens_.peek().text == "{"});
    }

    void open(Level opened)
    {
        levels_.push_back(std::move(opened));
        afterOperand_ = false;
    }

    Level close(const FormulaToken& token)
    {
        if (!afterOperand_)
            refuse(token, "Something is missing before this bracket.");
        applyPending(0);
        Level closed = std::move(level());
        levels_.pop_back();
        return closed;
    }

    void readClosing(const FormulaToken& token)
    {
        if (levels_.size() == 1)
            refuse(token, "This bracket was never opened.");
        const FormulaToken& opening = *level().opening;
        const bool isFunctionBracket = namesFunction(opening.text) || namesFunction(token.text);
        if (opening.kind == Token::Bar || (isFunctionBracket && opening.text != token.text))
            refuse(opening, "This bracket is never closed.");
        const Level closed = close(token);
        if (closed.function == nullptr)
            return;
        if (closed.function->text != "\\frac")
            finishCall(closed);
        else if (closed.arguments == 1)
            openPartOfFraction(*closed.function, 2);
        else
            add({.kind = Kind::Divide}, 2);
    }

    static void checkArguments(const Level& call, const FormulaFunction* function)
    {
        const FormulaToken& name = *call.function;
        if (function == nullptr || function->binary == nullptr)
            return;
        if (call.arguments > 2 && call.commaAmidDigits != nullptr)
            refuseDecimalComma(*call.commaAmidDigits);
        if (function->isVariadic() && call.arguments < 2)
            refuse(name, concat(name.text, " needs two arguments or more, as in ", name.text,
                                "(x1, x2). It does not run over the coordinates."));
        if (!function->isVariadic() && call.arguments != 2)
            refuse(name, concat(name.text, " takes two arguments."));
    }

    void finishCall(const Level& call)
    {
        const FormulaToken& name = *call.function;
        const FormulaFunction* function = formulaFunctionNamed(name.text);
        checkArguments(call, function);
        // Braces are not printed, so \sin{x}^2 looks like the sine of x².
        if (name.style == Style::Latex && name.text != "sqrt" && call.opening->text == "{" &&
            tokens_.behind(1).kind != Token::Close && tokens_.peek().isOperator("^"))
            refuse(tokens_.peek(), "This power can be read in two ways. Use round brackets.");

        if (name.text == "square")
            add({.value = 2});
        if (name.text == "square" || name.text == "pow")
            add({.kind = Kind::Power}, 2);
        else if (function == nullptr)
            add({.kind = name.text == "sum" ? Kind::Sum : Kind::Product, .position = name.position},
                1);
        else if (function->unary != nullptr)
            add({.kind = Kind::Call, .function = function}, 1);
        else
            for (std::size_t k = 1; k < call.arguments; ++k)
                add({.kind = Kind::Call, .function = function}, 2);

        if (call.power > 0) {
            pushOperator({.kind = Kind::Power, .isSuperscript = true, .hasClearEnd = true});
            add({.value = call.power});
        }
    }

    /// A bar closes an absolute value if it can, and otherwise opens one. In |2|x| - 1| that rule
    /// closes at the second bar, which may have been meant to open, so the third bar is refused.
    void readBar(const FormulaToken& bar)
    {
        if (afterOperand_ && levels_.size() > 1 && level().opening->kind == Token::Bar)
            return closeBars(bar);
        if (afterOperand_ && level().hasClosedBars &&
            (level().hasFactorAfterBars || tokens_.peek().isSign()))
            refuse(bar, "These bars can be paired in two ways. Write abs(…).");
        multiplyIfImplied(bar);
        open({.opening = &bar});
    }

    void closeBars(const FormulaToken& bar)
    {
        const bool holdsOnlyBars = level().hasClosedBars && level().pending.empty();
        const Level closed = close(bar);
        if (holdsOnlyBars)
            refuse(*closed.opening, concat("Double bars are not read. ", adviceInsteadOf("norm")));
        add({.kind = Kind::Call, .function = formulaFunctionNamed("abs")}, 1);
        level().hasClosedBars = true;
    }

    [[noreturn]] static void refuseDecimalComma(const FormulaToken& comma)
    {
        refuse(comma, "This looks like a decimal comma. Write 1.5, or between two arguments put a "
                      "space after the comma.");
    }

    void readComma(const FormulaToken& comma)
    {
        const bool amidDigits = tokens_.behind(1).kind == Token::Number &&
                                tokens_.peek().kind == Token::Number &&
                                tokens_.peek().position == comma.position + 1;
        const std::string name = level().function == nullptr ? "" : level().function->text;
        const FormulaFunction* function = formulaFunctionNamed(name);
        if (function == nullptr || function->binary == nullptr) {
            if (amidDigits)
                refuseDecimalComma(comma);
            refuse(comma, whyNoCommaIn(name));
        }
        if (!afterOperand_)
            refuse(comma, "Something is missing before this comma.");
        applyPending(0);
        level().commaAmidDigits = amidDigits ? &comma : level().commaAmidDigits;
        ++level().arguments;
        afterOperand_ = false;
    }

    static std::string whyNoCommaIn(const std::string& function)
    {
        if (function == "ln")
            return "Languages disagree on which argument is the base. Write log(a)/log(base).";
        if (function == "round" || function == "rint")
            return "round takes one argument. For two decimals, write round(100*a)/100.";
        return "A comma belongs only between the arguments of min, max, pow, hypot or atan2.";
    }

    void markWhatIsWithinSums()
    {
        for (std::size_t k = tree_.size(); k-- > 0;)
            for (const std::size_t operand : {tree_[k].left, tree_[k].right})
                if (operand != FormulaNode::none)
                    tree_[operand].within = tree_[k].runsOverIndex() ? k : tree_[k].within;
    }

    FormulaTokens tokens_;
    FormulaVariables variables_;
    std::size_t dimension_;
    FormulaTree tree_;
    std::vector<std::size_t> operands_;
    std::vector<Level> levels_ = std::vector<Level>(1);
    bool afterOperand_ = false;
    const FormulaToken* chainedPower_ = nullptr; ///< The second ^ of a^b^c.
};

} // namespace

FormulaError::FormulaError(std::size_t position, const std::string& reason)
    : InputError("problem.formula", concat("At character ", position + 1, ": ", reason)),
      position_(position)
{
}

FormulaTree parseFormula(std::string_view typed, std::size_t dimension,
                         const std::vector<std::string>& names)
{
    return FormulaParser(typed, dimension, names).parse();
}

} // namespace perturblab
