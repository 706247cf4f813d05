#include "engine/semantics/equivalence/loops.hpp"

#include "engine/program/names.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "engine/semantics/code/stores.hpp"
#include "engine/semantics/equivalence/summary.hpp"
#include "logic/algebra/polynomial.hpp"
#include "logic/data/measures.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine::semantics {

namespace {

using logic::Op;
using logic::Term;
using logic::Terms;
using logic::Type;

/// `low` moves up to `high` as the loop turns, or `high` down to `low`.
struct Gap {
    Term low;
    Term high;
};

std::vector<Gap> gaps_in(const Terms& guards) {
    std::vector<Gap> gaps;
    logic::visit(guards, [&](Term term) {
        if (term.is_relation() && term[0].type() == Type::integer()) {
            const Term slack = logic::numeral(term.is(Op::Le) || term.is(Op::Ge) ? 1 : 0);
            if (!term.is(Op::Gt) && !term.is(Op::Ge)) {
                gaps.push_back({term[0], logic::plus(term[1], slack)});
            }
            if (!term.is(Op::Lt) && !term.is(Op::Le)) {
                gaps.push_back({term[1], logic::plus(term[0], slack)});
            }
        }
        return term.is(Op::And) || term.is(Op::Or) || term.is(Op::Not);
    });
    return gaps;
}

/// Whether a variable that moves by this step may skip some integers.
bool is_stride(Term step) {
    return step.type() == Type::integer() && (!step.is(Op::Numeral) || step.number().abs() > 1);
}

Term magnitude(Term step) {
    if (step.is(Op::Numeral)) {
        return logic::numeral(step.number().abs());
    }
    return step.is(Op::Neg) ? step[0] : step;
}

/// Proves what it can of one loop, by induction on its turns.
class Study {
public:
    Study(LoopModel& model, Summary summary, Attempts& attempts)
        : model_(model), summary_(std::move(summary)), attempts_(attempts),
          guard_(logic::disjunction(model.loop.guards())) {
        enters_ = summary_.turn(model.loop, model.scope, after_);
    }

    [[nodiscard]] bool makes_choices() {
        return !summary_.results(after_, model_.variables).choices.empty();
    }

    void finish() {
        for (std::size_t i = 0; i < model_.variables.size(); ++i) {
            at_end_.values.emplace(model_.variables[i], model_.finals[i]);
        }
        add_plain_facts();
        const Term given = model_.loop.annotation().invariant.value_or(Term());
        given_ = given.is(Op::True) || is_kept(given) ? given : Term();
        model_.invariants = {Term()};
        if (!given_.is(Op::True)) {
            add_invariant(Term());
        }
        relate_to_entry();
        for (const Term guess : guessed_invariants()) {
            if (is_kept(guess)) {
                add_invariant(guess);
            }
        }
        prove_termination();
    }

private:
    [[nodiscard]] Term now(Term term) const { return summary_.at(term, {}); }
    [[nodiscard]] Term finally(Term term) const {
        return logic::implies(model_.ends, summary_.at(term, at_end_));
    }
    void add(Term condition, Term fact) {
        model_.facts = logic::both(model_.facts, logic::implies(now(condition), fact));
    }
    bool proves(Term assumed, Term goal) {
        const Term known = now(logic::both(logic::both(given_, since_entry_), assumed));
        return attempts_.proves(model_.scope, summary_.granting(logic::implies(known, goal)));
    }
    bool is_kept(Term formula) {
        return proves(formula, logic::implies(logic::both(enters_, after_.alive),
                                              summary_.at(formula, after_)));
    }

    void add_plain_facts() {
        const Term defined = may_start(model_.loop, model_.scope);
        Term unchanged = model_.ends;
        Term at_exit = logic::both(defined, logic::negation(guard_));
        const Stores stores(model_.loop, model_.scope);
        for (std::size_t i = 0; i < model_.variables.size(); ++i) {
            const Term variable = model_.variables[i];
            if (model_.finals[i] != variable) {
                const Term kept = stores.untouched({variable, model_.scope.domain_of(variable)},
                                                   variable, model_.finals[i]);
                if (!kept.is(Op::True)) {
                    add(model_.ends, kept);
                }
                unchanged = logic::both(unchanged, logic::equal(model_.finals[i], variable));
                at_exit = logic::both(at_exit, model_.scope.domain_of(variable).contains(variable));
            }
        }
        add(logic::both(defined, logic::negation(guard_)), unchanged);
        add(Term(), finally(at_exit));
    }

    void add_invariant(Term guess) {
        const Term invariant = logic::both(given_, guess);
        model_.invariants.push_back(invariant);
        add(invariant, finally(invariant));
    }

    [[nodiscard]] Terms guessed_invariants() const {
        Terms guesses{guard_};
        for (const auto& [low, high] : gaps_in(model_.loop.guards())) {
            guesses.push_back(logic::at_most(low, high));
            for (const auto& [variable, step] : model_.steps) {
                if (is_stride(step) && step.is(Op::Numeral)) {
                    guesses.push_back(logic::less(low, logic::plus(high, magnitude(step))));
                }
            }
        }
        for (const auto& [variable, step] : model_.steps) {
            if (!step.is(Op::Numeral)) {
                guesses.push_back(logic::less(step, logic::numeral(0)));
                guesses.push_back(logic::less(logic::numeral(0), step));
            }
        }
        return guesses;
    }

