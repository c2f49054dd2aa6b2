// Small widgets that the panels share.
#pragma once

#include <QBoxLayout>
#include <QDialog>
#include <QDialogButtonBox>
#include <QLabel>
#include <QMenu>
#include <QSlider>
#include <QToolButton>
#include <functional>

namespace perturblab::ui {

/// A panel with rounded corners, in the theme's paper colour.
class Card : public QWidget {
public:
    /// A click on the card takes the focus from a text box, which commits what was typed there.
    Card() { setFocusPolicy(Qt::ClickFocus); }

protected:
    void paintEvent(QPaintEvent* event) override;
};

/// A dialog that deletes itself when it is closed. Its Cancel or Close button rejects it.
class Dialog : public QDialog {
protected:
    Dialog(const QString& title, QDialogButtonBox::StandardButtons standard, QWidget* parent);
    /// The derived class must add them to its layout.
    QDialogButtonBox* buttons() const { return buttons_; }

private:
    QDialogButtonBox* buttons_;
};

enum class Tone : std::uint8_t { Plain, Muted, Good, Warning, Error };
QColor colourOf(Tone tone);

/// Wrapped text that is never read as HTML, and that takes no room while it is empty.
class Note : public QLabel {
public:
    explicit Note(const QString& text = {}, Tone tone = Tone::Plain);
    void setMessage(const QString& text, Tone tone = Tone::Plain);

protected:
    void changeEvent(QEvent* event) override;

private:
    void applyTone();

    Tone tone_;
};

/// A slider that leaves the wheel to the scrolling panel.
class Slider : public QSlider {
public:
    static constexpr int steps = 1000;

    explicit Slider(const QString& name);
    double fraction() const { return static_cast<double>(sliderPosition()) / steps; }
    /// Moves the knob without emitting a signal. It does nothing while the user holds the knob.
    void showFraction(double fraction);

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
};

/// Makes Enter and Esc pass the focus to the box's parent once the box has handled them, so that
/// the next key reaches the window. Enter does so only if `isValid` returns true.
void leaveOnEnterOrEscape(
    QWidget* box, std::function<bool()> isValid = [] { return true; });

QLabel* heading(const QString& text);
/// A button with no border, which takes the focus from Tab but not from a click.
QToolButton* flatButton(const QString& text, const QString& tip);
/// A flat button whose text has the accent colour.
QToolButton* linkButton(const QString& text, const QString& tip);
/// A flat button with an empty menu.
QToolButton* menuButton(const QString& text, const QString& tip);

/// A layout with no margins. A null widget stands for stretch.
QHBoxLayout* rowOf(std::initializer_list<QWidget*> widgets, int spacing = 6);
QVBoxLayout* columnIn(QWidget* parent, int spacing, const QMargins& margins = {});

/// Limits a window's size to the screen, less an allowance for the title bar and the border, whose
/// sizes are not known until the window is shown.
QSize withinScreen(const QWidget& window, const QSize& wanted);

/// Opens a plain-text message box about a failure, and returns without waiting for it to close.
void showFailure(QWidget* parent, const QString& what, const QString& why);

/// Returns QMessageBox's Save, Discard or Cancel.
int askToSave(QWidget* parent, const QString& what, const QString& detail = {});

/// Shows a plain-text warning, with Save and Cancel. True for Save.
bool confirmSavingDespite(QWidget* parent, const QString& warning);

/// Commits what is half typed in the window, by taking the focus from its text box.
void finishTyping(const QWidget* window);

} // namespace perturblab::ui
