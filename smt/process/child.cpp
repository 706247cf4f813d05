#include "smt/process/child.hpp"

#include "smt/process/fork_server.hpp"
#include "smt/process/stopwatch.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

namespace uriel::smt {
namespace {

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
    const Spawned child = spawn(main);
    pid_ = child.pid;
    socket_ = child.socket;
}

Child::Child(Fresh fresh) {
    // The server may have been killed from outside, so a new one gets a second try.
    for (int tries = 2; tries > 0; --tries) {
        server_ = ForkServer::shared();
        if (const std::optional<Spawned> child = server_->start(fresh.main)) {
            pid_ = child->pid;
            socket_ = child->socket;
            return;
        }
    }
    throw std::system_error(ESRCH, std::generic_category());
}

Child::~Child() {
    if (server_) {
        server_->end(pid_);
    } else {
        kill_and_reap(pid_);
    }
    close(socket_);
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