    /// A number may only rise or only fall; two that move by fixed steps keep in proportion.
    void relate_to_entry() {
        Terms entries;
        Terms numbers;
        std::optional<std::pair<Term, Term>> pace; // a distance gone, and its step
        for (std::size_t i = 0; i < model_.variables.size(); ++i) {
            const Term variable = model_.variables[i];
            if (model_.finals[i] == variable || !variable.type().is_numeric() ||
                variable == hidden_state()) {
                continue;
            }
            numbers.push_back(variable);
            entries.push_back(logic::fresh_variable("#entry", variable.type()));
            Terms guesses{logic::at_most(entries.back(), variable),
                          logic::at_most(variable, entries.back())};
            if (const std::optional<Term> step = fixed_step(variable)) {
                const Term gone = logic::minus(variable, entries.back());
                model_.steps.emplace_back(variable, *step);
                if (is_stride(*step)) {
                    const auto residue = [&](Term term) {
                        return logic::make(Op::Mod, {term, magnitude(*step)});
                    };
                    guesses.push_back(logic::equal(residue(variable), residue(entries.back())));
                }
                if (pace) {
                    guesses.push_back(logic::equal(logic::times(gone, pace->second),
                                                   logic::times(pace->first, *step)));
                }
                pace = pace.value_or(std::pair(gone, *step));
            }
            for (const Term guess : guesses) {
                since_entry_ = is_kept(guess) ? logic::both(since_entry_, guess) : since_entry_;
            }
        }
        add(given_, logic::substitute(finally(since_entry_), entries, numbers));
    }

    [[nodiscard]] std::optional<Term> fixed_step(Term variable) const {
        const Term next = logic::substitute(variable, after_.values);
        const Term turned = next.is(Op::Ite) && next[0] == enters_ ? next[1] : next;
        const Term step = logic::Polynomial::of(logic::minus(turned, variable)).to_term();
        const Terms names = logic::free_names(step);
        const bool is_fixed = std::all_of(names.begin(), names.end(), [&](Term name) {
            return model_.scope.find(name) != nullptr &&
                   logic::substitute(name, at_end_.values) == name;
        });
        return is_fixed && !step.contains(Op::Symbol) ? std::optional(step) : std::nullopt;
    }

    void prove_termination() {
        const std::optional<Term>& given = model_.loop.annotation().variant;
        for (const auto& [low, high] : gaps_in(model_.loop.guards())) {
            model_.distances.push_back(logic::minus(high, low));
        }
        Terms variants = given ? Terms{*given} : Terms();
        variants.insert(variants.end(), model_.distances.begin(), model_.distances.end());
        for (const Term invariant : model_.invariants) {
            const bool ends = std::any_of(variants.begin(), variants.end(), [&](Term variant) {
                const Term next = summary_.at(variant, after_);
                const Term falls =
                    variant.type() == Type::integer()
                        ? logic::both(logic::at_most(logic::numeral(0), now(variant)),
                                      logic::less(next, now(variant)))
                        : logic::is_below(next, now(variant));
                return proves(invariant, logic::both(after_.alive, logic::implies(enters_, falls)));
            });
            if (ends) {
                add(logic::both(given_, invariant), model_.ends);
            }
            if (ends && (invariant.is(Op::True) || invariant == given_)) {
                return;
            }
        }
    }

    LoopModel& model_;
    Summary summary_;
    Attempts& attempts_;
    Term guard_;
    SymbolicState after_; // one turn on, or as before when no guard holds
    SymbolicState at_end_;
    Term enters_;
    Term given_;       // the user's invariant, if it is one
    Term since_entry_; // true at every turn, when `given_` is at the start
};

/// Whether the loops' variables pair off: each with itself, or a local with a local of its type.
bool correspond(const LoopModel& a, const LoopModel& b, const Scope& outermost) {
    if (a.variables.size() != b.variables.size() || a.choice.has_value() != b.choice.has_value()) {
        return false;
    }
    logic::Substitution pairs;
    for (std::size_t i = 0; i < a.variables.size(); ++i) {
        pairs.emplace(a.variables[i], b.variables[i]);
    }
    return std::all_of(pairs.begin(), pairs.end(), [&](const auto& pair) {
        const auto is_local = [&](Term name) {
            return name != hidden_state() && outermost.find(name) == nullptr;
        };
        return (pair.first == pair.second || (is_local(pair.first) && is_local(pair.second))) &&
               engine::substitute(a.scope.domain_of(pair.first), pairs) ==
                   b.scope.domain_of(pair.second);
    });
}

} // namespace

