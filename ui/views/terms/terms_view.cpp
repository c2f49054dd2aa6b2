#include "ui/views/terms/terms_view.h"

#include "core/base/text.h"
#include "core/report/diagnostic_files.h"
#include "ui/base/strings.h"

namespace perturblab::ui {

TermsView::TermsView(Session& session) : View(session, "terms")
{
    options()->addChoice("condition", "Wang and Chong's condition", noiseConditionCatalogue());
    options()->addText("horizon", "T", "The horizon T: sums run while Σ aᵢ ≤ T", 60);
    std::vector<Entry> rivals = termCatalogue();
    rivals[GradientTerm] = {"all", "Every term"};
    options()->addChoice(options()->more(), "term", "Beside the gradient", rivals);
}

ViewContent TermsView::makeContent(const SnapshotPointer& snapshot)
{
    const std::size_t method = selectedIn(*snapshot);
    if (const std::string why = whyNoTerms(snapshot->plan->methods[method].config); !why.empty())
        return {messageFigure(toQt(why))};
    const std::string typed = options()->value("horizon").toStdString();
    const std::optional<double> horizon = parseNumber(typed);
    if (!typed.empty() && !(horizon > 0 && horizon < infinity))
        return {messageFigure(
            toQt(concat("T must be a number above 0, or empty, not ", inQuotes(typed), ".")))};

    const Cohort replication = replicationIn(*snapshot);
    const auto derived =
        scene_.get({numericalSettings(snapshot->plan), method, replication.first, horizon},
                   [plan = snapshot->plan, method, replication,
                    horizon](const std::stop_token& stop, const auto&) {
                       return makeTermsScene(plan, method, replication, horizon, stop);
                   });
    const auto scene = withLabelsOf(snapshot->plan, derived);
    if (!scene)
        return scene_.placeholder();
    const std::vector<Entry>& conditions = noiseConditionCatalogue();
    const auto condition =
        findIn(conditions, options()->value("condition").toStdString()) - conditions.data();
    const Entry* only = findIn(termCatalogue(), options()->value("term").toStdString());
    return {termsFigure(scene, static_cast<NoiseCondition>(condition),
                        only == nullptr
                            ? std::nullopt
                            : std::optional(static_cast<Term>(only - termCatalogue().data()))),
            [scene](std::ostream& out, const std::stop_token&) { writeTermsScene(out, *scene); }};
}

} // namespace perturblab::ui
