#include "ide/editing/workers.hpp"

#include "smt/process/spawn.hpp"

#include <fstream>
#include <iostream>
#include <optional>
#include <stdexcept>

#include <poll.h>
#include <unistd.h>

namespace uriel::ide::editing {
namespace {

using Result = smt::Child::Result;

constexpr std::string_view role = "editing";
constexpr double poll_seconds = 0.02;
/// Most queries end within this, and waiting for them is cheaper than starting new solvers.
constexpr double grace_seconds = 0.15;
constexpr double seconds_to_take_request = 30;
constexpr std::size_t most_idle = 2;
constexpr std::size_t most_requests = 200;

/// The first character of each line from a worker. To a worker, an empty line says "stop".
enum class Tag : char {
    Taken = '>',
    Line = '=',
    Failed = '!',  ///< the rest of the line says why
    Done = '.',    ///< and ready for another request
    Retired = '$', ///< done, and for the last time
};

std::unique_ptr<smt::Child> new_worker() {
    return std::make_unique<smt::Child>(smt::this_program_as(role));
}

/// One request, as the server sees it.
class Conversation {
public:
    explicit Conversation(const smt::Child& worker) : worker_(worker) {}

    /// False when the worker is dead, or does not listen.
    bool begin(const std::string& request) {
        return worker_.exchange(request + "\n", unread_, has_bytes,
                                smt::deadline_after(seconds_to_take_request)) == Result::Done;
    }

    /// The last tag; nothing when the worker was too slow to stop.
    std::optional<Tag> follow(const Say& hear, const Abandoned& abandoned) {
        std::optional<smt::Deadline> patience;
        for (;;) {
            const bool stops_now = !patience && abandoned();
            if (stops_now) {
                patience = smt::deadline_after(grace_seconds);
            }
            if (const std::optional<Tag> last = read_lines(patience ? nullptr : hear)) {
                return last;
            }
            std::string more;
            const Result result = worker_.exchange(stops_now ? "\n" : "", more, has_bytes,
                                                   smt::deadline_after(poll_seconds));
            if (patience && (result == Result::Closed || smt::seconds_until(*patience) <= 0)) {
                return std::nullopt;
            }
            if (result == Result::Closed) {
                throw std::runtime_error("the process that checks the text crashed, or was killed");
            }
            unread_ += more;
        }
    }

private:
    static bool has_bytes(std::string_view reply) { return !reply.empty(); }

    std::optional<Tag> read_lines(const Say& hear) {
        for (std::size_t end = 0; (end = unread_.find('\n', searched_)) != std::string::npos;) {
            const auto tag = static_cast<Tag>(unread_.front());
            const std::string line = unread_.substr(1, end - 1);
            unread_.erase(0, end + 1);
            searched_ = 0;
            if (tag == Tag::Done || tag == Tag::Retired) {
                return tag;
            }
            if (tag == Tag::Failed && hear) {
                throw std::runtime_error(line);
            }
            if (tag == Tag::Line && hear) {
                hear(line);
            }
        }
        searched_ = unread_.size();
        return std::nullopt;
    }

    const smt::Child& worker_;
    std::string unread_;
    std::size_t searched_ = 0;
};

std::size_t resident_pages() {
    std::size_t mapped = 0;
    std::size_t resident = 0;
    std::ifstream("/proc/self/statm") >> mapped >> resident;
    return resident;
}

bool is_told_to_stop() {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    return poll(&input, 1, 0) > 0;
}

} // namespace

Workers::Workers(const driver::ProvingOptions& options) {
    const Checker trial(options);
    idle_.push_back(new_worker());
}

void Workers::ask(const std::string& request, const Say& hear, const Abandoned& abandoned) {
    if (!enter(abandoned)) {
        return;
    }
    Worker next;
    try {
        // One that was idle may have been killed from outside, so a new one gets the last try.
        for (;;) {
            Worker worker = take_idle();
            const bool is_new = !worker;
            if (is_new) {
                worker = new_worker();
            }
            if (Conversation conversation(*worker); conversation.begin(request)) {
                if (const std::optional<Tag> last = conversation.follow(hear, abandoned)) {
                    // A successor is started now, so that it is ready by the next edit.
                    next = last == Tag::Done ? std::move(worker) : new_worker();
                }
                break;
            }
            if (is_new) {
                throw std::runtime_error("the process that checks the text did not start");
            }
        }
    } catch (...) {
        leave(nullptr);
        throw;
    }
    leave(std::move(next));
}

bool Workers::enter(const Abandoned& abandoned) {
    std::unique_lock guard(lock_);
    while (busy_ == most_busy_workers) {
        left_.wait_for(guard, std::chrono::duration<double>(poll_seconds));
        if (abandoned()) {
            return false;
        }
    }
    ++busy_;
    return true;
}

void Workers::leave(Worker worker) {
    const std::scoped_lock guard(lock_);
    --busy_;
    left_.notify_one();
    if (worker && idle_.size() < most_idle) {
        idle_.push_back(std::move(worker));
    }
}

Workers::Worker Workers::take_idle() {
    const std::scoped_lock guard(lock_);
    if (idle_.empty()) {
        return nullptr;
    }
    Worker worker = std::move(idle_.back());
    idle_.pop_back();
    return worker;
}

bool is_worker() {
    return smt::plays_role(role);
}

void work(const driver::ProvingOptions& options, const Answer& answer) {
    Checker checker(options);
    std::mutex writing;
    const auto write = [&](Tag tag, std::string_view line = "") {
        const std::scoped_lock guard(writing);
        std::cout << static_cast<char>(tag) << line.substr(0, line.find('\n')) << std::endl;
    };
    std::cin.tie(nullptr);
    std::size_t answered = 0;
    std::size_t largest = 0; // the size at which it has grown: by half, since its first request
    for (std::string request; std::getline(std::cin, request);) {
        if (request.empty()) {
            continue; // a "stop" for the request before
        }
        write(Tag::Taken);
        try {
            answer(
                request, checker, [&](const std::string& line) { write(Tag::Line, line); },
                is_told_to_stop);
        } catch (const std::exception& fault) {
            write(Tag::Failed, fault.what());
        }
        const std::size_t size = resident_pages();
        if (++answered == 1) {
            largest = size + size / 2;
        }
        if (answered == most_requests || size > largest) {
            checker.save_cache();
            write(Tag::Retired);
            return;
        }
        write(Tag::Done);
    }
}

} // namespace uriel::ide::editing
