#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include <sys/types.h>

namespace uriel::smt {

using Clock = std::chrono::steady_clock;
using Deadline = Clock::time_point;

Deadline deadline_after(double seconds);
double seconds_until(Deadline deadline);

class ForkServer;

/// A process whose standard input and output are one socket of ours. It ends when it is
/// destroyed, or when this process ends in whatever way.
class Child {
public:
    /// `main` runs in a fork of this process, where it is the only thread. The others may have
    /// held locks, so it should do no more than `exec`. Throws `std::system_error`.
    explicit Child(const std::function<void()>& main);

    /// A function of this program that needs no global object to have been constructed.
    struct Fresh {
        void (*main)();
    };
    /// `main` runs in a process that has never had another thread. Throws `std::system_error`.
    explicit Child(Fresh fresh);

    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;
    ~Child();

    enum class Result : std::uint8_t { Done, Late, Closed, TooLong };

    /// Sends the request, and appends to `reply` until `is_whole` accepts it.
    Result exchange(std::string_view request, std::string& reply,
                    const std::function<bool(std::string_view)>& is_whole, Deadline deadline) const;
    /// Makes `exchange` give `Closed`, on whichever thread it waits.
    void interrupt() const;

private:
    pid_t pid_ = -1;
    int socket_ = -1;
    std::shared_ptr<ForkServer> server_; // its parent, unless that is this process
};

} // namespace uriel::smt
