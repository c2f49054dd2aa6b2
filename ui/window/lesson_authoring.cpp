#include "ui/window/lesson_authoring.h"

#include "core/io/file_set.h"
#include "core/io/text_file.h"
#include "core/method/outside.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/controls/consent.h"
#include "ui/export/lesson_runs.h"
#include "ui/files/destination.h"
#include "ui/views/registry.h"
#include "ui/web/web_page.h"
#include "ui/window/lesson_panel.h"
#include "ui/window/lesson_step_form.h"
#include "ui/window/main_window.h"

#include <QFileDialog>
#include <QFormLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QMessageBox>
#include <QPushButton>
#include <QSettings>

namespace perturblab::ui {
namespace {

QString nameInList(const LessonStep& step, int index)
{
    const QString words = onOneLine(step.title.empty() ? step.text : step.title).left(60);
    return QString::number(index + 1) + ". " + (words.isEmpty() ? "New step" : words);
}

/// Edits, reorders and removes the steps of a lesson, and saves it.
class LessonEditor : public Dialog {
public:
    using Saved = std::function<void(const Lesson& lesson, bool isToBeShown)>;

    /// If the lesson has a file, that is read afresh. `scene` is the scene on screen, if it can be
    /// a step, and `document` is its document.
    LessonEditor(const Lesson& lesson, std::optional<LessonStep> scene, bool addsScene,
                 Document& document, Saved saved, QWidget* parent)
        : Dialog(addsScene ? "Add this scene to a lesson" : "Edit the lesson",
                 QDialogButtonBox::Save | QDialogButtonBox::Cancel, parent),
          document_(document), saved_(std::move(saved)), scene_(std::move(scene))
    {
        title_->setObjectName("lesson title");
        summary_->setPlaceholderText("Its point in one line, shown at the end");
        message_->setObjectName("message");
        file_->setWordWrap(false);
        file_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        QToolButton* choose = linkButton("Another lesson…", "Choose a lesson that you have saved");
        QToolButton* fresh = linkButton("A new lesson", "Begin a lesson with this scene");
        choose->setHidden(!addsScene);
        fresh->setHidden(!addsScene);
        QHBoxLayout* fileRow = rowOf({file_, choose, fresh});
        fileRow->setStretch(0, 1);
        auto* head = new QFormLayout;
        head->addRow("File", fileRow);
        head->addRow("Lesson's title", title_);
        head->addRow("Summary", summary_);
        QPushButton* show = buttons()->addButton("Save and show", QDialogButtonBox::ActionRole);
        show->setHidden(!addsScene); // A lesson that is being edited is on screen already.

        QVBoxLayout* column = columnIn(this, 12, {16, 14, 16, 12});
        column->addLayout(head);
        column->addLayout(makeSteps(), 1);
        column->addWidget(message_);
        column->addWidget(buttons());
        resize(withinScreen(*this, {860, 580}));

        connect(choose, &QToolButton::clicked, this, [this] { chooseLesson(false); });
        connect(fresh, &QToolButton::clicked, this, [this] { chooseLesson(true); });
        for (const QLineEdit* box : {title_, summary_})
            connect(box, &QLineEdit::textEdited, this,
                    [this] { isChanged_ = hasOtherChanges_ = true; });
        connect(buttons(), &QDialogButtonBox::accepted, this,
                [this, addsScene] { save(!addsScene); });
        connect(show, &QPushButton::clicked, this, [this] { save(true); });

        if (addsScene && scene_) {
            lesson_.steps = {*scene_};
            added_ = 0;
        }
        take(lesson.file.empty() ? lesson : Lesson(), "");
        if (!lesson.file.empty())
            read(lesson.file);
    }

    /// Asks before changes are lost.
    void reject() override
    {
        const int answer = isChanged_ ? askToSave(this, "lesson") : QMessageBox::Discard;
        if (answer == QMessageBox::Save)
            save(false);
        else if (answer == QMessageBox::Discard)
            QDialog::reject();
    }

private:
    QLayout* makeSteps()
    {
        steps_->setAccessibleName("Steps");
        steps_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        steps_->setFixedWidth(240);
        QToolButton* up = linkButton("Up", "Move the step up");
        QToolButton* down = linkButton("Down", "Move the step down");
        QToolButton* remove = linkButton("Remove", "Remove the step");
        QToolButton* use =
            linkButton("Use the scene on screen",
                       "Keep the step's words, and replace its experiment, views and playhead");
        use->setEnabled(scene_.has_value());
        auto* grid = new QGridLayout;
        grid->setHorizontalSpacing(14);
        grid->addWidget(steps_, 0, 0);
        grid->addWidget(form_, 0, 1);
        grid->addLayout(rowOf({up, down, remove, nullptr}), 1, 0);
        grid->addLayout(rowOf({nullptr, use}), 1, 1);
        grid->setColumnStretch(1, 1);

        connect(steps_, &QListWidget::currentRowChanged, this, &LessonEditor::showSelected);
        connect(up, &QToolButton::clicked, this, [this] { moveSelected(-1); });
        connect(down, &QToolButton::clicked, this, [this] { moveSelected(1); });
        connect(remove, &QToolButton::clicked, this, &LessonEditor::removeSelected);
        connect(use, &QToolButton::clicked, this, &LessonEditor::useScene);
        connect(form_, &LessonStepForm::edited, this, [this] {
            const int row = steps_->currentRow();
            lesson_.steps.at(row) = form_->step();
            steps_->currentItem()->setText(nameInList(form_->step(), row));
            isChanged_ = true;
            hasOtherChanges_ = hasOtherChanges_ || row != added_;
        });
        return grid;
    }

