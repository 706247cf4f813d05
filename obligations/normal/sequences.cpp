// The normaliser's rules for sequences that are built from others.
#include "logic/algebra/confinement.hpp"
#include "logic/algebra/ranges.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/normal/data_forms.hpp"
#include "obligations/normal/normaliser.hpp"

namespace uriel::obligations {

using namespace logic;

namespace {

/// No length is negative, which the facts at hand need not say.
Term within_domain(Term term) {
    Terms conditions = conjuncts(is_defined(term));
    std::erase_if(conditions, [](Term each) {
        return each.is(Op::Le) && each[0] == zero() && each[1].is(Op::Length);
    });
    return conjunction(conditions);
}

/// The element at an index that is in range, of a sequence that is defined.
std::optional<Term> element_in_range(Term sequence, Term index) {
    if (const auto interval = IntervalSequence::of(sequence);
        interval && interval->filter.is(Op::True)) {
        return body_at(interval->body, interval->low + index);
    }
    switch (data_operator_of(sequence).value_or(DataOp::Head)) {
    case DataOp::Sequence: {
        std::optional<Term> element;
        for (auto position = std::ssize(sequence.children()); position-- > 0;) {
            const Term item = sequence[static_cast<std::size_t>(position)];
            element = element ? ite(equal(index, numeral(position)), item, *element) : item;
        }
        return element;
    }
    case DataOp::Concatenation:
        return ite(less(index, length(sequence[0])), element_at(sequence[0], index),
                   element_at(sequence[1], index - length(sequence[0])));
    case DataOp::Reverse: return element_at(sequence[0], length(sequence[0]) - 1 - index);
    case DataOp::Slice: return element_at(sequence[0], sequence[1] + index);
    case DataOp::Tail: return element_at(sequence[0], index + 1);
    default: return std::nullopt;
    }
}

} // namespace

// What is unspecified of a built sequence is named by a symbol, and is not that of its parts.
std::optional<Term> Normaliser::built_element(Term sequence, Term index) {
    const std::optional<Term> element = element_in_range(sequence, index);
    if (!element) {
        return std::nullopt;
    }
    const Term in_range = within(zero(), index, length(sequence));
    return ite(sequence.is(Op::Data) ? within_domain(sequence) && in_range : in_range, *element,
               symbol("outside [ ]", Terms{sequence, index}, sequence.type().element()));
}

std::optional<Term> Normaliser::built_length(Term sequence) {
    if (sequence.is(Op::SeqOf) && is_confined(sequence)) {
        return binder(Op::Sum, sequence.bindings(), sequence.range(), one());
    }
    const auto where_defined = [&](Term count) {
        return ite(within_domain(sequence), count,
                   make(Op::Abs, {symbol("outside length", Terms{sequence}, Type::integer())}));
    };
    switch (data_operator_of(sequence).value_or(DataOp::Head)) {
    case DataOp::Sequence: return numeral(std::ssize(sequence.children()));
    case DataOp::Concatenation: return length(sequence[0]) + length(sequence[1]);
    case DataOp::Reverse: return length(sequence[0]);
    case DataOp::Slice: return where_defined(sequence[2] - sequence[1]);
    case DataOp::Tail: return where_defined(length(sequence[0]) - 1);
    default: return std::nullopt;
    }
}

Term Normaliser::sequence_of(Term term) {
    if (!has_finite_range(term)) {
        return comprehension(term);
    }
    Scope scope(*this);
    const OpenedBinder opened = scope.open(term);
    const auto [low, high, inside] = ends_of(opened.variables[0], opened.range);
    if (normalise(at_most(high, low)).is(Op::True)) {
        return empty_like(term);
    }
    scope.assume(normalise(inside));
    const Term filter = normalise(opened.range);
    return IntervalSequence{low, high, abstract(filter, opened.variables),
                            abstract(normalise(opened.body), opened.variables)}
        .term();
}

/// `forall x | x in s @ P(x)` is `forall i | 0 <= i < length(s) @ P(s[i])`.
std::optional<Term> Normaliser::over_sequence(Term universal) {
    for (const Term condition : conditions_of(universal)) {
        if (!is(condition, DataOp::In) || !condition[0].is(Op::Bound) ||
            uses_bound(condition[1], condition[0].index())) {
            continue;
        }
        Scope scope(*this);
        const OpenedBinder opened = scope.open(universal);
        const Term is_member = instantiate(condition, opened.variables);
        Term source = normalise(is_member[1]);
        while (is(source, DataOp::ToSet) || is(source, DataOp::ToBag)) {
            source = source[0];
        }
        if (!source.type().is(TypeKind::Array)) {
            continue;
        }
        Terms others = opened.variables;
        std::erase(others, is_member[0]);
        const bool is_outermost = !occurs_any(others, source);
        const Term claim = substitute(implies(opened.range, opened.body), is_member, boolean(true));
        const Term rest = is_outermost ? forall(others, claim) : claim;
        const Term whole = over_elements(Op::Forall, source, [&](Term member) {
            return substitute(rest, is_member[0], member);
        });
        return is_outermost ? whole : forall(others, whole);
    }
    return std::nullopt;
}

} // namespace uriel::obligations