const LoopModel& LoopTheory::model_of(const Program& loop, const Scope& scope) {
    for (const LoopModel& known : models_) {
        if (known.loop.is_same_object(loop) && known.scope == scope) {
            return known;
        }
    }
    LoopModel model{loop, scope, variables_of(loop, scope)};
    Study study(model, Summary(*claim_, *this), *attempts_);
    Terms arguments = model.variables;
    if (study.makes_choices()) {
        model.choice = logic::fresh_variable("#choice", Type::integer());
        arguments.push_back(*model.choice);
    }
    const std::string name = fmt::format("loop {}", ++named_);
    model.ends = logic::symbol(name + " ends", arguments, Type::boolean());
    const Terms changed = names_of(changed_by(loop, scope, claim_->scope));
    for (const Term variable : model.variables) {
        const bool changes =
            variable == hidden_state() ? loop.contains(Form::Command) : is_among(variable, changed);
        const std::string part = fmt::format("{} gives {}", name, model.finals.size());
        model.finals.push_back(changes ? logic::symbol(part, arguments, variable.type())
                                       : variable);
    }
    study.finish();
    for (std::size_t earlier = 0; earlier < models_.size(); ++earlier) {
        if (correspond(models_[earlier], model, claim_->scope)) {
            identify(model, models_[earlier]);
        }
    }
    return models_.emplace_back(std::move(model));
}

/// The outermost variables as they are declared, then the locals as they occur.
Terms LoopTheory::variables_of(const Program& loop, const Scope& scope) const {
    Terms executed;
    visit(loop, [&](const Program& part) {
        const Terms terms = part.is(Form::Iteration) ? part.guards() : own_terms(part);
        executed.insert(executed.end(), terms.begin(), terms.end());
        return true;
    });
    Terms used = logic::free_names(executed);
    for (const Term name : free_names(loop)) {
        if (claim_->scope.find(name) == nullptr && !is_among(name, used)) {
            used.push_back(name);
        }
    }
    for (std::size_t next = 0; next < used.size(); ++next) {
        used[next] = used[next].is(Op::Initial) ? logic::current_of(used[next]) : used[next];
        const Terms sizes = logic::free_names(terms_of(scope.domain_of(used[next])));
        used.insert(used.end(), sizes.begin(), sizes.end());
    }
    const bool is_abstract = claim_->is_abstract(loop);
    Terms variables = names_of(declared_in(claim_->scope, Role::Variable));
    std::erase_if(variables, [&](Term name) { return !is_abstract && !is_among(name, used); });
    for (const Term name : used) {
        if (name.is(Op::Variable) && scope.find(name) != nullptr && !is_among(name, variables)) {
            variables.push_back(name);
        }
    }
    if (is_abstract) {
        variables.push_back(hidden_state());
    }
    return variables;
}

/// Loops whose turns agree wherever an invariant of either holds are equal from there on.
void LoopTheory::identify(LoopModel& model, const LoopModel& earlier) {
    SymbolicState renamed;
    for (std::size_t i = 0; i < model.variables.size(); ++i) {
        renamed.values.emplace(earlier.variables[i], model.variables[i]);
    }
    Summary summary(*claim_, *this);
    const auto one_turn = [&](const LoopModel& of, SymbolicState state) {
        const Term enters = summary.turn(of.loop, of.scope, state);
        Results results = summary.results(state, of.variables);
        results.values.push_back(enters);
        return results;
    };
    const Results mine = one_turn(model, {});
    const Results theirs = one_turn(earlier, renamed);
    const Term agree =
        logic::both(summary.simulation(mine, theirs), summary.simulation(theirs, mine));

    if (model.choice) {
        renamed.values.emplace(*earlier.choice, *model.choice);
    }
    Term same = logic::iff(model.ends, summary.at(earlier.ends, renamed));
    for (std::size_t i = 0; i < model.variables.size(); ++i) {
        const Term equal = logic::equal(model.finals[i], summary.at(earlier.finals[i], renamed));
        same = logic::both(same, logic::implies(model.ends, equal));
    }
    Terms conditions;
    for (const Term invariant : model.invariants) {
        conditions.push_back(summary.at(invariant, {}));
    }
    for (const Term invariant : earlier.invariants) {
        if (!is_among(summary.at(invariant, renamed), conditions)) {
            conditions.push_back(summary.at(invariant, renamed));
        }
    }
    for (const Term condition : conditions) {
        if (attempts_->proves(model.scope, logic::implies(condition, agree))) {
            model.facts = logic::both(model.facts, logic::implies(condition, same));
            if (condition.is(Op::True)) {
                return;
            }
        }
    }
}

bool LoopTheory::are_exclusive(const Terms& guards, const Scope& scope) {
    Term exclusive;
    for (std::size_t i = 1; i < guards.size(); ++i) {
        const Term earlier = logic::disjunction(std::span(guards).first(i));
        exclusive = logic::both(exclusive, logic::negation(logic::both(earlier, guards[i])));
    }
    if (exclusive.is(Op::True)) {
        return true;
    }
    // The answer may rest on the variables' types, which differ from block to block.
    const Term key = logic::implies(logic::conjunction(scope.claim(exclusive).context), exclusive);
    const auto [entry, is_new] = exclusive_.try_emplace(key);
    if (is_new) {
        entry->second = attempts_->proves(scope, exclusive);
    }
    return entry->second;
}

} // namespace uriel::engine::semantics
