#include "engine/semantics/equivalence/coupling.hpp"

#include "logic/terms/build.hpp"

#include <array>

namespace uriel::engine::semantics {

namespace {

using logic::Term;
using logic::Terms;

/// Two loops side by side. The first keeps its variables' names, and the second works on twins.
class Product {
public:
    Product(const LoopModel& first, const LoopModel& second, Summary summary, Attempts& attempts)
        : first_(first), second_(second), summary_(std::move(summary)), attempts_(attempts) {
        for (const Term variable : second.variables) {
            twins_.values.emplace(variable, logic::fresh_variable("#twin", variable.type()));
        }
        for (const Term variable : second.variables) {
            const Term typed = second.scope.domain_of(variable).contains(variable);
            twins_are_typed_ = logic::both(twins_are_typed_, summary_.at(typed, twins_));
        }
        after_[1] = twins_;
        enters_ = {summary_.turn(first.loop, first.scope, after_[0]),
                   summary_.turn(second.loop, second.scope, after_[1])};
    }

    [[nodiscard]] Terms guesses() const {
        Terms found;
        for (const Term mine : first_.variables) {
            for (const Term theirs : second_.variables) {
                if (mine.type() == theirs.type()) {
                    found.push_back(logic::equal(mine, twins_.values.at(theirs)));
                }
            }
        }
        for (const Term mine : first_.distances) {
            for (const Term theirs : second_.distances) {
                found.push_back(logic::equal(summary_.at(mine, {}), summary_.at(theirs, twins_)));
            }
        }
        for (const Term invariant : first_.invariants) {
            found.push_back(summary_.at(invariant, {}));
        }
        for (const Term invariant : second_.invariants) {
            found.push_back(summary_.at(invariant, twins_));
        }
        std::erase(found, Term());
        return found;
    }

    /// A relation, read in a state of each loop.
    [[nodiscard]] Term at(Term relation, const SymbolicState& mine,
                          const SymbolicState& theirs) const {
        logic::Substitution values = mine.values;
        for (const Term variable : second_.variables) {
            values[twins_.values.at(variable)] = logic::substitute(variable, theirs.values);
        }
        return logic::substitute(relation, values);
    }

    /// Drops the guesses that a turn of both may break, until the rest keep each other true.
    Term strongest_invariant(Terms kept) {
        const Term both_turn =
            logic::conjunction(Terms{after_[0].alive, after_[1].alive, enters_[0], enters_[1]});
        Term all;
        do {
            all = logic::conjunction(kept);
        } while (std::erase_if(kept, [&](Term guess) {
                     return !proves(logic::both(all, both_turn), at(guess, after_[0], after_[1]));
                 }) > 0);
        return all;
    }

    bool go_together(Term relation) {
        const Term same_guard = logic::implies(after_[0].alive, logic::iff(enters_[0], enters_[1]));
        return proves(relation,
                      logic::both(logic::iff(after_[0].alive, after_[1].alive), same_guard));
    }

private:
    bool proves(Term assumed, Term goal) {
        const Term claim = logic::implies(logic::both(twins_are_typed_, assumed), goal);
        return attempts_.proves(first_.scope, summary_.granting(claim));
    }

    const LoopModel& first_;
    const LoopModel& second_;
    Summary summary_;
    Attempts& attempts_;
    SymbolicState twins_;
    Term twins_are_typed_;
    std::array<SymbolicState, 2> after_;
    std::array<Term, 2> enters_;
};

} // namespace

Term coupling(const LoopUse& first, const LoopUse& second, const Summary& outer,
              const Equivalence& claim, LoopTheory& loops, Attempts& attempts) {
    if (first.model->choice || second.model->choice) {
        return {};
    }
    Product product(*first.model, *second.model, Summary(claim, loops), attempts);
    const Term both_start = logic::both(first.before.alive, second.before.alive);
    Terms guesses = product.guesses();
    std::erase_if(guesses, [&](Term guess) {
        const Term on_entry = product.at(guess, first.before, second.before);
        return !attempts.proves(claim.scope, outer.granting(logic::implies(both_start, on_entry)));
    });
    const Term relation = product.strongest_invariant(guesses);
    if (!product.go_together(relation)) {
        return {};
    }
    const Term related = product.at(relation, first.after, second.after);
    return logic::implies(both_start, logic::both(logic::iff(first.after.alive, second.after.alive),
                                                  logic::implies(first.after.alive, related)));
}

} // namespace uriel::engine::semantics
