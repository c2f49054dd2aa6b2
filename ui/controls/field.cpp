#include "ui/controls/field.h"

#include "core/base/text.h"
#include "core/engine/variation.h"
#include "core/experiment/number_input.h"
#include "core/formula/tree.h"
#include "core/problem/truth.h"
#include "ui/base/strings.h"
#include "ui/base/theme.h"
#include "ui/controls/slider_scale.h"

#include <QCheckBox>
#include <QComboBox>
#include <QKeyEvent>
#include <QLineEdit>
#include <QStandardItemModel>

namespace perturblab::ui {
namespace {

constexpr int fieldLabelWidth = 85;

/// HTML of the formula around its error, with the faulty character marked. "" for other errors.
QString markedFormula(const ExperimentDocument& document)
{
    try {
        std::rethrow_exception(document.error());
    } catch (const FormulaError& error) {
        const std::u32string formula =
            toQt(document.experiment().problem.formula).toStdU32String() + U' ';
        const std::size_t at = std::min(error.position(), formula.size() - 1);
        const std::size_t before = std::min<std::size_t>(at, 14);
        const auto part = [&](std::size_t first, std::size_t count) {
            return QString::fromStdU32String(formula.substr(first, count)).toHtmlEscaped();
        };
        return QString("<span style='white-space:pre'>%1<span style='background:#c0261c; "
                       "color:white'>%2</span>%3</span><br>")
            .arg(part(at - before, before), part(at, 1), part(at + 1, 14));
    } catch (const InputError&) {
        return {};
    }
}

/// The exact value, written with an exponent if that helps it to fit its box.
QString boxText(double value)
{
    const QString plain = toQt(exactText(value));
    const QStringList parts =
        QString::number(value, 'e', QLocale::FloatingPointShortest).split('e');
    const QString scientific = parts[0] + "e" + QString::number(parts.value(1).toInt());
    return plain.size() > 7 && scientific.size() < plain.size() ? scientific : plain;
}

TextField::Access textAccess(const Parameter& about, const NumberField::Number& number)
{
    return {[number] { return number.get() ? boxText(*number.get()) : QString(); },
            [number, about](const QString& typed) {
                const bool empty = number.whenEmpty && QStringList{"", "auto", "off"}.contains(
                                                           typed.trimmed(), Qt::CaseInsensitive);
                number.set(empty ? std::nullopt
                                 : std::optional(readNumber(typed.toStdString(), about)));
            },
            [number] {
                return !number.whenEmpty    ? ""
                       : number.whenEmpty() ? boxText(roundToDigits(*number.whenEmpty(), 3))
                                            : number.withoutValue;
            }};
}

} // namespace

Field::Field(ExperimentDocument& document, const Parameter& about)
    : document_(document), about_(about)
{
    setObjectName(toQt(about.key));
    fault_->setObjectName("fault");
    columnIn(this, 1)->addWidget(fault_);
    connect(&document, &Document::changed, this, &Field::refresh);
    connect(&document, &Document::editRefused, this, &Field::refresh);
    connect(&document, &Document::lockChanged, this, [this] { setDisabled(document_.isLocked()); });
    connect(&document, &ExperimentDocument::selectionChanged, this, &Field::refresh);
}

void Field::refresh()
{
    const bool applies = !applies_ || applies_();
    setVisible(applies);
    if (applies) {
        showValue();
        showFault();
    }
}

void Field::contextMenuEvent(QContextMenuEvent* event)
{
    popUp(new QMenu(this), event->globalPos());
}

void Field::popUp(QMenu* menu, const QPoint& onScreen)
{
    const Experiment& experiment = document_.experiment();
    if (const ExperimentKey* key = findExperimentKey(about_.key);
        key != nullptr && !document_.error() && hasTruth(experiment.problem) &&
        key->appliesTo(experiment) && !usualValues(experiment, *key).empty()) {
        menu->addSeparator();
        menu->addAction("Vary this…", this, [this] { emit document_.varyRequested(about_.key); });
    }
    menu->setAttribute(Qt::WA_DeleteOnClose);
    if (menu->isEmpty())
        menu->deleteLater();
    else
        menu->popup(onScreen);
}

void Field::addRow(const std::vector<QWidget*>& controls, bool labelled)
{
    QHBoxLayout* row = rowOf({});
    if (labelled) {
        auto* label = new QLabel(toQt(about_.label));
        label->setFixedWidth(fieldLabelWidth);
        label->setObjectName("label");
        label->setBuddy(controls.back());
        row->addWidget(label);
    }
    for (QWidget* control : controls) {
        row->addWidget(control);
        if (control->accessibleName().isEmpty())
            control->setAccessibleName(toQt(about_.label));
    }
    setToolTip(plainTooltip(toQt(about_.summary)));
    static_cast<QVBoxLayout*>(layout())->insertLayout(0, row);
}

void Field::setTypingFault(const QString& fault)
{
    typingFault_ = fault;
    showFault();
}

void Field::showFault()
{
    const bool owned = typingFault_.isEmpty() && document_.error() &&
                       document_.errorKey() == (prefix_ ? prefix_() : "") + about_.key;
    const QString fault = owned ? document_.errorText() : typingFault_;
    const QString mark = owned ? markedFormula(document_) : "";
    fault_->setTextFormat(mark.isEmpty() ? Qt::PlainText : Qt::RichText);
    fault_->setMessage(mark.isEmpty() ? fault : mark + fault.toHtmlEscaped(), Tone::Error);
    if (!fault.isEmpty())
        emit faultShown();
}

TextField::TextField(ExperimentDocument& document, const Parameter& about, Access access, int pause)
    : Field(document, about), access_(std::move(access)), box_(new QLineEdit(this))
{
    box_->setMaxLength(1'000'000);
    leaveOnEnterOrEscape(box_, [this] { return !hasFault(); });
    box_->installEventFilter(this); // Installed last, so Qt calls it first.
    typingPause_.setSingleShot(true);
    typingPause_.setInterval(pause);
    connect(&typingPause_, &QTimer::timeout, this, &TextField::commit);
    connect(box_, &QLineEdit::textEdited, this, [this, &document] {
        if (!std::exchange(typing_, true))
            document.beginGesture();
        typingPause_.start();
    });
    connect(box_, &QLineEdit::editingFinished, this, [this, &document] {
        if (!std::exchange(typing_, false))
            return;
        if (commit())
            revert();
        document.endGesture();
    });
    connect(&document, &Document::loaded, this, [this] {
        if (!isHidden())
            revert();
    });
}

void TextField::showValue()
{
    if (access_.placeholder)
        box_->setPlaceholderText(access_.placeholder());
    if (access_.get() != shown_)
        revert();
}

bool TextField::commit()
{
    typingPause_.stop();
    if (isHidden())
        return false;
    const QString typed = box_->text();
    const int cursor = box_->cursorPosition();
    try {
        access_.set(typed);
    } catch (const InputError& error) {
        setTypingFault(toQt(error.what()));
        return false;
    }
    setTypingFault({});
    box_->setText(typed); // Undoes any reformatting, since the user may still be typing.
    box_->setCursorPosition(cursor);
    return true;
}

void TextField::revert()
{
    typingPause_.stop();
    shown_ = access_.get();
    box_->setText(shown_);
    if (!box_->hasFocus())
        box_->setCursorPosition(0);
    setTypingFault({});
}

bool TextField::eventFilter(QObject* watched, QEvent* event)
{
    const auto* key = dynamic_cast<const QKeyEvent*>(event);
    // Undo and Redo act on the document's history, and not on the box's own.
    if (event->type() == QEvent::ShortcutOverride &&
        (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo))) {
        emit box_->editingFinished();
        return true;
    }
    if (event->type() == QEvent::KeyPress && key->key() == Qt::Key_Escape)
        revert();
    if (const auto* click = dynamic_cast<const QContextMenuEvent*>(event)) {
        popUp(box_->createStandardContextMenu(), click->globalPos());
        return true;
    }
    return Field::eventFilter(watched, event);
}

