#pragma once

#include "obligations/model/options.hpp"
#include "smt/solvers/pool.hpp"

#include <span>

namespace uriel::obligations {

/// A query for theories that do their own translation to first-order logic.
struct FirstOrderQuery {
    smt::Query query;
    /// Made in turn until one gives `sat` or `unsat`.
    std::vector<smt::Attempt> attempts{{}};
    double seconds = 1; ///< on the wall clock, for all of them
};

struct FirstOrderAnswer : smt::Answer {
    bool cached = false;
};

/// Stands between the prover and the pool, and applies the user's options: which solvers, the
/// cache, `--emit-smt`.
class Dispatcher {
public:
    explicit Dispatcher(ProverOptions options);

    /// Makes the attempts in turn until one gives `sat` or `unsat`. An attempt for a solver that is
    /// not in use goes to the other, unless that would repeat one. `decisive` gets the one that
    /// answered.
    smt::Answer check(const smt::Script& script, std::span<const smt::Attempt> attempts,
                      smt::Deadline deadline, smt::Attempt* decisive = nullptr);
    /// As `check`, through the cache, and with what is `unsat` emitted.
    FirstOrderAnswer decide(const FirstOrderQuery& query);

    /// Writes the script to the `--emit-smt` folder, under a name that comes from its text.
    void emit(const smt::Script& script, smt::Status status);

    /// Keys are completed with the versions of the solvers and of the translation.
    std::optional<std::string> recall(const std::string& key);
    void remember(const std::string& key, const std::string& record);

    [[nodiscard]] const ProverOptions& options() const { return options_; }
    [[nodiscard]] smt::Pool& pool() { return pool_; }
    [[nodiscard]] std::vector<std::string> notices() const;
    void notice(std::string sentence);

private:
    [[nodiscard]] smt::Method available(smt::Method method) const;

    ProverOptions options_;
    smt::Pool pool_;
    std::string key_prefix_;
    mutable std::mutex lock_;
    std::set<std::string> notices_;
};

} // namespace uriel::obligations
