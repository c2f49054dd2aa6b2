#include "ui/views/option_bar.h"

#include "ui/base/strings.h"
#include "ui/base/widgets.h"

#include <QActionGroup>
#include <QCheckBox>
#include <QLineEdit>
#include <QSpinBox>
#include <QWidgetAction>

namespace perturblab::ui {
namespace {

QString flagText(bool on)
{
    return on ? "true" : "false";
}

} // namespace

OptionBar::OptionBar() : row_(rowOf({}, 8)), more_(menuButton("⋯", "More"))
{
    setLayout(row_);
    row_->addStretch(1);
    row_->addWidget(more_);
}

QToolButton* OptionBar::addChoice(const QString& key, const QString& title,
                                  const std::vector<Entry>& choices)
{
    QToolButton* button = menuButton({}, title);
    button->setObjectName(key);
    place(button);
    addChoice(button, key, title, choices);
    options_[key].show = [this, key, button, tick = options_[key].show] {
        tick();
        for (const QAction* action : findChild<QActionGroup*>(key)->actions())
            if (action->isChecked())
                button->setText(fontMetrics().elidedText(action->text(), Qt::ElideRight, 170) +
                                " ▾");
    };
    options_[key].show();
    return button;
}

void OptionBar::addChoice(QToolButton* menu, const QString& key, const QString& title,
                          const std::vector<Entry>& choices)
{
    menu->menu()->addSeparator();
    menu->menu()->addAction(title)->setEnabled(false);
    QAction* end = menu->menu()->addSeparator();
    auto* group = new QActionGroup(this);
    group->setObjectName(key);
    connect(group, &QActionGroup::triggered, this,
            [this, key](const QAction* action) { set(key, action->data().toString()); });
    add(key, choices.empty() ? "" : toQt(choices[0].name), {}, [this, key, group] {
        for (QAction* action : group->actions())
            action->setChecked(action->data() == value(key));
    });
    options_[key].openEnded = choices.empty();
    options_[key].fill = [menu, end, group](const std::vector<Entry>& entries) {
        // Actions are reused, since one of them may be what set this off.
        while (group->actions().size() < std::ssize(entries))
            menu->menu()->insertAction(end, group->addAction(QString()));
        std::size_t k = 0;
        for (QAction* action : group->actions()) {
            const Entry entry = k < entries.size() ? entries[k] : Entry();
            action->setVisible(k++ < entries.size());
            action->setCheckable(true);
            action->setText(plainMenuText(toQt(entry.label)));
            action->setToolTip(plainTip(toQt(entry.summary.empty() ? entry.label : entry.summary)));
            action->setData(toQt(entry.name));
        }
    };
    setChoices(key, choices);
}

void OptionBar::setChoices(const QString& key, const std::vector<Entry>& choices)
{
    Option& option = options_.at(key);
    option.accepted.clear();
    for (const Entry& choice : choices)
        option.accepted << toQt(choice.name);
    option.fill(choices);
    option.show();
}

QAbstractButton* OptionBar::addSwitch(const QString& key, const QString& label, const QString& tip,
                                      bool on)
{
    auto* box = new QCheckBox(label);
    box->setObjectName(key);
    box->setToolTip(plainTip(tip));
    box->setFocusPolicy(Qt::TabFocus);
    place(box);
    connect(box, &QCheckBox::clicked, this,
            [this, key](bool checked) { set(key, flagText(checked)); });
    add(key, flagText(on), {"false", "true"}, [this, key, box] { box->setChecked(isOn(key)); });
    return box;
}

void OptionBar::addSwitch(QToolButton* menu, const QString& key, const QString& label,
                          const QString& tip)
{
    QAction* action = menu->menu()->addAction(
        label, this, [this, key](bool checked) { set(key, flagText(checked)); });
    action->setCheckable(true);
    action->setToolTip(plainTip(tip));
    add(key, "false", {"false", "true"}, [this, key, action] { action->setChecked(isOn(key)); });
}

void OptionBar::addCoordinate(QToolButton* menu, const QString& key, const QString& label,
                              int byDefault)
{
    auto* box = new QSpinBox;
    box->setObjectName(key);
    box->setAccessibleName(label);
    box->setKeyboardTracking(false);
    auto* line = new QWidget;
    line->setLayout(rowOf({new QLabel(label), nullptr, box}));
    line->setContentsMargins(22, 2, 8, 2);
    line->setFocusProxy(box);
    line->setFocusPolicy(Qt::TabFocus);
    auto* action = new QWidgetAction(this);
    action->setDefaultWidget(line);
    menu->menu()->addAction(action);
    const auto show = [this, key, box] {
        const QSignalBlocker quiet(box);
        box->setRange(1, std::max(static_cast<int>(dimension_), 1));
        box->setValue(value(key).toInt());
    };
    connect(box, &QSpinBox::valueChanged, this,
            [this, key](int number) { set(key, QString::number(number)); });
    connect(this, &OptionBar::dimensionChanged, this, show);
    add(key, QString::number(byDefault), {}, show);
}

void OptionBar::setDimension(std::size_t dimension)
{
    if (std::exchange(dimension_, dimension) != dimension)
        emit dimensionChanged(static_cast<int>(dimension));
}

void OptionBar::addText(const QString& key, const QString& label, const QString& tip, int width)
{
    auto* box = new QLineEdit;
    box->setObjectName(key);
    box->setAccessibleName(tip);
    box->setToolTip(plainTip(tip));
    box->setPlaceholderText("auto");
    box->setFixedWidth(width);
    place(new QLabel(label));
    place(box);
    connect(box, &QLineEdit::editingFinished, this,
            [this, key, box] { set(key, box->text().trimmed()); });
    add(key, {}, {}, [this, key, box] { box->setText(value(key)); });
}

QString OptionBar::value(const QString& key) const
{
    const Option& option = options_.at(key);
    return option.accepted.empty() || option.accepted.contains(option.value)
               ? option.value
               : option.accepted.front();
}

std::size_t OptionBar::coordinate(const QString& key) const
{
    return std::clamp<std::size_t>(value(key).toUInt(), 1, std::max<std::size_t>(dimension_, 1)) -
           1;
}

bool OptionBar::set(const QString& key, const QString& value)
{
    const auto found = options_.find(key);
    if (found == options_.end())
        return false;
    Option& option = found->second;
    if (!option.openEnded && !option.accepted.empty() && !option.accepted.contains(value))
        return false;
    if (std::exchange(option.value, value) != value) {
        option.show();
        emit changed(key);
    }
    return true;
}

void OptionBar::reset()
{
    for (const auto& [key, option] : options_)
        set(key, option.byDefault);
}

void OptionBar::add(const QString& key, const QString& byDefault, const QStringList& accepted,
                    std::function<void()> show)
{
    options_[key] = {
        .byDefault = byDefault, .value = byDefault, .accepted = accepted, .show = std::move(show)};
    options_[key].show();
}

void OptionBar::place(QWidget* control)
{
    more_->setParent(nullptr); // Added again, it is last for the Tab key too.
    row_->addWidget(control);
    row_->addWidget(more_);
}

} // namespace perturblab::ui
