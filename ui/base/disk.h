// All of the window's work on files is done by one thread, in the order in which it was asked for.
// A slow disk then holds up no picture, and a later write never overtakes an earlier one.
#pragma once

#include <QObject>

#include <functional>
#include <memory>

namespace perturblab::ui {

class BackgroundJob;

/// What the GUI thread is to do once the work is done.
using DiskReply = std::function<void()>;
using DiskFailure = std::function<void(const QString& why)>;

/// For work whose outcome the user awaits. If it throws, `failed` is called in place of its reply.
/// The work is done even if `asker` has gone by then, but neither is called.
void runOnDiskThread(QObject* asker, std::function<DiskReply()> work, DiskFailure failed);

/// For housekeeping, from any thread. A failure is only logged, after the words `whatFailed`.
void queueDiskWork(const char* whatFailed, std::function<void()> work);

/// Counts as an awaited reply until the object that it returns is deleted, or goes with `owner`.
QObject* beginAwaitedWork(QObject* owner);

/// Counts a job that has just been started, and that writes on its own thread, as an awaited reply.
void awaitWritingBy(BackgroundJob& job);

/// Calls `then` as soon as no reply is awaited, which may be at once. If a failure comes first it
/// is never called, so that the user is left to read of it.
void afterDiskReplies(QObject* asker, std::function<void()> then);
bool awaitsDisk();

/// Waits for all the work, so it is for when there is no window left to hold up.
void finishDiskWork();

/// For an object whose destructor removes files.
template <typename Object, typename... Arguments>
std::shared_ptr<Object> makeSharedDeletedOnDiskThread(Arguments&&... arguments)
{
    return {new Object(std::forward<Arguments>(arguments)...), [](const Object* object) {
                queueDiskWork("A temporary file was not removed", [object] { delete object; });
            }};
}

} // namespace perturblab::ui
