// Private to uriel: not installed.
#pragma once

#include <functional>
#include <string_view>

#include <sys/types.h>

namespace uriel::smt {

/// A new process, and our end of the socket that is its standard input and output.
struct Spawned {
    pid_t pid = -1;
    int socket = -1;
};

/// Runs `main` in a fork, which is killed when this process ends. Throws `std::system_error`.
Spawned spawn(const std::function<void()>& main);
/// The same without starting a thread, so the fork is killed when the calling thread ends.
Spawned spawn_from_this_thread(const std::function<void()>& main);

void kill_and_reap(pid_t child);

/// A `main` for `spawn` that executes this program afresh, with the same command line, to play a
/// role. Throws `std::system_error` where that cannot be done.
std::function<void()> this_program_as(std::string_view role);
/// Whether this process was started in that way.
bool plays_role(std::string_view role);

} // namespace uriel::smt
