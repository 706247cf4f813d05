// Private to uriel: not installed.
#pragma once

#include <functional>
#include <thread>

namespace uriel::cli {

/// While this exists, SIGINT, SIGTERM and SIGHUP run `tidy` on a thread of its own, and then end
/// the process by the same signal. A second signal ends it at once. Only one may exist at a time.
class Interruption {
public:
    explicit Interruption(std::function<void()> tidy);
    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;
    /// Never returns once a signal has come, so nothing is done with results that it cut short.
    ~Interruption();

private:
    std::thread watcher_;
};

} // namespace uriel::cli
