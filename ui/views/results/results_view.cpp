#include "core/report/change_text.h"
#include "core/report/document_table.h"
#include "core/report/result_files.h"
#include "core/report/table_notes.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/figure/legend.h"
#include "ui/views/results/spread_figure.h"
#include "ui/views/view.h"

#include <QAbstractTableModel>
#include <QClipboard>
#include <QGuiApplication>
#include <QHeaderView>
#include <QMenu>
#include <QTableView>

namespace perturblab::ui {

namespace {

struct ResultsSettings {
    std::optional<std::size_t> against; ///< The method that the selected one is compared with.
};

struct ComparisonScene {
    PlanPointer plan;
    Comparison comparison;
};

ViewContent resultsContent(const ViewInput& input, const ResultsSettings& /*settings*/,
                           ComputeCache& cache)
{
    const auto spread = cache.latest<SpreadScene>(
        "spread", input.resultsKey(), [run = input.snapshot](const auto&) {
            return SpreadScene{run->plan, errorStrips(*run)};
        });
    if (!spread)
        return cache.placeholder();
    return {[scene = withLabelsOf(input.plan(), spread)](Canvas& canvas, const QRectF& box) {
                drawSpread(canvas, box, *scene);
            },
            dataOf(input.snapshot, writeSummary)};
}

QString troubleText(const Summary& summary)
{
    std::string text;
    for (const Warning& warning : summary.warnings)
        text += warning.text + "\n";
    return toQt(text + summary.diagnosis.value_or(Diagnosis()).text).trimmed();
}

/// The table of results as a sortable Qt model, with a row for each method.
class ResultsModel : public QAbstractTableModel {
public:
    struct RowLook {
        QColor colour;
        QString warning; ///< Why the row's numbers cannot be trusted. Empty if they can.
    };

    void setTable(ResultTable table, std::vector<RowLook> looks)
    {
        beginResetModel();
        table_ = std::move(table);
        looks_ = std::move(looks);
        order_.resize(table_.rows.size());
        std::iota(order_.begin(), order_.end(), 0);
        const bool ascending = sortDirection_ == Qt::AscendingOrder;
        const auto comesFirst = [&](std::size_t i, std::size_t j) {
            if (sortColumn_ == 0)
                return table_.rows[ascending ? i : j].name < table_.rows[ascending ? j : i].name;
            const double first = table_.rows[i].values[sortColumn_ - 1];
            const double second = table_.rows[j].values[sortColumn_ - 1];
            return !std::isnan(first) &&
                   (std::isnan(second) || (ascending ? first < second : second < first));
        };
        if (sortColumn_ >= 0 && sortColumn_ < columnCount())
            std::ranges::stable_sort(order_, comesFirst);
        endResetModel();
    }

    /// The table with its rows in the order shown.
    ResultTable sortedTable() const
    {
        ResultTable sorted = table_;
        for (std::size_t k = 0; k < order_.size(); ++k)
            sorted.rows[k] = table_.rows[order_[k]];
        return sorted;
    }

    std::size_t methodAt(int row) const { return order_[row]; }

    int rowCount(const QModelIndex& parent = {}) const override
    {
        return parent.isValid() ? 0 : static_cast<int>(table_.rows.size());
    }

    int columnCount(const QModelIndex& parent = {}) const override
    {
        return parent.isValid() ? 0 : static_cast<int>(table_.headings.size());
    }

    QVariant data(const QModelIndex& index, int role) const override
    {
        if (!index.isValid())
            return {};
        const ResultTable::Row& row = table_.rows[order_[index.row()]];
        const RowLook& look = looks_[order_[index.row()]];
        if (role == Qt::ToolTipRole)
            return plainTooltip((toQt(row.name) + "\n" + look.warning).trimmed());
        if (role == Qt::ForegroundRole && !look.warning.isEmpty())
            return currentTheme().error;
        if (index.column() == 0) {
            if (role == Qt::DecorationRole)
                return look.colour;
            return role == Qt::DisplayRole ? (look.warning.isEmpty() ? "" : "⚠ ") + toQt(row.name)
                                           : QVariant();
        }
        const auto column = static_cast<std::size_t>(index.column() - 1);
        if (role == Qt::DisplayRole)
            return toQt(table_.cellText(row, column)).replace('-', u'−').replace("inf", "∞");
        if (role == Qt::TextAlignmentRole)
            return QVariant::fromValue(Qt::AlignRight | Qt::AlignVCenter);
        return {};
    }

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override
    {
        if (orientation != Qt::Horizontal || section < 0 || section >= columnCount())
            return {};
        if (role == Qt::TextAlignmentRole)
            return QVariant::fromValue((section == 0 ? Qt::AlignLeft : Qt::AlignRight) |
                                       Qt::AlignVCenter);
        return role == Qt::DisplayRole ? toQt(table_.headings[section]) : QVariant();
    }

