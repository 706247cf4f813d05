#include "engine/semantics/equivalence/summary.hpp"

#include "engine/program/names.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "engine/semantics/equivalence/loops.hpp"
#include "engine/semantics/testing/judge.hpp"
#include "logic/data/operators.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/operator_table.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <utility>

namespace uriel::engine::semantics {

namespace {

using logic::Op;
using logic::Term;
using logic::Terms;
using logic::Type;

constexpr std::uint32_t largest_term = 80;
constexpr std::size_t most_statements = 20'000;

bool is_literal(Term term) {
    return term.is(logic::Family::Literal);
}

Term folded_connective(Term term) {
    if (term.is(Op::Ite)) {
        const bool is_settled = is_literal(term[0]) || term[1] == term[2];
        return is_settled ? term[term[0].is(Op::False) ? 2 : 1] : term;
    }
    if (term.is(Op::Implies) && is_literal(term[0])) {
        return term[0].is(Op::True) ? term[1] : logic::boolean(true);
    }
    for (std::size_t side = 0; (term.is(Op::And) || term.is(Op::Or)) && side < 2; ++side) {
        if (is_literal(term[side])) {
            return term[side].is(Op::True) == term.is(Op::And) ? term[1 - side] : term[side];
        }
    }
    return term;
}

/// Works out what is constant, so that a loop with constant bounds unrolls to its end.
Term folded(Term whole) {
    return logic::rewrite(whole, [](Term term) {
        const auto parts = term.children();
        if (!logic::is_elementary(term.op()) || term.is(Op::ToReal) || term.is(Op::Floor) ||
            !std::all_of(parts.begin(), parts.end(), is_literal)) {
            return folded_connective(term);
        }
        const std::optional<logic::Value> value = value_of(term, {});
        if (!value) {
            return term;
        }
        return term.type().is_numeric()
                   ? logic::coerce(logic::numeral(value->number()), term.type())
                   : logic::boolean(value->truth());
    });
}

} // namespace

Term hidden_state() {
    static const Term name = logic::fresh_variable("#state", Type::integer());
    return name;
}

void Summary::run(const Program& program, const Scope& scope, SymbolicState& state) {
    if (++statements_ > most_statements) {
        throw logic::LimitExceeded("the programs are too long to compare by the solvers");
    }
    switch (program.form()) {
    case Form::Skip: return;
    case Form::Abort: return require(state, logic::boolean(false));
    case Form::Assignment: return assignment(program, scope, state);
    case Form::Choice: return take_member(program, scope, state);
    case Form::Alternation: return alternation(program, scope, state);
    case Form::Iteration: return iteration(program, scope, state);
    case Form::VarBlock:
    case Form::Parameterised: return block(program, scope, state);
    case Form::Sequence:
        for (const Program& part : program.parts()) {
            run(part, scope, state);
        }
        return;
    default: return opaque(program, scope, state);
    }
}

Term Summary::at(Term term, const SymbolicState& state) const {
    logic::Substitution tests;
    for (const Term test : claim_->tests) {
        if (logic::occurs(test, term)) {
            tests.emplace(test, logic::symbol("test " + test.name(), abstract_arguments({}),
                                              Type::boolean()));
        }
    }
    return folded(logic::substitute(logic::substitute(term, tests), state.values));
}

Terms Summary::abstract_arguments(const SymbolicState& state) const {
    Terms arguments = names_of(declared_in(claim_->scope, Role::Variable));
    arguments.push_back(hidden_state());
    for (Term& argument : arguments) {
        argument = logic::substitute(argument, state.values);
    }
    return arguments;
}

void Summary::assignment(const Program& program, const Scope& scope, SymbolicState& state) {
    require(state, at(may_start(program, scope), state));
    const logic::Substitution effect = effect_of(program);
    Terms values;
    for (const Term target : program.targets()) {
        values.push_back(abbreviated(at(effect.at(variable_of(target)), state)));
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
        state.values[variable_of(program.targets()[i])] = values[i];
    }
}

/// A member that cannot be stored ends only its own run, so the choice's duties would ask too much.
void Summary::take_member(const Program& program, const Scope& scope, SymbolicState& state) {
    const Term set = program.values()[0];
    const Term member = choice(logic::Domain(set.type().element()));
    const Term is_member = logic::make(logic::DataOp::In, {member, set});
    alternation(
        Program::alternation({is_member}, {Program::assignment(program.targets(), {member})}),
        scope, state);
}

void Summary::alternation(const Program& program, const Scope& scope, SymbolicState& state) {
    require(state, at(may_start(program, scope), state));
    if (!program.is_classical() || program.is(Form::Iteration)) {
        require(state, at(logic::disjunction(program.guards()), state));
    }
    Terms selected;
    std::vector<SymbolicState> ends;
    bool may_stop = false;
    const Terms conditions = selections(program, scope, state);
    for (std::size_t i = 0; i < conditions.size(); ++i) {
        if (conditions[i].is(Op::False)) {
            continue;
        }
        SymbolicState branch = state;
        require(branch, conditions[i]);
        const Term entered = branch.alive;
        run(program.parts()[i], scope, branch);
        may_stop = may_stop || branch.alive != entered;
        selected.push_back(conditions[i]);
        ends.push_back(std::move(branch));
    }
    if (!ends.empty()) {
        const Term before = state.alive;
        state = joined(selected, ends, scope);
        state.alive = may_stop ? state.alive : before;
    }
}

/// When each branch is taken. Where guards overlap, every choice takes one whose guard holds.
Terms Summary::selections(const Program& program, const Scope& scope, const SymbolicState& state) {
    Terms guards;
    for (const Term guard : program.guards()) {
        guards.push_back(abbreviated(at(guard, state)));
    }
    if (program.is_classical() || loops_->are_exclusive(program.guards(), scope)) {
        return guards;
    }
    Terms selected;
    Term is_open;
    for (std::size_t i = 0; i < guards.size(); ++i) {
        const Term is_last = logic::negation(logic::disjunction(std::span(guards).subspan(i + 1)));
        const Term wanted =
            logic::both(guards[i], logic::either(is_last, choice(logic::Domain(Type::boolean()))));
        selected.push_back(abbreviated(folded(logic::both(is_open, wanted))));
        is_open = abbreviated(folded(logic::both(is_open, logic::negation(wanted))));
    }
    return selected;
}

SymbolicState Summary::joined(const Terms& selected, const std::vector<SymbolicState>& ends,
                              const Scope& scope) {
    Terms variables = names_of(declared_in(scope, Role::Variable));
    variables.push_back(hidden_state());
    SymbolicState whole = ends.back();
    for (std::size_t i = ends.size() - 1; i-- > 0;) {
        whole.alive = abbreviated(folded(logic::either(ends[i].alive, whole.alive)));
        for (const Term variable : variables) {
            const Term here = logic::substitute(variable, ends[i].values);
            const Term elsewhere = logic::substitute(variable, whole.values);
            if (here != elsewhere) {
                whole.values[variable] =
                    abbreviated(folded(logic::ite(selected[i], here, elsewhere)));
            }
        }
    }
    return whole;
}

Term Summary::turn(const Program& loop, const Scope& scope, SymbolicState& state) {
    require(state, at(may_start(loop, scope), state));
    const Term enters = abbreviated(at(logic::disjunction(loop.guards()), state));
    if (enters.is(Op::False)) {
        return enters;
    }
    SymbolicState inside = state;
    require(inside, enters);
    if (loop.parts().size() == 1) {
        run(loop.body(), scope, inside);
    } else {
        alternation(loop, scope, inside);
    }
    require(state, folded(logic::negation(enters)));
    state = joined({enters}, {inside, state}, scope);
    return enters;
}

void Summary::iteration(const Program& loop, const Scope& scope, SymbolicState& state) {
    const Term guard = logic::disjunction(loop.guards());
    std::size_t certain = is_literal(folded(guard)) ? 0 : unrolling_.certain_turns;
    for (std::size_t turns = unrolling_.turns; !state.alive.is(Op::False);) {
        const Term enters = at(guard, state);
        std::size_t& left = enters.is(Op::True) && certain > 0 ? certain : turns;
        if (enters.is(Op::False) || left == 0) {
            break;
        }
        --left;
        turn(loop, scope, state);
    }
    require(state, at(may_start(loop, scope), state));
    if (!at(guard, state).is(Op::False) && !state.alive.is(Op::False)) {
        rest_of_loop(loop, scope, state);
    }
}

void Summary::rest_of_loop(const Program& loop, const Scope& scope, SymbolicState& state) {
    is_exact_ = false;
    if (unrolling_.drops_rest) {
        require(state, at(logic::negation(logic::disjunction(loop.guards())), state));
        return;
    }
    const LoopModel& model = loops_->model_of(loop, scope);
    SymbolicState before = state;
    if (model.choice) {
        before.values[*model.choice] = choice(logic::Domain(Type::integer()));
    }
    grant(logic::implies(state.alive, at(model.facts, before)));
    require(state, at(model.ends, before));
    for (std::size_t i = 0; i < model.variables.size(); ++i) {
        state.values[model.variables[i]] = abbreviated(at(model.finals[i], before));
    }
    loop_uses_.push_back({&model, before, state});
}

void Summary::block(const Program& program, const Scope& scope, SymbolicState& state) {
    require(state, at(may_start(program, scope), state));
    const Declarations locals = declared_for(program, 0);
    const Parameters& parameters = program.parameters();
    for (std::size_t i = 0; i < locals.size(); ++i) {
        const Term name = locals[i].name;
        const Term start =
            i < parameters.size() && parameters[i].is_input()
                ? abbreviated(at(logic::coerce(program.arguments()[i], name.type()), state))
                : choice(engine::substitute(locals[i].domain, state.values));
        state.values[name] = start;
    }
    const Scope inner = scope.inside(program, 0);
    run(program.body(), inner, state);
    require(state, at(all_of(result_duties(program, inner)), state));
    for (std::size_t i = 0; i < parameters.size(); ++i) {
        if (parameters[i].is_output()) {
            const Term result = state.values.at(parameters[i].name());
            state.values[program.arguments()[i]] = result;
        }
    }
}

/// A command, a recursive procedure or a specification: all that is known is that it is itself.
void Summary::opaque(const Program& program, const Scope& scope, SymbolicState& state) {
    is_exact_ = false;
    Terms arguments = claim_->is_abstract(program) ? abstract_arguments(state) : Terms();
    for (const Term name : free_names(program)) {
        arguments.push_back(at(name, state));
    }
    if (!program.is(Form::Command)) {
        arguments.push_back(choice(logic::Domain(Type::integer())));
    }
    Declarations changed = changed_by(program, scope, claim_->scope);
    if (program.contains(Form::Command)) {
        changed.push_back({hidden_state(), logic::Domain(Type::integer())});
    }
    const std::string identity = identity_of(program, scope);
    require(state, logic::symbol(identity + " ends", arguments, Type::boolean()));
    for (const auto& [name, domain] : changed) {
        const std::string part = name == hidden_state() ? "" : name.name();
        state.values[name] =
            abbreviated(logic::symbol(identity + " gives " + part, arguments, name.type()));
        require(state, at(domain.contains(name), state));
    }
}

Term Summary::choice(const logic::Domain& domain) {
    const Term name = logic::fresh_variable("#choice", domain.type());
    choices_.push_back(name);
    premises_.push_back({name, domain.contains(name)});
    return name;
}

void Summary::require(SymbolicState& state, Term condition) {
    is_exact_ = is_exact_ && !condition.contains(Op::Symbol);
    state.alive = abbreviated(folded_connective(logic::both(state.alive, condition)));
}

Term Summary::abbreviated(Term term) {
    is_exact_ = is_exact_ && !term.contains(Op::Symbol);
    if (term.size() <= largest_term) {
        return term;
    }
    const auto [entry, is_new] = abbreviations_.try_emplace(term);
    if (is_new) {
        entry->second = logic::fresh_variable("#value", term.type());
        premises_.push_back({entry->second, logic::equal(entry->second, term)});
    }
    return entry->second;
}

Results Summary::results(const SymbolicState& state, const Terms& variables) {
    Results found{state.alive, {}, std::exchange(choices_, {})};
    for (const Term variable : variables) {
        found.values.push_back(logic::substitute(variable, state.values));
    }
    Terms terms = found.values;
    terms.push_back(found.alive);
    for (const Premise& premise : premises_) {
        for (const Term name : logic::free_names(premise.formula)) {
            if (name != premise.name) {
                terms.push_back(name);
            }
        }
    }
    const Terms used = logic::free_names(terms);
    std::erase_if(found.choices, [&](Term name) { return !is_among(name, used); });
    return found;
}

Term Summary::premises() const {
    Term known;
    for (const Premise& premise : premises_) {
        known = logic::both(known, premise.formula);
    }
    return known;
}

Term Summary::granting(Term formula) const {
    return logic::implies(premises(), formula);
}

Term Summary::simulation(const Results& from, const Results& to) const {
    Term same = to.alive;
    for (std::size_t i = 0; i < from.values.size(); ++i) {
        if (from.values[i] != to.values[i]) {
            same = logic::both(same, logic::equal(from.values[i], to.values[i]));
        }
    }
    Terms chosen = to.choices;
    Term outside;
    Term defining;
    Term known;
    for (const Premise& premise : premises_) {
        const bool depends = !chosen.empty() && logic::occurs_any(chosen, premise.formula);
        Term& group = !depends ? outside : premise.name ? defining : known;
        group = logic::both(group, premise.formula);
        if (depends && premise.name && !is_among(*premise.name, chosen)) {
            chosen.push_back(*premise.name);
        }
    }
    return logic::implies(
        logic::both(outside, from.alive),
        logic::exists(chosen, logic::both(defining, logic::implies(known, same))));
}

} // namespace uriel::engine::semantics