NumberField::NumberField(ExperimentDocument& document, const Parameter& about, const Number& number)
    : TextField(document, about, textAccess(about, number)), number_(number),
      slider_(new Slider(toQt(about.label) + " slider"))
{
    box()->setFixedWidth(66);
    box()->setAlignment(Qt::AlignRight);
    addRow({slider_, box()});
    connect(slider_, &QSlider::sliderPressed, &document, &Document::beginGesture);
    connect(slider_, &QSlider::sliderReleased, &document, &Document::endGesture);
    connect(slider_, &QSlider::valueChanged, this, &NumberField::slide);
}

void NumberField::setMagnification(double magnification)
{
    setFont(typeface(qRound(13 * magnification)));
    QLabel* label = findChild<QLabel*>("label");
    label->setFixedWidth(fontMetrics().horizontalAdvance(label->text()) + 4);
    box()->setFixedWidth(qRound(66 * magnification));
    setFixedWidth(qRound(290 * magnification));
}

void NumberField::showValue()
{
    TextField::showValue();
    const std::optional<double> value =
        number_.get() || !number_.whenEmpty ? number_.get() : number_.whenEmpty();
    if (!slider_->isSliderDown())
        scale_ = sliderScale(about(), value.value_or(0));
    slider_->showFraction(value ? scale_.fractionOf(*value) : 0);
}

