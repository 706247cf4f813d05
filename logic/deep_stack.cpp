#include "logic/deep_stack.hpp"

#include <exception>
#include <mutex>
#include <vector>

#include <pthread.h>

namespace uriel::logic {
namespace {

// The sanitizers' frames are larger, so their build asks for more.
#ifndef URIEL_STACK_MEGABYTES
#define URIEL_STACK_MEGABYTES 256
#endif
constexpr std::size_t stack_bytes = std::size_t{URIEL_STACK_MEGABYTES} << 20U;

struct SharedWork {
    const std::function<void()>* work;
    std::mutex lock;
    std::exception_ptr failure;
};

void* run(void* argument) {
    auto& shared = *static_cast<SharedWork*>(argument);
    try {
        (*shared.work)();
    } catch (...) {
        const std::scoped_lock guard(shared.lock);
        if (!shared.failure) {
            shared.failure = std::current_exception();
        }
    }
    return nullptr;
}

} // namespace

void with_deep_stack(const std::function<void()>& work, std::size_t threads) {
    SharedWork shared{&work};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_bytes);
    std::vector<pthread_t> started;
    // Under a cap on address space, fewer threads than were asked for still do all the work.
    for (pthread_t thread{};
         started.size() < threads && pthread_create(&thread, &attributes, run, &shared) == 0;) {
        started.push_back(thread);
    }
    pthread_attr_destroy(&attributes);
    if (started.empty()) {
        run(&shared);
    }
    for (const pthread_t thread : started) {
        pthread_join(thread, nullptr);
    }
    if (shared.failure) {
        std::rethrow_exception(shared.failure);
    }
}

} // namespace uriel::logic
