#include "smt/process/fork_server.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstring>
#include <set>
#include <system_error>
#include <utility>

#include <poll.h>
#include <sys/single_threaded.h>
#include <sys/socket.h>
#include <unistd.h>

namespace uriel::smt {
namespace {

constexpr std::string_view role = "fork-server";

struct Order {
    std::intptr_t start = 0; ///< a function, as its distance from `serve`
    std::intptr_t end = 0;   ///< or, when this is not 0, a worker
};

/// A worker's id with its socket, or an `errno` with its sign turned.
class Reply {
public:
    static void send(Spawned worker) {
        Reply reply;
        reply.pid_ = worker.pid;
        if (worker.socket < 0) {
            reply.message_.msg_controllen = 0;
        } else {
            cmsghdr* head = CMSG_FIRSTHDR(&reply.message_);
            head->cmsg_len = CMSG_LEN(sizeof(int));
            head->cmsg_level = SOL_SOCKET;
            head->cmsg_type = SCM_RIGHTS;
            std::memcpy(CMSG_DATA(head), &worker.socket, sizeof(int));
        }
        sendmsg(STDOUT_FILENO, &reply.message_, MSG_NOSIGNAL);
    }

    static std::optional<Spawned> receive(int socket) {
        Reply reply;
        if (recvmsg(socket, &reply.message_, MSG_CMSG_CLOEXEC | MSG_DONTWAIT) != sizeof(pid_t)) {
            return std::nullopt;
        }
        Spawned worker{reply.pid_};
        if (cmsghdr* head = CMSG_FIRSTHDR(&reply.message_)) {
            std::memcpy(&worker.socket, CMSG_DATA(head), sizeof(int));
        }
        return worker;
    }

private:
    Reply() {
        message_.msg_iov = &part_;
        message_.msg_iovlen = 1;
        message_.msg_control = control_.data();
        message_.msg_controllen = control_.size();
    }

    pid_t pid_ = 0;
    iovec part_{&pid_, sizeof pid_};
    alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(int))> control_{};
    msghdr message_{};
};

void serve() {
    std::set<pid_t> workers;
    for (Order order; recv(STDIN_FILENO, &order, sizeof order, MSG_WAITALL) == sizeof order;) {
        if (order.end != 0) {
            if (workers.erase(static_cast<pid_t>(order.end)) != 0) {
                kill_and_reap(static_cast<pid_t>(order.end));
            }
            continue;
        }
        try {
            const Spawned worker = spawn_from_this_thread(reinterpret_cast<void (*)()>(
                reinterpret_cast<std::intptr_t>(&serve) + order.start));
            workers.insert(worker.pid);
            Reply::send(worker);
            close(worker.socket);
        } catch (const std::system_error& failure) {
            Reply::send({.pid = -failure.code().value()});
        }
    }
    for (const pid_t worker : workers) {
        kill_and_reap(worker);
    }
}

/// The earliest priority that a program may use, so none of the host's own code runs in a server.
[[gnu::constructor(101)]] void serve_if_asked() {
    if (plays_role(role)) {
        serve();
        _exit(0);
    }
}

bool tell(int socket, Order order) {
    return send(socket, &order, sizeof order, MSG_NOSIGNAL | MSG_DONTWAIT) == sizeof order;
}

/// Waits for up to five seconds, in slices, so that the time after a Ctrl-Z does not count.
void await_word(Spawned server) {
    constexpr int slices = 50;
    constexpr int slice_ms = 100;
    pollfd waiting{server.socket, POLLIN, 0};
    for (int passed = 0, ready = 0; passed < slices && ready <= 0; passed += ready == 0 ? 1 : 0) {
        ready = poll(&waiting, 1, slice_ms);
        if (ready < 0 && errno != EINTR) {
            return;
        }
        if (ready == 0) {
            kill(server.pid, SIGCONT); // it may have been stopped from outside
        }
    }
}

struct Current {
    std::mutex lock;
    std::weak_ptr<ForkServer> server;
    bool is_suspect = false;
};

Current& current() {
    static auto& only = *new Current; // a prover may be a static object, and outlive others
    return only;
}

} // namespace

std::shared_ptr<ForkServer> ForkServer::shared() {
    const std::scoped_lock guard(current().lock);
    std::shared_ptr<ForkServer> server = current().server.lock();
    const bool is_usable = server && !server->lost_;
    if (std::exchange(current().is_suspect, false) || !is_usable) {
        try {
            current().server = server = std::make_shared<ForkServer>(spawn(this_program_as(role)));
        } catch (const std::system_error&) {
            if (!is_usable) {
                throw;
            }
        }
    }
    return server;
}

std::shared_ptr<ForkServer> ForkServer::start_early() {
    if (__libc_single_threaded == 0) {
        return nullptr;
    }
    try {
        auto server = std::make_shared<ForkServer>(spawn_from_this_thread(serve));
        current().server = server;
        return server;
    } catch (const std::system_error&) {
        return nullptr; // `shared` reports it, if a solver turns out to be needed
    }
}

void ForkServer::distrust() {
    const std::scoped_lock guard(current().lock);
    current().is_suspect = true;
}

ForkServer::~ForkServer() {
    // It is given the time to reap its workers, so that none is left and their usage is counted.
    shutdown(process_.socket, SHUT_WR);
    await_word(process_);
    kill_and_reap(process_.pid);
    close(process_.socket);
}

std::optional<Spawned> ForkServer::start(void (*main)()) {
    const std::scoped_lock guard(asking_);
    // A new run of the program lies at another address, but is laid out alike.
    const Order order{.start = reinterpret_cast<std::intptr_t>(main) -
                               reinterpret_cast<std::intptr_t>(&serve)};
    std::optional<Spawned> worker;
    if (!lost_ && tell(process_.socket, order)) {
        await_word(process_);
        worker = Reply::receive(process_.socket);
    }
    if (!worker) {
        lost_ = true;
        kill(process_.pid, SIGKILL);
    } else if (worker->pid < 0) {
        throw std::system_error(-worker->pid, std::generic_category());
    } else if (worker->socket < 0) {
        end(worker->pid);
        throw std::system_error(EMFILE, std::generic_category());
    }
    return worker;
}

void ForkServer::end(pid_t worker) const {
    tell(process_.socket, {.end = worker});
}

} // namespace uriel::smt
