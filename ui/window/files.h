#pragma once

#include "core/lesson/lesson.h"
#include "core/study/study.h"
#include "ui/document/session.h"
#include "ui/files/saver.h"

#include <QMenu>

#include <variant>

namespace perturblab::ui {

/// Opens experiments, studies and lessons from the main window, and saves its experiment. No
/// unsaved work is lost on the way.
class Files : public Saver {
    Q_OBJECT

public:
    Files(Session& session, QWidget* window);

    void askAndOpen();
    /// An experiment, a study or a lesson. If it cannot be read, the present work stays as it is.
    void open(const QString& file);
    void openPreset(const std::string& name);
    void openLesson(const Lesson& lesson);
    /// A file or a preset named on the command line. It is read at once, before the window is
    /// shown. Throws InputError.
    void openArgument(const std::string& argument);
    void listRecent(QMenu* menu);

signals:
    void lessonOpened(const perturblab::Lesson& lesson);
    void studyOpened(const perturblab::Study& study, const QString& file);

private:
    using Opened = std::variant<Experiment, Lesson, Study>;

    bool confirmDestination(const QString& file) override;
    static Opened read(const QString& file);
    void load(const Opened& opened, const QString& file);

    Session& session_;
};

} // namespace perturblab::ui
