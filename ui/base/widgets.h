// Small widgets that the panels share.
#pragma once

#include <QBoxLayout>
#include <QLabel>
#include <QMenu>
#include <QSlider>
#include <QToolButton>
#include <functional>

namespace perturblab::ui {

/// A rounded sheet of the theme's paper.
class Card : public QWidget {
public:
    /// A click anywhere on it takes the focus from a box, which ends the typing there.
    Card() { setFocusPolicy(Qt::ClickFocus); }

protected:
    void paintEvent(QPaintEvent* event) override;
};

enum class Tone : std::uint8_t { Plain, Muted, Good, Warning, Error };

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

/// It leaves the wheel to the panel that it scrolls with, and the space bar to the playhead.
class Slider : public QSlider {
public:
    static constexpr int steps = 1000;

    explicit Slider(const QString& name);
    double fraction() const { return static_cast<double>(sliderPosition()) / steps; }
    /// Emits nothing, and yields to a hand that holds the knob.
    void showFraction(double fraction);

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
};

/// After the box has had them, Enter and Esc pass the focus to what holds it, so that the next key
/// reaches the window. Enter does so only if `isContent`.
void leaveOnEnterOrEscape(
    QWidget* box, std::function<bool()> isContent = [] { return true; });

QLabel* heading(const QString& text);
/// Text that can be clicked. It takes the focus from the keyboard only.
QToolButton* flatButton(const QString& text, const QString& tip);
QToolButton* linkButton(const QString& text, const QString& tip);
/// A flat button with an empty menu.
QToolButton* menuButton(const QString& text, const QString& tip);

/// A layout with no margins. A null widget stands for stretch.
QHBoxLayout* rowOf(std::initializer_list<QWidget*> widgets, int spacing = 6);
QVBoxLayout* columnIn(QWidget* parent, int spacing, const QMargins& margins = {});

/// Leaves room for a title bar and a border, whose sizes are not known until a window is shown.
QSize withinScreen(const QWidget& window, const QSize& wanted);

/// Says what went wrong, as plain text, without holding up the event loop.
void showFailure(QWidget* parent, const QString& what, const QString& why);

/// Returns QMessageBox's Save, Discard or Cancel.
int askToSave(QWidget* parent, const QString& what);

/// What is half typed in the window then counts.
void finishTyping(const QWidget* window);

} // namespace perturblab::ui
