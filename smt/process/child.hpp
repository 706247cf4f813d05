#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <string_view>

#include <sys/types.h>

namespace uriel::smt {

using Clock = std::chrono::steady_clock;
using Deadline = Clock::time_point;

Deadline deadline_after(double seconds);
double seconds_until(Deadline deadline);

/// A forked process whose standard input and output are one socket of ours. It ends when it is
/// destroyed, or when this process ends in whatever way.
class Child {
public:
    /// `main` runs in the new process, where it is the only thread. Throws `std::system_error`.
    explicit Child(const std::function<void()>& main);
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
};

} // namespace uriel::smt
