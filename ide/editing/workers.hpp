// Private to uriel: not installed.
#pragma once

#include "ide/editing/checker.hpp"
#include "smt/process/child.hpp"

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

// Terms and functions are never freed, so a process that reads one text after another grows, and
// its tables slow down. A server therefore reads no text itself. It hands each request to a worker,
// which is a new run of the same command, and which is replaced once it has grown.
namespace uriel::ide::editing {

/// Takes one line of an answer, without its line end.
using Say = std::function<void(const std::string& line)>;

/// More requests than this at once must wait.
inline constexpr std::size_t most_busy_workers = 24;

/// The server's side. Any thread may use it.
class Workers {
public:
    /// Starts the first. Throws `driver::UsageError` when a worker could not use the options.
    explicit Workers(const driver::ProvingOptions& options);

    /// Gives the request, which is one line, to a worker that has no other. Once it is abandoned
    /// nothing more is heard, and a worker that does not soon stop is killed with its solvers.
    /// Throws `std::runtime_error` when the worker fails.
    void ask(const std::string& request, const Say& hear, const Abandoned& abandoned);

private:
    using Worker = std::unique_ptr<smt::Child>;

    /// Waits while too many are busy. False when the request is abandoned meanwhile.
    bool enter(const Abandoned& abandoned);
    void leave(Worker worker);
    Worker take_idle();

    std::mutex lock_;
    std::condition_variable left_;
    std::size_t busy_ = 0;
    std::vector<Worker> idle_;
};

/// Whether this process was started by `Workers`. Its command must then call `work`.
bool is_worker();

using Answer =
    std::function<void(const std::string& request, Checker&, const Say&, const Abandoned&)>;

/// The worker's side: answers requests until it is time to be replaced. Call it on a deep stack.
void work(const driver::ProvingOptions& options, const Answer& answer);

} // namespace uriel::ide::editing
