#include "ui/views/results/results_view.h"

#include "core/base/text.h"

#include "core/report/result_files.h"
#include "ui/base/strings.h"
#include "ui/figure/legend.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QHeaderView>

namespace perturblab::ui {

ResultsView::ResultsView(Session& session)
    : View(session, "results"),
      against_(options()->addChoice("against", "Compare the selected method with", {}))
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

    QMenu* menu = options()->more()->menu();
    QAction* copy = menu->addAction("Copy the table", this, [this] { copyAs(spreadsheetText); });
    copy->setShortcut(QKeySequence::Copy);
    copy->setShortcutContext(Qt::WidgetWithChildrenShortcut);
    addAction(copy);
    menu->addAction("Copy the table as LaTeX", this, [this] { copyAs(latexText); });
    menu->addAction("Copy the table as Markdown", this, [this] { copyAs(markdownText); });
    table_->setContextMenuPolicy(Qt::ActionsContextMenu);
    table_->addActions(menu->actions());
}

ViewContent ResultsView::makeContent(const SnapshotPointer& snapshot)
{
    if (!snapshot->finished) {
        showNothing();
        return awaitingEnd();
    }
    const Experiment& experiment = snapshot->plan->experiment;
    std::vector<ResultsModel::RowLook> looks;
    for (const Summary& summary : snapshot->summaries)
        looks.push_back({penOf(currentTheme(), experiment, looks.size()).color(),
                         summary.wentWrong ? toQt(joined(summary.warnings, "\n")) : ""});
    model_.setTable(resultTable(*snapshot), looks);
    table_->setVisible(!session().presentation.isInLesson()); // A lesson wants one picture.
    arrange();

    compare(snapshot);
    const auto spread = spread_.get(numericalSettings(snapshot->plan),
                                    [snapshot](const std::stop_token&, const auto&) {
                                        return SpreadScene{snapshot->plan, errorStrips(*snapshot)};
                                    });
    if (!spread)
        return spread_.placeholder();
    return {
        spreadFigure(withLabelsOf(snapshot->plan, spread)),
        [snapshot](std::ostream& out, const std::stop_token&) { writeSummary(out, *snapshot); }};
}

void ResultsView::compare(const SnapshotPointer& snapshot)
{
    const std::size_t first = selectedIn(*snapshot);
    const bool several = snapshot->methods.size() > 1;
    options()->setChoices("against", methodChoices(snapshot->plan->experiment, "Against ", first));
    against_->setVisible(several);
    if (!several) {
        comparison_->setMessage({});
        return;
    }
    const std::size_t second = options()->value("against").toUInt() - 1;
    const auto scene = compared_.get(
        {numericalSettings(snapshot->plan), first, second},
        [=](const std::stop_token&, const auto&) {
            return ComparisonScene{snapshot->plan, compareMethods(*snapshot, first, second)};
        });
    comparison_->setMessage(scene ? comparisonText(*withLabelsOf(snapshot->plan, scene)) : "");
}

void ResultsView::showNothing()
{
    spread_.rest();
    compared_.rest();
    model_.setTable({}, {});
    table_->hide();
    against_->hide();
    comparison_->setMessage({});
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

void ResultsView::copyAs(std::string (*format)(const ResultTable&)) const
{
    if (model_.rowCount() > 0)
        QGuiApplication::clipboard()->setText(QString::fromStdString(format(model_.sortedTable())));
}

} // namespace perturblab::ui
