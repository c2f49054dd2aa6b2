#include "ui/window/main_window.h"

#include "ui/base/strings.h"
#include "ui/base/theme.h"
#include "ui/controls/forms.h"
#include "ui/study/study_window.h"
#include "ui/window/lesson_panel.h"
#include "ui/window/status_line.h"

#include <QApplication>
#include <QCloseEvent>
#include <QComboBox>
#include <QDialog>
#include <QMenuBar>
#include <QMimeData>
#include <QScrollArea>
#include <QSettings>

namespace perturblab::ui {
namespace {

QWidget* makeControlPanel(Session& session)
{
    auto* forms = new QWidget;
    QVBoxLayout* column = columnIn(forms, 7, {9, 3, 7, 3});
    for (QWidget* form : {makeProblemForm(session), makeMethodForm(session), makeGainsForm(session),
                          makeRunForm(session)})
        column->addWidget(form);
    column->addStretch(1);

    auto* scroll = new QScrollArea;
    scroll->setWidget(forms);
    scroll->setWidgetResizable(true);
    scroll->setFrameShape(QFrame::NoFrame);
    scroll->setFocusPolicy(Qt::NoFocus);
    scroll->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    forms->setBackgroundRole(QPalette::Base);
    auto* card = new Card;
    card->setFixedWidth(284);
    columnIn(card, 0, {2, 2, 2, 2})->addWidget(scroll);
    return card;
}

/// Does to a button or a list of choices what Space does in other programs.
void activate(QWidget* control)
{
    if (auto* button = qobject_cast<QAbstractButton*>(control))
        button->click();
    else if (auto* choices = qobject_cast<QComboBox*>(control))
        choices->showPopup();
}

QString droppedFile(const QDropEvent& event)
{
    const QList<QUrl> urls = event.mimeData()->urls();
    return urls.size() == 1 ? urls[0].toLocalFile() : QString();
}

} // namespace

void prepareApplication()
{
    QApplication::setOrganizationName("Perturblab");
    QApplication::setApplicationName("Perturblab");
    QApplication::setDesktopFileName("org.perturblab.Perturblab");
    QApplication::setWindowIcon(QIcon(":/icons/perturblab.svg"));
    const bool desktopIsDark = QApplication::palette().window().color().lightness() < 128;
    installFlatStyle();
    setDarkTheme(QSettings().value("dark", desktopIsDark).toBool());
}

MainWindow::MainWindow()
    : controls_(makeControlPanel(session_)), workspace_(new Workspace(session_)),
      lessons_(new LessonPanel(session_, *workspace_))
{
    setCentralWidget(new QWidget);
    auto* viewColumn = new QVBoxLayout;
    viewColumn->addWidget(lessons_);
    viewColumn->addWidget(workspace_, 1);
    QHBoxLayout* row = rowOf({controls_});
    row->addLayout(viewColumn, 1);
    QVBoxLayout* column = columnIn(centralWidget(), 1, {6, 2, 6, 1});
    column->addLayout(row, 1);
    column->addWidget(makeStatusLine(session_));
    column->addWidget(makeProgramLine(session_));
    addMenus(*this);
    setAcceptDrops(true);
    workspace_->views().front()->picture()->setFocus();

    connect(&files_, &Files::lessonOpened, lessons_, &LessonPanel::begin);
    connect(&files_, &Files::studyOpened, this,
            [this](const Study& study, const QString& file) { openStudy(study, file); });
    connect(lessons_, &LessonPanel::nextLessonRequested, &files_, &Files::openLesson);
    connect(lessons_, &LessonPanel::presentRequested, this,
            [this] { setPresenting(!isPresenting()); });

    if (!restoreGeometry(QSettings().value("geometry").toByteArray()))
        resize(withinScreen(*this, {1440, 900}));
    workspace_->restoreLayout(QSettings().value("layout").toList());
}

MainWindow::~MainWindow()
{
    qDeleteAll(studies_);
    // The widgets read the session, so they must be destroyed before it.
    qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
    delete takeCentralWidget();
}

void MainWindow::setPresenting(bool presenting)
{
    // Hiding the controls would pass their focus on, perhaps to a text box that takes the keys.
    centralWidget()->setFocus();
    session_.presentation.setPresenting(presenting);
    controls_->setVisible(!presenting);
    menuBar()->setVisible(!presenting);
    setWindowState(windowState().setFlag(Qt::WindowFullScreen, presenting));
    updateMagnification();
}

void MainWindow::toggleControls()
{
    centralWidget()->setFocus();
    session_.presentation.setShowsControls(controls_->isHidden());
    controls_->setVisible(session_.presentation.showsControls());
}

void MainWindow::offerRecovery()
{
    ui::offerRecovery(
        this,
        [this](const auto& work, const QString& file, const QString& folder) -> RecoveryCopy& {
            if (const Study* study = std::get_if<Study>(&work))
                return openStudy(*study, file, {folder}).recovery();
            session_.document.load(std::get<Experiment>(work), file, folder);
            return recovery_;
        });
}

bool MainWindow::raiseForAnotherDocument()
{
    show();
    raise();
    activateWindow();
    return std::ranges::none_of(findChildren<QDialog*>(), [](const QDialog* dialog) {
        return dialog->isVisible() && dialog->isModal();
    });
}

StudyWindow& MainWindow::openStudy(const Study& study, const QString& file,
                                   const CommandConsent& consent,
                                   const std::vector<Method>& leftOut)
{
    const auto showRun = [this](const Experiment& experiment, const CommandConsent& ofStudy,
                                std::size_t method, std::size_t replication) {
        if (!raiseForAnotherDocument() || !files_.confirmDiscard())
            return;
        lessons_->end();
        session_.document.load(experiment, {}, ofStudy.folder);
        session_.document.takeConsent(ofStudy);
        session_.document.select(method);
        session_.document.showReplication(replication);
    };
    // The study's window has no parent, so it stays open when the main window is closed.
    auto* window = new StudyWindow(study, file,
                                   {[this] { return session_.runner.experiment(); },
                                    [this] { return session_.document.consent(); }, showRun,
                                    [this] {
                                        if (raiseForAnotherDocument())
                                            files_.askAndOpen();
                                    }},
                                   {consent, leftOut});
    studies_.emplace_back(window);
    // Shown later, so that it comes up above the main window even at start-up.
    QTimer::singleShot(0, window, &QWidget::show);
    return *window;
}

void MainWindow::compareOnManyProblems()
{
    std::vector<Method> dropped;
    const Study study = comparisonOf(session_.runner.experiment(), dropped);
    if (study.methods.empty())
        showFailure(this, "There are no methods to compare.",
                    dropped.empty() ? "Add one first." : toQt(whyLeftOut(dropped[0], study)));
    else
        openStudy(study, {}, session_.document.consent(), dropped);
}

void MainWindow::resetLayout()
{
    for (View* view : workspace_->views())
        view->adopt({});
    workspace_->restoreLayout({});
}

void MainWindow::closeEvent(QCloseEvent* event)
{
    event->setAccepted(files_.confirmDiscard());
    if (!event->isAccepted())
        return;
    session_.runner.stop();
    lessons_->end();
    workspace_->showOnly({});
    if (!isPresenting())
        QSettings().setValue("geometry", saveGeometry());
    QSettings().setValue("layout", workspace_->saveLayout());
}

/// These keys arrive only if the control with the focus had no use for them.
void MainWindow::keyPressEvent(QKeyEvent* event)
{
    Playhead& playhead = session_.playhead;
    switch (event->key()) {
    case Qt::Key_Return:
    case Qt::Key_Enter:
        activate(focusWidget());
        break;
    case Qt::Key_Left:
        playhead.stepBack();
        break;
    case Qt::Key_Right:
        playhead.stepForward();
        break;
    case Qt::Key_Home:
        playhead.seek(0);
        break;
    case Qt::Key_End:
        playhead.seek(infinity);
        break;
    case Qt::Key_Escape:
        setPresenting(false);
        break;
    default:
        QMainWindow::keyPressEvent(event);
    }
}

void MainWindow::resizeEvent(QResizeEvent* /*event*/)
{
    if (isPresenting())
        updateMagnification();
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event)
{
    event->setAccepted(!droppedFile(*event).isEmpty());
}

void MainWindow::dropEvent(QDropEvent* event)
{
    // Opened later, so that a question about unsaved work does not block the drag's source.
    QTimer::singleShot(0, this, [this, file = droppedFile(*event)] { files_.open(file); });
}

void MainWindow::updateMagnification()
{
    const double magnification =
        isPresenting() ? std::max(1.35, std::min(height() / 540.0, width() / 960.0)) : 1;
    workspace_->setMagnification(magnification);
    lessons_->setMagnification(magnification);
}

} // namespace perturblab::ui
