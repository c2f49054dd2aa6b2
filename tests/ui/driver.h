#pragma once

#include "ui/window/main_window.h"
#include "ui/window/workspace.h"

#include <QApplication>
#include <QTemporaryDir>
#include <QToolButton>

namespace perturblab::testing {

/// Sleeps on the event loop until the condition holds. Fails the test, and throws, after a minute.
void waitUntil(const std::function<bool()>& condition);

void clickOn(QWidget* widget, std::optional<QPoint> at = {});
void dragOn(QWidget* widget, const QPoint& from, const QPoint& to);
/// Replaces the text of a box by the keyboard. Text that is not ASCII is pasted.
void typeInto(QWidget* box, const QString& text);
QAbstractButton* buttonIn(const QWidget* parent, const QString& text);
/// Acts on the next modal dialog once it is up, even from within its own event loop.
void onNextDialog(const std::function<void(QWidget*)>& act);
/// Clicks this button in the next modal dialog.
void answerNextDialog(const QString& button);
/// Gives the next file dialog this name.
void answerFileDialog(const QString& file);

/// A main window with a preset open, which a test works by mouse and keyboard.
class Driver {
public:
    explicit Driver(const std::string& preset = "race");

    ui::Session& session() { return window.session(); }
    const Experiment& experiment() { return session().document.experiment(); }
    ui::View* view(const QString& name) const { return window.workspace().view(name); }
    /// All views except those that are only for a user's program.
    std::vector<ui::View*> viewsOfALoss() const;

    /// Waits for all background work, and for the painting of its results.
    void settle();
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    /// Types into the box of the field with this key, and presses Enter.
    void enter(const QString& key, const QString& text);
    void choose(const QString& key, const QString& label);
    /// Clicks through the menus along a path such as {"File", "Save"}.
    void pick(const QStringList& path);
    void pickFrom(QAbstractButton* menuButton, const QString& item);
    void selectMethod(int row);
    /// Shows the view by its key, and returns all the text drawn in it.
    QStringList textsIn(const QString& name);
    std::string wordsIn(const QString& name) { return textsIn(name).join(' ').toStdString(); }
    /// The content of a file in `folder`.
    std::string bytesIn(const QString& file) const;
    /// The error shown beside a field.
    QString faultOf(const QString& key) const;
    QString label(const QString& name) const;

    /// The control of this type in the field with this key.
    template <typename Control>
    Control* control(const QString& key) const
    {
        return field(key)->findChild<Control*>();
    }

    QTemporaryDir folder;
    ui::MainWindow window;

private:
    QWidget* field(const QString& key) const;
};

} // namespace perturblab::testing
