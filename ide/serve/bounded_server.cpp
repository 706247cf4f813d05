#include "ide/serve/bounded_server.hpp"

#include "ide/serve/guard.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstring>

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

namespace uriel::ide::serve {
namespace {

using Clock = std::chrono::steady_clock;
using std::chrono::milliseconds;

constexpr milliseconds time_to_send_request{5'000};
constexpr milliseconds time_to_take_answer{30'000};
constexpr milliseconds time_to_hang_up{500};

bool await(socket_t socket, short event, milliseconds patience) {
    pollfd watched{socket, event, 0};
    return patience.count() >= 0 && poll(&watched, 1, static_cast<int>(patience.count())) > 0;
}

class Connection : public httplib::Stream {
public:
    explicit Connection(socket_t socket) : socket_(socket) {}

    [[nodiscard]] bool is_readable() const override {
        return next_ < filled_ ||
               await(socket_, POLLIN,
                     std::chrono::duration_cast<milliseconds>(deadline_ - Clock::now()));
    }

    /// False once the page has given up on the answer.
    [[nodiscard]] bool is_writable() const override {
        char byte = 0;
        const bool gone =
            await(socket_, POLLIN, milliseconds(0)) && recv(socket_, &byte, 1, MSG_PEEK) <= 0;
        return !gone;
    }

    ssize_t read(char* into, std::size_t wanted) override {
        if (next_ == filled_ && !refill()) {
            return -1;
        }
        const std::size_t count = std::min(wanted, filled_ - next_);
        std::memcpy(into, buffer_.data() + next_, count);
        next_ += count;
        return static_cast<ssize_t>(count);
    }

    ssize_t write(const char* from, std::size_t count) override {
        for (std::size_t sent = 0; sent < count;) {
            const ssize_t more =
                await(socket_, POLLOUT, time_to_take_answer)
                    ? send(socket_, from + sent, count - sent, MSG_NOSIGNAL | MSG_DONTWAIT)
                    : -1;
            if (more <= 0) {
                return -1;
            }
            sent += static_cast<std::size_t>(more);
        }
        return static_cast<ssize_t>(count);
    }

    void get_remote_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
    void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
    [[nodiscard]] socket_t socket() const override { return socket_; }

    void allow_body() { allowance_ += max_body_bytes; }

    /// Closing over unread bytes resets the connection, and the client would lose a refusal.
    void hang_up() {
        shutdown(socket_, SHUT_WR);
        deadline_ = Clock::now() + time_to_hang_up;
        allowance_ = 2 * max_body_bytes;
        do {
            next_ = filled_;
        } while (refill());
        close(socket_);
    }

private:
    bool refill() {
        if (allowance_ == 0 || !is_readable()) {
            return false;
        }
        const ssize_t count =
            recv(socket_, buffer_.data(), std::min(buffer_.size(), allowance_), 0);
        if (count <= 0) {
            return false;
        }
        next_ = 0;
        filled_ = static_cast<std::size_t>(count);
        allowance_ -= filled_;
        return true;
    }

    socket_t socket_;
    Clock::time_point deadline_ = Clock::now() + time_to_send_request;
    std::size_t allowance_ = max_head_bytes;
    std::array<char, 16'384> buffer_{};
    std::size_t next_ = 0;
    std::size_t filled_ = 0;
};

} // namespace

bool BoundedServer::process_and_close_socket(socket_t socket) {
    Connection connection(socket);
    bool closed = false;
    const std::function<void(httplib::Request&)> after_head = [&](httplib::Request& request) {
        request.ranges.clear(); // the library does not check them against the answer's length
        connection.allow_body();
    };
    // Newer releases of the library also take the two ends' addresses, which nothing here reads.
    const auto process = [&](auto& server) {
        if constexpr (requires { server.process_request(connection, true, closed, after_head); }) {
            return server.process_request(connection, true, closed, after_head);
        } else {
            return server.process_request(connection, "", 0, "", 0, true, closed, after_head);
        }
    };
    const bool answered = process(*this);
    connection.hang_up();
    return answered;
}

} // namespace uriel::ide::serve
