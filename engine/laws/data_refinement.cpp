// Data refinement is forward simulation. Call an abstract and a concrete state coupled when both
// lie in their types, and the coupling and the module's invariant hold.
//
// At the start the concrete code ends in a state that is coupled with one that meets `initially`.
// At a call, let the states be coupled and the abstract precondition hold. The concrete code meets
// its statement for every value of the logical constants, so for this abstract state. It therefore
// ends, with results and a state for which some abstract state meets the abstract postcondition,
// differs only within the frame, and satisfies the coupling; and that state has the invariant,
// which the module owes. A client's code mentions neither state, and the coupling mentions none of
// its variables, so between calls the states stay coupled. By induction each run of a client with
// the concrete code matches a run that the abstract specifications allow, with the same values in
// all the client's variables. So what was proved of the client from those specifications holds.
//
// A chain is one such step, whose coupling is the conjunction of all of them and whose abstract
// state includes the states in between. A witness only picks the abstract state.
#include "engine/laws/data_refinement.hpp"

#include "engine/laws/calculus/interface.hpp"
#include "engine/laws/calculus/one_point.hpp"
#include "engine/laws/waiver.hpp"

#include <algorithm>

namespace uriel::engine {
namespace {

using calculus::joined;
using calculus::without;
using logic::both;
using logic::Term;
using logic::Terms;

bool is_heeded(std::string_view check) {
    return !is_waived(data_refinement_law(), check);
}

void owe_for_module(std::vector<Owed>& owed, std::string_view kind, Term formula, Term given,
                    const Scope& scope) {
    if (!formula.is(logic::Op::True) && is_heeded(kind)) {
        owed.push_back(
            {std::make_shared<const obligations::Obligation>(scope.claim(formula, given)),
             std::string(data_refinement_law().name), std::string(kind)});
    }
}

Term follows_from(Term known, Term goal) {
    return goal.is(logic::Op::True) ? goal : logic::implies(known, goal);
}

Terms shared_variables(const ModuleInterface& module) {
    return names_of(variables_of(with_those_used(module.uses)));
}

/// Calculates one concrete statement.
class Calculation {
public:
    Calculation(const ModuleInterface& module, const Representation& representation,
                const Scope& scope)
        : module_(module), states_(representation), scope_(scope),
          abstract_(names_of(representation.abstract)),
          concrete_(names_of(representation.concrete)) {}

    /// `others` are the variables that the abstract statement has besides the module's.
    [[nodiscard]] std::optional<Refusal> refusal(const Terms& others) const {
        const Terms taken = joined(abstract_, others);
        const auto is_taken = [&](Term variable) {
            return std::ranges::contains(taken, variable.name(), &Term::name);
        };
        const std::string_view is_new = "no concrete variable has the name of an abstract one, or "
                                        "of a parameter";
        if (const auto clash = std::ranges::find_if(concrete_, is_taken);
            clash != concrete_.end() && is_heeded(is_new)) {
            return Refusal{&data_refinement_law(), is_new, *clash};
        }
        const Terms states = joined(joined(abstract_, concrete_), shared_variables(module_));
        const std::string_view is_closed = "the coupling mentions no variable but the two states";
        const std::optional<Term> stray = find_name(states_.coupling, [&](Term name) {
            return !name.is(logic::Op::Constant) && !is_among(name, states);
        });
        if (stray && is_heeded(is_closed)) {
            return Refusal{&data_refinement_law(), is_closed, *stray};
        }
        return std::nullopt;
    }

    /// `exists changed @ R & post`, with `a` for `a0`.
    [[nodiscard]] std::expected<Term, Refusal> postcondition(Term post, const Terms& changed,
                                                             const Witnesses& witnesses) const {
        logic::Substitution apart;
        Declarations next;
        Terms made_anew;
        for (const logic::Declaration& variable : states_.abstract) {
            apart.emplace(logic::initial_of(variable.name), variable.name);
            if (is_among(variable.name, changed)) {
                next.push_back(new_state_of(variable));
                apart.emplace(variable.name, next.back().name);
                if (!logic::occurs(logic::initial_of(variable.name), post)) {
                    made_anew.push_back(next.back().name);
                }
            }
        }
        Term equations;
        for (const Witness& witness : witnesses) {
            if (!is_among(witness.variable, changed)) {
                return std::unexpected(Refusal{&data_refinement_law(),
                                               "a witness is for an abstract variable of the frame",
                                               witness.variable});
            }
            equations = both(equations, logic::equal(witness.variable, witness.value));
        }
        const Term coupled = is_heeded("the new states are coupled") ? states_.coupling : Term();
        const Term all = logic::substitute(both(both(equations, post), coupled), apart);
        return calculus::for_some(next, all, scope_.with_logical_constants(states_.abstract),
                                  made_anew);
    }

    /// The states in between are in every frame, as the concrete one is.
    [[nodiscard]] Terms changed_by(const Terms& frame) const {
        return is_heeded("abstract variables outside the frame keep their values")
                   ? without(abstract_, without(names_of(module_.variables), frame))
                   : abstract_;
    }

