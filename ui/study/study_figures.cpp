#include "ui/study/study_figures.h"

#include "core/loss/loss.h"
#include "core/report/study_results.h"
#include "ui/base/strings.h"
#include "ui/figure/chart.h"
#include "ui/figure/plot_axes.h"
#include "ui/views/view_tables.h"

namespace perturblab::ui {
namespace {

Trace staircaseOf(const Profile& profile, LegendItem item)
{
    Trace trace{std::move(item)};
    for (std::size_t k = 0; k < profile.at.size(); ++k) {
        trace.x.insert(trace.x.end(), 2, profile.at[k]);
        trace.y.push_back(100 * profile.solved[k == 0 ? 0 : k - 1]);
        trace.y.push_back(100 * profile.solved[k]);
    }
    return trace;
}

void drawProfile(Canvas& canvas, const QRectF& box, Chart chart,
                 const std::vector<Profile>& profiles, const Study& study)
{
    chart.x.range = {profiles[0].at.front(), profiles[0].at.back()};
    chart.y = {box.height() < 150 ? "solved, %" : "runs solved, %", {0, 100}};
    chart.keepsRange = true;
    chart.legend = false;
    for (std::size_t method = 0; method < profiles.size(); ++method)
        chart.traces.push_back(
            staircaseOf(profiles[method], legendItemFor(canvas.theme(), study.methods, method)));
    drawChart(canvas, box, chart);
}

/// The text, with its middle left out if it is too wide: names tend to differ at their ends.
QString withinWidth(const Canvas& canvas, const QString& text, double width, const TextStyle& style)
{
    QString shown = text;
    for (qsizetype kept = text.size() - 1; kept > 1 && canvas.widthOf(shown, style) > width; --kept)
        shown = text.left(kept / 3) + "…" + text.right(kept - kept / 3);
    return shown;
}

/// The problems' names without their common prefix, such as 17 for more-wild-17.
QStringList shortNames(const Study& study, const std::vector<StudyProblem>& problems)
{
    QStringList names;
    for (const StudyProblem& problem : problems)
        names << toQt(problem.name);
    for (const Variation& variation : study.vary) // The title names the keys.
        names.replaceInStrings(toQt(concat(", ", variation.key, " = ")), ", ");
    const auto isCommon = [&](const QString& prefix) {
        return std::ranges::all_of(
            names, [&](const QString& name) { return name.startsWith(prefix) && name != prefix; });
    };
    qsizetype length = 0;
    for (qsizetype k = 1; names.size() > 1 && isCommon(names[0].left(k)); ++k)
        if (names[0].left(k).endsWith('-') || names[0].left(k).endsWith(", "))
            length = k;
    for (QString& name : names)
        name.remove(0, length);
    return names;
}

QString cellText(const StudySummary& summary, std::size_t tolerance, std::size_t method,
                 std::size_t problem)
{
    const StudySnapshot& snapshot = *summary.snapshot;
    const Problem& subject = snapshot.problems[problem].problem;
    const LossKind* loss = findIn(lossCatalogue(), subject.loss);
    const QString title =
        QString("%1 on %2, p = %3%4\n")
            .arg(toQt(snapshot.study.methods[method].name), toQt(snapshot.problems[problem].name),
                 QString::number(subject.dimension),
                 loss == nullptr || loss->memberName == nullptr
                     ? ""
                     : "\n" + toQt(loss->memberName(subject.parameters)));
    const double share = summary.atTolerance[tolerance].solved(method, problem);
    if (std::isnan(share))
        return title + "Not run yet";
    const auto runs = static_cast<double>(snapshot.study.replications);
    const double diverged = summary.diverged(method, problem);
    return title + QString("%1 of %2 runs solved%3. Click to watch.")
                       .arg(std::round(share * runs))
                       .arg(runs)
                       .arg(diverged > 0 ? QString(", %1 diverged").arg(diverged) : "");
}

class GridPainter {
public:
    GridPainter(Canvas& canvas, StudySummaryPointer summary, std::size_t tolerance)
        : canvas_(canvas), theme_(canvas.theme()), summary_(std::move(summary)),
          tolerance_(tolerance), study_(summary_->snapshot->study),
          solved_(summary_->atTolerance[tolerance].solved),
          labels_(shortNames(study_, summary_->snapshot->problems)),
          shown_(visibleMethods(study_.methods))
    {
    }

