#include "tests/support/process.hpp"

#include "tests/support/paths.hpp"

#include <chrono>
#include <csignal>
#include <stdexcept>
#include <thread>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace uriel::tests {
namespace {

std::vector<char*> null_terminated(std::vector<std::string>& words) {
    std::vector<char*> pointers;
    for (std::string& word : words) {
        pointers.push_back(word.data());
    }
    pointers.push_back(nullptr);
    return pointers;
}

std::vector<std::string> environment_with(std::map<std::string, std::string> variables) {
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string text = *entry;
        const std::size_t equals = text.find('=');
        variables.emplace(text.substr(0, equals), text.substr(equals + 1));
    }
    std::vector<std::string> entries;
    for (const auto& [name, value] : variables) {
        entries.push_back(name + "=" + value);
    }
    return entries;
}

int spawn(std::vector<std::string> command, RunOptions options, const TempFolder& streams) {
    options.environment.emplace("XDG_CACHE_HOME", streams.path("cache"));
    std::vector<std::string> environment = environment_with(options.environment);

    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, 0, streams.write("in", options.input).c_str(),
                                     O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, 1, streams.write("out", "").c_str(), O_WRONLY, 0);
    posix_spawn_file_actions_addopen(&files, 2, streams.write("err", "").c_str(), O_WRONLY, 0);
    if (!options.folder.empty()) {
        posix_spawn_file_actions_addchdir_np(&files, options.folder.c_str());
    }
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);

    pid_t id = 0;
    const int fault =
        posix_spawnp(&id, command.at(0).c_str(), &files, &attributes,
                     null_terminated(command).data(), null_terminated(environment).data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    if (fault != 0) {
        throw std::runtime_error("cannot start " + command[0]);
    }
    return id;
}

} // namespace

Process::Process(const std::vector<std::string>& command, const RunOptions& options)
    : seconds_(options.seconds), id_(spawn(command, options, streams_)) {}

Process::~Process() {
    if (!reaped_) {
        kill(-id_, SIGKILL);
        waitpid(id_, nullptr, 0);
    }
}

std::string Process::out() const {
    return read_file(streams_.path("out"));
}

std::string Process::err() const {
    return read_file(streams_.path("err"));
}

Finished Process::wait() {
    int status = 0;
    reaped_ = eventually([&] { return waitpid(id_, &status, WNOHANG) == id_; }, seconds_);
    if (!reaped_) {
        throw std::runtime_error("the process did not end in time; it said: " + err());
    }
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), out(), err()};
}

Finished run(const std::vector<std::string>& command, const RunOptions& options) {
    return Process(command, options).wait();
}

Finished run_uriel(std::vector<std::string> arguments, const RunOptions& options) {
    arguments.insert(arguments.begin(), build_path("uriel"));
    return run(arguments, options);
}

bool eventually(const std::function<bool()>& condition, int seconds) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(seconds);
    while (!condition()) {
        if (std::chrono::steady_clock::now() > deadline) {
            return false;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(3));
    }
    return true;
}

} // namespace uriel::tests
