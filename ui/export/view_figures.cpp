#include "ui/export/view_figures.h"

#include "ui/base/long_task.h"
#include "ui/base/strings.h"
#include "ui/views/registry.h"
#include "ui/views/view_tables.h"

namespace perturblab::ui {

namespace {

/// The view's settings from its table. Throws InputError for any that the input does not allow.
ViewOptions checkedOptions(const ViewKind& kind, const ViewInput& input)
{
    const std::string prefix = viewPrefix(kind.entry.name);
    const ViewSettings table = viewTable(input.edited.views, kind.entry.name);
    ViewOptions options = kind.defaults;
    if (const std::vector<InputError> refused = options.read(table, prefix); !refused.empty())
        throw InputError(refused[0]);
    ViewOptions inForce = options.inForce(input);
    for (const auto& [key, value] : table) {
        // A default coordinate may lie beyond the dimension, as 2 does beyond 1.
        const bool isReplaced = inForce.text(key) != options.text(key);
        if (isReplaced &&
            (options.find(key)->offered != nullptr || value != kind.defaults.text(key)))
            throw InputError(prefix + key,
                             concat(key, " cannot be ", inQuotes(value), " in this experiment."));
    }
    return inForce;
}

NamedFigure figureWith(const ViewKind& kind, const ViewInput& input, const ViewOptions& options,
                       ComputeCache& cache)
{
    const std::string why = kind.whyNoContent(input);
    const ViewContent content =
        why.empty() ? kind.contentFor(input.plan()->truth != nullptr)(input, options, cache)
                    : messageContent(why);
    FigureScope scope = input.scope;
    scope.panel = content.hasPanels ? toQt(options.text("panel")) : "";
    return {kind.entry.name, restrictedTo(content.figure, scope),
            checkedPage(kind.standardPage, input.edited.views, kind.entry.name)};
}

bool isNamedIn(const ViewTables& tables, const ViewKind& kind)
{
    return tables.contains(kind.entry.name) || selectionIn(tables).tab == kind.entry.name;
}

} // namespace

Page checkedPage(const Page& standard, const ViewTables& tables, const std::string& figure)
{
    Page page = standard.styled(figureStyleOf(viewTable(tables, figure)));
    if (!page.fault().isEmpty())
        throw InputError("view." + figure, page.fault().toStdString());
    return page;
}

ViewInput inputOfRun(const Experiment& experiment, const SnapshotPointer& finished)
{
    const ViewSelection selection = selectionIn(experiment.views);
    return viewInputOf(finished, experiment, selection.method, selection.replication);
}

NamedFigure figureOfView(const std::string& name, const ViewInput& input,
                         const std::stop_token& stop)
{
    ComputeCache cache(stop);
    return figureOfView(name, input, cache);
}

NamedFigure figureOfView(const std::string& name, const ViewInput& input, ComputeCache& cache)
{
    const ViewKind& kind = lookUp(viewRegistry(), name, "view");
    return figureWith(kind, input, checkedOptions(kind, input), cache);
}

std::vector<std::string> plottedViews(const Experiment& experiment)
{
    std::vector<std::string> names;
    for (const ViewKind& kind : viewRegistry())
        if (isNamedIn(experiment.views, kind) ||
            (hasTruth(experiment.problem) ? kind.isPlottedWithTruth : kind.isPlottedWithoutTruth))
            names.push_back(kind.entry.name);
    std::ranges::sort(names);
    return names;
}

void checkPlottedViews(const Experiment& experiment, const PlanPointer& plan)
{
    const ViewInput input =
        inputOfRun(experiment, std::make_shared<Snapshot>(Snapshot{.plan = plan}));
    for (const std::string& name : plottedViews(experiment)) {
        const ViewKind& kind = lookUp(viewRegistry(), name, "view");
        checkedOptions(kind, input);
        checkedPage(kind.standardPage, experiment.views, kind.entry.name);
    }
}

std::vector<NamedFigure> plotsOfRun(const Experiment& experiment, const SnapshotPointer& finished,
                                    const std::stop_token& stop)
{
    const ViewSettings selection = viewTable(experiment.views, "");
    const bool hasSelection = selection.contains("method") || selection.contains("replication");
    std::vector<NamedFigure> figures;
    for (const std::string& name : plottedViews(experiment)) {
        const ViewKind& kind = lookUp(viewRegistry(), name, "view");
        ViewInput input = inputOfRun(experiment, finished);
        ViewOptions options = checkedOptions(kind, input);
        if (kind.chooseUnaskedPlot != nullptr && !hasSelection &&
            !isNamedIn(experiment.views, kind))
            kind.chooseUnaskedPlot(input, options);
        ComputeCache cache(stop);
        figures.push_back(figureWith(kind, input, options, cache));
    }
    return figures;
}

void addFigures(FileSet& files, const std::filesystem::path& folder,
                const std::vector<NamedFigure>& figures, const std::vector<std::string>& formats,
                const std::stop_token& stop)
{
    std::string content;
    for (const NamedFigure& named : figures)
        for (const std::string& format : formats) {
            drawOnGuiThread(stop, [&] { content = renderFile(named.figure, named.page, format); });
            files.add(folder / concat(named.name, ".", format), content);
        }
}

} // namespace perturblab::ui
