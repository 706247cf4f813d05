#pragma once

#include "logic/values/value.hpp"
#include "obligations/sets/strategy/relevance.hpp"
#include "obligations/sets/strategy/rounds.hpp"
#include "obligations/sets/strategy/session.hpp"
#include "obligations/sets/translation/translation.hpp"

#include <unordered_map>

namespace uriel::obligations::sets {

/// Deprecated: a `SetCase` does this, and gives theorems.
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
    [[nodiscard]] const std::unordered_map<Term, logic::Value>& hints() const {
        return case_.hints();
    }

private:
    bool credit(const std::optional<Theorem>& theorem, Session& session);

    SetCase case_;
    bool is_proved_ = false;
};

} // namespace uriel::obligations::sets
