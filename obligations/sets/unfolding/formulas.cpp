#include "logic/limits.hpp"
#include "logic/sets/evaluator.hpp"
#include "obligations/sets/unfolding/unfolder.hpp"

#include <algorithm>

namespace uriel::obligations::sets {
namespace {

Term with_sign(Term atom, bool positive) {
    return positive ? atom : no(atom);
}

/// Whether the core formula reads equally well under either sign.
bool is_plain(Term core) {
    if (core.is(Op::And) || core.is(Op::Or) || core.is(Op::Not)) {
        return std::ranges::all_of(core.children(), is_plain);
    }
    return !core.is_quantifier() && !(core.is(Op::Eq) && is_set(core[0]));
}

} // namespace

std::optional<Term> evaluated(Term term) {
    constexpr std::int64_t fuel = 20'000;
    // A function's equation is not to be used here, since its definition may be unproved.
    if (term.contains(Op::Variable) || term.contains(Op::Constant) || term.contains(Op::Apply) ||
        !is_ground(term)) {
        return std::nullopt;
    }
    const b::Interpretation nothing;
    const std::optional<logic::Value> value = b::Evaluator(nothing, fuel).evaluate(term);
    return value ? b::literal(*value, term.type()) : std::nullopt;
}

void Unfolder::spend() {
    if (steps_left_ == 0) {
        throw logic::LimitExceeded("a formula grows too large when its sets are unfolded");
    }
    --steps_left_;
}

Term Unfolder::unfold(Term formula, bool positive) {
    auto& known = unfolded_.at(positive ? 1 : 0);
    if (const auto found = known.find(formula); found != known.end()) {
        return found->second;
    }
    spend();
    const std::optional<Term> value = is_formula(formula) ? evaluated(formula) : std::nullopt;
    const Term core = value ? with_sign(*value, positive) : unfold_anew(formula, positive);
    known.emplace(formula, core);
    return core;
}

Term Unfolder::unfold_anew(Term formula, bool positive) {
    switch (formula.op()) {
    case Op::Not: return unfold(formula[0], !positive);
    case Op::And:
    case Op::Or: {
        Terms parts = split(formula.op(), formula);
        for (Term& part : parts) {
            part = unfold(part, positive);
        }
        return join(formula.is(Op::And) == positive ? Op::And : Op::Or, parts);
    }
    case Op::Implies:
        return join(positive ? Op::Or : Op::And,
                    {unfold(formula[0], !positive), unfold(formula[1], positive)});
    case Op::Ite:
        return all({any({unfold(formula[0], false), unfold(formula[1], positive)}),
                    any({unfold(formula[0]), unfold(formula[2], positive)})});
    case Op::Iff:
    case Op::Eq:
    case Op::Ne:
        return equation(reduce(formula[0]), reduce(formula[1]), positive != formula.is(Op::Ne));
    case Op::Le:
    case Op::Gt:
        return with_sign(order(reduce(formula[0]), reduce(formula[1])),
                         positive == formula.is(Op::Le));
    case Op::Ge:
    case Op::Lt:
        return with_sign(order(reduce(formula[1]), reduce(formula[0])),
                         positive == formula.is(Op::Ge));
    case Op::Forall:
    case Op::Exists: return quantifier(formula, positive);
    default: break;
    }
    if (const std::optional<Term> relation = subject_of_sequence_atom(formula)) {
        const Term plainer = is_sequence(reduce(*relation));
        return plainer == formula ? with_sign(formula, positive) : unfold(plainer, positive);
    }
    if (!is_formula(formula)) {
        const Term value = reduce(formula);
        return is_formula(value) ? unfold(value, positive) : with_sign(value, positive);
    }
    if (is(formula, SetOp::Distinct)) {
        return distinctness(formula, positive);
    }
    const Term atom = logic::map_children(formula, [this](Term part) { return reduce(part); });
    const std::optional<Term> meaning =
        is(atom, SetOp::Member)   ? membership(atom[0], atom[1], positive)
        : is(atom, SetOp::Finite) ? finiteness(atom[0])
        : is(atom, SetOp::Subset) ? inclusion(atom[0], atom[1])
                                  : all({subset(atom[0], atom[1]), no(subset(atom[1], atom[0]))});
    return meaning ? unfold(*meaning, positive) : with_sign(atom, positive);
}

Term Unfolder::equation(Term a, Term b, bool positive) {
    if (a == b || knowledge_.differ(a, b)) {
        return logic::boolean((a == b) == positive);
    }
    if (a.type().is(TypeKind::Bool)) {
        return equivalence(a, b, positive);
    }
    if (!is_tuple(a.type())) {
        return with_sign(eq(a, b), positive);
    }
    Terms parts;
    for (std::size_t i = 0; i < a.type().parts().size(); ++i) {
        parts.push_back(eq(component(a, i), component(b, i)));
    }
    return unfold(all(parts), positive);
}

Term Unfolder::order(Term low, Term high) {
    const bool is_evident = low.is(Op::Numeral) && low.type() == high.type() &&
                            high.type().is(TypeKind::Int) && is_natural(high - low);
    return is_evident ? logic::boolean(true) : le(low, high);
}

Term Unfolder::equivalence(Term a, Term b, bool positive) {
    const Term left = unfold(a);
    const Term right = unfold(b);
    if (left.is(Op::True) || left.is(Op::False)) {
        return unfold(b, positive == left.is(Op::True));
    }
    if (right.is(Op::True) || right.is(Op::False)) {
        return unfold(a, positive == right.is(Op::True));
    }
    if (is_plain(left) && is_plain(right)) {
        return with_sign(eq(left, right), positive);
    }
    return unfold(all({given({a}, b), given({b}, a)}), positive);
}

Term Unfolder::unfold_set_equation(Term a, Term b, bool positive) {
    Term same = all({subset(a, b), subset(b, a)});
    const bool may_be_sequence =
        a.type().element().is(TypeKind::Pair) && source_type(a).is(TypeKind::Int);
    if (may_be_sequence) {
        // Comparing sizes spares the solver the search for an index at which the domains part.
        const Term sequences = all({is_sequence(a), is_sequence(b)});
        const Term same_size = eq(size_of(a), size_of(b));
        if (sequences.is(Op::True)) {
            same = all({same_size, scope_.every_in(dom(a), [&](Term i) {
                            return eq(image_at(a, i), image_at(b, i));
                        })});
        } else if (positive && (evident_size(a) || evident_size(b))) {
            same = all({same, sequences, same_size});
        }
    }
    return positive ? all({opaque(logic::equal(a, b)), unfold(same)}) : unfold(same, false);
}

Term Unfolder::inclusion(Term part, Term whole) {
    if (part == whole || is(whole, SetOp::Universe)) {
        return logic::boolean(true);
    }
    if (is(part, SetOp::Interval) && (is(whole, SetOp::Interval) || is(whole, SetOp::Empty))) {
        return given({le(part[0], part[1])}, all({in(part[0], whole), in(part[1], whole)}));
    }
    if (is(part, SetOp::Enumeration) || is(part, SetOp::Union)) {
        Terms each;
        for (const Term item : part.children()) {
            each.push_back(is(part, SetOp::Union) ? subset(item, whole) : in(item, whole));
        }
        return all(each);
    }
    if (is(whole, SetOp::Empty)) {
        return no(scope_.some_in(part, [](Term) { return logic::boolean(true); }));
    }
    return scope_.every_in(part, [whole](Term x) { return in(x, whole); });
}

Term Unfolder::distinctness(Term formula, bool positive) {
    Terms pairs;
    for (std::size_t i = 0; i < formula.children().size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            // The knowledge has come from such a formula, and would make it say nothing.
            const bool is_known = positive && knowledge_.differ(formula[i], formula[j]);
            const Term same = logic::equal(formula[j], formula[i]);
            pairs.push_back(no(is_known ? opaque(same) : same));
        }
    }
    return unfold(all(pairs), positive);
}

std::optional<Term> Unfolder::finiteness(Term set) {
    if (set.is(Op::Ite)) {
        return choose(set[0], finite(set[1]), finite(set[2]));
    }
    switch (b::operator_of(set).value_or(SetOp::Named)) {
    case SetOp::Empty:
    case SetOp::Enumeration:
    case SetOp::Interval: return logic::boolean(true);
    case SetOp::Union: return all({finite(set[0]), finite(set[1])});
    case SetOp::Pow:
    case SetOp::Pow1:
    case SetOp::Fin:
    case SetOp::Fin1:
    case SetOp::Inverse:
    case SetOp::Identity: return finite(set[0]);
    case SetOp::Product:
    case SetOp::Struct: {
        Terms empty;
        Terms small;
        for (const Term factor : set.children()) {
            empty.push_back(is_empty(factor));
            small.push_back(finite(factor));
        }
        return any({all(small), any(empty)});
    }
    default: return std::nullopt;
    }
}

} // namespace uriel::obligations::sets
