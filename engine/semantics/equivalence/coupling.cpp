#include "engine/semantics/equivalence/coupling.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <array>
#include <iterator>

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
            known_ = logic::both(known_, summary_.at(typed, twins_));
        }
        after_[1] = twins_;
        enters_ = {summary_.turn(first.loop, first.scope, after_[0]),
                   summary_.turn(second.loop, second.scope, after_[1])};
    }

    [[nodiscard]] Terms guesses() const {
        Terms found{logic::iff(summary_.at(logic::disjunction(first_.loop.guards()), {}),
                               summary_.at(logic::disjunction(second_.loop.guards()), twins_))};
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

    /// Takes in what is known when the loops start, and guesses that the variables which they leave
    /// alone keep their values, and that those with fixed steps keep in proportion.
    Terms start_from(const LoopUse& first, const LoopUse& second, Term known) {
        Terms found;
        Terms entry_terms{known};
        std::optional<std::pair<Term, Term>> pace; // a distance gone, and its step
        for (const LoopUse* use : {&first, &second}) {
            const SymbolicState names = use == &first ? SymbolicState() : twins_;
            const LoopModel& model = *use->model;
            const auto now = [&](Term term) { return logic::substitute(term, names.values); };
            const auto on_entry = [&](Term term) {
                return entry_terms.emplace_back(logic::substitute(term, use->before.values));
            };
            for (std::size_t i = 0; i < model.variables.size(); ++i) {
                const Term variable = model.variables[i];
                // A loop may also store the value that a variable already has.
                if (model.finals[i] == variable ||
                    (std::ranges::count(model.steps, variable, &std::pair<Term, Term>::first) ==
                         0 &&
                     !logic::substitute(variable, use->before.values)
                          .contains(logic::Op::Variable))) {
                    found.push_back(logic::equal(now(variable), on_entry(variable)));
                }
            }
            for (const auto& [variable, step] : model.steps) {
                const Term gone = logic::minus(now(variable), on_entry(variable));
                if (pace) {
                    found.push_back(logic::equal(logic::times(gone, pace->second),
                                                 logic::times(pace->first, now(step))));
                }
                pace = pace.value_or(std::pair(gone, now(step)));
            }
        }
        // Here a variable's name means its value at some turn, so nothing of the start may use it.
        if (std::ranges::any_of(logic::free_names(entry_terms), [&](Term name) {
                return name == hidden_state() ||
                       (name.is(logic::Op::Variable) && (first_.scope.find(name) != nullptr ||
                                                         second_.scope.find(name) != nullptr));
            })) {
            return {};
        }
        known_ = logic::both(known_, known);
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
        const Term claim = logic::implies(logic::both(known_, assumed), goal);
        return attempts_.proves(first_.scope, summary_.granting(claim));
    }

    const LoopModel& first_;
    const LoopModel& second_;
    Summary summary_;
    Attempts& attempts_;
    SymbolicState twins_;
    Term known_; // at every turn
    std::array<SymbolicState, 2> after_;
    std::array<Term, 2> enters_;
};

/// Whether the state is given by the initial values alone.
bool is_plain(const SymbolicState& state) {
    const auto is_made_up = [](Term term) {
        return term.contains(logic::Op::Symbol) || term.contains(logic::Op::Variable);
    };
    return !is_made_up(state.alive) && std::ranges::none_of(state.values, [&](const auto& entry) {
        return is_made_up(entry.second);
    });
}

} // namespace

Term coupling(const LoopUse& first, const LoopUse& second, const Summary& outer,
              const Equivalence& claim, LoopTheory& loops, Attempts& attempts) {
    if (first.model->choice || second.model->choice) {
        return {};
    }
    Product product(*first.model, *second.model, Summary(claim, loops), attempts);
    const Term both_start = logic::both(first.before.alive, second.before.alive);
    // The summary's premises hide a wrong guess from the evaluator, so they go only where needed.
    const Term known = is_plain(first.before) && is_plain(second.before)
                           ? both_start
                           : logic::both(outer.premises(), both_start);
    Terms guesses = product.start_from(first, second, known);
    std::ranges::copy(product.guesses(), std::back_inserter(guesses));
    std::erase_if(guesses, [&](Term guess) {
        const Term on_entry = product.at(guess, first.before, second.before);
        return !attempts.proves(claim.scope, logic::implies(known, on_entry));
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
