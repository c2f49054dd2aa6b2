#pragma once

#include "ui/views/view.h"

class QSplitter;
class QStackedWidget;
class QTabBar;

namespace perturblab::ui {

/// The views of the registry, some above and the rest in tabs below, and the transport.
class Workspace : public QWidget {
public:
    explicit Workspace(Session& session);

    const std::vector<View*>& views() const { return views_; }
    View* view(const QString& name) const;

    /// With no names, the usual layout.
    void showOnly(QStringList names);
    void reveal(View* view);
    /// Sets the views, the selection and the tab. Returns what was refused, in words.
    QStringList showTables(const ViewTables& tables);

    /// Large type and thick lines.
    void setMagnification(double magnification);

    QVariantList saveLayout() const;
    /// An empty list restores the first layout.
    void restoreLayout(const QVariantList& layout);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void showLoadedViews();
    void updateOfferedTabs();
    ViewTables tables() const;
    QWidget* makeLowerPanel();
    void addViewCommands(View* view, Session& session);
    bool isWanted(const View* view) const;
    void arrange();
    void arrangeRows();
    void arrangeTabs();

    Session& session_;
    std::vector<View*> views_;
    QList<View*> upperViews_;
    QList<View*> tabViews_;
    QList<View*> offered_;
    QStringList restrictedTo_;
    QStringList beforeEnlarging_;
    bool enlarged_ = false;

    QSplitter* rows_;
    QSplitter* upper_;
    QWidget* lower_ = nullptr;
    QWidget* playbackControls_;
    QTabBar* tabs_;
    QStackedWidget* optionBars_;
};

} // namespace perturblab::ui
