#pragma once

#include "core/lesson/lesson.h"
#include "core/study/study.h"
#include "ui/document/session.h"

#include <QMenu>

#include <variant>

namespace perturblab::ui {

/// Opening and saving, so that no work is lost on the way. The functions return before the disk has
/// answered. Of several requests to open or close, the newest wins; every save is made.
class Files : public QObject {
    Q_OBJECT

public:
    Files(Session& session, QWidget* window);

    void askAndOpen();
    /// An experiment, a study or a lesson. If it cannot be read, the present work stays as it is.
    void open(const QString& file);
    void openPreset(const std::string& name);
    void openLesson(const Lesson& lesson);
    /// A file or a preset named on the command line, read at once, before the window is shown.
    /// Throws InputError.
    void openArgument(const std::string& argument);
    /// `then` is called only if it has been saved.
    void save(const std::function<void()>& then = nullptr);
    void saveAs(const std::function<void()>& then = nullptr);
    /// Lets writing end, and asks what to do with unsaved work. `then` is not called if the user
    /// would rather go on with it, or if writing fails.
    void confirmDiscard(const std::function<void()>& then);
    void listRecent(QMenu* menu);

signals:
    void lessonOpened(const perturblab::Lesson& lesson);
    void studyOpened(const perturblab::Study& study, const QString& file);

private:
    using Opened = std::variant<Experiment, Lesson, Study>;

    static Opened read(const QString& file);
    void adopt(const Opened& opened, const QString& file);
    void askAboutChanges(const std::function<void()>& then);
    /// The document's file, or the one that it is about to have.
    QString destination() const;
    void write(const QString& file, const std::function<void()>& then);
    void markSaved(const Experiment& written, const QString& file);

    Session& session_;
    QWidget* window_;
    std::uint64_t requests_ = 0; ///< To open or close.
    std::uint64_t saves_ = 0;
    /// The saves of the present document that are under way, by their numbers.
    std::map<std::uint64_t, QString> saving_;
};

} // namespace perturblab::ui