    void draw(QRectF box)
    {
        if (shown_.empty()) {
            canvas_.message(box, "Every method is hidden.");
            return;
        }
        QString title = "Runs solved to " + toleranceLabel(study_, tolerance_);
        for (const Variation& variation : study_.vary)
            title += toQt((&variation == study_.vary.data() ? ", by " : " and ") + variation.key);
        drawTitle(canvas_, box, title);
        QRectF key = takeBottom(box, lineHeight);
        double nameWidth = 0;
        for (const std::size_t method : shown_)
            nameWidth = std::max(
                nameWidth, canvas_.widthOf(toQt(study_.methods[method].name), smallType) + 10);
        // Where there is no room beside the cells, each name goes above its row.
        const double rowHeight =
            (box.height() - 2 * lineHeight) / static_cast<double>(shown_.size());
        nameHeight_ = nameWidth > 0.25 * box.width() && rowHeight > 19 ? 14 : 0;
        const QRectF names =
            takeLeft(box, nameHeight_ > 0 ? 0 : std::min(nameWidth, 0.25 * box.width()));
        const QRectF shares =
            takeRight(box, std::clamp(0.22 * box.width(), 110.0, 210.0)).adjusted(14, 0, -12, 0);
        const auto columns = static_cast<double>(solved_.columns);
        const auto rows = static_cast<double>(shown_.size());
        box.setWidth(std::min(box.width(), 90 * columns));
        double labelWidth = 0;
        for (const QString& label : labels_)
            labelWidth = std::max(labelWidth, canvas_.widthOf(label, tiny) + 6);
        const bool rotated = labelWidth > std::max(30.0, box.width() / columns);
        const double foot = rotated ? std::clamp(labelWidth, 2 * lineHeight,
                                                 std::max(2 * lineHeight, 0.45 * box.height()))
                                    : 2 * lineHeight;
        box.setHeight(std::min(box.height() - foot, 60 * rows));

        key.moveTopLeft(box.bottomLeft() + QPointF(0, foot));
        key.setRight(shares.right());
        drawKey(key);
        const Plot grid{box, {.range = {0, columns}}, {.range = {-rows, 0}}};
        drawGridCells(grid);
        drawLabels(grid, rotated ? foot : 0, rotated ? 12 : labelWidth);
        drawRows(grid, names,
                 {QRectF(shares.left(), box.top(), shares.width(), box.height()),
                  {.range = {0, 100}},
                  grid.y});
    }

private:
    static constexpr TextStyle tiny{.size = 11};

    QColor colourOf(double share) const
    {
        return std::isnan(share)
                   ? theme_.paper
                   : mixed(mixed(theme_.paper, theme_.muted, 0.14), theme_.accent, share);
    }

    void drawCross(const QPointF& centre, double radius)
    {
        for (const double rise : {-radius, radius})
            canvas_.line(centre - QPointF(radius, rise), centre + QPointF(radius, rise),
                         QPen(theme_.error, 1.4));
    }

    void drawKey(QRectF line)
    {
        const auto drawWords = [&](const QString& words) {
            canvas_.text(takeLeft(line, std::min(line.width(), canvas_.widthOf(words, tiny) + 8)),
                         Qt::AlignLeft | Qt::AlignVCenter, words, {theme_.muted, tiny.size});
        };
        drawWords("none");
        for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0})
            canvas_.box(takeLeft(line, 13).adjusted(0, 3, -1, -3), colourOf(share));
        drawWords("  all of a problem's runs   ");
        drawCross(takeLeft(line, 12).center(), 3);
        drawWords(canvas_.renderTarget().screen ? "some diverged.   Click a cell to watch a run."
                                                : "some diverged");
    }

