#pragma once

#include "logic/values/value.hpp"
#include "obligations/sets/premises/relevance.hpp"
#include "obligations/sets/strategy/rounds.hpp"
#include "obligations/sets/strategy/session.hpp"
#include "obligations/sets/translation/translation.hpp"

#include <unordered_map>

namespace uriel::obligations::sets {

/// A case of a goal, with what has been tried on it.
class OpenCase {
public:
    /// The last layer of the premises is the goal's own.
    OpenCase(const Case& shown, Premises premises);

    /// True when the case is now proved.
    bool attempt(const Round& round, Session& session);
    /// True when the evaluator proves the case. `early`, it tries only on long tables.
    bool exhaust(bool early, Session& session);
    /// From here on, each way in which the goal can fail gets its own queries.
    void split();

    /// Values from the solvers' models.
    [[nodiscard]] const std::unordered_map<Term, logic::Value>& hints() const { return hints_; }

private:
    struct Tried {
        Terms assertions;
        std::vector<smt::Attempt> attempts;
        bool satisfiable = false;
    };

    bool excludes(Term failure, const Round& round, Session& session);

    Problem problem_;
    std::optional<Relevance> relevance_;
    Terms failures_; // those not yet excluded
    std::vector<Tried> tried_;
    std::unordered_map<Term, logic::Value> hints_;
    double steps_tried_ = 0;
};

} // namespace uriel::obligations::sets
