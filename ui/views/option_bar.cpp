#include "ui/views/option_bar.h"

#include "core/base/figure_style.h"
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
                button->setText(fontMetrics().elidedText(
                                    compact_ ? action->text().section(',', 0, 0) : action->text(),
                                    Qt::ElideRight, compact_ ? 120 : 170) +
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
    options_[key].isCoordinate = true;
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
    leaveOnEnterOrEscape(box);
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
    return std::clamp<std::size_t>(value(key).toUInt(), 1,
                                   dimension_ == 0 ? 1'000'000 : dimension_) -
           1;
}

void OptionBar::set(const QString& key, const QString& value)
{
    Option& option = options_.at(key);
    if (std::exchange(option.value, value) != value) {
        option.show();
        emit changed(key);
    }
}

void OptionBar::adopt(const std::string& key, const std::string& value)
{
    std::vector<std::string> known;
    const auto found = options_.find(toQt(key));
    if (found == options_.end()) {
        for (const auto& [name, option] : options_)
            known.push_back(name.toStdString());
        known.insert(known.end(), figureKeys().begin(), figureKeys().end());
        throw InputError(
            key, concat("There is no setting ", inQuotes(key), ".", suggestion(key, known)));
    }
    const Option& option = found->second;
    for (const QString& name : option.accepted)
        known.push_back(name.toStdString());
    if (!option.openEnded && !known.empty() && !option.accepted.contains(toQt(value)))
        throw InputError(
            key, concat(key, " cannot be ", inQuotes(value), ".", suggestion(value, known)));
    if (option.isCoordinate && toQt(value).toInt() < 1)
        throw InputError(
            key, concat(key, " is the number of a coordinate, from 1, not ", inQuotes(value), "."));
    set(toQt(key), toQt(value));
}

void OptionBar::reset()
{
    for (auto& [key, option] : options_) {
        if (option.openEnded) // They were those of another experiment.
            option.accepted.clear();
        set(key, option.byDefault);
    }
    dimension_ = 0;
}

ViewSettings OptionBar::settings(bool inForce) const
{
    ViewSettings given;
    for (const auto& [key, option] : options_) {
        const bool holds = value(key) == option.value && !(option.isCoordinate && dimension_ > 0 &&
                                                           option.value.toUInt() > dimension_);
        const bool isFirst = option.openEnded && option.accepted.value(0) == option.value;
        if (option.value != option.byDefault && !isFirst && holds == inForce)
            given[key.toStdString()] = option.value.toStdString();
    }
    return given;
}

void OptionBar::setBare(bool bare)
{
    if (std::exchange(bare_, bare) != bare)
        for (int k = 1; k + 1 < row_->count(); ++k)
            row_->itemAt(k)->widget()->setVisible(!bare);
}

void OptionBar::addButton(const QString& text, const QString& tip,
                          const std::function<void()>& press)
{
    QToolButton* button = linkButton(text, tip);
    place(button);
    connect(button, &QToolButton::clicked, this, press);
}

void OptionBar::setCompact(bool compact)
{
    if (std::exchange(compact_, compact) != compact)
        for (const auto& [key, option] : options_)
            option.show();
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
