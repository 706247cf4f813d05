#include "smt/process/child.hpp"

#include "smt/process/stopwatch.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <condition_variable>
#include <csignal>
#include <deque>
#include <future>
#include <system_error>
#include <thread>

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace uriel::smt {
namespace {

/// The kernel signals a child when the *thread* that forked it ends, so one thread that never ends
/// does all the forking.
class Forker {
public:
    static pid_t run(std::function<pid_t()> fork_child) {
        static auto& forker = *new Forker;
        std::packaged_task<pid_t()> task(std::move(fork_child));
        std::future<pid_t> pid = task.get_future();
        {
            const std::scoped_lock guard(forker.lock_);
            forker.tasks_.push_back(std::move(task));
        }
        forker.wake_.notify_one();
        return pid.get();
    }

private:
    Forker() {
        std::thread([this] { serve(); }).detach();
    }

    [[noreturn]] void serve() {
        for (;;) {
            std::unique_lock guard(lock_);
            wake_.wait(guard, [this] { return !tasks_.empty(); });
            std::packaged_task<pid_t()> task = std::move(tasks_.front());
            tasks_.pop_front();
            guard.unlock();
            task();
        }
    }

    std::mutex lock_;
    std::condition_variable wake_;
    std::deque<std::packaged_task<pid_t()>> tasks_;
};

void leave_parent_behind(pid_t parent, int socket) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) {
        _exit(1);
    }
    for (int number = 1; number < NSIG; ++number) {
        // Ctrl-C reaches the whole group, and it is for the parent to say what it means.
        std::signal(number, number == SIGINT ? SIG_IGN : SIG_DFL);
    }
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    const rlimit no_core{0, 0};
    setrlimit(RLIMIT_CORE, &no_core);
    const int channel = dup(socket); // a copy survives `exec`, even where it is already 0 or 1
    dup2(channel, STDIN_FILENO);
    dup2(channel, STDOUT_FILENO);
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    closefrom(STDERR_FILENO + 1);
}

Child::Result converse(int socket, std::string_view request, std::string& reply,
                       const std::function<bool(std::string_view)>& is_whole, Deadline deadline) {
    using Result = Child::Result;
    constexpr std::size_t longest_reply = std::size_t{16} << 20U;
    constexpr double longest_wait_ms = 60'000;
    std::array<char, 16'384> buffer{};
    while (!is_whole(reply)) {
        const double remaining = seconds_until(deadline);
        if (remaining <= 0 || reply.size() > longest_reply) {
            return remaining <= 0 ? Result::Late : Result::TooLong;
        }
        if (!request.empty()) {
            const ssize_t sent =
                send(socket, request.data(), request.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
            const bool refused = sent < 0 && errno != EAGAIN && errno != EINTR;
            request.remove_prefix(refused ? request.size() : std::max<ssize_t>(sent, 0));
        }
        pollfd waiting{socket, static_cast<short>(request.empty() ? POLLIN : POLLIN | POLLOUT), 0};
        poll(&waiting, 1, static_cast<int>(std::min(remaining * 1000 + 1, longest_wait_ms)));
        const ssize_t received = recv(socket, buffer.data(), buffer.size(), MSG_DONTWAIT);
        if (received > 0) {
            reply.append(buffer.data(), static_cast<std::size_t>(received));
        } else if (received == 0 || (errno != EAGAIN && errno != EINTR)) {
            return Result::Closed;
        }
    }
    return Result::Done;
}

} // namespace

Deadline deadline_after(double seconds) {
    constexpr double a_year = 365 * 86'400;
    return Clock::now() + std::chrono::duration_cast<Clock::duration>(
                              std::chrono::duration<double>(std::min(seconds, a_year)));
}

double seconds_until(Deadline deadline) {
    return std::chrono::duration<double>(deadline - Clock::now()).count();
}

Child::Child(const std::function<void()>& main) {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
        throw std::system_error(errno, std::generic_category());
    }
    pid_ = Forker::run([&, parent = getpid()] {
        const pid_t pid = fork();
        if (pid == 0) {
            leave_parent_behind(parent, ends[1]);
            try {
                main();
            } catch (...) {
                _exit(1);
            }
            _exit(0);
        }
        return pid < 0 ? -errno : pid;
    });
    close(ends[1]);
    socket_ = ends[0];
    if (pid_ < 0) {
        close(socket_);
        throw std::system_error(-pid_, std::generic_category());
    }
}

Child::~Child() {
    kill(pid_, SIGKILL);
    close(socket_);
    while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
    }
}

Child::Result Child::exchange(std::string_view request, std::string& reply,
                              const std::function<bool(std::string_view)>& is_whole,
                              Deadline deadline) const {
    const double work_before = processor_seconds(pid_);
    const Result result = converse(socket_, request, reply, is_whole, deadline);
    Stopwatch::charge(processor_seconds(pid_) - work_before);
    return result;
}

void Child::interrupt() const {
    shutdown(socket_, SHUT_RDWR);
}

} // namespace uriel::smt