    void chooseLesson(bool isNew)
    {
        if (hasOtherChanges_ &&
            QMessageBox::warning(
                this, "Perturblab",
                "Only the new step goes along. Discard your other changes to this lesson?",
                QMessageBox::Discard | QMessageBox::Cancel) != QMessageBox::Discard)
            return;
        if (isNew)
            take({}, "");
        else if (const QString file = QFileDialog::getOpenFileName(
                     this, "Choose a lesson", QSettings().value("folder").toString(),
                     "Lessons (*.toml)");
                 !file.isEmpty())
            read(toPath(file));
    }

    void read(const std::filesystem::path& file)
    {
        try {
            std::string checksum = checksumOf(file);
            take(readLessonFile(file), std::move(checksum));
        } catch (const std::exception& error) {
            message_->setMessage(toQt(error.what()), Tone::Error);
        }
    }

    /// Puts the lesson in place of the one that is shown. The step being added moves to its end.
    void take(Lesson lesson, std::string checksum)
    {
        if (added_) {
            lesson.steps.push_back(lesson_.steps.at(*added_));
            added_ = static_cast<int>(lesson.steps.size()) - 1;
        }
        lesson_ = std::move(lesson);
        checksum_ = std::move(checksum);
        hasOtherChanges_ = false;
        title_->setText(toQt(lesson_.title));
        summary_->setText(toQt(lesson_.summary));
        summary_->setCursorPosition(0);
        file_->setMessage(lesson_.file.empty() ? "A new file, which you name when you save"
                                               : toQt(utf8Of(lesson_.file.filename())));
        message_->setMessage("");
        listSteps(added_.value_or(0));
        form_->setFocus();
    }

    void listSteps(int selected)
    {
        {
            const QSignalBlocker quiet(steps_);
            steps_->clear();
            for (const LessonStep& step : lesson_.steps)
                steps_->addItem(nameInList(step, steps_->count()));
            steps_->setCurrentRow(std::min(selected, steps_->count() - 1));
        }
        showSelected();
    }

    void showSelected()
    {
        form_->setEnabled(steps_->currentRow() >= 0);
        if (steps_->currentRow() >= 0)
            form_->showStep(lesson_.steps[steps_->currentRow()]);
    }

    void moveSelected(int by)
    {
        const int from = steps_->currentRow();
        const int to = from + by;
        if (from < 0 || to < 0 || to >= steps_->count())
            return;
        std::swap(lesson_.steps[from], lesson_.steps[to]);
        if (added_ == from || added_ == to)
            added_ = added_ == from ? to : from;
        else
            hasOtherChanges_ = true;
        isChanged_ = true;
        listSteps(to);
    }

    void removeSelected()
    {
        const int row = steps_->currentRow();
        if (steps_->count() < 2) {
            message_->setMessage("A lesson needs at least one step.", Tone::Warning);
            return;
        }
        lesson_.steps.erase(lesson_.steps.begin() + row);
        if (added_ == row)
            added_.reset();
        else if (added_ && *added_ > row)
            --*added_;
        isChanged_ = hasOtherChanges_ = true;
        listSteps(row);
    }

    void useScene()
    {
        if (!scene_ || steps_->currentRow() < 0)
            return;
        LessonStep& step = lesson_.steps[steps_->currentRow()];
        step.experiment = scene_->experiment;
        step.views = scene_->views;
        step.settings = scene_->settings;
        step.method = scene_->method;
        step.playhead = scene_->playhead;
        if (step.holdBack > static_cast<double>(step.experiment.budget))
            step.holdBack = 0;
        std::erase_if(step.sliders,
                      [known = slidersFor(step.experiment.problem)](const Parameter& slider) {
                          return std::ranges::count(known, slider.key, &Parameter::key) == 0;
                      });
        isChanged_ = hasOtherChanges_ = true;
        showSelected();
    }