    [[nodiscard]] Terms concrete_frame(const Terms& frame) const {
        return joined(without(frame, abstract_), concrete_);
    }

private:
    static logic::Declaration new_state_of(const logic::Declaration& variable) {
        const logic::Type type = variable.name.type();
        return {is_heeded("the new abstract state is renamed apart")
                    ? logic::fresh_variable(unqualified(variable.name.name()) + "'", type)
                    : variable.name,
                is_heeded("the new abstract state lies in its type") ? variable.domain
                                                                     : logic::Domain(type)};
    }

    const ModuleInterface& module_;
    const Representation& states_;
    const Scope& scope_;
    Terms abstract_;
    Terms concrete_;
};

} // namespace

const Law& data_refinement_law() {
    static const Law law{.name = "dataRefine",
                         .summary = "Holds a module's state in other variables, by a coupling."};
    return law;
}

std::vector<Owed> owed_at_start(const ModuleInterface& module, const Scope& scope) {
    std::vector<Owed> owed;
    Declarations state = variables_of(scope.modules());
    state.append_range(module.variables);
    // The modules that it uses owe this of their own states, so their invariants may be assumed.
    owe_for_module(owed, "some state meets `initially`",
                   calculus::for_some(state, both(module.initially, scope.invariant()), scope,
                                      names_of(state)),
                   Term(), scope);
    owe_for_module(owed, "the first state meets the invariant",
                   follows_from(module.initially, module.invariant), Term(), scope);
    return owed;
}

std::vector<Owed> owed_by_procedure(const ModuleInterface& module, const Program& statement,
                                    const Scope& scope) {
    std::vector<Owed> owed;
    const Terms& frame = statement.frame();
    if (logic::occurs_any(frame, module.invariant)) {
        const Term before = at_start(both(module.invariant, statement.pre()), frame);
        owe_for_module(owed, "the procedure keeps the invariant",
                       follows_from(both(before, calculus::settled(statement.post(), frame)),
                                    module.invariant),
                       at_start(scope.invariant(), frame), scope);
    }
    return owed;
}

// Were a concrete type empty, every statement could be met, and there would be no state to run in.
std::vector<Owed> owed_by(const Representation& representation, const Scope& scope) {
    std::vector<Owed> owed;
    const Scope outside = scope.without_variables(representation.concrete);
    Terms needed{all_of(declaration_duties(representation.concrete, outside))};
    for (const logic::Declaration& variable : representation.concrete) {
        needed.append_range(subsets_of(variable.domain));
    }
    owe_for_module(owed, "the variables' types have values", calculus::tidied(needed), Term(),
                   outside);
    return owed;
}

Calculated concrete_start(const ModuleInterface& module, const Representation& representation,
                          const Witnesses& witnesses, const Scope& scope, int line) {
    const Calculation calculation(module, representation, scope);
    const Terms shared = shared_variables(module);
    if (const std::optional<Refusal> refusal = calculation.refusal(shared)) {
        return std::unexpected(*refusal);
    }
    const Terms abstract = names_of(representation.abstract);
    for (const Witness& witness : witnesses) {
        if (const auto early = calculus::first_inside(initials_in(witness.value),
                                                      calculus::initials_of(abstract))) {
            return std::unexpected(Refusal{&data_refinement_law(),
                                           "no abstract state comes before the first", *early});
        }
    }
    const Term first = is_heeded("the first state meets `initially`") ? module.initially : Term();
    return calculation.postcondition(first, abstract, witnesses).transform([&](Term post) {
        return Program::specification(calculation.concrete_frame(shared), Term(), post, line);
    });
}

Calculated concrete_procedure(const ModuleInterface& module, const Representation& representation,
                              const Procedure& procedure, const Witnesses& witnesses,
                              const Scope& scope, int line) {
    const Calculation calculation(module, representation, scope);
    const Terms parameters = names_of(declarations_of(procedure.parameters));
    if (const auto refusal = calculation.refusal(joined(parameters, shared_variables(module)))) {
        return std::unexpected(*refusal);
    }
    const Program& s = procedure.introduced;
    const Term pre = calculus::tidied({representation.coupling, module.invariant, s.pre()});
    return calculation.postcondition(s.post(), calculation.changed_by(s.frame()), witnesses)
        .transform([&](Term post) {
            const Program concrete =
                Program::specification(calculation.concrete_frame(s.frame()), pre, post, line);
            return representation.abstract.empty()
                       ? concrete
                       : Program::con_block(representation.abstract, concrete, line);
        });
}

// The code meets the statement for every value of the constants. So it may be called where some
// value fits the precondition, and then it gives the postcondition for each value that does.
Program as_specification(const Program& concrete, const Scope& scope) {
    if (!concrete.is(Form::ConBlock)) {
        return concrete;
    }
    const Declarations& constants = concrete.declarations();
    const Terms names = names_of(constants);
    const Program& s = concrete.body();
    Term before = at_start(s.pre(), s.frame());
    Term post = s.post();
    for (const Term name : names) {
        const Term value = calculus::value_fixed_by(before, name).value_or(name);
        before = logic::substitute(before, name, value);
        post = logic::substitute(post, name, value);
    }
    if (logic::occurs_any(names, post)) {
        post = logic::bind(
            logic::Op::Forall, names,
            both(calculus::lie_in_their_types(constants), at_start(s.pre(), s.frame())), s.post());
    }
    return Program::specification(s.frame(), calculus::for_some(constants, s.pre(), scope),
                                  calculus::tidied({post}), s.line());
}

} // namespace uriel::engine
