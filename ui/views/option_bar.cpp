#include "ui/views/option_bar.h"

#include "ui/base/strings.h"
#include "ui/base/widgets.h"

#include <QActionGroup>
#include <QCheckBox>
#include <QLineEdit>
#include <QMenu>
#include <QSpinBox>
#include <QWidgetAction>

namespace perturblab::ui {

namespace {

/// Makes the group's actions stand for these choices, and returns true if that has changed any. The
/// actions are reused, since one of them may be the one that is being triggered.
bool listChoices(const std::vector<Entry>& choices, QActionGroup* group, QMenu* menu,
                 QAction* before)
{
    while (group->actions().size() < std::ssize(choices))
        menu->insertAction(before, group->addAction(QString()));
    bool changed = false;
    std::size_t k = 0;
    for (QAction* action : group->actions()) {
        const Entry choice = k < choices.size() ? choices[k] : Entry();
        const QString text = plainMenuText(toQt(choice.label));
        action->setVisible(k++ < choices.size());
        if (action->text() == text && action->data() == toQt(choice.name))
            continue;
        changed = true;
        action->setCheckable(true);
        action->setText(text);
        action->setToolTip(
            plainTooltip(toQt(choice.summary.empty() ? choice.label : choice.summary)));
        action->setData(toQt(choice.name));
    }
    return changed;
}

} // namespace

OptionBar::OptionBar(ViewOptions& options)
    : options_(options), row_(rowOf({}, 8)), more_(menuButton("⋯", "More"))
{
    setLayout(row_);
    row_->addStretch(1);
    row_->addWidget(more_);
    for (const Setting& setting : options.description()) {
        if (setting.control == Setting::Control::None)
            continue;
        Control& control = controls_[setting.about.name] = {&setting};
        if (setting.control == Setting::Control::Choice)
            addChoice(control);
        else if (setting.control == Setting::Control::Switch)
            addSwitch(control);
        else if (setting.control == Setting::Control::Coordinate)
            addCoordinate(control);
        else
            addText(control);
        for (QWidget* widget : control.inBar) {
            addToBar(widget);
            if (setting.isShown != nullptr)
                widget->hide();
        }
    }
    showValues(options);
}

QToolButton* OptionBar::addButton(const QString& text, const QString& tip,
                                  const std::function<void()>& press)
{
    QToolButton* button = linkButton(text, tip);
    addToBar(button);
    connect(button, &QToolButton::clicked, this, press);
    return button;
}

void OptionBar::set(const std::string& key, const std::string& value)
{
    if (options_.text(key) == value)
        return;
    options_.set(key, value);
    controls_.at(key).shown.reset();
    emit changed(key);
}

void OptionBar::showFor(const ViewInput& input, const ViewOptions& inForce, bool applies)
{
    for (auto& [key, control] : controls_) {
        if (control.showLimits)
            control.showLimits(input);
        for (QWidget* widget : control.inBar)
            widget->setVisible(
                control.setting->isShown == nullptr ? applies : control.setting->isShown(input));
    }
    showValues(inForce);
}

void OptionBar::showValues(const ViewOptions& options)
{
    // Only a change is shown, so that what is half typed in a box stays.
    for (auto& [key, control] : controls_)
        if (const std::string value = options.text(key);
            std::exchange(control.shown, value) != value)
            control.showValue(toQt(value));
}

void OptionBar::setCompact(bool compact)
{
    if (std::exchange(compact_, compact) != compact)
        for (const auto& [key, control] : controls_)
            if (control.setting->control == Setting::Control::Choice)
                control.showValue(toQt(control.shown.value_or("")));
}

void OptionBar::addChoice(Control& control)
{
    const Setting& setting = *control.setting;
    const std::string& key = setting.about.name;
    QToolButton* button =
        setting.menu.empty() ? menuButton({}, toQt(setting.about.label)) : nullptr;
    if (button != nullptr) {
        button->setObjectName(toQt(key));
        control.inBar = {button};
    }
    QMenu* menu = button == nullptr ? menuOf(setting) : button->menu();
    menu->addSeparator();
    menu->addAction(toQt(setting.about.label))->setEnabled(false);
    QAction* end = menu->addSeparator();
    auto* group = new QActionGroup(this);
    listChoices(setting.choices, group, menu, end);
    connect(group, &QActionGroup::triggered, this, [this, &key](const QAction* action) {
        set(key, action->data().toString().toStdString());
    });
    control.showValue = [this, group, button](const QString& value) {
        for (QAction* action : group->actions()) {
            action->setChecked(action->isVisible() && action->data() == value);
            const QString text = compact_ ? action->text().section(',', 0, 0) : action->text();
            if (button != nullptr && action->isChecked())
                button->setText(
                    fontMetrics().elidedText(text, Qt::ElideRight, compact_ ? 120 : 170) + " ▾");
        }
    };
    if (setting.offered != nullptr)
        control.showLimits = [&control, group, menu, end](const ViewInput& input) {
            if (listChoices(control.setting->offered(input), group, menu, end))
                control.shown.reset();
        };
}

void OptionBar::addSwitch(Control& control)
{
    const Entry& about = control.setting->about;
    const auto toggle = [this, &about](bool on) { set(about.name, on ? "true" : "false"); };
    if (!control.setting->menu.empty()) {
        QAction* action = menuOf(*control.setting)->addAction(toQt(about.label), this, toggle);
        action->setCheckable(true);
        action->setToolTip(plainTooltip(toQt(about.summary)));
        control.showValue = [action](const QString& value) { action->setChecked(value == "true"); };
        return;
    }
    auto* box = new QCheckBox(toQt(about.label));
    box->setObjectName(toQt(about.name));
    box->setToolTip(plainTooltip(toQt(about.summary)));
    box->setFocusPolicy(Qt::TabFocus);
    connect(box, &QCheckBox::clicked, this, toggle);
    control.inBar = {box};
    control.showValue = [box](const QString& value) { box->setChecked(value == "true"); };
}

void OptionBar::addCoordinate(Control& control)
{
    const Entry& about = control.setting->about;
    auto* box = new QSpinBox;
    box->setObjectName(toQt(about.name));
    box->setAccessibleName(toQt(about.label));
    box->setKeyboardTracking(false);
    box->setMinimum(1);
    auto* line = new QWidget;
    line->setLayout(rowOf({new QLabel(toQt(about.label)), nullptr, box}));
    line->setContentsMargins(22, 2, 8, 2);
    line->setFocusProxy(box);
    line->setFocusPolicy(Qt::TabFocus);
    auto* action = new QWidgetAction(this);
    action->setDefaultWidget(line);
    menuOf(*control.setting)->addAction(action);
    connect(box, &QSpinBox::valueChanged, this,
            [this, &about](int number) { set(about.name, std::to_string(number)); });
    control.showValue = [box](const QString& value) {
        const QSignalBlocker quiet(box);
        box->setValue(value.toInt());
    };
    control.showLimits = [box, &control](const ViewInput& input) {
        const QSignalBlocker quiet(box);
        if (const auto dimension = static_cast<int>(input.plan()->dimension());
            box->maximum() != dimension) {
            box->setMaximum(dimension);
            control.shown.reset();
        }
    };
}

void OptionBar::addText(Control& control)
{
    const Entry& about = control.setting->about;
    auto* box = new QLineEdit;
    box->setObjectName(toQt(about.name));
    box->setAccessibleName(toQt(about.summary));
    box->setToolTip(plainTooltip(toQt(about.summary)));
    box->setPlaceholderText("auto");
    box->setFixedWidth(control.setting->boxWidth);
    leaveOnEnterOrEscape(box);
    connect(box, &QLineEdit::editingFinished, this,
            [this, &about, box] { set(about.name, box->text().trimmed().toStdString()); });
    control.inBar = {new QLabel(toQt(about.label)), box};
    control.showValue = [box](const QString& value) { box->setText(value); };
}

QMenu* OptionBar::menuOf(const Setting& setting) const
{
    return (setting.menu == "more" ? more_
                                   : static_cast<QToolButton*>(controls_.at(setting.menu).inBar[0]))
        ->menu();
}

void OptionBar::addToBar(QWidget* widget)
{
    more_->setParent(nullptr); // Added again, ⋯ is last for the Tab key too.
    row_->addWidget(widget);
    row_->addWidget(more_);
}

} // namespace perturblab::ui
