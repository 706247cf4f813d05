#pragma once

#include "logic/values/value.hpp"
#include "obligations/sets/premises/relevance.hpp"
#include "obligations/sets/strategy/rounds.hpp"
#include "obligations/sets/translation/translation.hpp"

#include <chrono>
#include <string>
#include <unordered_map>

namespace uriel::obligations {
class Prover;
}

namespace uriel::obligations::sets {

/// The solvers and the time that one goal has.
class Session {
public:
    Session(Prover& prover, double seconds);

    [[nodiscard]] double seconds_left() const;

    Prover& prover;
    double seconds;
    std::string proved_by = "simplifier";
    std::size_t queries = 0;
    std::size_t cached_queries = 0;

private:
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// A case of a goal, with what has been tried on it.
class OpenCase {
public:
    /// The last layer of the premises is the goal's own.
    OpenCase(Case shown, Premises premises);

    /// True when the case is now proved.
    bool attempt(const Round& round, Session& session);
    /// From here on, each way in which the goal can fail gets its own queries.
    void split();

    [[nodiscard]] const Case& shown() const { return shown_; }
    [[nodiscard]] const Premises& premises() const { return premises_; }
    /// Values from the solvers' models.
    [[nodiscard]] const std::unordered_map<Term, logic::Value>& hints() const { return hints_; }

private:
    struct Tried {
        Terms assertions;
        std::vector<smt::Attempt> attempts;
        bool satisfiable = false;
    };

    bool excludes(Term failure, const Round& round, Session& session);

    Case shown_;
    Premises premises_;
    Problem problem_;
    std::optional<Relevance> relevance_;
    Terms failures_; // those not yet excluded
    std::vector<Tried> tried_;
    std::unordered_map<Term, logic::Value> hints_;
};

} // namespace uriel::obligations::sets
