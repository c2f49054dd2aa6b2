// All of the window's work on files is done by one thread, in the order in which it was asked for.
// A slow disk then holds up no picture, and a later write never overtakes an earlier one.
#pragma once

#include <QObject>

#include <functional>
#include <memory>

namespace perturblab::ui {

class BackgroundJob;

/// A function that the GUI thread calls once the work on the disk is done.
using DiskReply = std::function<void()>;
using DiskFailure = std::function<void(const QString& why)>;

/// Queues work whose outcome the user awaits. If it throws, `failed` is called in place of its
/// reply. If `asker` has been deleted, the work is still done, but neither function is called.
void runOnDiskThread(QObject* asker, std::function<DiskReply()> work, DiskFailure failed);

/// Queues work that nobody awaits, from any thread. A failure is only logged, after `whatFailed`.
void queueDiskWork(const char* whatFailed, std::function<void()> work);

/// Counts a job that has just been started, and that writes on its own thread, as an awaited reply.
void awaitWritingBy(BackgroundJob& job);

/// Calls `then` as soon as no reply is awaited, which may be at once. If awaited work fails first,
/// `then` is never called, so that the error message stays in front of the user.
void afterDiskReplies(QObject* asker, std::function<void()> then);
bool awaitsDisk();

/// Blocks until all queued work is done. Call it only when there is no window left to freeze.
void finishDiskWork();

/// Like std::make_shared, for an object whose destructor removes files.
template <typename Object, typename... Arguments>
std::shared_ptr<Object> makeSharedDeletedOnDiskThread(Arguments&&... arguments)
{
    return {new Object(std::forward<Arguments>(arguments)...), [](const Object* object) {
                queueDiskWork("A temporary file was not removed", [object] { delete object; });
            }};
}

} // namespace perturblab::ui