void NumberField::slide()
{
    const double value = sliderValueAt(about(), scale_, slider_->fraction());
    number_.set(number_.snap ? number_.snap(value) : value);
}

ChoiceField::ChoiceField(ExperimentDocument& document, const Parameter& about,
                         const std::vector<Entry>& choices, std::function<std::string()> get,
                         const std::function<void(const std::string&)>& set)
    : Field(document, about), get_(std::move(get)), box_(makeChoiceBox(choices))
{
    box_->setFocusPolicy(Qt::TabFocus);
    box_->setMaxVisibleItems(24);
    addRow({box_});
    connect(box_, &QComboBox::activated, this, [this, set] {
        set(box_->currentData().toString().toStdString());
        refresh(); // The document may have refused the edit.
    });
}

void ChoiceField::beginGroup(const std::string& first, const QString& title)
{
    const int index = box_->findData(toQt(first));
    if (!title.isEmpty()) {
        box_->insertItem(index, title);
        QStandardItem* item = static_cast<QStandardItemModel*>(box_->model())->item(index);
        item->setFlags(Qt::NoItemFlags);
        item->setFont(typeface(11, true));
    }
    box_->insertSeparator(index);
}

void ChoiceField::showValue()
{
    box_->setCurrentIndex(box_->findData(toQt(get_())));
    box_->setToolTip(box_->currentData(Qt::ToolTipRole).toString());
}

FlagField::FlagField(ExperimentDocument& document, const Parameter& about,
                     std::function<bool()> get, const std::function<void(bool)>& set)
    : Field(document, about), get_(std::move(get)), box_(new QCheckBox(toQt(about.label)))
{
    box_->setFocusPolicy(Qt::TabFocus);
    addRow({box_}, false);
    connect(box_, &QCheckBox::clicked, this, set);
}

void FlagField::showValue()
{
    box_->setChecked(get_());
}

ButtonField::ButtonField(ExperimentDocument& document, const Parameter& about, const QString& text,
                         const std::function<void()>& press)
    : Field(document, about)
{
    QToolButton* button = linkButton(text, toQt(about.summary));
    addRow({button});
    static_cast<QBoxLayout*>(layout()->itemAt(0))->addStretch(1);
    connect(button, &QToolButton::clicked, this, press);
}

void ButtonField::addButton(const QString& text, const QString& tip,
                            const std::function<void()>& press)
{
    QToolButton* button = linkButton(text, tip);
    auto* row = static_cast<QBoxLayout*>(layout()->itemAt(0));
    row->insertWidget(row->count() - 1, button);
    connect(button, &QToolButton::clicked, this, press);
}

Drawer::Drawer(const QString& name)
    : name_(name), toggleButton_(linkButton({}, "Show or hide: " + name.toLower()))
{
    columnIn(this, 3);
    toggleButton_->setObjectName(name);
    connect(toggleButton_, &QToolButton::clicked, this, [this] { setOpen(isHidden()); });
    setOpen(false);
}

void Drawer::add(Field* field)
{
    layout()->addWidget(field);
    connect(field, &Field::faultShown, this, [this] { setOpen(true); });
}

void Drawer::setOpen(bool open)
{
    setVisible(open);
    toggleButton_->setText(name_ + (open ? " ▾" : " ▸"));
}

QComboBox* makeChoiceBox(const std::vector<Entry>& choices)
{
    auto* box = new QComboBox;
    box->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    for (const Entry& choice : choices) {
        box->addItem(toQt(choice.label), toQt(choice.name));
        box->setItemData(box->count() - 1, plainTooltip(toQt(choice.summary)), Qt::ToolTipRole);
    }
    return box;
}

std::optional<double> numberUnlessEmpty(const QLineEdit& box, const Parameter& about)
{
    const std::string typed = box.text().trimmed().toStdString();
    return typed.empty() ? std::nullopt : std::optional(readNumber(typed, about));
}

std::vector<Parameter> parametersOf(const std::vector<std::vector<Entry>>& catalogues)
{
    std::vector<Parameter> all;
    for (const std::vector<Entry>& catalogue : catalogues)
        for (const Entry& entry : catalogue)
            for (const Parameter& parameter : entry.parameters)
                if (!parameterNamed(all, parameter.key))
                    all.push_back(parameter);
    return all;
}

std::optional<Parameter> parameterNamed(const std::vector<Parameter>& parameters,
                                        const std::string& key)
{
    const auto found = std::ranges::find(parameters, key, &Parameter::key);
    return found == parameters.end() ? std::nullopt : std::optional(*found);
}

QString undoNameFor(const Parameter& about)
{
    return "Change " + toQt(about.label);
}

} // namespace perturblab::ui
