// Private to uriel: not installed.
#pragma once

#include "smt/process/spawn.hpp"

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>

namespace uriel::smt {

/// A copy of this program that has one thread, and forks workers on request. A fork of a process
/// with threads may inherit a lock that is never released, and an `exec` for each worker would load
/// Z3 each time. The server and its workers end with the last pointer to it.
class ForkServer {
public:
    /// The one that is running, or else a new run of this program, which turns into the server
    /// before its own constructors and `main`. Throws `std::system_error`.
    static std::shared_ptr<ForkServer> shared();
    /// For the start of `main`: while there is one thread, a plain fork makes the shared server and
    /// saves the `exec`. Null when there have been other threads, or the fork fails.
    static std::shared_ptr<ForkServer> start_early();
    /// After a worker's fault, which it may have inherited: `shared` then tries for a new server.
    static void distrust();

    explicit ForkServer(Spawned process) : process_(process) {}
    ForkServer(const ForkServer&) = delete;
    ForkServer& operator=(const ForkServer&) = delete;
    ~ForkServer();

    /// Nothing when the server is dead or does not answer; it is then no longer the shared one.
    /// Throws `std::system_error` when it cannot fork.
    std::optional<Spawned> start(void (*main)());
    /// The server kills the worker. Until then no other process can get the worker's id.
    void end(pid_t worker) const;

private:
    Spawned process_;
    std::mutex asking_;
    std::atomic<bool> lost_ = false;
};

} // namespace uriel::smt
