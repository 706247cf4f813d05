#include "obligations/normal/interval_fold.hpp"

#include "logic/algebra/polynomial.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/normal/data_forms.hpp"

namespace uriel::obligations {

using namespace logic;

namespace {

Term index_variable() {
    return bound(0, Type::integer());
}

} // namespace

std::optional<IntervalFold> IntervalFold::of(Term term) {
    if ((!term.is(Op::Sum) && !term.is(Op::Product)) || term.bindings().size() != 1) {
        return std::nullopt;
    }
    const Term range = term.range();
    if (!range.is(Op::And) || !range[0].is(Op::Le) || !range[1].is(Op::Lt) ||
        range[0][1] != index_variable() || range[1][0] != index_variable() ||
        uses_bound(range[0][0], 0) || uses_bound(range[1][1], 0)) {
        return std::nullopt;
    }
    return IntervalFold{term.op(), body_at(range[0][0], zero()), body_at(range[1][1], zero()),
                        term.body()};
}

Term IntervalFold::over(Term from, Term to) const {
    return binder(op, {{"i", Type::integer()}}, interval_range(from, to), body);
}

Term IntervalFold::at(Term index) const {
    return body_at(body, index);
}

bool IntervalFold::counts() const {
    return body.is(Op::Ite) && body[1] == one() && body[2] == zero();
}

bool IntervalFold::is_single() const {
    return Polynomial::of(high - low).as_number() == Number(1);
}

Term interval_range(Term low, Term high) {
    return within(lift(Polynomial::of(low).to_term(), 1), index_variable(),
                  lift(Polynomial::of(high).to_term(), 1));
}

Term throughout(Term low, Term high, Term claim) {
    return binder(Op::Forall, {{"i", Type::integer()}}, interval_range(low, high), claim);
}

Term interval_length(Term low, Term high) {
    return ite(at_most(low, high), high - low, zero());
}

std::optional<Term> solve_for(Term unknown, Term left, Term right) {
    if (!left.type().is_numeric()) {
        const Term other = left == unknown ? right : left;
        const bool solved = (left == unknown || right == unknown) && !occurs(unknown, other);
        return solved ? std::optional(other) : std::nullopt;
    }
    if (!unknown.type().is_numeric()) {
        return std::nullopt;
    }
    const Polynomial difference = Polynomial::of(left) - Polynomial::of(right);
    const Number factor = difference.coefficient({unknown});
    if (factor.is_zero()) {
        return std::nullopt;
    }
    const Term value = (Polynomial({unknown}, 1) - difference * (Number(1) / factor)).to_term();
    // A fraction, or a real, would lose the fact that the unknown is whole.
    const bool fits = unknown.type() == Type::real() || value.type() == Type::integer();
    return fits && !occurs(unknown, value) ? std::optional(coerce(value, unknown.type()))
                                           : std::nullopt;
}

std::optional<std::pair<Term, Term>> find_point(Term body, Term variable) {
    std::optional<std::pair<Term, Term>> found;
    logic::visit(body, [&](Term part) {
        if (!found && part.is(Op::Eq) && part.loose() == 0) {
            if (const std::optional<Term> point = solve_for(variable, part[0], part[1])) {
                found = {part, *point};
            }
        }
        return !found && part.contains(Op::Eq);
    });
    return found;
}

} // namespace uriel::obligations
