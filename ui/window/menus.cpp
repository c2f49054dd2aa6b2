#include "core/experiment/presets.h"
#include "core/study/study_file.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/controls/tune_dialog.h"
#include "ui/document/edits.h"
#include "ui/export/exports.h"
#include "ui/views/registry.h"
#include "ui/web/web_page.h"
#include "ui/window/lesson_authoring.h"
#include "ui/window/lesson_panel.h"
#include "ui/window/main_window.h"

#include <QCoreApplication>
#include <QDialog>
#include <QInputDialog>
#include <QMenuBar>
#include <QMessageBox>
#include <QSettings>
#include <QTextBrowser>

namespace perturblab::ui {
namespace {

/// Opens a window that explains the symbols and the keys.
void showHelp(QWidget* parent)
{
    auto* text = new QTextBrowser;
    text->setAccessibleName("Symbols and keys");
    text->setFrameShape(QFrame::NoFrame);
    text->document()->setDocumentMargin(16);
    text->setMarkdown(R"(
### One step

A method measures the loss L, with noise, at xₙ ± cₙr. The two values give a slope, and it moves
against that slope along d: xₙ₊₁ = xₙ − aₙ (y⁺ − y⁻)/(2cₙ) · d.

- **r** is the direction of the probes and the step goes along **d** or −d, whichever is downhill. SPSA takes dᵢ = 1/rᵢ, and RDKW takes d = r.
- **g** is the true gradient and **ĝ** its estimate. **d rᵀ − I** turns g into the error of direction.
- **aₙ** and **cₙ** are the gains: the size of the step, and the distance of the probes from xₙ.
- **x₀** is the start, **x\*** (★) the minimiser, and **p** the dimension.
- **NMSE** is ‖xₙ − x\*‖² / ‖x₀ − x\*‖²: 1 at the start, and 0 at the minimiser.
- A **replication** is one run. The **budget** is the number of measurements that it may take.

### Keys

- **Space** plays and pauses, **←** and **→** step, **Home** and **End** jump.
- **Enter** or **Esc** leaves a box, so that these keys work again. **Enter** also presses the button that has the focus.
- **Ctrl+1** to **Ctrl+9** show a view. **F5** presents, **F6** then shows the controls, and **Page Up** and **Page Down** step through a lesson.
- On a plot, the wheel or **+** and **−** zoom, a drag or **Shift** and an arrow pans, and a double click or **0** fits.
- In the list of methods, **F2** renames, **H** hides, **Ctrl+D** duplicates and **Delete** removes.
)");
    auto* dialog = new QDialog(parent);
    dialog->setWindowTitle("Symbols and keys");
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    columnIn(dialog, 0)->addWidget(text);
    dialog->resize(740, 470);
    dialog->show();
}

void showAbout(QWidget* parent)
{
    QMessageBox::about(parent, "About Perturblab",
                       "<b>Perturblab " + QCoreApplication::applicationVersion() +
                           "</b><p>See and compare gradient-free stochastic optimisers.</p>"
                           "<p>Built with Qt, Qt Charts (GPL-3.0), Eigen, Boost, NLopt, toml++, "
                           "fmt and CLI11.</p>");
}

/// The window holds the action too, so that its keys work while the menus are hidden.
QAction* addCommand(MainWindow& window, QMenu* menu, const QString& text, const QKeySequence& keys,
                    const std::function<void()>& act)
{
    QAction* action = menu->addAction(text, &window, act);
    action->setShortcut(keys);
    window.addAction(action);
    return action;
}

/// Hides the action of a view that is only for a user's program, unless the loss is one. Views that
/// need the true loss always stay in the menus, so that they can explain why they are empty.
void showWhileViewIsOffered(MainWindow& window, const View& view, QMenu* menu, QAction* action)
{
    const ExperimentDocument& document = window.session().document;
    const auto follow = [&view, &document, action] {
        action->setVisible(view.isVisible() ||
                           view.kind().isOfferedFor(document.experiment().problem) ||
                           view.kind().isOfferedFor({}));
    };
    QObject::connect(menu, &QMenu::aboutToShow, action, follow);
    QObject::connect(&document, &Document::changed, action, follow);
}

void addForEachView(MainWindow& window, QMenu* menu, const std::function<void(View&)>& act)
{
    for (View* view : window.workspace().views()) {
        showWhileViewIsOffered(
            window, *view, menu,
            menu->addAction(toQt(view->entry().label), &window, [&window, view, act] {
                window.workspace().reveal(view);
                act(*view);
            }));
    }
}

void addFileMenu(MainWindow& window)
{
    Files& files = window.files();
    Session& session = window.session();
    QMenu* menu = window.menuBar()->addMenu("&File");
    addCommand(window, menu, "&Open…", QKeySequence::Open, [&] { files.askAndOpen(); });
    QMenu* recent = menu->addMenu("Open &recent");
    QObject::connect(recent, &QMenu::aboutToShow, &files,
                     [&files, recent] { files.listRecent(recent); });
    QMenu* presets = menu->addMenu("&Presets");
    QObject::connect(presets, &QMenu::aboutToShow, &files, [&window, &files, presets] {
        presets->clear();
        std::vector<Entry> sorted = presetCatalogue();
        std::ranges::sort(sorted, {}, &Entry::label);
        for (const Entry& preset : sorted)
            presets->addAction(plainMenuText(toQt(preset.label)), &files,
                               [&files, preset] { files.openPreset(preset.name); });
        presets->addSeparator();
        for (const Entry& preset : studyPresetCatalogue())
            presets->addAction(
                "Study: " + plainMenuText(toQt(preset.label)), &files,
                [&window, preset] { window.openStudy(studyPresetNamed(preset.name)); });
    });
    menu->addSeparator();
    addCommand(window, menu, "&Save", QKeySequence::Save, [&] { files.save(); });
    addCommand(window, menu, "Save &as…", Qt::CTRL | Qt::SHIFT | Qt::Key_S,
               [&] { files.saveAs(); });
    menu->addSeparator();
    addForEachView(window, menu->addMenu("Export a &figure"),
                   [&session](View& view) { exportFigure(view, session); });
    addForEachView(window, menu->addMenu("Export &data as CSV"),
                   [&session](View& view) { exportData(view, session); });
    for (const TableFormat& format : tableFormats())
        menu->addAction("Export results as &" + toQt(format.entry.label) + "…", &window,
                        [&] { exportTable(&window, session, format); });
    menu->addAction("Export this scene as a &web page…", &window,
                    [&] { exportSceneAsWebPage(window); });
    addCommand(window, menu, "&Export all…", Qt::CTRL | Qt::Key_E,
               [&] { exportAll(&window, session, CsvTarget::Scripts); });
    menu->addAction("Export all for E&xcel…", &window,
                    [&] { exportAll(&window, session, CsvTarget::Spreadsheets); });
    menu->addSeparator();
    addCommand(window, menu, "&Quit", Qt::CTRL | Qt::Key_Q, [&] { window.close(); });
}

void addEditMenu(MainWindow& window)
{
    ExperimentDocument& document = window.session().document;
    QMenu* menu = window.menuBar()->addMenu("&Edit");
    menu->addActions(document.makeUndoActions(&window));
    window.addActions(menu->actions());
    menu->addSeparator();
    menu->addAction("&Title…", &window, [&] {
        bool given = false;
        const QString title = QInputDialog::getText(
            &window, "Perturblab",
            "The title of the experiment, which is saved with it and shown in the title bar:",
            QLineEdit::Normal, toQt(document.experiment().title), &given);
        if (given)
            document.edit("Change the title",
                          [&](Experiment& experiment) { experiment.title = title.toStdString(); });
    });
    menu->addAction("Choose the &gains automatically", &window,
                    [&] { document.edit("Choose gains automatically", makeGainsAutomatic); });
}

void addViewMenu(MainWindow& window)
{
    QMenu* menu = window.menuBar()->addMenu("&View");
    int key = Qt::Key_1;
    for (View* view : window.workspace().views()) {
        const QKeySequence keys =
            key <= Qt::Key_9 ? Qt::CTRL | static_cast<Qt::Key>(key++) : QKeySequence();
        showWhileViewIsOffered(
            window, *view, menu,
            addCommand(window, menu, toQt(view->entry().label), keys, [&window, view] {
                window.workspace().reveal(view);
                view->picture()->setFocus();
            }));
    }
    menu->addSeparator();
    addCommand(window, menu, "&Present", Qt::Key_F5,
               [&] { window.setPresenting(!window.isPresenting()); });
    QAction* controls = addCommand(window, menu, "Show or hide the &controls", Qt::Key_F6,
                                   [&] { window.toggleControls(); });
    controls->setEnabled(false);
    QObject::connect(&window.session().presentation, &Presentation::changed, controls,
                     [&window, controls] { controls->setEnabled(window.isPresenting()); });
    QAction* dark = addCommand(window, menu, "&Dark theme", Qt::CTRL | Qt::Key_T, [] {
        setDarkTheme(!currentTheme().dark);
        QSettings().setValue("dark", currentTheme().dark);
    });
    dark->setCheckable(true);
    dark->setChecked(currentTheme().dark);
    menu->addAction("&Reset the layout", &window, [&] { window.resetLayout(); });
}

void addRunMenu(MainWindow& window)
{
    Session& session = window.session();
    Playhead& playhead = session.playhead;
    QMenu* menu = window.menuBar()->addMenu("&Run");
    // As a shortcut, Space never reaches a button. Only a text box claims it, to type a space.
    addCommand(window, menu, "&Play or pause", Qt::Key_Space, [&] {
        playhead.togglePlaying();
    })->setAutoRepeat(false);
    menu->addAction("Step &forward\t→", &playhead, &Playhead::stepForward);
    menu->addAction("Step &back\t←", &playhead, &Playhead::stepBack);
    menu->addAction("To the s&tart\tHome", &window, [&] { playhead.seek(0); });
    menu->addAction("To the &end\tEnd", &window, [&] { playhead.seek(infinity); });
    menu->addSeparator();
    addCommand(window, menu, "&Stop computing", Qt::CTRL | Qt::Key_Period,
               [&] { session.runner.stop(); });
    addCommand(window, menu, "Run &again", Qt::CTRL | Qt::Key_R, [&] {
        if (!session.runner.isMeasuring())
            session.runner.restart();
    });
    menu->addAction("T&une the gains…", &window,
                    [&] { openTuneDialog(session.document, &window); });
    menu->addAction("&Compare on many problems…", &window, [&] { window.compareOnManyProblems(); });
}

void addLessonFileCommands(MainWindow& window, QMenu* menu)
{
    const auto addForLesson = [&window, menu](const QString& text,
                                              const std::function<void(const Lesson&)>& act) {
        QAction* action =
            menu->addAction(text, &window, [&window, act] { act(window.lessons().lesson()); });
        QObject::connect(menu, &QMenu::aboutToShow, action,
                         [&window, action] { action->setEnabled(window.lessons().isActive()); });
    };
    auto* authoring = new LessonAuthoring(window);
    ExperimentDocument& document = window.session().document;
    menu->addSeparator();
    menu->addAction("Add this &scene to a lesson…", authoring, &LessonAuthoring::addScene);
    addForLesson("&Edit this lesson…",
                 [authoring](const Lesson& lesson) { authoring->edit(lesson); });
    menu->addSeparator();
    addForLesson("Export as a &web page…",
                 [&](const Lesson& lesson) { exportWebPage(&window, lesson, document); });
    addForLesson("Export a &handout…",
                 [&](const Lesson& lesson) { exportHandout(&window, lesson, false, document); });
    addForLesson("Export a handout with &answers…",
                 [&](const Lesson& lesson) { exportHandout(&window, lesson, true, document); });
}

void addLessonMenu(MainWindow& window)
{
    QMenu* menu = window.menuBar()->addMenu("&Lessons");
    QAction* end = menu->addSeparator();
    // The lessons are read when they are first wanted, not at the start.
    QObject::connect(
        menu, &QMenu::aboutToShow, &window,
        [&window, menu, end] {
            for (const Lesson& lesson : builtInLessons()) {
                auto* action = new QAction(QString(lesson.number < 10 ? "&%1  %2" : "%1  %2")
                                               .arg(lesson.number.value_or(0))
                                               .arg(plainMenuText(toQt(lesson.title))),
                                           menu);
                QObject::connect(action, &QAction::triggered, &window,
                                 [&] { window.files().openLesson(lesson); });
                menu->insertAction(end, action);
            }
        },
        Qt::SingleShotConnection);
    menu->addAction("&Open a lesson…", &window, [&] { window.files().askAndOpen(); });
    // A presenter's remote has only two buttons, so while presenting, Next also shows the answer.
    addCommand(window, menu, "&Next step", Qt::Key_PageDown,
               [&] { window.lessons().goForward(window.isPresenting()); });
    addCommand(window, menu, "&Previous step", Qt::Key_PageUp, [&] { window.lessons().goBack(); });
    menu->addAction("&Leave the lesson", &window, [&] { window.lessons().end(); });
    addLessonFileCommands(window, menu);
}

} // namespace

void addMenus(MainWindow& window)
{
    addFileMenu(window);
    addEditMenu(window);
    addViewMenu(window);
    addRunMenu(window);
    addLessonMenu(window);
    QMenu* help = window.menuBar()->addMenu("&Help");
    addCommand(window, help, "&Symbols and keys", Qt::Key_F1, [&] { showHelp(&window); });
    help->addAction("&About Perturblab", &window, [&] { showAbout(&window); });
}

} // namespace perturblab::ui
