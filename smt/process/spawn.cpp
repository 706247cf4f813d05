#include "smt/process/spawn.hpp"

#include <array>
#include <cerrno>
#include <condition_variable>
#include <csignal>
#include <cstdlib>
#include <deque>
#include <fstream>
#include <future>
#include <memory>
#include <string>
#include <system_error>
#include <thread>
#include <vector>

#include <fcntl.h>
#include <link.h>
#include <sys/auxv.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace uriel::smt {
namespace {

constexpr const char* role_variable = "URIEL_ROLE";

/// The kernel signals a child when the *thread* that forked it ends, so one thread that never ends
/// does all the forking.
class Forker {
public:
    static Spawned run(std::function<Spawned()> fork_child) {
        static auto& forker = *new Forker;
        std::packaged_task<Spawned()> task(std::move(fork_child));
        std::future<Spawned> child = task.get_future();
        {
            const std::scoped_lock guard(forker.lock_);
            forker.tasks_.push_back(std::move(task));
        }
        forker.wake_.notify_one();
        return child.get();
    }

private:
    Forker() {
        std::thread([this] { serve(); }).detach();
    }

    [[noreturn]] void serve() {
        for (;;) {
            std::unique_lock guard(lock_);
            wake_.wait(guard, [this] { return !tasks_.empty(); });
            std::packaged_task<Spawned()> task = std::move(tasks_.front());
            tasks_.pop_front();
            guard.unlock();
            task();
        }
    }

    std::mutex lock_;
    std::condition_variable wake_;
    std::deque<std::packaged_task<Spawned()>> tasks_;
};

void leave_parent_behind(pid_t parent, int socket) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) {
        _exit(1);
    }
    for (int number = 1; number < NSIG; ++number) {
        std::signal(number, number == SIGINT ? SIG_IGN : SIG_DFL);
    }
    // Ctrl-C reaches the whole group, and it is for the parent to say what it means. To ignore it
    // is not enough: both solvers put in handlers of their own, which would cut a search short.
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    sigprocmask(SIG_SETMASK, &blocked, nullptr);
    const rlimit no_core{0, 0};
    setrlimit(RLIMIT_CORE, &no_core);
    const int channel = dup(socket); // a copy survives `exec`, even where it is already 0 or 1
    dup2(channel, STDIN_FILENO);
    dup2(channel, STDOUT_FILENO);
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    closefrom(STDERR_FILENO + 1);
}

/// False when this code is part of a shared library, which a new run might never load.
bool is_in_executable() {
    // The first object that is listed is the executable.
    const auto look = [](dl_phdr_info* object, std::size_t /*size*/, void* found) {
        const auto here = reinterpret_cast<std::uintptr_t>(&is_in_executable) - object->dlpi_addr;
        for (std::size_t i = 0; i < object->dlpi_phnum; ++i) {
            const auto& segment = object->dlpi_phdr[i];
            if (segment.p_type == PT_LOAD && here - segment.p_vaddr < segment.p_memsz) {
                *static_cast<bool*>(found) = true;
            }
        }
        return 1;
    };
    bool found = false;
    dl_iterate_phdr(look, &found);
    return found;
}

/// Strings in the form that `execve` takes, made before the fork.
class Words {
public:
    void add(std::string word) {
        pointers_.back() = words_.emplace_back(std::move(word)).data();
        pointers_.push_back(nullptr);
    }
    [[nodiscard]] char* const* data() const { return pointers_.data(); }

private:
    std::deque<std::string> words_;
    std::vector<char*> pointers_{nullptr};
};

} // namespace

Spawned spawn_from_this_thread(const std::function<void()>& main) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
        throw std::system_error(errno, std::generic_category());
    }
    const pid_t parent = getpid();
    const pid_t pid = fork();
    const int fault = errno;
    if (pid == 0) {
        leave_parent_behind(parent, ends[1]);
        try {
            main();
        } catch (...) {
            _exit(1);
        }
        _exit(0);
    }
    close(ends[1]);
    if (pid < 0) {
        close(ends[0]);
        throw std::system_error(fault, std::generic_category());
    }
    return {pid, ends[0]};
}

Spawned spawn(const std::function<void()>& main) {
    return Forker::run([&] { return spawn_from_this_thread(main); });
}

void kill_and_reap(pid_t child) {
    kill(child, SIGKILL);
    while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
    }
}

std::function<void()> this_program_as(std::string_view role) {
    // In both cases the new run would not take up its role, and would do all the host's work again.
    if (!is_in_executable() || getauxval(AT_SECURE) != 0) {
        throw std::system_error(ENOTSUP, std::generic_category());
    }
    // Unlike `argv`, this also holds the loader's words when the program is run through `ld.so`.
    std::ifstream command_line("/proc/self/cmdline");
    if (!command_line) {
        throw std::system_error(errno, std::generic_category(), "cannot read /proc/self/cmdline");
    }
    const auto arguments = std::make_shared<Words>();
    for (std::string word; std::getline(command_line, word, '\0');) {
        arguments->add(word);
    }
    const auto environment = std::make_shared<Words>();
    const std::string setting = std::string(role_variable) + "=";
    environment->add(setting + std::string(role));
    for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
        if (!std::string_view(*entry).starts_with(setting)) {
            environment->add(*entry);
        }
    }
    return [=] { execve("/proc/self/exe", arguments->data(), environment->data()); };
}

bool plays_role(std::string_view role) {
    const char* given = secure_getenv(role_variable);
    if (given == nullptr || given != role) {
        return false;
    }
    prctl(PR_SET_NAME, "uriel"); // or `top` would show it as "exe"
    return true;
}

} // namespace uriel::smt