    void drawGridCells(const Plot& grid)
    {
        for (std::size_t row = 0; row < shown_.size(); ++row) {
            const std::size_t method = shown_[row];
            for (std::size_t i = 0; i < solved_.columns; ++i) {
                const auto across = static_cast<double>(i);
                const double up = -static_cast<double>(row);
                const QRectF cell(grid.map({across, up}) + QPointF(0, nameHeight_),
                                  grid.map({across + 1, up - 1}));
                canvas_.box(cell.adjusted(0, 0, cell.width() > 5 ? -1 : 0, -1),
                            colourOf(solved_(method, i)));
                if (summary_->diverged(method, i) > 0)
                    drawCross(cell.center(), std::min(3.0, cell.width() / 3));
            }
        }
        canvas_.parts().plots.push_back(grid);
        canvas_.parts().tips.push_back(
            {grid.area, [grid, summary = summary_, tolerance = tolerance_](const QPointF& point) {
                 const auto [method, problem] = gridCellAt(summary->snapshot->study, grid, point);
                 return cellText(*summary, tolerance, method, problem);
             }});
    }

    /// Draws the problems' names, skipping some if each cannot have the width `room`. If
    /// `rotatedLength` is positive, they read upward and may be that long.
    void drawLabels(const Plot& grid, double rotatedLength, double room)
    {
        const double width = grid.area.width() / static_cast<double>(labels_.size());
        const auto stride = static_cast<qsizetype>(room <= width ? 1 : roundStep(room / width));
        for (qsizetype i = stride - 1; i < labels_.size(); i += stride) {
            QPainter& painter = canvas_.painter();
            painter.save();
            painter.translate(grid.area.left() + (static_cast<double>(i) + 0.5) * width,
                              grid.area.bottom() + 2);
            painter.rotate(rotatedLength > 0 ? -90 : 0);
            canvas_.text(rotatedLength > 0 ? QRectF(2 - rotatedLength, -8, rotatedLength - 3, 16)
                                           : QRectF(-room, 0, 2 * room, 14),
                         rotatedLength > 0 ? Qt::AlignRight | Qt::AlignVCenter : Qt::AlignCenter,
                         withinWidth(canvas_, labels_[i],
                                     rotatedLength > 0 ? rotatedLength - 3 : 2 * room, tiny),
                         tiny);
            painter.restore();
        }
        if (rotatedLength == 0)
            canvas_.text(
                {grid.area.bottomLeft() + QPointF(0, 16), QSizeF(grid.area.width(), lineHeight)},
                Qt::AlignCenter, "problem", smallType);
    }

    void drawRows(const Plot& grid, const QRectF& names, const Plot& shares)
    {
        for (const double tick : {0.0, 50.0, 100.0}) {
            const QPointF foot = shares.map({tick, shares.y.range.low});
            canvas_.line(shares.map({tick, 0}), foot, QPen(theme_.grid, 1));
            canvas_.text({foot + QPointF(-20, 2), QSizeF(40, 14)}, Qt::AlignCenter,
                         prettyNumber(tick), tiny);
        }
        canvas_.text({shares.area.bottomLeft() + QPointF(-14, 16),
                      QSizeF(shares.area.width() + 26, lineHeight)},
                     Qt::AlignCenter, "%, 95 % interval", smallType);
        for (std::size_t row = 0; row < shown_.size(); ++row) {
            const std::size_t method = shown_[row];
            const double top = -static_cast<double>(row);
            const double up =
                top - 0.5 -
                nameHeight_ / 2 * static_cast<double>(shown_.size()) / grid.area.height();
            const LegendItem item = legendItemFor(theme_, study_.methods, method);
            if (nameHeight_ > 0)
                canvas_.text({grid.map({0, top}),
                              QSizeF(shares.area.right() - grid.area.left(), nameHeight_)},
                             Qt::AlignLeft, item.name, tiny);
            else
                canvas_.text({names.left(), grid.map({0, up}).y() - 9, names.width() - 8, 18},
                             Qt::AlignRight | Qt::AlignVCenter,
                             withinWidth(canvas_, item.name, names.width() - 8, smallType),
                             smallType);
            const Proportion& share = summary_->scores[method].solved[tolerance_];
            if (std::isnan(share.value))
                continue;
            canvas_.line(shares.map({100 * share.interval.low, up}),
                         shares.map({100 * share.interval.high, up}), QPen(item.pen.color(), 2));
            canvas_.disc(shares.map({100 * share.value, up}), 4, item.pen.color());
        }
    }

