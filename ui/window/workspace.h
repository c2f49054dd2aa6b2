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
    /// Large type and thick lines.
    void setMagnification(double magnification);

    QVariantList saveLayout() const;
    /// An empty list restores the first layout.
    void restoreLayout(const QVariantList& layout);

private:
    QWidget* makeLowerPanel();
    void offerCommands(View* view, Session& session);
    bool isWanted(const View* view) const;
    void arrange();
    void arrangeRows();
    void arrangeTabs();

    std::vector<View*> views_;
    QList<View*> upperViews_;
    QList<View*> tabViews_;
    QStringList only_;
    QStringList beforeEnlarging_;
    bool enlarged_ = false;

    QSplitter* rows_;
    QSplitter* upper_;
    QWidget* lower_ = nullptr;
    QWidget* transport_;
    QTabBar* tabs_;
    QStackedWidget* bars_;
};

} // namespace perturblab::ui
