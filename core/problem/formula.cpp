#include "core/problem/formula.h"

#include "core/problem/formula_text.h"

#include <muParser.h>

#include <atomic>
#include <mutex>
#include <numbers>

namespace perturblab {
namespace {

/// A parser reads its variables through pointers and has a stack, so each thread needs its own.
struct Evaluator {
    Vector x;
    mu::Parser parser;
};

std::unique_ptr<Evaluator> compile(const TranslatedFormula& formula, std::size_t dimension)
{
    // Parsing copies a locale and touches statics that muparser does not guard.
    static std::mutex parsing;
    const std::scoped_lock lock(parsing);
    auto evaluator = std::make_unique<Evaluator>();
    evaluator->x.resize(dimension);
    mu::Parser& parser = evaluator->parser;
    try {
        parser.DefineConst("pi", std::numbers::pi); // Its own _pi has only 13 digits.
        parser.DefineConst("e", std::numbers::e);
        for (const std::size_t i : formula.variables)
            parser.DefineVar(concat("x", i + 1), &evaluator->x[i]);
        parser.SetExpr(formula.text);
        parser.Eval();
    } catch (const mu::ParserError& error) {
        const int last = static_cast<int>(formula.origins.size()) - 1;
        const std::string& message = error.GetMsg();
        throw FormulaError(
            formula.origins[std::clamp(error.GetPos(), 0, last)],
            message.substr(0, std::min(message.find(" at "), message.find(" found"))) + ".");
    }
    return evaluator;
}

class FormulaLoss final : public Loss {
public:
    FormulaLoss(std::string_view typed, std::size_t dimension)
        : formula_(translateFormula(typed, dimension)), dimension_(dimension)
    {
        evaluatorForThisThread(); // Reports what only muparser notices.
    }

    void evaluate(const Block& points, Packs& values) const override
    {
        Evaluator& evaluator = evaluatorForThisThread();
        evaluateEachPoint(points, values, [&](PackView row, std::size_t lane) {
            for (const std::size_t i : formula_.variables)
                evaluator.x[i] = row[i][lane];
            return evaluator.parser.Eval();
        });
    }

    bool dependsOn(std::size_t coordinate) const override
    {
        return std::ranges::binary_search(formula_.variables, coordinate);
    }

private:
    Evaluator& evaluatorForThisThread() const
    {
        thread_local std::uint64_t owner = 0;
        thread_local std::unique_ptr<Evaluator> evaluator;
        if (owner != identity_) {
            evaluator = compile(formula_, dimension_);
            owner = identity_;
        }
        return *evaluator;
    }

    static std::uint64_t newIdentity()
    {
        static std::atomic<std::uint64_t> last = 0;
        return ++last;
    }

    TranslatedFormula formula_;
    std::size_t dimension_;
    std::uint64_t identity_ = newIdentity();
};

} // namespace

LossPointer makeFormulaLoss(std::string_view typed, std::size_t dimension)
{
    return std::make_shared<FormulaLoss>(typed, dimension);
}

} // namespace perturblab