    Canvas& canvas_;
    const Theme& theme_;
    StudySummaryPointer summary_;
    std::size_t tolerance_;
    const Study& study_;
    const Matrix& solved_;
    QStringList labels_;
    std::vector<std::size_t> shown_; ///< The method of each row.
    double nameHeight_ = 0; ///< Of the line above each row, or 0 if the names are beside the rows.
};

} // namespace

QString toleranceLabel(const Study& study, std::size_t tolerance)
{
    const double value = tolerancesOf(study)[tolerance];
    const QString text = toQt(toleranceText(value));
    return "τ = " + (text.startsWith("1e") ? "10" + superscript(text.mid(2).toInt())
                                           : prettyNumber(value, 6));
}

Figure profilesFigure(StudySummaryPointer summary, std::size_t tolerance)
{
    return [summary = std::move(summary), tolerance](Canvas& canvas, QRectF box) {
        const Study& study = summary->snapshot->study;
        std::vector<LegendItem> items;
        for (std::size_t method = 0; method < study.methods.size(); ++method)
            items.push_back(legendItemFor(canvas.theme(), study.methods, method));
        const Legend legend(canvas, items, box, Legend::Place::Above);
        const QString& panel = canvas.parts().scope.panel;
        QRectF first = box;
        if (panel != "data" && panel != "performance")
            first =
                box.width() < 540 ? takeTop(box, box.height() / 2) : takeLeft(box, box.width() / 2);
        if (panel != "performance")
            drawProfile(canvas, first,
                        {.title = "Data profile, " + toleranceLabel(study, tolerance),
                         .x = {"measurements / (p + 1)"}},
                        summary->atTolerance[tolerance].data, study);
        if (panel != "data")
            drawProfile(
                canvas, box,
                {.title = "Performance profile, " + toleranceLabel(study, tolerance),
                 .x = {.title = "measurements / the fewest of any method", .logarithmic = true}},
                summary->atTolerance[tolerance].performance, study);
    };
}

Figure gridFigure(StudySummaryPointer summary, std::size_t tolerance)
{
    return [summary = std::move(summary), tolerance](Canvas& canvas, const QRectF& box) {
        GridPainter(canvas, summary, tolerance).draw(box);
    };
}

GridCell gridCellAt(const Study& study, const Plot& grid, const QPointF& point)
{
    const PlanePoint at = grid.unmap(point);
    const std::vector<std::size_t> shown = visibleMethods(study.methods);
    const auto row = static_cast<std::size_t>(std::clamp(-at[1], 0.0, -grid.y.range.low - 1));
    return {row < shown.size() ? shown[row] : 0,
            static_cast<std::size_t>(std::clamp(at[0], 0.0, grid.x.range.high - 1))};
}

std::vector<NamedFigure> studyFigures(const StudyPointer& finished)
{
    const StudySummaryPointer summary = summariseStudy(finished);
    const double gridHeight = 3.2 + 0.55 * static_cast<double>(finished->study.methods.size());
    const auto pageOf = [&](const char* figure, double height) {
        return checkedPage({{17, height}, 300, 8}, finished->study.views, figure);
    };
    std::vector<NamedFigure> figures;
    for (std::size_t t = 0; t < toleranceCount; ++t) {
        figures.push_back(
            {"profiles-" + toleranceText(tolerancesOf(finished->study)[t]),
             restrictedTo(profilesFigure(summary, t),
                          {toQt(viewTable(finished->study.views, "profiles")["panel"])}),
             pageOf("profiles", 8)});
        figures.push_back({"grid-" + toleranceText(tolerancesOf(finished->study)[t]),
                           gridFigure(summary, t), pageOf("grid", gridHeight)});
    }
    return figures;
}

} // namespace perturblab::ui
