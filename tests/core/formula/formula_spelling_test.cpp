#include "tests/core/support.h"

#include "core/formula/formula.h"

#include <random>

namespace perturblab::testing {
namespace {

/// Text, and beside it the same mathematics in C++. It owes nothing to the parser.
struct Spelt {
    enum class Binding : std::uint8_t { Sum, Product, Sign, Power, Atom };

    std::string text;
    std::function<double(const Vector& x, int i)> value;
    Binding binding = Binding::Atom;
};

/// Writes one random formula, with no more brackets than the usual precedence asks for.
class FormulaGenerator {
public:
    explicit FormulaGenerator(unsigned seed)
        : random_(seed), p_(1 + below(5)), naming_(static_cast<Naming>(below(p_ > 3 ? 3 : 4)))
    {
    }

    int dimension() const { return p_; }

    Spelt formula()
    {
        // Indices must show where they count from.
        const Spelt anchor = variable(naming_ == Naming::FromZero ? 1 : p_);
        return arithmetic(expression(4), anchor, '+');
    }

    Vector point()
    {
        Vector x(p_);
        for (double& coordinate : x)
            coordinate = (below(400'000) - 200'000 + 0.37) / 1e5;
        return x;
    }

private:
    using enum Spelt::Binding;
    enum class Naming : std::uint8_t { Numbered, FromZero, FromOne, Letters };

    int below(std::size_t count) { return static_cast<int>(random_() % count); }

    /// One of the patterns, which are divided by ;, with @ and # filled in.
    std::string spell(const std::string& patterns, const std::string& a = "",
                      const std::string& b = "")
    {
        const std::vector<std::string> choices = split(patterns, ';');
        return replaced(replaced(choices[below(choices.size())], "@", a), "#", b);
    }

    std::string operand(const Spelt& part, Spelt::Binding least)
    {
        if (part.binding >= least && below(10) > 0)
            return part.text;
        return spell("(@);(@);[@];\\left(@\\right);\\{@\\};\\bigl( @ \\bigr)", part.text);
    }

    Spelt number()
    {
        const std::vector<std::pair<std::string, double>> numbers{
            {"2;2.0;2e0;0.2E+1", 2},
            {"0.5;.5;5e-1;½;\\frac{1}{2}", 0.5},
            {"pi;π;np.pi;math.pi;\\pi ;Math.PI", 3.141592653589793},
            {"e;np.e;\\mathrm{e}", 2.718281828459045},
            {"p;len(x);length(x);numel(x)", p_}};
        const auto& [patterns, value] = numbers[below(numbers.size())];
        return {spell(patterns), [constant = value](const Vector&, int) { return constant; }};
    }

    Spelt variable(int k)
    {
        const std::vector<std::string> lowered{"₁", "₂", "₃", "₄", "₅"};
        std::string text = spell("x@;X@;x_@;x_{@};x#", concat(k), lowered[k - 1]);
        if (naming_ == Naming::FromZero)
            text =
                spell(k == 1 ? "x[@];x(@)" : "x[@];x[ @ ];x[#]", concat(k - 1), concat(k - 1 - p_));
        else if (naming_ == Naming::FromOne)
            text = spell("x[@];x(@);x[p-#];x(end - #)", concat(k), concat(p_ - k));
        else if (naming_ == Naming::Letters)
            text = std::string(1, (below(2) == 0 ? "xyz" : "XYZ")[k - 1]);
        return {text, [k](const Vector& x, int) { return x[k - 1]; }};
    }

    Spelt ownCoordinate()
    {
        return {spell(naming_ == Naming::FromZero ? "x" : "x;x[i];x(i);x_i;x_{i};xᵢ"),
                [](const Vector& x, int i) { return x[i - 1]; }};
    }

    Spelt leaf()
    {
        if (inSum_ && below(2) == 0)
            return below(3) > 0 ? ownCoordinate()
                                : Spelt{"i", [](const Vector&, int i) { return i; }};
        return below(3) == 0 ? number() : variable(1 + below(p_));
    }

    Spelt arithmetic(const Spelt& a, const Spelt& b, char symbol)
    {
        const auto value = [u = a.value, v = b.value, symbol](const Vector& x, int i) {
            if (symbol == '+' || symbol == '-')
                return symbol == '+' ? u(x, i) + v(x, i) : u(x, i) - v(x, i);
            return symbol == '*' ? u(x, i) * v(x, i) : u(x, i) / v(x, i);
        };
        if (symbol == '/' && below(3) == 0)
            return {spell("\\frac{@}{#};\\dfrac{@} {#}", a.text, b.text), value};
        if (symbol == '*' && below(3) == 0)
            return {spell("(@)(#);(@) [#];(@)\\,(#)", a.text, b.text), value, Product};
        const std::map<char, std::string> patterns{
            {'+', "@+#;@ + #;@ +\n#"},
            {'-', "@-#;@ - #;@ − #;@ – #"},
            {'*', "@*#;@ .* #;@×#;@·#;@ \\cdot #;@\\times #"},
            {'/', "@/#;@ ./ #;@÷#"}};
        const bool adds = symbol == '+' || symbol == '-';
        const std::string left = operand(a, adds ? Sum : Product);
        const std::string right = operand(b, adds ? Product : Sign);
        return {spell(patterns.at(symbol), left, right), value, adds ? Sum : Product};
    }

    Spelt power(const Spelt& base)
    {
        const std::vector<std::string> raised{"⁻¹", "⁰", "¹", "²", "³", "⁴", "⁵"};
        const int n = below(raised.size()) - 1;
        const auto value = [u = base.value, n](const Vector& x, int i) {
            const double v = u(x, i);
            // Multiplied out, since the sine of a large power would magnify its last bit.
            if (n >= 2 && n <= 4)
                return v * v * (n > 2 ? v : 1) * (n > 3 ? v : 1);
            return std::isnan(v) ? undefined : std::pow(v, n);
        };
        if (below(4) == 0)
            return {spell("pow(@,#);np.power(@, #);math.pow(@, #)", base.text, concat(n)), value};
        const std::string text = operand(base, Atom);
        return {spell("@^#;@**#;@ .^ #;@^{#};@^(#);@" + raised[n + 1], text, concat(n)), value,
                Power};
    }

    Spelt call(const Spelt& a)
    {
        const std::vector<std::pair<std::string, double (*)(double)>> functions{
            {"sin(@);np.sin(@);\\sin(@);\\sin{\\left(@\\right)};Sin[@]", ::sin},
            {"cos^2(@);cos²(@);\\cos^{2}(@)", [](double u) { return std::pow(std::cos(u), 2); }},
            {"atan(@);np.arctan(@);\\arctan(@)", ::atan},
            {"asinh(@);numpy.arcsinh(@);\\operatorname{asinh}(@)", ::asinh},
            {"tanh(@);torch.tanh(@)", ::tanh},
            {"log(@);ln(@);\\ln(@);math.log(@)", ::log},
            {"log2(@);log₂(@);\\log_2(@);\\log_{2}(@)", ::log2},
            {"sqrt(@);√(@);\\sqrt{@}", ::sqrt},
            {"abs(@);fabs(@);|(@)|;\\left|@\\right|;\\lvert @\\rvert ", ::fabs},
            {"floor(@);⌊@⌋;\\lfloor @\\rfloor ", ::floor},
            {"ceil(@);ceiling(@);⌈@⌉", ::ceil},
            {"np.square(@)", [](double u) { return u * u; }},
            {"round(@)", ::round}};
        const auto& [patterns, function] = functions[below(functions.size())];
        return {spell(patterns, a.text),
                [u = a.value, f = function](const Vector& x, int i) { return f(u(x, i)); },
                patterns.starts_with("cos") ? Power : Atom};
    }

    Spelt extreme(const Spelt& a, const Spelt& b)
    {
        const bool least = below(2) == 0;
        return {spell(least ? "min(@, #);np.minimum(@,#);pmin(@, #)" : "max(@,#);\\max\\{@, #\\}",
                      a.text, b.text),
                [u = a.value, v = b.value, least](const Vector& x, int i) {
                    if (std::isunordered(u(x, i), v(x, i)))
                        return undefined;
                    return (u(x, i) < v(x, i)) == least ? u(x, i) : v(x, i);
                }};
    }

    Spelt sumOrProduct(int depth)
    {
        const bool wasInSum = std::exchange(inSum_, true);
        const bool looksAhead = p_ > 1 && naming_ != Naming::FromZero && below(2) == 0;
        const Spelt next{spell("x[i+1];x(1 + i);x_{i+1};xᵢ₊₁"),
                         [](const Vector& x, int i) { return x[i]; }};
        const Spelt rest = expression(depth - 1);
        const Spelt term = arithmetic(rest, looksAhead ? next : ownCoordinate(), '-');
        inSum_ = wasInSum;
        const bool adds = below(3) > 0;
        return {spell(adds ? "sum(@);np.sum(@)" : "prod(@);np.prod(@)", term.text),
                [u = term.value, adds, last = looksAhead ? p_ - 1 : p_](const Vector& x, int) {
                    double total = adds ? 0 : 1;
                    for (int i = 1; i <= last; ++i)
                        total = adds ? total + u(x, i) : total * u(x, i);
                    return total;
                }};
    }

    Spelt expression(int depth)
    {
        const int choice = below(11);
        if (depth == 0 || choice == 0)
            return leaf();
        if (choice == 1 && naming_ != Naming::Letters)
            return sumOrProduct(depth);
        const Spelt a = expression(depth - 1);
        if (choice <= 3)
            return call(a);
        if (choice == 4)
            return power(a);
        if (choice == 5)
            return {spell("-@;−@;+-@", operand(a, Sign)),
                    [u = a.value](const Vector& x, int i) { return -u(x, i); }, Sign};
        const Spelt b = expression(depth - 1);
        return choice == 6 ? extreme(a, b) : arithmetic(a, b, "+-*/"[choice - 7]);
    }

    std::mt19937 random_;
    int p_;
    Naming naming_;
    bool inSum_ = false;
};

bool agreesWith(double value, double expected, double tolerance)
{
    if (!std::isfinite(expected))
        return std::isnan(expected) ? std::isnan(value) : value == expected;
    return std::abs(value - expected) <= tolerance * (1 + std::abs(expected));
}

} // namespace

class FormulaSpellingTest : public QObject {
    Q_OBJECT

private slots:
    void randomFormulasHaveTheirValuesInEverySpelling()
    {
        const unsigned count = sanitized ? 300 : 3000;
        const std::size_t points = 2 * lanes;
        std::size_t finite = 0;
        for (unsigned seed = 0; seed < count; ++seed) {
            FormulaGenerator generator(seed);
            const Spelt spelt = generator.formula();
            const int p = generator.dimension();
            const Case typed("seed ", seed, ", dimension ", p, ": ", spelt.text);
            CHECK_HAS(refusalOf([text = spelt.text, p] { makeFormulaLoss(text, p); }), "accepted");

            const std::string asRead = formulaAsRead({.formula = spelt.text, .dimension = p});
            const Case shown(asRead);
            CHECK_EQUAL(formulaAsRead({.formula = asRead, .dimension = p}), asRead);
            const LossPointer again = makeFormulaLoss(asRead, p);

            Block block(packsFor(points), p);
            for (std::size_t k = 0; k < points; ++k)
                block.setPoint(k, generator.point());
            Packs values(block.packs());
            makeFormulaLoss(spelt.text, p)->evaluate(block, values);
            for (std::size_t k = 0; k < points; ++k) {
                const double expected = spelt.value(block.point(k), 0);
                const Case at(laneOf(values, k), " against ", expected);
                CHECK(agreesWith(laneOf(values, k), expected, 1e-9));
                CHECK(agreesWith(again->at(block.point(k)), laneOf(values, k), 0));
                finite += std::isfinite(expected) ? 1 : 0;
            }
        }
        CHECK(finite > count * points * 3 / 4);
    }
};

PERTURBLAB_SUITE(FormulaSpellingTest);

} // namespace perturblab::testing

#include "formula_spelling_test.moc"
