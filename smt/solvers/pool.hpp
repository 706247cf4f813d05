#pragma once

#include "smt/process/child.hpp"
#include "smt/script/answer.hpp"
#include "smt/solvers/method.hpp"

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

namespace uriel::smt {

class SolverMissing : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Runs solvers for any number of threads, and keeps a warm Z3 worker for each.
class Pool {
public:
    Pool();

    [[nodiscard]] bool has_cvc5() const { return cvc5_.has_value(); }
    /// Differs whenever a solver does.
    [[nodiscard]] std::string versions() const;

    /// A solver that has not answered by the deadline is killed.
    Answer check(const Script& script, Attempt attempt, Deadline deadline);

    /// Every query, now or later, is out of time.
    void cancel();
    [[nodiscard]] bool is_cancelled() const { return cancelled_; }
    [[nodiscard]] std::size_t queries() const { return queries_; }
    /// The faults so far, a sentence each.
    [[nodiscard]] std::vector<std::string> faults() const;

private:
    Answer check_once(const Script& script, Attempt attempt, Deadline deadline);
    std::unique_ptr<Child> take_solver(const Script& script, Attempt attempt);

    std::optional<std::string> cvc5_;
    std::atomic<bool> cancelled_ = false;
    std::atomic<std::size_t> queries_ = 0;
    mutable std::mutex lock_;
    std::vector<std::unique_ptr<Child>> idle_;
    std::set<const Child*> busy_;
    std::set<std::string> faults_;
};

} // namespace uriel::smt
