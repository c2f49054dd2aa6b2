#include "ui/window/workspace.h"

#include "ui/base/strings.h"
#include "ui/export/exports.h"
#include "ui/views/convergence/convergence_view.h"
#include "ui/views/gain_map/gain_map_view.h"
#include "ui/views/limit_law/limit_law_view.h"
#include "ui/views/matrices/matrices_view.h"
#include "ui/views/results/results_view.h"
#include "ui/views/sequence/sequence_view.h"
#include "ui/views/sweep/sweep_view.h"
#include "ui/views/terms/terms_view.h"
#include "ui/views/trajectories/trajectory_view.h"
#include "ui/window/transport.h"

#include <QSplitter>
#include <QStackedWidget>
#include <QTabBar>

namespace perturblab::ui {
namespace {

const QList<int> usualRows{6700, 3300};

QVBoxLayout* panelWith(QWidget* title, QWidget* options)
{
    QVBoxLayout* column = columnIn(new Card, 2, {10, 4, 8, 5});
    QHBoxLayout* header = rowOf({title, options});
    header->setStretch(1, 1);
    column->addLayout(header);
    return column;
}

} // namespace

Workspace::Workspace(Session& session)
    : views_{new TrajectoryView(session), new ConvergenceView(session), new MatricesView(session),
             new SequenceView(session),   new ResultsView(session),     new TermsView(session),
             new LimitLawView(session),   new GainMapView(session),     new SweepView(session)},
      rows_(new QSplitter(Qt::Vertical)), upper_(new QSplitter), transport_(makeTransport(session)),
      tabs_(new QTabBar), bars_(new QStackedWidget)
{
    for (View* view : views_)
        offerCommands(view, session);
    for (View* view : std::span(views_).first(upperViews)) {
        QVBoxLayout* panel = panelWith(heading(toQt(view->entry().label)), view->options());
        panel->addWidget(view, 1);
        upper_->addWidget(panel->parentWidget());
    }
    auto* top = new QWidget;
    QVBoxLayout* column = columnIn(top, 6);
    column->addWidget(upper_, 1);
    column->addWidget(transport_);
    rows_->addWidget(top);
    rows_->addWidget(lower_ = makeLowerPanel());
    rows_->setChildrenCollapsible(false);
    upper_->setChildrenCollapsible(false);
    columnIn(this, 6)->addWidget(rows_, 1);
    setMinimumWidth(860); // Left to itself, Qt would widen the window while panels change places.
    restoreLayout({});
}

QWidget* Workspace::makeLowerPanel()
{
    tabs_->setAccessibleName("More views");
    tabs_->setDrawBase(false);
    tabs_->setExpanding(false);
    tabs_->setFocusPolicy(Qt::TabFocus);
    bars_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    QVBoxLayout* panel = panelWith(tabs_, bars_);
    for (View* view : std::span(views_).subspan(upperViews)) {
        tabs_->setTabToolTip(tabs_->addTab(toQt(view->entry().label)),
                             plainTip(toQt(view->entry().summary)));
        bars_->addWidget(view->options());
        panel->addWidget(view, 1);
    }
    connect(tabs_, &QTabBar::currentChanged, this,
            [this](int tab) { reveal(views_[upperViews + tab]); });
    return panel->parentWidget();
}

void Workspace::offerCommands(View* view, Session& session)
{
    QMenu* menu = view->options()->more()->menu();
    menu->addSeparator();
    QAction* enlarge = menu->addAction("Enlarge", this, [this, view] {
        const bool wasEnlarged = enlarged_;
        showOnly(wasEnlarged ? beforeEnlarging_ : QStringList(view->objectName()));
        enlarged_ = !wasEnlarged;
    });
    enlarge->setCheckable(true);
    connect(menu, &QMenu::aboutToShow, this, [this, enlarge] { enlarge->setChecked(enlarged_); });
    menu->addAction("Export the figure…", this, [view, &session] { exportFigure(*view, session); });
    menu->addAction("Export the data as CSV…", this,
                    [view, &session] { exportData(*view, session); });
    menu->addAction("Copy the figure", this, [view] { copyFigure(*view); });
    view->options()->more()->setAccessibleName("More for " + toQt(view->entry().label));
    view->picture()->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(view->picture(), &QWidget::customContextMenuRequested, menu,
            [menu, view](const QPoint& at) { menu->popup(view->picture()->mapToGlobal(at)); });
}

View* Workspace::view(const QString& name) const
{
    return findChild<View*>(name);
}

void Workspace::showOnly(QStringList names)
{
    beforeEnlarging_ = std::exchange(only_, std::move(names));
    enlarged_ = false;
    for (int tab = tabs_->count(); tab-- > 0;) {
        const QSignalBlocker quiet(tabs_);
        if (only_.contains(views_[upperViews + tab]->objectName()))
            tabs_->setCurrentIndex(tab);
    }
    arrange();
}

void Workspace::reveal(View* view)
{
    const auto tab =
        static_cast<int>(std::ranges::find(views_, view) - views_.begin()) - upperViews;
    if (!only_.empty() && !only_.contains(view->objectName())) {
        for (const View* other : std::span(views_).subspan(upperViews))
            only_.removeAll(tab >= 0 ? other->objectName() : QString());
        only_ << view->objectName();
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

void Workspace::arrange()
{
    std::vector<bool> shown;
    for (const View* view : views_)
        shown.push_back(only_.empty() ? std::ssize(shown) < upperViews ||
                                            std::ssize(shown) == upperViews + tabs_->currentIndex()
                                      : only_.contains(view->objectName()));
    const bool anyLower = std::find(shown.begin() + upperViews, shown.end(), true) != shown.end();

    rows_->widget(0)->setVisible(shown[0] || shown[1]);
    lower_->setVisible(anyLower);
    // One view of each row are better side by side than as two slits.
    if (const Qt::Orientation wanted =
            shown[0] != shown[1] && anyLower ? Qt::Horizontal : Qt::Vertical;
        wanted != rows_->orientation()) {
        rows_->setOrientation(wanted);
        rows_->setSizes(wanted == Qt::Horizontal ? QList{4500, 5500} : usualRows);
    }
    QLayout* home = only_.empty() ? rows_->widget(0)->layout() : layout();
    if (home->indexOf(transport_) < 0)
        home->addWidget(transport_);
    const QSignalBlocker quiet(tabs_);
    const int current = tabs_->currentIndex();
    for (int tab = 0; tab < tabs_->count(); ++tab)
        tabs_->setTabVisible(tab, only_.empty() || shown[upperViews + tab] || tab == current);
    tabs_->setCurrentIndex(current);
    tabs_->adjustSize(); // Qt 6.4 lays hidden tabs out again only on a resize.
    bars_->setCurrentIndex(current);
    for (int k = 0; k < std::ssize(views_); ++k) {
        (k < upperViews ? upper_->widget(k) : views_[k])->setVisible(shown[k]);
        views_[k]->picture()->setAlone(!shown[1]);
        // A stack is as wide as its widest page unless the others are told to give way.
        if (k >= upperViews)
            views_[k]->options()->setSizePolicy(k == upperViews + tabs_->currentIndex()
                                                    ? QSizePolicy::Preferred
                                                    : QSizePolicy::Ignored,
                                                QSizePolicy::Fixed);
    }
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
        rows_->setSizes(usualRows);
        upper_->setSizes({5000, 5000});
    }
    tabs_->setCurrentIndex(layout.value(2).toInt());
}

} // namespace perturblab::ui
