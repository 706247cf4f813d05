#include "engine/program/parts.hpp"

#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::engine {

using logic::DataOp;
using logic::Op;
using logic::Term;
using logic::Terms;

bool is_part(Term term) {
    return is_indexed(term) || term.is(Op::First) || term.is(Op::Second) ||
           logic::is(term, DataOp::Field);
}

bool is_indexed(Term part) {
    return part.is(Op::Select) || logic::is(part, DataOp::Lookup);
}

Terms path_to(Term target) {
    Terms path;
    for (; is_part(target); target = target[0]) {
        path.insert(path.begin(), target);
    }
    return path;
}

std::pair<std::size_t, std::size_t> position_of_field(Term part) {
    if (part.is(Op::Data)) {
        return part[0].type().datatype().field_named(part.name()).value();
    }
    return {0, part.is(Op::First) ? 0 : 1};
}

logic::Domain domain_of_part(Term part, const logic::Domain& whole) {
    if (is_indexed(part)) {
        return whole.parts().back();
    }
    const auto [constructor, field] = position_of_field(part);
    return part.is(Op::Data) ? whole.fields(constructor).at(field) : whole.parts().at(field);
}

bool lies_in_subset(Term target, const Scope& scope) {
    return std::ranges::any_of(path_to(target), [&](Term part) {
        return scope.domain_of(part[0]).predicate().has_value();
    });
}

Chosen::Chosen(const Program& choice)
    : member(logic::fresh_variable(variable_of(choice.targets()[0]).name(),
                                   choice.values()[0].type().element())),
      is_member(logic::make(DataOp::In, {member, choice.values()[0]})),
      assignment(Program::assignment(choice.targets(), {member}, choice.line())) {}

Term Chosen::always(Term formula) const {
    // The choice owes that there is a member, so what does not mention it must hold outright.
    return logic::occurs(member, formula)
               ? logic::bind(Op::Forall, {&member, 1}, is_member, formula)
               : formula;
}

Term Chosen::may_give(Term value) const {
    const Term result = effect_of(assignment).begin()->second;
    return result == member
               ? logic::substitute(is_member, member, value)
               : logic::bind(Op::Exists, {&member, 1}, is_member, logic::equal(value, result));
}

Duties choice_duties(const Program& choice, const Scope& scope) {
    const Term set = choice.values()[0];
    Duties duties = definedness(choice.values(), scope);
    const Term empty = logic::coerce(logic::make(DataOp::Set, Terms()), set.type());
    duties.push_back({"the set has a member", logic::make(Op::Ne, {set, empty})});
    const Chosen chosen(choice);
    for (const Duty& duty : assignment_duties(chosen.assignment, scope)) {
        duties.push_back({duty.kind, chosen.always(duty.formula)});
    }
    return duties;
}

} // namespace uriel::engine
