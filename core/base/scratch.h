#pragma once

#ifdef __MINGW32__
#include <pthread.h>
#endif

namespace perturblab {

/// A reusable T for this thread, so that an inner loop need not allocate. `Use` is a tag that keeps
/// two uses of one type apart, as in `scratch<Vector, struct Direction>()`.
template <class T, class Use>
T& scratch()
{
#ifdef __MINGW32__
    // MinGW may free a thread_local's memory before it runs its destructor.
    static const pthread_key_t key = [] {
        pthread_key_t made{};
        pthread_key_create(&made, [](void* value) { delete static_cast<T*>(value); });
        return made;
    }();
    if (pthread_getspecific(key) == nullptr)
        pthread_setspecific(key, new T);
    return *static_cast<T*>(pthread_getspecific(key));
#else
    thread_local T value;
    return value;
#endif
}

} // namespace perturblab
