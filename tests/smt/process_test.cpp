#include "smt/solvers/z3_worker.hpp"
#include "tests/support/angel.hpp"

#include <csignal>
#include <mutex>
#include <thread>

#include <catch2/catch.hpp>
#include <unistd.h>

namespace uriel::smt {
namespace {

std::mutex hosts_lock;

void say(const std::string& word) {
    const std::string line = word + "\n";
    if (write(STDOUT_FILENO, line.data(), line.size()) < 0) {
        _exit(1);
    }
}

std::string first_line_of(const Child& child) {
    std::string reply;
    child.exchange(
        "", reply, [](std::string_view text) { return text.ends_with('\n'); }, deadline_after(60));
    return reply;
}

void try_the_hosts_lock() {
    say(hosts_lock.try_lock() ? "free" : "held");
}

void name_the_server() {
    say(std::to_string(getppid()));
    pause();
}

void serve_under_interruptions() {
    std::thread([] {
        for (;;) {
            kill(getpid(), SIGINT);
            std::this_thread::sleep_for(std::chrono::milliseconds(5));
        }
    }).detach();
    z3_worker::serve();
}

TEST_CASE("a worker inherits no lock that the host holds", "[smt]") {
    const std::scoped_lock guard(hosts_lock);
    CHECK(first_line_of(Child(Child::Fresh{try_the_hosts_lock})) == "free\n");
    CHECK(first_line_of(Child(try_the_hosts_lock)) == "held\n");
}

TEST_CASE("workers share a fork server, which is replaced when it is killed", "[smt]") {
    const Child first(Child::Fresh{name_the_server});
    const std::string server = first_line_of(first);
    REQUIRE(std::stoi(server) != getpid());
    CHECK(first_line_of(Child(Child::Fresh{name_the_server})) == server);
    kill(std::stoi(server), SIGKILL);
    CHECK(first_line_of(first).empty());
    const std::string successor = first_line_of(Child(Child::Fresh{name_the_server}));
    CHECK_FALSE(successor.empty());
    CHECK(successor != server);
}

TEST_CASE("SIGINT does not cut Z3's search short", "[smt]") {
    const tests::Vocabulary words("x, y, z : Z");
    const Script hard({{words.term("x ^ 3 + y ^ 3 + z ^ 3 = 33")}});
    const Child worker(Child::Fresh{serve_under_interruptions});
    std::string transcript;
    CHECK(z3_worker::ask(worker, hard, {Method::Z3Default, 1'000'000}, deadline_after(0.5),
                         transcript) == Child::Result::Late);
    CHECK(transcript.empty());
}

} // namespace
} // namespace uriel::smt
