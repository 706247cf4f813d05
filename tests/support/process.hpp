#pragma once

#include "tests/support/temp_folder.hpp"

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace uriel::tests {

struct RunOptions {
    std::string folder; ///< to run in; empty for the current one
    std::map<std::string, std::string> environment;
    std::string input;
    int seconds = 120; ///< after which the process is killed and `wait` throws
};

struct Finished {
    int status = -1; ///< 128 and the signal's number, when a signal ended it
    std::string out;
    std::string err;
};

/// A process in a group of its own, which is killed with this object. Its `XDG_CACHE_HOME` is a new
/// folder unless the options name one.
class Process {
public:
    explicit Process(const std::vector<std::string>& command, const RunOptions& options = {});
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    [[nodiscard]] int id() const { return id_; }
    /// What it has written so far.
    [[nodiscard]] std::string out() const;
    [[nodiscard]] std::string err() const;
    Finished wait();

private:
    TempFolder streams_;
    int seconds_;
    int id_;
    bool reaped_ = false;
};

Finished run(const std::vector<std::string>& command, const RunOptions& options = {});
Finished run_uriel(std::vector<std::string> arguments, const RunOptions& options = {});

/// Polls until the condition holds; false when it has not within the time.
bool eventually(const std::function<bool()>& condition, int seconds = 60);

} // namespace uriel::tests
