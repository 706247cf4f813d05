#include "driver/watch.hpp"

#include "driver/inputs.hpp"

#include <algorithm>
#include <chrono>
#include <map>
#include <thread>

#include <sys/stat.h>

namespace uriel::driver {
namespace {

using Stamps = std::map<std::string, Stamp>;

/// Polling, unlike inotify, also sees saves on network file systems and in containers' mounts.
Stamps look(const std::vector<std::string>& paths, const Stamps& known) {
    Stamps stamps;
    frontend::Diagnostics ignored;
    for (const std::string& path : find_inputs(paths, ignored)) {
        stamps[path] = stamp_of(path);
    }
    for (const auto& [path, stamp] : known) {
        if (!stamps.contains(path)) {
            stamps[path] = stamp_of(path);
        }
    }
    return stamps;
}

/// Returns once the files have changed and are at rest again, since a save may take several writes.
Stamps await_change(const std::vector<std::string>& paths, const Stamps& verified) {
    using Clock = std::chrono::steady_clock;
    constexpr Clock::duration shortest_pause = std::chrono::milliseconds(50);
    for (Stamps previous = verified;;) {
        const auto start = Clock::now();
        Stamps current = look(paths, previous);
        if (current != verified && current == previous) {
            return current;
        }
        previous = std::move(current);
        std::this_thread::sleep_for(std::max(shortest_pause, 10 * (Clock::now() - start)));
    }
}

} // namespace

Stamp stamp_of(const std::string& path) {
    struct stat file{};
    if (stat(path.c_str(), &file) != 0) {
        return {};
    }
    return {file.st_ctim.tv_sec, file.st_ctim.tv_nsec, file.st_size,
            static_cast<std::int64_t>(file.st_ino)};
}

void watch(const std::vector<std::string>& paths,
           const std::function<std::vector<std::string>()>& verify,
           const std::function<void()>& waiting) {
    for (Stamps stamps = look(paths, {});; stamps = await_change(paths, stamps)) {
        for (const std::string& path : verify()) {
            stamps.emplace(path, stamp_of(path));
        }
        waiting();
    }
}

} // namespace uriel::driver
