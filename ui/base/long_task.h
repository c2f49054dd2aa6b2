// Long tasks, such as exports, as plain calls that freeze no window.
//
// A task runs on a thread of its own. Qt Charts draws only on the GUI thread, so the task hands
// each drawing back to it. A drawing in turn hands its slow part to yet another thread.
#pragma once

#include <QString>

#include <functional>
#include <stop_token>

class QWidget;

namespace perturblab::ui {

struct TaskControl {
    std::stop_token stop = {};
    /// Takes the fraction that is done.
    std::function<void(double)> progress = [](double) {};
};

/// Does the task on another thread, and returns when it has ended. If that takes a while, a dialog
/// says `doing` and offers Cancel. False if the task was cancelled, or if it threw, in which case
/// the dialog shows why.
bool runLongTask(QWidget* parent, const QString& doing,
                 const std::function<void(const TaskControl&)>& task);

/// Has the GUI thread call `draw`, and waits for it. Call it from that thread or from a long task.
/// Throws Cancelled, or what `draw` throws.
void drawOnGuiThread(const std::stop_token& stop, const std::function<void()>& draw);

/// Does the slow part of a drawing. Within a drawOnGuiThread() that can be stopped, it does so on
/// another thread, and events are handled meanwhile.
void computeForDrawing(const std::function<void(const std::stop_token&)>& compute);

} // namespace perturblab::ui
