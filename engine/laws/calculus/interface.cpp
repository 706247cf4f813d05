#include "engine/laws/calculus/interface.hpp"

#include "engine/laws/calculus/one_point.hpp"
#include "engine/program/declared.hpp"
#include "logic/data/measures.hpp"

#include <algorithm>

namespace uriel::engine::calculus {
namespace {

/// `forall` over those of the declared names that the formula mentions.
Term for_all_used(Declarations declarations, Term formula) {
    std::erase_if(declarations, [&](const auto& declaration) {
        return !logic::occurs(declaration.name, formula);
    });
    return logic::bind(Op::Forall, names_of(declarations), lie_in_their_types(declarations),
                       formula);
}

} // namespace

Term lie_in_their_types(const Declarations& declarations) {
    Term all;
    for (const logic::Declaration& declaration : declarations) {
        all = both(all, declaration.domain.contains(declaration.name));
    }
    return all;
}

std::optional<Program> specification_of(const Procedure& procedure) {
    const Program& body = procedure.introduced;
    if (!body.is(Form::Specification)) {
        return std::nullopt;
    }
    if (!procedure.variant) {
        return body;
    }
    // A block that was read from text has `V = E` in its body.
    const Term name = procedure.variant->name;
    const Term fixed = logic::equal(name, procedure.variant->measure);
    const Program plain = Program::specification(
        body.frame(), logic::conjunction(without(logic::conjuncts(body.pre()), {fixed})),
        body.post());
    return is_among(name, free_names(plain)) ? std::nullopt : std::optional(plain);
}

Program reintroduced(const Program& program, const std::function<bool(const Procedure&)>& chosen) {
    if (!program.contains(Form::ProcBlock)) {
        return program;
    }
    std::vector<Program> parts;
    for (const Program& part : program.parts()) {
        parts.push_back(reintroduced(part, chosen));
    }
    if (!program.is(Form::ProcBlock) || !chosen(*program.procedure())) {
        return program.with_parts(parts);
    }
    auto procedure = std::make_shared<Procedure>(*program.procedure());
    procedure->introduced = parts[0];
    return Program::proc_block(procedure, parts[0], parts[1], program.line());
}

// What held once, with `exists` over all that can change, holds ever after. It is kept only where
// it may tie the constants to a procedure's measure on entry, which has no other way past a
// mid-condition.
Program block_of_constants(const Attempt& at, const Declarations& constants, Term chosen,
                           const Program& body) {
    if (!at.scope.recalls_a_measure()) {
        return Program::con_block(constants, body, at.line);
    }
    Declarations changing;
    for (const Term name : logic::free_names(chosen)) {
        const Meaning* meaning = at.scope.find(name);
        if (meaning != nullptr && meaning->role == Role::Variable && !meaning->is_fixed) {
            changing.push_back({name, logic::Domain(name.type())});
        }
    }
    return Program::con_block_knowing(constants, for_some(changing, chosen, at.scope), body,
                                      at.line);
}

Terms globals_of(const Procedure& procedure) {
    return free_names(Program::proc_block(std::make_shared<const Procedure>(procedure),
                                          procedure.introduced, Program()));
}

HiddenNames::HiddenNames(const Meaning& callee)
    : depth_(callee.depth), names_(free_procedures(callee.procedure->introduced)) {
    const Procedure& procedure = *callee.procedure;
    names_.push_back(procedure.name);
    for (const Term global : globals_of(procedure)) {
        names_.push_back(global.name());
    }
    if (callee.in_own_body && procedure.variant) {
        names_.push_back(procedure.variant->name.name());
    }
}

std::optional<std::string> HiddenNames::first_in(const Scope& scope) const {
    for (const std::string& name : names_) {
        if (const Meaning* meaning = scope.find(name);
            meaning != nullptr && meaning->depth > depth_) {
            return name;
        }
    }
    return std::nullopt;
}

CallerView::CallerView(const Parameters& parameters, const Terms& arguments, const Program& inner)
    : results_(results_among(parameters, arguments)),
      changed_globals_(without(inner.frame(), names_of(declarations_of(parameters)))),
      frame_(joined(without(changed_globals_, results_), results_)) {
    logic::Substitution to_start;
    for (const Term variable : frame_) {
        to_start.emplace(variable, logic::initial_of(variable));
    }
    // Inside, a result's variable still has the value that it had before the call.
    logic::Substitution exit;
    for (const Term result : without(results_, changed_globals_)) {
        exit.emplace(result, logic::initial_of(result));
    }
    Term kept;
    for (std::size_t position = 0; position < parameters.size(); ++position) {
        const Parameter& parameter = parameters[position];
        const Term formal = parameter.name();
        const Term actual = logic::coerce(arguments[position], formal.type());
        const logic::Domain on_entry = domain_at_call(parameters, position, arguments);
        const logic::Domain on_exit = substitute(on_entry, to_start);
        const auto unseen = [&] {
            const Term value = logic::fresh_variable(formal.name(), formal.type());
            unseen_on_exit_.push_back({value, on_exit});
            return value;
        };

        const Term first = parameter.is_input() ? logic::substitute(actual, to_start) : unseen();
        entry_[formal] = parameter.is_input() ? actual : first;
        if (!parameter.is_input()) {
            unseen_on_entry_.push_back({first, on_entry});
        }
        Term last = first;
        if (is_among(formal, inner.frame())) {
            last = parameter.is_output() ? actual : unseen();
        } else if (parameter.is_output()) {
            kept = both(kept, logic::equal(actual, first));
        }
        if (parameter.is_output()) {
            passed_out_.push_back({actual, on_exit});
        }
        exit[formal] = last;
        exit[logic::initial_of(formal)] = first;
    }
    post_ = both(logic::substitute(settled(inner.post(), inner.frame()), exit), kept);
}

std::optional<Term> CallerView::first_unseen_in(Term term) const {
    return first_inside(names_of(unseen_on_exit_), logic::free_names(term));
}

Term CallerView::always_on_entry(Term formula) const {
    return for_all_used(unseen_on_entry_, on_entry(formula));
}

Term CallerView::ensures(Term pre, Term goal) const {
    if (goal.is(Op::True)) {
        return goal;
    }
    const Term known = both(both(at_start(pre, frame_), post_), lie_in_their_types(passed_out_));
    return for_all_used(unseen_on_exit_, logic::implies(known, goal));
}

Term CallerView::known_after() const {
    return both(post_, lie_in_their_types(passed_out_));
}

Term CallerView::measure_falls(const Procedure& item) const {
    const std::optional<FallingMeasure>& recursion = item.origin->recursion;
    return recursion ? logic::is_below(on_entry(recursion->measure), recursion->on_entry) : Term();
}

Term CallerView::keeps_other_invariants(const Procedure& item, Term pre, const Scope& scope) const {
    Term kept;
    Term owed;
    for (const ModulePtr& module : scope.modules()) {
        if (std::ranges::contains(item.origin->modules, module->id)) {
            kept = both(kept, module->invariant);
        } else if (logic::occurs_any(changed_globals_, module->invariant)) {
            owed = both(owed, module->invariant);
        }
    }
    if (owed.is(Op::True)) {
        return owed;
    }
    for (const Term variable : changed_globals_) {
        kept = both(kept, scope.domain_of(variable).contains(variable));
    }
    // The new state is bound here, or all the invariants would be among the hypotheses.
    return logic::forall(frame_, ensures(both(scope.invariant(), pre), logic::implies(kept, owed)));
}

Term CallerView::results_fit(Term pre, const Scope& scope) const {
    Term all;
    for (const logic::Declaration& result : passed_out_) {
        if (const logic::Domain own = scope.domain_of(result.name); own != result.domain) {
            all = both(all, own.contains(result.name));
        }
    }
    // The results are bound here, or their own types would be among the hypotheses.
    return all.is(Op::True) ? all : logic::forall(results_, ensures(pre, all));
}

} // namespace uriel::engine::calculus
