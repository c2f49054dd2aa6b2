#include "ui/window/workspace.h"

#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/export/exports.h"
#include "ui/export/table_export_dialog.h"
#include "ui/views/registry.h"
#include "ui/views/view_tables.h"
#include "ui/window/playback_controls.h"

#include <QSplitter>
#include <QStackedWidget>
#include <QTabBar>

namespace perturblab::ui {
namespace {

const QList<int> usualRowSizes{6700, 3300};

QVBoxLayout* panelWith(QWidget* title, QWidget* options)
{
    QVBoxLayout* column = columnIn(new Card, 2, {10, 4, 8, 5});
    QHBoxLayout* header = rowOf({title, options});
    header->setStretch(1, 1);
    column->addLayout(header);
    return column;
}

void addTableExport(View* view)
{
    QToolButton* button =
        view->optionBar()->addButton("Table…", "Export it as a table for a paper", [] {});
    button->setObjectName("table");
    button->setPopupMode(QToolButton::InstantPopup);
    button->setMenu(new QMenu(button));
    for (const TableFormat& format : tableFormats())
        button->menu()->addAction(toQt(format.entry.label) + "…", view, [view, &format] {
            if (const auto table = view->contentToExport().table)
                (new TableExportDialog(table(), format, view->objectName(), view->window()))
                    ->open();
        });
    QObject::connect(view, &View::refreshed, button, [view, button] {
        button->setEnabled(view->contentToExport().table != nullptr);
    });
}

} // namespace

Workspace::Workspace(Session& session)
    : session_(session), rows_(new QSplitter(Qt::Vertical)), upper_(new QSplitter),
      playbackControls_(makePlaybackControls(session)), tabs_(new QTabBar),
      optionBars_(new QStackedWidget)
{
    for (const ViewKind& kind : viewRegistry()) {
        View* view = views_.emplace_back(
            kind.makeWidget == nullptr ? new View(session, kind) : kind.makeWidget(session, kind));
        (kind.place == Place::Upper ? upperViews_ : tabViews_) << view;
        addViewCommands(view);
    }
    offered_ = tabsOfferedFor({});
    for (View* view : upperViews_) {
        QVBoxLayout* panel = panelWith(heading(toQt(view->entry().label)), view->optionBar());
        panel->addWidget(view, 1);
        upper_->addWidget(panel->parentWidget());
    }
    auto* top = new QWidget;
    QVBoxLayout* column = columnIn(top, 6);
    column->addWidget(upper_, 1);
    column->addWidget(playbackControls_);
    rows_->addWidget(top);
    rows_->addWidget(lower_ = makeLowerPanel());
    rows_->setChildrenCollapsible(false);
    upper_->setChildrenCollapsible(false);
    columnIn(this, 6)->addWidget(rows_, 1);
    setMinimumWidth(640); // Left to itself, Qt would widen the window while panels change places.
    restoreLayout({});
    session.viewTables = [this] { return tables(); };
    connect(&session.document, &Document::loaded, this, &Workspace::showLoadedViews);
    connect(&session.document, &Document::changed, this, &Workspace::updateOfferedTabs);
    connect(&session.document, &ExperimentDocument::varyRequested, this,
            [this] { reveal(view("sweep")); });
}

void Workspace::showLoadedViews()
{
    const ExperimentDocument& document = session_.document;
    showTables(document.experiment().views);
    QStringList refused;
    for (const InputError& mistake : mistakesInViewTables(document.experiment()))
        refused << toQt(concat(mistake.key(), ": ", mistake.what()));
    if (document.file().isEmpty())
        return;
    if (selectionIn(document.experiment().views).tab.empty() &&
        hasTruth(document.experiment().problem))
        tabs_->setCurrentIndex(0);
    if (!refused.empty())
        showFailure(this, "The experiment is open, but these settings of its views were left out.",
                    refused.join('\n'));
}

QList<View*> Workspace::tabsOfferedFor(const Problem& problem) const
{
    QList<View*> offered = tabViews_;
    offered.removeIf([&](const View* view) { return !view->kind().isOfferedFor(problem); });
    return offered;
}

/// On a switch to a user's program, shows the first tab that is new. Otherwise the current tab
/// stays, if it is still offered.
void Workspace::updateOfferedTabs()
{
    const QList<View*> offered = tabsOfferedFor(session_.document.experiment().problem);
    const QList<View*> before = std::exchange(offered_, offered);
    if (offered == before || !restrictedTo_.empty())
        return;
    const auto newlyOffered =
        std::ranges::find_if(offered, [&](View* view) { return !before.contains(view); });
    View* current = tabViews_[tabs_->currentIndex()];
    reveal(newlyOffered != offered.end() && !hasTruth(session_.document.experiment().problem)
               ? *newlyOffered
               : (offered.contains(current) ? current : offered[0]));
}

QStringList Workspace::showTables(const ViewTables& tables)
{
    const ViewSelection selection = selectionIn(tables);
    session_.document.select(selection.method);
    session_.document.showReplication(selection.replication);
    QStringList refused;
    for (View* view : views_)
        for (const InputError& error : view->adopt(viewTable(tables, view->entry().name)))
            refused << toQt(concat(error.key(), ": ", error.what()));
    for (View* view : tabViews_)
        if (view->entry().name == selection.tab)
            reveal(view);
    return refused;
}

ViewTables Workspace::tables() const
{
    const ViewTables& inDocument = session_.runner.experiment().views;
    ViewTables all;
    for (const View* view : views_) {
        const std::string& name = view->entry().name;
        ViewSettings settings = view->settingsToSave();
        for (const auto& [key, value] : viewTable(inDocument, name))
            if (std::ranges::count(figureKeys(), key) > 0)
                settings[key] = value;
        // An empty table asks `run --plots` for the figure.
        if (!settings.empty() || (inDocument.contains(name) && inDocument.at(name).empty()))
            all[name] = settings;
    }
    const int tab = tabs_->currentIndex();
    addSelection(all, {session_.document.selected(), session_.document.replication(),
                       tab > 0 ? tabViews_[tab]->entry().name : ""});
    return all;
}

void Workspace::resizeEvent(QResizeEvent* /*event*/)
{
    const bool compact = width() < 860;
    for (const View* view : views_)
        view->optionBar()->setCompact(compact);
    for (const View* view : upperViews_) // The options need the room of the view's heading.
        view->parentWidget()
            ->findChild<QLabel*>({}, Qt::FindDirectChildrenOnly)
            ->setVisible(width() >= 720);
    // In a narrow window, a long label keeps only its first word, such as "Matrices".
    for (int tab = 0; tab < tabs_->count(); ++tab) {
        const QString label = toQt(tabViews_[tab]->entry().label);
        tabs_->setTabText(tab, compact && label.size() > 14 ? label.section(' ', 0, 0) : label);
    }
}

QWidget* Workspace::makeLowerPanel()
{
    tabs_->setAccessibleName("More views");
    tabs_->setDrawBase(false);
    tabs_->setExpanding(false);
    tabs_->setFocusPolicy(Qt::TabFocus);
    optionBars_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    QVBoxLayout* panel = panelWith(tabs_, optionBars_);
    for (View* view : tabViews_) {
        tabs_->setTabToolTip(tabs_->addTab(toQt(view->entry().label)),
                             plainTooltip(toQt(view->entry().summary)));
        optionBars_->addWidget(view->optionBar());
        panel->addWidget(view, 1);
    }
    connect(tabs_, &QTabBar::currentChanged, this, [this](int tab) { reveal(tabViews_[tab]); });
    return panel->parentWidget();
}

void Workspace::addViewCommands(View* view)
{
    QMenu* menu = view->optionBar()->more()->menu();
    menu->addSeparator();
    QAction* enlarge = menu->addAction("Enlarge", this, [this, view] {
        const bool wasEnlarged = enlarged_;
        showOnly(wasEnlarged ? beforeEnlarging_ : QStringList(view->objectName()));
        enlarged_ = !wasEnlarged;
    });
    enlarge->setCheckable(true);
    connect(menu, &QMenu::aboutToShow, this, [this, enlarge] { enlarge->setChecked(enlarged_); });
    menu->addAction("Export the figure…", this, [this, view] { exportFigure(*view, session_); });
    menu->addAction("Export the data as CSV…", this, [this, view] { exportData(*view, session_); });
    if (view->kind().hasTable)
        addTableExport(view);
    menu->addAction("Copy the figure", this, [view] { copyFigure(*view); });
    view->optionBar()->more()->setAccessibleName("More for " + toQt(view->entry().label));
    view->picture()->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(view->picture(), &QWidget::customContextMenuRequested, menu,
            [menu, view](const QPoint& at) { menu->popup(view->picture()->mapToGlobal(at)); });
}

void Workspace::showOnly(QStringList names)
{
    beforeEnlarging_ = std::exchange(restrictedTo_, std::move(names));
    enlarged_ = false;
    for (int tab = tabs_->count(); tab-- > 0;) {
        const QSignalBlocker quiet(tabs_);
        if (restrictedTo_.contains(tabViews_[tab]->objectName()))
            tabs_->setCurrentIndex(tab);
    }
    arrange();
}

void Workspace::reveal(View* view)
{
    const auto tab = static_cast<int>(tabViews_.indexOf(view));
    if (!restrictedTo_.empty() && !restrictedTo_.contains(view->objectName())) {
        if (tab >= 0)
            for (const View* other : tabViews_)
                restrictedTo_.removeAll(other->objectName());
        restrictedTo_ << view->objectName();
    }
    const QSignalBlocker quiet(tabs_);
    if (tab >= 0)
        tabs_->setCurrentIndex(tab);
    arrange();
}

void Workspace::setMagnification(double magnification)
{
    for (View* view : views_) {
        view->picture()->setMagnification(magnification);
        view->setFont(typeface(qRound(typeSize * magnification)));
    }
}

bool Workspace::isWanted(const View* view) const
{
    if (!restrictedTo_.empty())
        return restrictedTo_.contains(view->objectName());
    return upperViews_.contains(view) || view == tabViews_.value(tabs_->currentIndex());
}

std::vector<std::string> Workspace::shownViews() const
{
    std::vector<std::string> names;
    for (const View* view : views_)
        if (isWanted(view))
            names.push_back(view->entry().name);
    return names;
}

void Workspace::arrange()
{
    arrangeRows();
    arrangeTabs();
    for (View* view : upperViews_)
        view->parentWidget()->setVisible(isWanted(view));
    for (View* view : tabViews_)
        view->setVisible(isWanted(view));
    const std::vector<std::string> names = shownViews();
    for (View* view : views_)
        view->picture()->setDrawsLegend(view->entry().name == viewThatDrawsLegend(names));
}

void Workspace::arrangeRows()
{
    const auto countWanted = [this](const QList<View*>& row) {
        return std::ranges::count_if(row, [this](const View* view) { return isWanted(view); });
    };
    const auto above = countWanted(upperViews_);
    const auto below = countWanted(tabViews_);
    upper_->parentWidget()->setVisible(above > 0);
    lower_->setVisible(below > 0);
    // A single upper view goes beside the lower one, since stacking would make both too flat.
    if (const Qt::Orientation wanted = above == 1 && below > 0 ? Qt::Horizontal : Qt::Vertical;
        wanted != rows_->orientation()) {
        rows_->setOrientation(wanted);
        rows_->setSizes(wanted == Qt::Horizontal ? QList{4500, 5500} : usualRowSizes);
    }
    QLayout* parentLayout = restrictedTo_.empty() ? upper_->parentWidget()->layout() : layout();
    if (parentLayout->indexOf(playbackControls_) < 0)
        parentLayout->addWidget(playbackControls_);
}

void Workspace::arrangeTabs()
{
    const QSignalBlocker quiet(tabs_);
    const int current = tabs_->currentIndex();
    for (int tab = 0; tab < tabs_->count(); ++tab) {
        const bool shown = (restrictedTo_.empty() && tabViews_[tab]->kind().isOfferedFor(
                                                         session_.document.experiment().problem)) ||
                           isWanted(tabViews_[tab]) || tab == current;
        // In Qt 6.4, a call that changes nothing cancels the layout that an earlier one asked for.
        if (shown != tabs_->isTabVisible(tab))
            tabs_->setTabVisible(tab, shown);
        // A stack is as wide as its widest page unless the others are told to give way.
        tabViews_[tab]->optionBar()->setSizePolicy(
            tab == current ? QSizePolicy::Preferred : QSizePolicy::Ignored, QSizePolicy::Fixed);
    }
    tabs_->setCurrentIndex(current);
    tabs_->updateGeometry(); // setTabVisible() does not tell the layout of the bar's new width.
    tabs_->adjustSize();
    optionBars_->setCurrentIndex(current);
}

QVariantList Workspace::saveLayout() const
{
    return {rows_->saveState(), upper_->saveState(), tabs_->currentIndex()};
}

void Workspace::restoreLayout(const QVariantList& layout)
{
    showOnly({});
    if (layout.size() != 3 || !rows_->restoreState(layout[0].toByteArray()) ||
        !upper_->restoreState(layout[1].toByteArray())) {
        rows_->setSizes(usualRowSizes);
        upper_->setSizes(QList<int>(upperViews_.size(), 5000));
    }
    const View* last = tabViews_.value(layout.value(2).toInt(), tabViews_[0]);
    tabs_->setCurrentIndex(last->kind().isOfferedFor(session_.document.experiment().problem)
                               ? layout.value(2).toInt()
                               : 0);
}

} // namespace perturblab::ui