    /// A negative column restores the experiment's order. NaN values go last.
    void sort(int column, Qt::SortOrder direction) override
    {
        sortColumn_ = column;
        sortDirection_ = direction;
        setTable(table_, looks_);
    }

private:
    ResultTable table_;
    std::vector<RowLook> looks_;
    std::vector<std::size_t> order_;
    int sortColumn_ = -1;
    Qt::SortOrder sortDirection_ = Qt::AscendingOrder;
};

/// Shows the table of results beside the figure, and the comparison of two methods beneath it.
class ResultsView : public View {
public:
    ResultsView(Session& session, const ViewKind& kind);

private:
    ViewContent makeContent(const ViewInput& input, const ViewOptions& inForce) override;
    void showNothing() override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;
    QString comparisonWith(const ViewInput& input, std::size_t other);
    void arrange();
    void copyAs(const std::function<std::string(const ResultTable&)>& format) const;

    ResultsModel model_;
    QTableView* table_ = new QTableView;
    Note* comparison_ = new Note;
    Note* published_ = new Note;
    QBoxLayout* split_ = new QBoxLayout(QBoxLayout::LeftToRight);
};

ResultsView::ResultsView(Session& session, const ViewKind& kind) : View(session, kind)
{
    table_->setModel(&model_);
    table_->setAccessibleName("Results");
    table_->setFrameShape(QFrame::NoFrame);
    table_->setShowGrid(false);
    table_->setWordWrap(false);
    table_->setTabKeyNavigation(false);
    table_->setIconSize({10, 10});
    table_->setSelectionMode(QAbstractItemView::NoSelection);
    table_->verticalHeader()->hide();
    table_->horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    table_->horizontalHeader()->setMaximumSectionSize(220);
    table_->horizontalHeader()->setBackgroundRole(QPalette::Base);
    table_->horizontalHeader()->viewport()->setBackgroundRole(QPalette::Base);
    table_->setSortingEnabled(true);
    connect(table_, &QTableView::clicked, this, [this, &session](const QModelIndex& index) {
        session.document.select(model_.methodAt(index.row()));
    });

    connect(table_->horizontalHeader(), &QHeaderView::sortIndicatorChanged, this,
            &ResultsView::arrange);
    comparison_->setObjectName("comparison");
    comparison_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    split_->addWidget(table_);
    split_->addWidget(picture(), 1);
    auto* column = static_cast<QVBoxLayout*>(layout());
    column->addLayout(split_, 1);
    column->addWidget(comparison_);
    column->addWidget(published_);
    published_->setObjectName("published");

    QMenu* menu = optionBar()->more()->menu();
    QAction* copy = menu->addAction("Copy the table", this, [this] { copyAs(spreadsheetText); });
    copy->setShortcut(QKeySequence::Copy);
    copy->setShortcutContext(Qt::WidgetWithChildrenShortcut);
    addAction(copy);
    for (const TableFormat& format : tableFormats())
        menu->addAction("Copy the table as " + toQt(format.entry.label), this, [this, &format] {
            copyAs([&format](const ResultTable& table) { return format.write(table, {}); });
        });
    table_->setContextMenuPolicy(Qt::ActionsContextMenu);
    table_->addActions(menu->actions());
}

ViewContent ResultsView::makeContent(const ViewInput& input, const ViewOptions& inForce)
{
    const SnapshotPointer& snapshot = input.snapshot;
    const Experiment& experiment = snapshot->plan->experiment;
    std::vector<ResultsModel::RowLook> looks;
    for (const Summary& summary : snapshot->summaries)
        looks.push_back({penOf(currentTheme(), experiment.methods, looks.size()).color(),
                         summary.wentWrong ? troubleText(summary) : ""});
    model_.setTable(resultTable(*snapshot), looks);
    table_->setVisible(!session().presentation.isInLesson()); // A lesson wants one picture.
    arrange();

    published_->setMessage(
        session().presentation.isInLesson() ? "" : toQt(joined(notesOnPublished(*snapshot), " ")),
        Tone::Muted);
    const std::optional<std::size_t> other = inForce.as<ResultsSettings>().against;
    comparison_->setMessage(other && snapshot->methods.size() > 1 ? comparisonWith(input, *other)
                                                                  : "");
    return View::makeContent(input, inForce);
}

QString ResultsView::comparisonWith(const ViewInput& input, std::size_t other)
{
    const Plan& plan = *input.plan();
    if (plan.awaitsRuns(plan.methods[input.method]) || plan.awaitsRuns(plan.methods[other]))
        return "The comparison appears once both methods have made all their runs.";
    const auto scene = cache().latest<ComparisonScene>(
        "comparison", std::tuple(input.resultsKey(), input.method, other),
        [run = input.snapshot, method = input.method, other](const auto&) {
            return ComparisonScene{run->plan, compareMethods(*run, method, other)};
        });
    if (!scene)
        return "";
    QString text =
        toQt(comparisonText(*withLabelsOf(input.plan(), scene)->plan, scene->comparison));
    // The plan has every gain filled in, so only the edited experiment shows whose are its own.
    const std::vector<Method>& edited = session().runner.experiment().methods;
    const auto hasOwnGains = [&](std::size_t method) {
        return method < edited.size() && edited[method].gains != Gains();
    };
    if (hasOwnGains(input.method) != hasOwnGains(other))
        text += QString(" Only %1 has tuned or hand-set gains of its own.")
                    .arg(toQt(input.plan()
                                  ->experiment.methods[hasOwnGains(other) ? other : input.method]
                                  .name));
    return text;
}

void ResultsView::showNothing()
{
    model_.setTable({}, {});
    table_->hide();
    comparison_->setMessage({});
    published_->setMessage({});
}

void ResultsView::changeEvent(QEvent* event)
{
    if (event->type() == QEvent::PaletteChange)
        refresh();
}

void ResultsView::resizeEvent(QResizeEvent* /*event*/)
{
    arrange();
}

void ResultsView::arrange()
{
    const int rowHeight = fontMetrics().height() + 6;
    table_->verticalHeader()->setMinimumSectionSize(rowHeight);
    table_->verticalHeader()->setDefaultSectionSize(rowHeight);
    // Qt would keep room for a sort arrow in every heading, and the table is wide enough as it is.
    const auto widthOf = [this](const QVariant& text) {
        return fontMetrics().horizontalAdvance(text.toString());
    };
    for (int column = 0; column < model_.columnCount(); ++column) {
        const bool sorted = column == table_->horizontalHeader()->sortIndicatorSection();
        int width =
            widthOf(model_.headerData(column, Qt::Horizontal, Qt::DisplayRole)) + (sorted ? 16 : 0);
        for (int row = 0; row < model_.rowCount(); ++row)
            width =
                std::max(width, widthOf(model_.index(row, column).data()) + (column == 0 ? 16 : 0));
        table_->setColumnWidth(column, width + 13);
    }
    const int tableHeight =
        table_->horizontalHeader()->sizeHint().height() + model_.rowCount() * rowHeight + 12;
    const bool stacked = height() > tableHeight + 190;
    split_->setDirection(stacked ? QBoxLayout::TopToBottom : QBoxLayout::LeftToRight);
    table_->setMaximumSize(stacked
                               ? QSize(QWIDGETSIZE_MAX, tableHeight)
                               : QSize(table_->horizontalHeader()->length() + 12, QWIDGETSIZE_MAX));
    split_->setStretchFactor(table_, 100);
}

void ResultsView::copyAs(const std::function<std::string(const ResultTable&)>& format) const
{
    if (model_.rowCount() > 0)
        QGuiApplication::clipboard()->setText(QString::fromStdString(format(model_.sortedTable())));
}

} // namespace

ViewKind resultsViewKind()
{
    const Setting against =
        methodSetting(&ResultsSettings::against, {"against", "Compare the selected method with"},
                      "")
            .offering([](const ViewInput& input) { return otherMethods(input, "Against "); })
            .shownIf([](const ViewInput& input) {
                return input.plan()->truth && input.plan()->methods.size() > 1 &&
                       input.scope.hiddenAfter == infinity;
            });
    return {.entry = {"results", "Results", "Final errors, and the difference between two methods"},
            .defaults = {ResultsSettings(), {against}},
            .content = withSettings(resultsContent),
            .needsFinishedRun = true,
            .revealsOutcome = true,
            .makeWidget = makeView<ResultsView>,
            .fitsOneColumn = true};
}

} // namespace perturblab::ui
