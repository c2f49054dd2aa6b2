#include "ui/base/widgets.h"

#include "ui/base/strings.h"
#include "ui/base/theme.h"

#include <QKeyEvent>
#include <QMessageBox>
#include <QPainter>
#include <QScreen>
#include <QSpinBox>
#include <QWheelEvent>

namespace perturblab::ui {
namespace {

class LinkButton : public QToolButton {
protected:
    void paintEvent(QPaintEvent* event) override
    {
        if (QPalette colours = palette();
            colours.color(QPalette::Active, QPalette::ButtonText) != currentTheme().accent) {
            colours.setColor(QPalette::Active, QPalette::ButtonText, currentTheme().accent);
            colours.setColor(QPalette::Inactive, QPalette::ButtonText, currentTheme().accent);
            setPalette(colours);
        }
        QToolButton::paintEvent(event);
    }
};

class LeaveOnKeyFilter : public QObject {
public:
    LeaveOnKeyFilter(QWidget* box, std::function<bool()> isValid)
        : QObject(box), box_(box), isValid_(std::move(isValid))
    {
        box->installEventFilter(this);
    }

    bool eventFilter(QObject* watched, QEvent* event) override
    {
        const int key =
            event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
        if (key != Qt::Key_Escape && key != Qt::Key_Return && key != Qt::Key_Enter)
            return false;
        if (auto* spin = qobject_cast<QSpinBox*>(box_); spin != nullptr && key == Qt::Key_Escape)
            spin->setValue(spin->value()); // Discards what was typed.
        watched->event(event);
        event->accept();
        if (key == Qt::Key_Escape || isValid_())
            box_->parentWidget()->setFocus();
        return true;
    }

private:
    QWidget* box_;
    std::function<bool()> isValid_;
};

QToolButton* styleAsFlat(QToolButton* button, const QString& text, const QString& tip)
{
    button->setText(text);
    button->setToolTip(plainTooltip(tip));
    button->setAccessibleName(tip);
    button->setAutoRaise(true);
    button->setFocusPolicy(Qt::TabFocus);
    return button;
}

} // namespace

void Card::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(currentTheme().rule);
    painter.setBrush(currentTheme().paper);
    painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6);
}

Dialog::Dialog(const QString& title, QDialogButtonBox::StandardButtons standard, QWidget* parent)
    : QDialog(parent), buttons_(new QDialogButtonBox(standard))
{
    setWindowTitle(title);
    setAttribute(Qt::WA_DeleteOnClose);
    connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
}

QColor colourOf(Tone tone)
{
    const Theme& theme = currentTheme();
    const std::array colours{theme.ink, theme.muted, theme.good, theme.warning, theme.error};
    return colours[static_cast<std::size_t>(tone)];
}

Note::Note(const QString& text, Tone tone) : tone_(tone)
{
    setTextFormat(Qt::PlainText);
    setForegroundRole(QPalette::WindowText);
    setWordWrap(true);
    setMinimumWidth(1); // A long word must not widen the panel.
    setText(text);
    applyTone();
    if (text.isEmpty())
        hide();
}

void Note::setMessage(const QString& text, Tone tone)
{
    tone_ = tone;
    applyTone();
    setText(text);
    if (isHidden() != text.isEmpty() && parentWidget() != nullptr)
        setHidden(text.isEmpty());
}

void Note::changeEvent(QEvent* event)
{
    if (event->type() == QEvent::PaletteChange)
        applyTone();
    QLabel::changeEvent(event);
}

void Note::applyTone()
{
    QPalette toned = palette();
    toned.setColor(QPalette::WindowText, colourOf(tone_));
    if (toned != palette())
        setPalette(toned);
}

Slider::Slider(const QString& name) : QSlider(Qt::Horizontal)
{
    setRange(0, steps);
    setSingleStep(steps / 100);
    setPageStep(steps / 10);
    setFocusPolicy(Qt::TabFocus);
    setAccessibleName(name);
}

void Slider::showFraction(double fraction)
{
    const QSignalBlocker quiet(this);
    if (!isSliderDown())
        setValue(qRound(std::clamp(fraction, 0.0, 1.0) * steps));
}

void Slider::mousePressEvent(QMouseEvent* event)
{
    if (event->buttons() != Qt::LeftButton)
        return;
    setSliderDown(true); // The knob's jump to the pointer is part of the drag.
    QSlider::mousePressEvent(event);
}

void Slider::wheelEvent(QWheelEvent* event)
{
    event->ignore();
}

void leaveOnEnterOrEscape(QWidget* box, std::function<bool()> isValid)
{
    new LeaveOnKeyFilter(box, std::move(isValid));
}

QLabel* heading(const QString& text)
{
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    QFont bold;
    bold.setWeight(QFont::DemiBold);
    label->setFont(bold);
    return label;
}

QToolButton* flatButton(const QString& text, const QString& tip)
{
    return styleAsFlat(new QToolButton, text, tip);
}

QToolButton* linkButton(const QString& text, const QString& tip)
{
    return styleAsFlat(new LinkButton, text, tip);
}

QToolButton* menuButton(const QString& text, const QString& tip)
{
    QToolButton* button = flatButton(text, tip);
    button->setMenu(new QMenu(button));
    button->menu()->setToolTipsVisible(true);
    button->setPopupMode(QToolButton::InstantPopup);
    return button;
}

QHBoxLayout* rowOf(std::initializer_list<QWidget*> widgets, int spacing)
{
    auto* row = new QHBoxLayout;
    row->setContentsMargins({});
    row->setSpacing(spacing);
    for (QWidget* widget : widgets) {
        if (widget == nullptr)
            row->addStretch(1);
        else
            row->addWidget(widget);
    }
    return row;
}

QVBoxLayout* columnIn(QWidget* parent, int spacing, const QMargins& margins)
{
    auto* column = new QVBoxLayout(parent);
    column->setContentsMargins(margins);
    column->setSpacing(spacing);
    return column;
}

QSize withinScreen(const QWidget& window, const QSize& wanted)
{
    return wanted.boundedTo(window.screen()->availableSize() - QSize(8, 48));
}

void showFailure(QWidget* parent, const QString& what, const QString& why)
{
    auto* box = new QMessageBox(QMessageBox::Warning, "Perturblab", what + "\n\n" + why,
                                QMessageBox::Ok, parent);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

int askToSave(QWidget* parent, const QString& what, const QString& detail)
{
    QMessageBox question(QMessageBox::Question, "Perturblab",
                         "Save the changes to this " + what + "?",
                         QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, parent);
    question.setInformativeText(detail);
    question.button(QMessageBox::Discard)->setText("Discard");
    return question.exec();
}

bool confirmSavingDespite(QWidget* parent, const QString& warning)
{
    QMessageBox box(QMessageBox::Warning, "Perturblab", warning,
                    QMessageBox::Save | QMessageBox::Cancel, parent);
    box.setTextFormat(Qt::PlainText);
    box.setDefaultButton(QMessageBox::Cancel);
    return box.exec() == QMessageBox::Save;
}

void finishTyping(const QWidget* window)
{
    if (QWidget* focus = window->focusWidget())
        focus->clearFocus();
}

} // namespace perturblab::ui
