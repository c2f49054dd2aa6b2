#pragma once

#include "ui/document/session.h"
#include "ui/files/destination.h"
#include "ui/files/recovery.h"
#include "ui/window/files.h"

#include <QMainWindow>
#include <QPointer>

namespace perturblab::ui {

class LessonPanel;
class StudyWindow;
class Workspace;

/// Gives the application its name, look and theme. Call it once, before any window is made.
void prepareApplication();

/// The window of an experiment. It is empty until something is opened through files().
class MainWindow : public QMainWindow, public WindowWithStatus {
public:
    MainWindow();
    ~MainWindow() override;

    Session& session() { return session_; }
    Files& files() { return files_; }

    Workspace& workspace() const { return *workspace_; }
    LessonPanel& lessons() const { return *lessons_; }

    bool isPresenting() const { return session_.presentation.isPresenting(); }
    void setPresenting(bool presenting);
    /// Shows or hides the panel of controls, which presenting hides.
    void toggleControls();
    void resetLayout();
    /// Asks whether to restore any work that a crash has left.
    void offerRecovery();
    StudyWindow& openStudy(const Study& study, const QString& file = {},
                           const CommandConsent& consent = {},
                           const std::vector<Method>& leftOut = {});
    void compareOnManyProblems();
    void announce(const QString& message) override
    {
        emit session_.presentation.announced(message);
    }

protected:
    void closeEvent(QCloseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    /// Brings the window up for a study's request. False if a dialog is open, since that is at work
    /// on the present document.
    bool raiseForAnotherDocument();
    void updateMagnification();

    Session session_;
    Files files_{session_, this};
    RecoveryCopy recovery_{session_.document,
                           [this](const QString& folder) { return session_.textToSave(folder); }};
    QWidget* controls_;
    Workspace* workspace_;
    LessonPanel* lessons_;
    std::vector<QPointer<QWidget>> studies_;
};

void addMenus(MainWindow& window);

} // namespace perturblab::ui
