#pragma once

#include "core/io/lesson.h"
#include "ui/document/session.h"

#include <QMenu>

namespace perturblab::ui {

/// Opening and saving, so that no work is lost on the way.
class Files : public QObject {
    Q_OBJECT

public:
    Files(Session& session, QWidget* window);

    void askAndOpen();
    /// An experiment or a lesson. If it cannot be read, the present work stays as it is.
    void open(const QString& file);
    void openPreset(const std::string& name);
    void openLesson(const Lesson& lesson);
    /// A file or a preset named on the command line. Throws InputError.
    void openArgument(const std::string& argument);
    bool save();
    bool saveAs();
    /// Asks what to do with unsaved work. False if the user would rather go on with it.
    bool mayDiscard();
    void listRecent(QMenu* menu);

signals:
    void lessonOpened(const perturblab::Lesson& lesson);

private:
    void read(const QString& file);
    bool write(const QString& file);
    /// What is half typed in a box is part of the work.
    void finishTyping() const;

    Session& session_;
    QWidget* window_;
};

} // namespace perturblab::ui