    void save(bool isToBeShown)
    {
        if (lesson_.steps.empty()) {
            message_->setMessage("A lesson needs at least one step.", Tone::Warning);
            return;
        }
        const QString file =
            lesson_.file.empty() ? askWhereToSave(this, "lesson.toml") : toQt(utf8Of(lesson_.file));
        if (file.isEmpty() || (scene_ && !confirmChangeOfFolder(file, document_, this)))
            return;
        const bool hasChanged = !lesson_.file.empty() && hasChangedSince(file, checksum_);
        if (hasChanged && !confirmSavingOverChanges(this, file))
            return;
        lesson_.title = title_->text().trimmed().toStdString();
        lesson_.summary = summary_->text().trimmed().toStdString();
        Lesson lesson = lesson_;
        for (LessonStep& step : lesson.steps)
            if (scene_ && step.experiment == scene_->experiment)
                step.experiment = movedBetween(step.experiment, document_.folder(),
                                               QFileInfo(file).absolutePath());
        try {
            const std::string text = lessonText(lesson);
            // It must open again.
            parseLesson(text, file.toStdString(), lessonViews(), toPath(file).parent_path());
            reportWritten(this, file, saveDocument(file, text, hasChanged));
            lesson = readLessonFile(toPath(file));
        } catch (const std::exception& error) {
            message_->setMessage(toQt(error.what()), Tone::Error);
            return;
        }
        accept();
        saved_(lesson, isToBeShown);
    }

    Document& document_;
    Saved saved_;
    Lesson lesson_;
    std::string checksum_; ///< That of the lesson's file when it was read.
    std::optional<LessonStep> scene_;
    std::optional<int> added_;     ///< The index of the step that is being added.
    bool hasOtherChanges_ = false; ///< Changes to anything but that step.
    bool isChanged_ = false;
    QLineEdit* title_ = new QLineEdit;
    QLineEdit* summary_ = new QLineEdit;
    QListWidget* steps_ = new QListWidget;
    LessonStepForm* form_ = new LessonStepForm;
    Note* file_ = new Note;
    Note* message_ = new Note;
};

/// Why the scene on screen cannot be a step, or "".
QString whyNoScene(const ExperimentDocument& document)
{
    if (document.error())
        return document.errorText();
    return document.selectedMethod() == nullptr ? "There are no methods." : "";
}

/// A step without words.
LessonStep stepOfScene(MainWindow& window)
{
    Session& session = window.session();
    session.playhead.setPlaying(false);
    LessonStep step{.experiment = session.experimentToSave(),
                    .views = window.workspace().shownViews(),
                    .method = static_cast<std::int64_t>(session.document.selected()) + 1,
                    .playhead = static_cast<double>(session.playhead.measurements())};
    // The step names its views and its method by keys of its own.
    ViewTables& tables = step.experiment.views;
    tables[""].erase("tab");
    tables[""].erase("method");
    std::erase_if(tables, [](const auto& table) { return table.second.empty(); });
    step.settings = tables;
    return step;
}

} // namespace

LessonAuthoring::LessonAuthoring(MainWindow& window) : QObject(&window), window_(window) {}

void LessonAuthoring::addScene()
{
    if (const QString why = whyNoScene(window_.session().document); !why.isEmpty()) {
        showFailure(&window_, "This scene cannot be a step of a lesson.", why);
        return;
    }
    const std::filesystem::path& open = window_.lessons().lesson().file;
    openEditor({.file = open.empty() ? lastFile_ : open}, true);
}

void LessonAuthoring::edit(const Lesson& lesson)
{
    openEditor(lesson, false);
}

void LessonAuthoring::openEditor(const Lesson& lesson, bool addsScene)
{
    ExperimentDocument& document = window_.session().document;
    std::optional<LessonStep> scene;
    if (whyNoScene(document).isEmpty())
        scene = stepOfScene(window_);
    const auto takeSaved = [this](const Lesson& saved, bool isToBeShown) {
        lastFile_ = saved.file;
        if (window_.lessons().lesson().file == saved.file)
            window_.lessons().takeRevision(saved);
        if (isToBeShown)
            window_.files().openLesson(saved);
    };
    (new LessonEditor(lesson, scene, addsScene, document, takeSaved, &window_))->open();
}

void exportSceneAsWebPage(MainWindow& window)
{
    ExperimentDocument& document = window.session().document;
    if (const QString why = whyNoScene(document); !why.isEmpty()) {
        showFailure(&window, "This scene cannot be exported.", why);
        return;
    }
    exportWebPage(&window,
                  {.title = document.experiment().title,
                   .steps = {stepOfScene(window)},
                   .folder = toPath(document.folder())},
                  document);
}

} // namespace perturblab::ui
