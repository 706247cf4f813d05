#include "obligations/sets/vocabulary.hpp"

#include "logic/sets/evaluator.hpp"

#include <algorithm>
#include <unordered_set>

namespace uriel::obligations::sets {
namespace {

bool is_marked(Term term, std::string_view mark) {
    return is(term, SetOp::Named) && term.name() == mark;
}

} // namespace

std::optional<Term> isolate(Term variable, Term side, Term value) {
    if (side == variable) {
        return value;
    }
    if (side.is(Op::Neg)) {
        return isolate(variable, side[0], num(0) - value);
    }
    if (!side.is(Op::Add) && !side.is(Op::Sub)) {
        return std::nullopt;
    }
    const bool on_left = logic::occurs(variable, side[0]);
    if (on_left == logic::occurs(variable, side[1])) {
        return std::nullopt;
    }
    if (side.is(Op::Add)) {
        return isolate(variable, side[on_left ? 0 : 1], value - side[on_left ? 1 : 0]);
    }
    return on_left ? isolate(variable, side[0], value + side[1])
                   : isolate(variable, side[1], side[0] - value);
}

Term in(Term element, Term set) {
    return b::member(element, set);
}

Term subset(Term part, Term whole) {
    return make(SetOp::Subset, {part, whole});
}

Term finite(Term set) {
    return make(SetOp::Finite, {set});
}

Term card(Term set) {
    return make(SetOp::Card, {set});
}

Term is_empty(Term set) {
    return subset(set, b::empty_set(set.type().element()));
}

Term interval(Term low, Term high) {
    return make(SetOp::Interval, {low, high});
}

Term dom(Term relation) {
    return make(SetOp::Domain, {relation});
}

Term ran(Term relation) {
    return make(SetOp::Range, {relation});
}

Term inverse(Term relation) {
    return make(SetOp::Inverse, {relation});
}

Term image_at(Term function, Term point) {
    return make(SetOp::Application, {function, point});
}

Term size_of(Term sequence) {
    return make(SetOp::Size, {sequence});
}

bool is_set(Term term) {
    return term.type().is(TypeKind::Set);
}

bool is_tuple(Type type) {
    return type.is(TypeKind::Pair) || type.is(TypeKind::Record);
}

Term component(Term tuple, std::size_t position) {
    if (tuple.is(Op::Pair) || is(tuple, SetOp::Record)) {
        return tuple[position];
    }
    if (tuple.is(Op::Ite)) {
        return choose(tuple[0], component(tuple[1], position), component(tuple[2], position));
    }
    if (is(tuple, SetOp::WithField)) {
        return b::field_position(tuple.type(), tuple.name()) == position
                   ? tuple[1]
                   : component(tuple[0], position);
    }
    return tuple.type().is(TypeKind::Pair)
               ? logic::make(position == 0 ? Op::First : Op::Second, {tuple})
               : b::field(tuple, tuple.type().labels()[position]);
}

Term first(Term pair) {
    return component(pair, 0);
}

Term second(Term pair) {
    return component(pair, 1);
}

Term assemble(Type tuple, const Terms& components) {
    return tuple.is(TypeKind::Pair) ? b::tuple(components) : b::record(tuple.labels(), components);
}

Type source_type(Term relation) {
    return relation.type().element().parts()[0];
}

Type target_type(Term relation) {
    return relation.type().element().parts()[1];
}

Terms sets_in(Term term) {
    Terms sets;
    logic::visit(term, [&sets](Term part) {
        if (is_set(part) && part.loose() == 0 && !is(part, SetOp::Universe) &&
            !is(part, SetOp::Empty)) {
            sets.push_back(part);
        }
        return true;
    });
    return sets;
}

bool is_formula(Term term) {
    return term.type().is(TypeKind::Bool) && (b::is_predicate(term) || term.is(Op::Ite));
}

bool is_sum_or_product(Term term) {
    return term.is(Op::Sum) || term.is(Op::Product);
}

Term at_point(Term binder, Term part, Term point) {
    Terms values(binder.bindings().size());
    for (std::size_t i = values.size() - 1; i > 0; --i) {
        values[i] = second(point);
        point = first(point);
    }
    values[0] = point;
    return logic::instantiate(part, values);
}

// The marks are `Named` terms. A certificate can put any name on any term, so a mark must never be
// read as more than what it stands on.
Term opaque(Term term) {
    return b::named("opaque", term);
}

bool is_opaque(Term term) {
    return is_marked(term, "opaque");
}

Term sequence_atom(Term relation) {
    return b::named("sequence",
                    in(relation, make(SetOp::Seq, {b::universe(target_type(relation))})));
}

std::optional<Term> subject_of_sequence_atom(Term term) {
    const bool is_atom = is_marked(term, "sequence") && is(term[0], SetOp::Member) &&
                         is(term[0][1], SetOp::Seq) && is(term[0][1][0], SetOp::Universe);
    return is_atom ? std::optional(term[0][0]) : std::nullopt;
}

Term as_value(Term set) {
    return b::named("value", set);
}

bool is_value(Term term) {
    return is_marked(term, "value") && is_set(term);
}

Term Scope::Frame::variable(Type type) {
    variables_.push_back(logic::local("v" + std::to_string(scope_.depth_++), type));
    return variables_.back();
}

Term Scope::Frame::pattern(Type type) {
    if (!is_tuple(type)) {
        return variable(type);
    }
    Terms components;
    for (const Type part : type.parts()) {
        components.push_back(pattern(part));
    }
    return assemble(type, components);
}

logic::OpenedBinder Scope::Frame::open(Term binder) {
    Terms values;
    for (const logic::Binding& binding : binder.bindings()) {
        values.push_back(pattern(binding.type));
    }
    return logic::open(binder, values);
}

Term Scope::every(Type type, const Body& body) {
    Frame frame(*this);
    const Term formula = body(frame.pattern(type));
    return logic::forall(frame.variables(), formula);
}

Term Scope::some(Type type, const Body& body) {
    Frame frame(*this);
    const Term formula = body(frame.pattern(type));
    return logic::exists(frame.variables(), formula);
}

Term Scope::every_in(Term set, const Body& body) {
    return every(set.type().element(), [&](Term x) { return logic::implies(in(x, set), body(x)); });
}

Term Scope::some_in(Term set, const Body& body) {
    return some(set.type().element(), [&](Term x) { return logic::both(in(x, set), body(x)); });
}

Term Scope::function_on(Term set, const Body& body) {
    Frame frame(*this);
    const Term x = frame.variable(set.type().element());
    return b::lambda(frame.variables(), in(x, set), body(x));
}

Term Scope::fold_over(Op fold, Term set, const Body& body) {
    Frame frame(*this);
    const Term x = frame.variable(set.type().element());
    return logic::bind(fold, frame.variables(), in(x, set), body(x));
}

bool is_ground(Term term) {
    return !term.contains(Op::Local);
}

Terms scope_variables(Term term) {
    Terms names = is_ground(term) ? Terms() : logic::free_names(term);
    std::erase_if(names, [](Term name) { return !name.is(Op::Local); });
    return names;
}

} // namespace uriel::obligations::sets
