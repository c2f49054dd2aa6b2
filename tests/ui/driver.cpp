#include "tests/ui/driver.h"

#include "tests/core/support.h"
#include "ui/base/strings.h"
#include "ui/controls/field.h"

#include <QAbstractItemView>
#include <QClipboard>
#include <QComboBox>
#include <QLineEdit>
#include <QListWidget>
#include <QMenuBar>
#include <QScrollArea>
#include <QSettings>
#include <QTest>
#include <QTextDocumentFragment>

namespace perturblab::testing {
namespace {

void require(bool holds, const QString& what)
{
    if (!holds)
        throw std::runtime_error(what.toStdString());
}

void bringIntoView(QWidget* widget)
{
    require(widget != nullptr && widget->isVisible(), "The control is not on screen.");
    QCoreApplication::processEvents();
    for (QWidget* parent = widget; parent != nullptr; parent = parent->parentWidget())
        if (auto* scroll = qobject_cast<QScrollArea*>(parent))
            scroll->ensureWidgetVisible(widget);
}

QAction* actionIn(const QWidget* menu, const QString& text)
{
    for (QAction* action : menu->actions())
        if (action->isVisible() && action->text().remove('&').contains(text))
            return action;
    throw std::runtime_error("There is no menu item " + text.toStdString());
}

void clickItems(QMenu* menu, const QStringList& path)
{
    for (const QString& text : path) {
        waitUntil([menu] { return menu->isVisible(); });
        QAction* action = actionIn(menu, text);
        const QPoint centre = menu->actionGeometry(action).center();
        // Qt 6.8 ignores a click on a menu until the pointer has travelled there.
        for (int left = 8; left >= 0; --left)
            QTest::mouseMove(menu->windowHandle(), centre - QPoint(left, 0));
        QTest::mouseClick(menu, Qt::LeftButton, {}, centre);
        menu = action->menu();
    }
}

void whenTrue(const std::function<bool()>& condition, const std::function<void()>& act)
{
    auto* poll = new QTimer(qApp);
    QObject::connect(poll, &QTimer::timeout, poll, [=] {
        if (!condition())
            return;
        poll->stop();
        act();
        poll->deleteLater();
    });
    poll->start(0);
}

} // namespace

void waitUntil(const std::function<bool()>& condition)
{
    QTimer deadline;
    deadline.setSingleShot(true);
    deadline.start(60'000);
    while (!condition() && deadline.isActive())
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    require(condition(), "What was waited for did not happen.");
}

void clickOn(QWidget* widget, std::optional<QPoint> at)
{
    bringIntoView(widget);
    QWidget* top = widget->window();
    QTest::mouseClick(top->windowHandle(), Qt::LeftButton, {},
                      widget->mapTo(top, at.value_or(widget->rect().center())));
}

void dragOn(QWidget* widget, const QPoint& from, const QPoint& to)
{
    bringIntoView(widget);
    QWidget* top = widget->window();
    const QPoint origin = widget->mapTo(top, QPoint());
    QTest::mousePress(top->windowHandle(), Qt::LeftButton, {}, origin + from);
    for (int part = 1; part <= 4; ++part)
        QTest::mouseMove(top->windowHandle(), origin + from + (to - from) * part / 4);
    QTest::mouseRelease(top->windowHandle(), Qt::LeftButton, {}, origin + to);
}

void typeInto(QWidget* box, const QString& text)
{
    QTest::keyClick(box, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClick(box, Qt::Key_Backspace);
    if (std::ranges::all_of(text, [](QChar c) { return c >= ' ' && c <= '~'; })) {
        QTest::keyClicks(box, text);
    } else {
        QGuiApplication::clipboard()->setText(text);
        QTest::keyClick(box, Qt::Key_V, Qt::ControlModifier);
    }
}

QAbstractButton* buttonIn(const QWidget* parent, const QString& text)
{
    for (const bool mustBeWhole : {true, false})
        for (QAbstractButton* button : parent->findChildren<QAbstractButton*>())
            if (const QString label = button->text().remove('&');
                button->isVisible() && ((mustBeWhole ? label == text : label.startsWith(text)) ||
                                        button->accessibleName() == text))
                return button;
    throw std::runtime_error("There is no button " + text.toStdString());
}

void onNextDialog(const std::function<void(QWidget*)>& act)
{
    const QWidget* before = QApplication::activeModalWidget();
    whenTrue(
        [before] {
            return QApplication::activeModalWidget() != nullptr &&
                   QApplication::activeModalWidget() != before;
        },
        [act] { act(QApplication::activeModalWidget()); });
}

void answerNextDialog(const QString& button)
{
    onNextDialog([button](QWidget* dialog) { clickOn(buttonIn(dialog, button)); });
}

void answerFileDialog(const QString& file)
{
    onNextDialog([file](QWidget* dialog) {
        dialog->findChild<QAbstractItemView*>("listView")->clearSelection();
        auto* name = dialog->findChild<QLineEdit*>("fileNameEdit");
        name->setText(file); // Typing would bring up a list of completions, which takes the keys.
        QTest::keyClick(name, Qt::Key_Return);
    });
}

Driver::Driver(const std::string& preset)
{
    QSettings().clear();
    window.resetLayout();
    window.resize(1280, 720);
    window.files().openPreset(preset);
    window.show();
    window.activateWindow();
    require(QTest::qWaitForWindowActive(&window), "The window did not come up.");
    session().playhead.seek(infinity);
    settle();
}

std::vector<ui::View*> Driver::viewsOfALoss() const
{
    std::vector<ui::View*> views = window.workspace().views();
    std::erase_if(views, [](const ui::View* view) { return !view->kind().content; });
    return views;
}

void Driver::settle()
{
    const auto idle = [this] {
        return std::ranges::none_of(window.findChildren<ui::BackgroundJob*>(),
                                    &ui::BackgroundJob::isBusy) &&
               !session().runner.isRunning();
    };
    do {
        waitUntil(idle);
        QCoreApplication::processEvents();
        window.repaint(); // A picture asks for its contours as it is painted.
    } while (!idle());
}

void Driver::press(Qt::Key key, Qt::KeyboardModifiers modifiers)
{
    if (!window.isActiveWindow()) { // No window manager hands the focus back after a dialog.
        window.activateWindow();
        waitUntil([this] { return window.isActiveWindow(); });
    }
    QTest::keyClick(window.windowHandle(), key, modifiers);
}

void Driver::enter(const QString& key, const QString& text)
{
    auto* box = control<QLineEdit>(key);
    clickOn(box);
    typeInto(box, text);
    QTest::keyClick(box, Qt::Key_Return);
}

void Driver::choose(const QString& key, const QString& label)
{
    auto* box = control<QComboBox>(key);
    const int row = box->findText(label);
    require(row >= 0, "There is no choice " + label);
    clickOn(box);
    waitUntil([box] { return box->view()->isVisible(); });
    QTest::keyClick(box->view(), Qt::Key_Home);
    for (int k = 0; k < row && box->view()->currentIndex().row() < row; ++k)
        QTest::keyClick(box->view(), Qt::Key_Down);
    QTest::keyClick(box->view(), Qt::Key_Return);
}

void Driver::pick(const QStringList& path)
{
    QMenuBar* bar = window.menuBar();
    QAction* top = actionIn(bar, path[0]);
    QTest::mouseClick(bar, Qt::LeftButton, {}, bar->actionGeometry(top).center());
    clickItems(top->menu(), path.mid(1));
}

void Driver::pickFrom(QAbstractButton* menuButton, const QString& item)
{
    QMenu* menu = qobject_cast<QToolButton*>(menuButton)->menu();
    whenTrue([menu] { return menu->isVisible(); }, [menu, item] { clickItems(menu, {item}); });
    bringIntoView(menuButton);
    QTest::mouseClick(menuButton, Qt::LeftButton);
}

void Driver::selectMethod(int row)
{
    auto* list = window.findChild<QListWidget*>("methods");
    clickOn(list->viewport(), list->visualItemRect(list->item(row)).center());
}

QStringList Driver::textsIn(const QString& name)
{
    const std::vector<ui::View*>& views = window.workspace().views();
    if (const auto place = std::ranges::find(views, view(name)) - views.begin(); place < 8)
        press(static_cast<Qt::Key>(Qt::Key_1 + place), Qt::ControlModifier);
    else // It has no key.
        window.workspace().reveal(view(name));
    settle();
    return view(name)->picture()->parts().texts;
}

std::string Driver::bytesIn(const QString& file) const
{
    return bytesOf(ui::toPath(folder.filePath(file)));
}

QString Driver::faultOf(const QString& key) const
{
    const auto* fault = field(key)->findChild<QLabel*>("fault");
    return fault->isVisible() ? fault->text() : QString();
}

QString Driver::label(const QString& name) const
{
    const QLabel* found = window.findChild<QLabel*>(name);
    const QString text =
        found->textFormat() == Qt::RichText
            ? QTextDocumentFragment::fromHtml(found->text()).toPlainText().remove(u'\u2060')
            : found->text();
    return found->isHidden() ? QString() : text;
}

QWidget* Driver::field(const QString& key) const
{
    QWidget* found = window.findChild<ui::Field*>(key);
    require(found != nullptr, "There is no field " + key);
    return found;
}

} // namespace perturblab::testing
