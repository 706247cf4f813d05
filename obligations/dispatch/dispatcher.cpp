#include "obligations/dispatch/dispatcher.hpp"

#include "obligations/dispatch/translation_version.hpp"
#include "smt/process/stopwatch.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>

#include <fmt/format.h>
#include <xxhash.h>

namespace uriel::obligations {
namespace {

using smt::Status;

bool is_decisive(Status status) {
    return status == Status::Sat || status == Status::Unsat;
}

/// A record is the solver's name, the seconds within which there was no answer, and the transcript.
std::optional<FirstOrderAnswer> from_record(const std::string& record, const smt::Script& script,
                                            double seconds) {
    std::istringstream in(record);
    std::string solver;
    double waited = 0;
    std::string transcript;
    if (!(in >> solver >> waited) || !std::getline(in, transcript, '\0')) {
        return std::nullopt;
    }
    FirstOrderAnswer answer{smt::read_answer(transcript, script), true};
    answer.solver = solver;
    // What is left of an obligation's time differs a little from run to run.
    constexpr double clearly_more = 1.25;
    if (answer.status == Status::Fault || (waited > 0 && seconds > waited * clearly_more)) {
        return std::nullopt;
    }
    answer.status = waited > 0 ? Status::OutOfTime : answer.status;
    return answer;
}

} // namespace

Dispatcher::Dispatcher(ProverOptions options) : options_(std::move(options)) {
    if (!pool_.has_cvc5() && options_.solvers == SolverChoice::Cvc5) {
        throw smt::SolverMissing("cvc5 was not found on PATH: install it, or use `--solver z3`");
    }
    if (!pool_.has_cvc5() && options_.solvers == SolverChoice::Both) {
        notice("cvc5 was not found on PATH, so only Z3 is used");
        options_.solvers = SolverChoice::Z3;
    }
    key_prefix_ = fmt::format("translation {}; {}; choice {}\n", translation_version(),
                              pool_.versions(), static_cast<int>(options_.solvers));
}

smt::Method Dispatcher::available(smt::Method method) const {
    using enum smt::Method;
    if (options_.solvers == SolverChoice::Cvc5 && is_z3(method)) {
        return method == Z3Models ? Cvc5Enumerating : Cvc5;
    }
    return options_.solvers == SolverChoice::Z3 && !is_z3(method) ? Z3Models : method;
}

smt::Answer Dispatcher::check(const smt::Script& script, std::span<const smt::Attempt> attempts,
                              smt::Deadline deadline, smt::Attempt* decisive) {
    smt::Answer worst;
    std::vector<smt::Attempt> made;
    for (smt::Attempt attempt : attempts) {
        attempt.method = available(attempt.method);
        if (std::any_of(made.begin(), made.end(), [&](smt::Attempt earlier) {
                return earlier.method == attempt.method && earlier.effort >= attempt.effort;
            })) {
            continue;
        }
        made.push_back(attempt);
        // Solvers do not count all their work, and one that is stuck must leave the others time.
        const double allowance = 1.5 + attempt.effort * 0.004;
        smt::Answer answer =
            pool_.check(script, attempt, std::min(deadline, smt::deadline_after(allowance)));
        if (is_decisive(answer.status)) {
            if (decisive != nullptr) {
                *decisive = attempt;
            }
            return answer;
        }
        if (answer.status >= worst.status) {
            worst = std::move(answer);
        }
    }
    return worst;
}

FirstOrderAnswer Dispatcher::decide(const FirstOrderQuery& query) {
    const smt::Script script(query.query);
    std::string key = "query";
    for (const smt::Attempt attempt : query.attempts) {
        key += fmt::format(" {}:{}", static_cast<int>(attempt.method), attempt.effort);
    }
    key += "\n" + script.text;
    if (const std::optional<std::string> record = recall(key)) {
        if (std::optional<FirstOrderAnswer> known = from_record(*record, script, query.seconds)) {
            return std::move(*known);
        }
    }
    const smt::Stopwatch stopwatch;
    FirstOrderAnswer answer{check(script, query.attempts, smt::deadline_after(query.seconds))};
    if (answer.status == Status::Unsat) {
        emit(script, answer.status);
    }
    const bool late = answer.status == Status::OutOfTime;
    if (answer.status != Status::Fault && !answer.solver.empty() && query.seconds > 0 &&
        !(late && stopwatch.was_stalled())) {
        remember(key, fmt::format("{} {} {}", answer.solver, late ? query.seconds : 0,
                                  late ? "unknown" : answer.transcript));
    }
    return answer;
}

void Dispatcher::emit(const smt::Script& script, Status status) {
    if (options_.emit_smt_to.empty()) {
        return;
    }
    const std::string text = script.standalone();
    const bool proved = status == Status::Unsat;
    const std::string path =
        fmt::format("{}/{}-{:016x}.smt2", options_.emit_smt_to, proved ? "proved" : "open",
                    XXH3_64bits(text.data(), text.size()));
    std::unique_lock guard(lock_);
    std::ofstream file(path);
    file << text << std::flush;
    guard.unlock();
    if (!file) {
        notice("could not write queries to " + options_.emit_smt_to);
    }
}

std::optional<std::string> Dispatcher::recall(const std::string& key) {
    // A query that is not asked could not be emitted, nor a proof that is not made certified.
    return options_.store && options_.emit_smt_to.empty() && options_.certify_to.empty()
               ? options_.store->find(key_prefix_ + key)
               : std::nullopt;
}

void Dispatcher::remember(const std::string& key, const std::string& record) {
    if (options_.store && !pool_.is_cancelled()) {
        options_.store->keep(key_prefix_ + key, record);
    }
}

std::vector<std::string> Dispatcher::notices() const {
    std::vector<std::string> all = pool_.faults();
    const std::scoped_lock guard(lock_);
    all.insert(all.begin(), notices_.begin(), notices_.end());
    return all;
}

void Dispatcher::notice(std::string sentence) {
    const std::scoped_lock guard(lock_);
    notices_.insert(std::move(sentence));
}

} // namespace uriel::obligations
