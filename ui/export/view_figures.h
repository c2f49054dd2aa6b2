// The figures of views that nobody sees. They are made by the window's own views, and so are the
// same.
#pragma once

#include "ui/export/standard_figures.h"

#include <QEventLoop>

namespace perturblab::ui {

struct ViewRequest {
    Experiment experiment; ///< With the views' settings.
    std::vector<std::string> names;
    SnapshotPointer finished = nullptr; ///< Its run, if that is at hand.
    double playhead = infinity;
    bool inLesson = false;
    double hiddenAfter = infinity;
};

using FiguresDone = std::function<void(const std::vector<NamedFigure>&)>;
using WorkFailed = std::function<void(const std::exception_ptr&)>;

/// Calls one of the two later, unless `owner` has gone by then.
void figuresOfViews(QObject* owner, const ViewRequest& request, FiguresDone done,
                    WorkFailed failed);

/// For a command, which can wait. Throws InputError.
std::vector<NamedFigure> figuresOfViews(const ViewRequest& request);

/// Throws InputError for a wrong setting. Without `widgets`, which need a QApplication, only the
/// views' names are checked.
void checkViewTables(const Experiment& experiment, bool widgets);

/// Runs the event loop until start(owner, done, failed) has been answered.
template <typename Result, typename Start>
Result awaited(Start start)
{
    QEventLoop loop;
    Result result;
    std::exception_ptr error;
    start(
        &loop,
        [&](const Result& answer) {
            result = answer;
            loop.quit();
        },
        [&](const std::exception_ptr& thrown) {
            error = thrown;
            loop.quit();
        });
    loop.exec();
    if (error)
        std::rethrow_exception(error);
    return result;
}

QString messageOf(const std::exception_ptr& error);

} // namespace perturblab::ui
