#pragma once

#include "obligations/kernel/rules.hpp"
#include "obligations/strategy/rounds.hpp"
#include "tests/support/angel.hpp"

namespace uriel::tests {

/// Names to write sequents with, and solvers to prove them.
struct Bench {
    Vocabulary words{"x, y, n : Z; r : R; p, q : Bool; a : array of Z",
                     "function down(k : N) : N = if k = 0 then 0 else down(k - 1) decreases k"};
    obligations::Dispatcher solvers{{.solvers = obligations::SolverChoice::Z3}};
    obligations::Session session{solvers, 60};

    [[nodiscard]] logic::Term term(std::string_view text) const { return words.term(text); }

    [[nodiscard]] obligations::kernel::Sequent
    sequent(std::initializer_list<std::string_view> hypotheses, std::string_view goal) const {
        obligations::kernel::Sequent made{.goal = term(goal)};
        for (const std::string_view hypothesis : hypotheses) {
            made.local.push_back(term(hypothesis));
        }
        return made;
    }

    std::optional<obligations::Theorem> prove(const obligations::kernel::Sequent& sequent) {
        return obligations::Rounds(session, {}, sequent).by_rounds(3);
    }

    /// Whether the rounds prove every premise.
    bool closes(const obligations::kernel::Inference& inference) {
        return obligations::by_premises(inference,
                                        [this](const auto& premise) { return prove(premise); })
            .has_value();
    }
};

} // namespace uriel::tests
