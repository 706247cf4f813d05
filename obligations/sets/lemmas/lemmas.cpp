// Lemmas about relations and sequences, and how the variables of a subject are bound.
#include "obligations/sets/lemmas/lemmas.hpp"

#include <algorithm>

namespace uriel::obligations::sets {
namespace {

using b::maplet;

Term compose(Term a, Term b) {
    return make(SetOp::Composition, {a, b});
}

Term image(Term relation, Term set) {
    return make(SetOp::Image, {relation, set});
}

Term unite(Term a, Term b) {
    return make(SetOp::Union, {a, b});
}

Term with_variables_of(Scope::Frame& frame, Term term) {
    const Terms variables = scope_variables(term);
    Terms renamed;
    for (const Term variable : variables) {
        renamed.push_back(frame.variable(variable.type()));
    }
    return logic::substitute(term, variables, renamed);
}

} // namespace

Lemmas::Lemmas(Unfolder& unfolder, const Terms& facts, Terms properties)
    : unfolder_(unfolder), scope_(unfolder.scope()), facts_(facts),
      properties_(std::move(properties)) {}

bool Lemmas::is_recursive(Term subject) {
    return subject.is_fold() || is(subject, SetOp::Card) || is(subject, SetOp::Exponent) ||
           is(subject, SetOp::Iterate) || is(subject, SetOp::Flatten) ||
           is(subject, SetOp::Closure1);
}

Term Lemmas::generalised(Term subject) {
    Scope::Frame frame(scope_);
    if (is(subject, SetOp::Member)) {
        const Term domain = with_variables_of(frame, subject[1]);
        return in(frame.pattern(subject[0].type()), domain);
    }
    if (is_ground(subject)) {
        return subject;
    }
    if (is(subject, SetOp::Application) || is(subject, SetOp::Exponent) ||
        is(subject, SetOp::Iterate)) {
        const Term operand = with_variables_of(frame, subject[0]);
        return make(*b::operator_of(subject), {operand, frame.pattern(subject[1].type())});
    }
    return with_variables_of(frame, subject);
}

Terms Lemmas::about(Term subject, Detail detail) {
    const Row* row = row_for({subject});
    return row != nullptr ? instances(*row, {subject}, detail) : Terms();
}

Terms Lemmas::relating(Term a, Term b) {
    const Row* row = row_for({a, b});
    return row != nullptr ? instances(*row, {a, b}, Detail::Usual) : Terms();
}

Terms Lemmas::instances(const Row& row, const Terms& arguments, Detail detail) {
    if (row.arity != Row::One) {
        return row.lemmas(*this, arguments, detail);
    }
    Scope::Frame frame(scope_);
    const Term open = with_variables_of(frame, arguments[0]);
    Terms lemmas = row.lemmas(*this, {open}, detail);
    for (Term& lemma : lemmas) {
        lemma = is_ground(open)
                    ? lemma
                    : logic::forall(frame.variables(), logic::make(Op::Trigger, {lemma, open}));
    }
    if (is(open, SetOp::Member)) {
        const Term relation = open[1][0];
        lemmas.push_back(logic::forall(
            scope_variables(relation),
            scope_.every_in(relation, [&](Term pair) { return in(first(pair), dom(relation)); })));
    }
    return lemmas;
}

/// x : dom(r)  =>  #y.(x |-> y : r)
Terms Lemmas::about_domain(Term membership) {
    const Term relation = membership[1][0];
    return {given({membership}, scope_.some(target_type(relation), [&](Term y) {
        return in(maplet(membership[0], y), relation);
    }))};
}

/// The size of a sequence is not negative; that of a permutation of S is card(S).
Terms Lemmas::about_size(Term size) {
    if (const KnownFunction* known = unfolder_.knowledge().function(size[0]);
        known != nullptr && known->sequence && known->injective && known->range) {
        return {le(num(0), opaque(size)), finite(*known->range), eq(size, card(*known->range))};
    }
    return {given({unfolder_.is_sequence(size[0])}, le(num(0), opaque(size)))};
}

/// An application is the image of its argument where there is exactly one.
Terms Lemmas::about_application(Term subject) {
    const Term relation = subject[0];
    const Term point = subject[1];
    if (unfolder_.knowledge().function(relation) != nullptr) {
        return {};
    }
    Term ambiguous = logic::boolean(false);
    if (!unfolder_.is_function(relation)) {
        ambiguous = scope_.some(subject.type(), [&](Term y) {
            return scope_.some(subject.type(), [&](Term z) {
                return all(
                    {in(maplet(point, y), relation), in(maplet(point, z), relation), no(eq(y, z))});
            });
        });
    }
    return {
        given({in(point, dom(relation))}, any({in(maplet(point, subject), relation), ambiguous}))};
}

Terms Lemmas::about_sequence(Term relation, Detail detail) {
    if (is_opaque(relation)) {
        return {};
    }
    const Term atom = sequence_atom(relation);
    const Term size = size_of(relation);
    const Term domain = dom(relation);
    const Term items = b::universe(target_type(relation));
    const Term is_function =
        in(relation, make(SetOp::PartialFunctions, {b::universe(Type::integer()), items}));
    const Term has_no_gap = scope_.every_in(domain, [&](Term i) {
        return all({le(num(1), i), any({eq(i, num(1)), in(i - num(1), domain)})});
    });
    const Term ends = any({finite(domain), no(in(num(1), domain))});
    const bool is_seldom_needed = is(relation, SetOp::Flatten) ||
                                  (is(relation, SetOp::Application) && detail != Detail::Thorough);
    Term by_form = logic::boolean(true);
    if (is(relation, SetOp::Override) || is(relation, SetOp::Composition)) {
        const Term original = relation[0];
        by_form = given({unfolder_.is_sequence(original), is_function, eq(domain, dom(original))},
                        all({atom, eq(size, size_of(original))}));
    }
    return {by_form,
            given({atom},
                  all({in(relation, make(SetOp::TotalFunctions, {interval(num(1), size), items})),
                       le(num(0), size), no(in(size + num(1), domain)),
                       any({eq(size, num(0)), in(size, domain)})})),
            is_seldom_needed ? logic::boolean(true) : given({is_function, has_no_gap, ends}, atom)};
}

Terms Lemmas::about_flatten(Term subject, Detail detail) {
    const Term parts = subject[0];
    const Term anything = b::universe(target_type(subject));
    const Term defined = in(parts, make(SetOp::Seq, {make(SetOp::Seq, {anything})}));
    const Term has_parts = le(num(1), size_of(parts));
    const auto flat = [parts](SetOp op) { return make(SetOp::Flatten, {make(op, {parts})}); };
    const auto joins = [&](Term front, Term back) {
        return given({defined, has_parts}, eq(subject, make(SetOp::Concatenation, {front, back})));
    };
    Terms lemmas{
        given({defined},
              all({sequence_atom(subject), any({has_parts, eq(size_of(subject), num(0))})})),
        given({defined}, scope_.every_in(ran(subject), [&](Term item) {
            return scope_.some_in(ran(parts), [item](Term part) { return in(item, ran(part)); });
        }))};
    if (detail != Detail::Basic) {
        lemmas.push_back(joins(flat(SetOp::Front), make(SetOp::LastItem, {parts})));
    }
    if (detail == Detail::Thorough) {
        lemmas.push_back(joins(make(SetOp::FirstItem, {parts}), flat(SetOp::Tail)));
        lemmas.push_back(given({defined}, scope_.every_in(ran(parts), [&](Term part) {
            return subset(ran(part), ran(subject));
        })));
    }
    return lemmas;
}

Terms Lemmas::about_closure(Term closure, Detail detail) {
    const Term step = closure[0];
    Terms lemmas{subset(step, closure), subset(compose(closure, closure), closure),
                 subset(dom(closure), dom(step)), subset(ran(closure), ran(step))};
    if (detail == Detail::Basic) {
        return lemmas;
    }
    for (const Term property : properties_) {
        if (property.type() == closure.type() && property != closure) {
            for (const Term longer : {compose(property, step), compose(step, property)}) {
                lemmas.push_back(given({subset(step, property), subset(longer, property)},
                                       subset(closure, property)));
            }
        } else if (property.type().element() == source_type(step)) {
            lemmas.push_back(given({subset(image(step, property), property)},
                                   subset(image(closure, property), property)));
            lemmas.push_back(given({subset(image(inverse(step), property), property)},
                                   subset(image(inverse(closure), property), property)));
        }
    }
    const Term back = inverse(step);
    if (std::ranges::any_of(facts_, [back](Term fact) { return logic::occurs(back, fact); })) {
        lemmas.push_back(given({subset(back, step)}, subset(inverse(closure), closure)));
    }
    const bool adds_one_pair = (is(step, SetOp::Union) || is(step, SetOp::Override)) &&
                               is(step[1], SetOp::Enumeration) && step[1].children().size() == 1;
    if (adds_one_pair) {
        const Term paths = make(SetOp::Closure, {step[0]});
        const Term through =
            make(SetOp::Product, {image(inverse(paths), dom(step[1])), image(paths, ran(step[1]))});
        lemmas.push_back(subset(closure, unite(make(SetOp::Closure1, {step[0]}), through)));
    }
    if (detail == Detail::Thorough) {
        lemmas.push_back(subset(closure, unite(step, compose(step, closure))));
        lemmas.push_back(subset(closure, unite(step, compose(closure, step))));
        std::ranges::copy(about_shape_of_closure(closure), std::back_inserter(lemmas));
    }
    return lemmas;
}

Terms Lemmas::about_shape_of_closure(Term closure) {
    const Term step = closure[0];
    const Term back = inverse(closure);
    Terms lemmas;
    if (unfolder_.is_function(step)) { // the ancestors of a point lie on one path
        lemmas.push_back(subset(compose(back, closure), unite(make(SetOp::Closure, {step}), back)));
    }
    if (is(step, SetOp::DomainSubtraction) || is(step, SetOp::Override)) {
        // An old path stands as far as the first point that has lost its steps.
        const bool subtracts = is(step, SetOp::DomainSubtraction);
        const Term before = make(SetOp::Closure1, {step[subtracts ? 1 : 0]});
        const Term broken =
            make(SetOp::DomainRestriction, {subtracts ? step[0] : dom(step[1]), before});
        lemmas.push_back(
            subset(before, unite(closure, compose(make(SetOp::Closure, {step}), broken))));
    }
    return lemmas;
}

Terms Lemmas::about_iterate(Term subject, Detail detail) {
    const Term step = subject[0];
    const Term times = subject[1];
    const Term some_steps = le(num(1), times);
    const Term points = b::universe(source_type(step));
    const Term functions = make(SetOp::PartialFunctions, {points, points});
    Terms lemmas{
        given({eq(times, num(0))}, eq(subject, make(SetOp::Identity, {points}))),
        given({eq(times, num(1))}, eq(subject, step)),
        given({some_steps},
              all({subset(dom(subject), dom(step)), subset(ran(subject), ran(step))})),
        given({le(num(0), times), in(step, functions)}, in(subject, functions)),
        given({le(num(0), times), subset(ran(step), dom(step))}, subset(dom(step), dom(subject)))};
    const Term fewer = make(SetOp::Iterate, {step, times - num(1)});
    if (detail != Detail::Basic) {
        lemmas.push_back(given({some_steps}, eq(subject, compose(fewer, step))));
    }
    if (detail == Detail::Thorough) {
        lemmas.push_back(given({some_steps}, eq(subject, compose(step, fewer))));
        lemmas.push_back(given({some_steps}, subset(subject, make(SetOp::Closure1, {step}))));
    }
    return lemmas;
}

} // namespace uriel::obligations::sets
