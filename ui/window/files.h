#pragma once

#include "core/lesson/lesson.h"
#include "core/study/study.h"
#include "ui/document/session.h"
#include "ui/files/saver.h"

#include <QMenu>

#include <variant>

namespace perturblab::ui {

/// Opens experiments, studies and lessons from the main window, and saves its experiment. It asks
/// before replacing unsaved work.
class Files : public Saver {
    Q_OBJECT

public:
    Files(Session& session, QWidget* window);

    void askAndOpen();
    /// Opens an experiment, a study or a lesson. If it cannot be read, the present work is kept.
    void open(const QString& file);
    void openPreset(const std::string& name);
    void openLesson(const Lesson& lesson);
    /// Opens a file or a preset named on the command line. Throws InputError.
    void openArgument(const std::string& argument);
    void listRecent(QMenu* menu);

signals:
    void lessonOpened(const perturblab::Lesson& lesson);
    void studyOpened(const perturblab::Study& study, const QString& file);

private:
    using Opened = std::variant<Experiment, Lesson, Study>;

    bool confirmDestination(const QString& file) override;
    QString lostWithDocument() const override;
    bool confirmEndOfWork() override;
    static Opened read(const QString& file);
    void load(const Opened& opened, const QString& file);

    Session& session_;
};

} // namespace perturblab::ui
