#include "ui/controls/method_list.h"

#include "core/engine/validation.h"
#include "core/method/options.h"
#include "ui/base/strings.h"
#include "ui/base/theme.h"
#include "ui/controls/own_method_dialog.h"
#include "ui/document/edits.h"
#include "ui/figure/legend.h"

#include <QKeyEvent>
#include <QPainter>
#include <QScopedValueRollback>

namespace perturblab::ui {
namespace {

constexpr QSize swatchSize(28, 8);
constexpr int methodRowHeight = 22;

QIcon swatchOf(const QPen& pen)
{
    QPixmap picture(swatchSize * 2);
    picture.setDevicePixelRatio(2);
    picture.fill(Qt::transparent);
    QPainter painter(&picture);
    painter.setPen(pen);
    painter.drawLine(1, 4, 27, 4);
    painter.end();
    QIcon icon(picture);
    icon.addPixmap(picture, QIcon::Selected);
    return icon;
}

} // namespace

MethodList::MethodList(ExperimentDocument& document) : document_(document)
{
    setObjectName("methods");
    setAccessibleName("Methods");
    setFrameShape(QFrame::NoFrame);
    setIconSize(swatchSize);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setEditTriggers(DoubleClicked);
    setContextMenuPolicy(Qt::ActionsContextMenu);
    add_->setObjectName("add");

    const auto addListCommand = [this](const QString& text, const QKeySequence& keys,
                                       const std::function<void()>& act) {
        QAction* action = menu_->menu()->addAction(text, this, act);
        action->setShortcut(keys);
        action->setShortcutContext(Qt::WidgetShortcut);
        addAction(action);
    };
    addListCommand("Duplicate", Qt::CTRL | Qt::Key_D, [this] {
        append("Duplicate a method", [this](Experiment& experiment) {
            // Without a name, the copy is labelled by its description, which follows later edits.
            appendMethod(experiment.methods, withoutLabels(*document_.selectedMethod()));
        });
    });
    addListCommand("Rename", Qt::Key_F2, [this] { editItem(currentItem()); });
    addListCommand("Hide or show", Qt::Key_H, [this] {
        document_.editSelected("Hide or show a method",
                               [](Method& method) { method.hidden = !method.hidden; });
    });
    addListCommand("Remove", QKeySequence::Delete, [this] {
        document_.edit("Remove a method", [this](Experiment& experiment) {
            removeMethod(experiment.methods, document_.selected());
        });
    });
    add_->setMenu(new QMenu(add_));
    add_->setPopupMode(QToolButton::InstantPopup);
    add_->menu()->addAction("A built-in method", this,
                            [this] { append("Add a method", addMethod); });
    add_->menu()->addAction("Your own method…", this, [this] {
        const auto take = [this](const Method& given) {
            append("Add your own method",
                   [&](Experiment& experiment) { appendMethod(experiment.methods, given); });
        };
        (new OwnMethodDialog(document_, {}, take, window()))->open();
    });
    connect(this, &QListWidget::itemChanged, this, &MethodList::commitItem);
    connect(this, &QListWidget::currentRowChanged, this, [this](int row) {
        if (!updating_ && row >= 0)
            document_.select(row);
    });
    connect(&document, &Document::changed, this, &MethodList::showMethods);
    connect(&document, &ExperimentDocument::selectionChanged, this, &MethodList::showMethods);
}

void MethodList::changeEvent(QEvent* event)
{
    QListWidget::changeEvent(event);
    if (event->type() == QEvent::PaletteChange)
        showMethods();
}

void MethodList::keyPressEvent(QKeyEvent* event)
{
    if (event->key() == Qt::Key_Left || event->key() == Qt::Key_Right)
        event->ignore(); // These drive the playhead.
    else
        QListWidget::keyPressEvent(event);
}

void MethodList::showMethods()
{
    const QScopedValueRollback guard(updating_, true);
    const Experiment& experiment = document_.experiment();
    const std::vector<std::string> names = methodNames(experiment.methods);
    std::vector<QPen> pens;
    for (std::size_t i = 0; i < names.size(); ++i)
        pens.push_back(penOf(currentTheme(), experiment.methods, i));
    const bool restyle = std::exchange(drawnPens_, pens) != pens;

    while (count() > std::ssize(names))
        delete takeItem(count() - 1);
    for (int row = 0; row < std::ssize(names); ++row) {
        QListWidgetItem* entry = row < count() ? item(row) : new QListWidgetItem(this);
        if (!entry->flags().testFlag(Qt::ItemIsEditable))
            entry->setFlags(entry->flags() | Qt::ItemIsEditable | Qt::ItemIsUserCheckable);
        entry->setSizeHint({0, methodRowHeight});
        entry->setText(toQt(names[row]));
        entry->setToolTip(plainTooltip(toQt(names[row]) + "\nDouble-click to rename"));
        entry->setCheckState(experiment.methods[row].hidden ? Qt::Unchecked : Qt::Checked);
        if (restyle)
            entry->setIcon(swatchOf(pens[row]));
    }
    setCurrentRow(static_cast<int>(document_.selected()));
    setFixedHeight(std::min(count(), 7) * methodRowHeight + 2);
    add_->setEnabled(names.size() < mostMethods);
    for (QAction* action : actions())
        action->setEnabled(!names.empty());
}

void MethodList::commitItem(const QListWidgetItem* item)
{
    if (updating_)
        return;
    const auto index = static_cast<std::size_t>(row(item));
    const std::string name = item->text().trimmed().toStdString();
    const bool renamed = name != methodNames(document_.experiment().methods)[index];
    document_.edit(renamed ? "Rename a method" : "Hide or show a method",
                   [&](Experiment& experiment) {
                       experiment.methods[index].hidden = item->checkState() == Qt::Unchecked;
                       if (renamed)
                           experiment.methods[index].name = name;
                   });
    showMethods(); // If the name was emptied, the description takes its place.
}

void MethodList::append(const QString& name, const ExperimentDocument::Change& change)
{
    if (document_.methods().size() < mostMethods && document_.edit(name, change))
        document_.select(document_.methods().size() - 1);
}

} // namespace perturblab::ui
