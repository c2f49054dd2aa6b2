#pragma once

#include "ui/base/background_job.h"
#include "ui/figure/figure_widget.h"
#include "ui/files/destination.h"
#include "ui/files/recovery.h"
#include "ui/program/script_watcher.h"
#include "ui/study/study_figures.h"
#include "ui/study/study_form.h"

#include <QComboBox>
#include <QMainWindow>

namespace perturblab::ui {

/// A window that edits a study, and runs it again after every edit. It deletes itself when closed.
class StudyWindow : public QMainWindow, public WindowWithStatus {
public:
    /// What the study's window needs from the main window.
    struct Host {
        std::function<Experiment()> experiment;
        std::function<CommandConsent()> consent;
        std::function<void(const Experiment&, const CommandConsent&, std::size_t method,
                           std::size_t replication)>
            showRun;
        std::function<void()> askAndOpen;
    };

    /// For a study that is made from the main window's methods.
    struct Origin {
        CommandConsent consent;
        std::vector<Method> leftOut; ///< Not in the study. Each gets a warning while it is unfit.
    };

    StudyWindow(const Study& study, const QString& file, Host host, Origin origin);
    ~StudyWindow() override;

    const Study& study() const { return document_.value(); }
    RecoveryCopy& recovery() { return recovery_; }
    /// Null until the first problem has been run.
    const StudySummaryPointer& summary() const { return summary_; }
    bool isFinished() const { return summary_ && summary_->snapshot->isFinished(); }
    void announce(const QString& message) override { status_->setMessage(message, Tone::Good); }

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    /// Warns before the study is saved where its own methods' scripts are missing.
    class StudySaver : public Saver {
    public:
        StudySaver(StudyDocument& document, DocumentText capture, QWidget* window);

    private:
        bool confirmDestination(const QString& file) override;

        StudyDocument& study_;
    };

    QWidget* makeResults();
    void addMenus();
    void restart();
    void runScriptsAgain();
    bool needsConsent() const;
    void updateRemarks();
    void showResults();
    void showState();
    void showRunOfCell(const QPointF& point);
    void addMainWindowMethods();
    void followDocument();
    /// The study with the tolerance that is shown.
    Study studyToSave() const;
    DocumentText capture() const;
    void exportFigure(const QString& name, const QString& label,
                      Figure (*figure)(StudySummaryPointer, std::size_t));
    bool checkFinishedOrWarn();
    std::size_t tolerance() const { return tolerance_->currentIndex(); }

    Host host_;
    StudyDocument document_;
    StudySaver saver_{document_, capture(), this};
    RecoveryCopy recovery_{document_, capture()};
    Study running_; ///< The study of the latest run, without its views.
    std::vector<Method> leftOut_;
    std::vector<std::string> remarks_; ///< Why the methods in leftOut_ cannot be added.
    /// So that an edit runs only what it has changed. It is replaced when a script changes.
    std::shared_ptr<CellStore> finishedCells_ = std::make_shared<CellStore>();
    QString folder_; ///< The folder in which the latest run's scripts were started.
    ScriptWatcher watcher_;
    StudySummaryPointer summary_;
    QString failure_;

    QComboBox* tolerance_ = new QComboBox;
    FigureWidget* profiles_ = new FigureWidget;
    FigureWidget* grid_ = new FigureWidget;
    Note* ranking_ = new Note;
    Note* notes_ = new Note;
    Note* verdict_ = new Note;
    QToolButton* differences_ =
        linkButton("Differences…", "The paired difference of every two methods");
    Note* status_ = new Note(" ");
    QToolButton* stop_ = linkButton("Stop", "Stop the study, or run it again");
    BackgroundJob job_{this};
};

} // namespace perturblab::ui
