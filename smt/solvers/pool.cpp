#include "smt/solvers/pool.hpp"

#include "smt/process/fork_server.hpp"
#include "smt/solvers/cvc5_process.hpp"
#include "smt/solvers/z3_worker.hpp"

#include <algorithm>
#include <system_error>

namespace uriel::smt {
namespace {

std::string excerpt(std::string text) {
    constexpr std::size_t longest = 100;
    text.resize(std::min(text.find_last_not_of(" \n") + 1, longest));
    std::replace_if(
        text.begin(), text.end(), [](char letter) { return letter < ' ' || letter > '~'; }, ' ');
    return text;
}

Answer interpret(Child::Result result, const std::string& transcript, const Script& script) {
    if (result == Child::Result::Late) {
        return {.status = Status::OutOfTime};
    }
    if (result == Child::Result::Closed && transcript.empty()) {
        return {.status = Status::Fault,
                .transcript = "crashed, or was killed, before it answered"};
    }
    Answer answer = result == Child::Result::TooLong ? Answer{.status = Status::Fault}
                                                     : read_answer(transcript, script);
    if (answer.status == Status::Fault) {
        answer.transcript = (transcript.find("(error") == std::string::npos
                                 ? "printed something that is no answer: "
                                 : "reported an error: ") +
                            excerpt(transcript);
    }
    return answer;
}

} // namespace

Pool::Pool() : cvc5_(cvc5_process::locate()) {}

std::string Pool::versions() const {
    return z3_worker::version() + ", cvc5 " +
           (cvc5_ ? cvc5_process::version_stamp(*cvc5_) : "missing");
}

Answer Pool::check(const Script& script, Attempt attempt, Deadline deadline) {
    const bool z3 = is_z3(attempt.method);
    Answer answer;
    // A worker may have been killed from outside, so a new one gets a second try.
    for (int tries = z3 ? 2 : 1; tries > 0; --tries) {
        answer = check_once(script, attempt, deadline);
        answer.solver = z3 ? "z3" : "cvc5";
        if (answer.status != Status::Fault) {
            break;
        }
        if (z3) {
            ForkServer::distrust();
        }
        const std::scoped_lock guard(lock_);
        faults_.insert(answer.solver + " " + answer.transcript);
    }
    return answer;
}

Answer Pool::check_once(const Script& script, Attempt attempt, Deadline deadline) {
    if (cancelled_ || seconds_until(deadline) <= 0) {
        return {.status = Status::OutOfTime};
    }
    std::unique_ptr<Child> solver;
    try {
        solver = take_solver(script, attempt);
    } catch (const std::system_error& failure) {
        return {.status = Status::Fault,
                .transcript = "could not be started: " + failure.code().message()};
    }
    ++queries_;
    std::string transcript;
    const Child::Result result =
        is_z3(attempt.method) ? z3_worker::ask(*solver, script, attempt, deadline, transcript)
                              : cvc5_process::ask(*solver, script, deadline, transcript);
    Answer answer = interpret(cancelled_ ? Child::Result::Late : result, transcript, script);
    const std::scoped_lock guard(lock_);
    busy_.erase(solver.get());
    if (is_z3(attempt.method) && answer.status <= Status::Unsat) {
        idle_.push_back(std::move(solver));
    }
    return answer;
}

std::unique_ptr<Child> Pool::take_solver(const Script& script, Attempt attempt) {
    std::unique_lock guard(lock_);
    std::unique_ptr<Child> solver;
    if (is_z3(attempt.method) && !idle_.empty()) {
        // A thread and its worker take turns, so they can share a core while they stay together.
        thread_local const Child* last_used = nullptr;
        auto chosen = std::ranges::find(idle_, last_used, &std::unique_ptr<Child>::get);
        chosen = chosen == idle_.end() ? std::prev(chosen) : chosen;
        solver = std::move(*chosen);
        idle_.erase(chosen);
        last_used = solver.get();
    } else {
        guard.unlock();
        solver = is_z3(attempt.method)
                     ? std::make_unique<Child>(Child::Fresh{z3_worker::serve})
                     : cvc5_process::start(cvc5_.value_or("cvc5"), script, attempt);
        guard.lock();
    }
    busy_.insert(solver.get());
    if (cancelled_) {
        solver->interrupt();
    }
    return solver;
}

void Pool::cancel() {
    const std::scoped_lock guard(lock_);
    cancelled_ = true;
    for (const Child* solver : busy_) {
        solver->interrupt();
    }
}

std::vector<std::string> Pool::faults() const {
    const std::scoped_lock guard(lock_);
    return {faults_.begin(), faults_.end()};
}

} // namespace uriel::smt
