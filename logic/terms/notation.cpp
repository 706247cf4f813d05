#include "logic/terms/notation.hpp"

#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <unordered_set>

namespace uriel::logic::notation {
namespace {

bool is_whole(Term term) {
    return term.is(Op::Numeral) && term.type().is(TypeKind::Int);
}

} // namespace

Terms split(Op connective, Term formula) {
    return connective == Op::And ? conjuncts(formula) : disjuncts(formula);
}

Term join(Op connective, const Terms& parts) {
    const Term zero = boolean(connective == Op::Or);
    Terms kept;
    std::unordered_set<Term> seen;
    for (const Term part : parts) {
        for (const Term item : split(connective, part)) {
            if (item == zero) {
                return zero;
            }
            if (seen.insert(item).second) {
                kept.push_back(item);
            }
        }
    }
    if (std::ranges::any_of(
            kept, [&](Term item) { return item.is(Op::Not) && seen.contains(item[0]); })) {
        return zero;
    }
    // Balanced, so that a long list neither nests deeply nor leaves a term for each prefix.
    while (kept.size() > 1) {
        Terms halved;
        for (std::size_t i = 0; i < kept.size(); i += 2) {
            halved.push_back(i + 1 < kept.size() ? make(connective, {kept[i], kept[i + 1]})
                                                 : kept[i]);
        }
        kept = std::move(halved);
    }
    return kept.empty() ? no(zero) : kept.front();
}

Term all(const Terms& parts) {
    return join(Op::And, parts);
}

Term any(const Terms& parts) {
    return join(Op::Or, parts);
}

Term no(Term formula) {
    if (formula.is(Op::True) || formula.is(Op::False)) {
        return boolean(formula.is(Op::False));
    }
    return formula.is(Op::Not) ? formula[0] : negation(formula);
}

Term given(const Terms& conditions, Term conclusion) {
    return any({no(all(conditions)), conclusion});
}

Term choose(Term condition, Term then, Term otherwise) {
    then = then.is(Op::Ite) && then[0] == condition ? then[1] : then;
    otherwise = otherwise.is(Op::Ite) && otherwise[0] == condition ? otherwise[2] : otherwise;
    if (condition.is(Op::True) || then == otherwise) {
        return then;
    }
    return condition.is(Op::False) ? otherwise : ite(condition, then, otherwise);
}

Term num(const Number& value) {
    return numeral(value);
}

Term eq(Term a, Term b) {
    return a == b ? boolean(true) : equal(a, b);
}

Term le(Term a, Term b) {
    if (a.is(Op::Numeral) && b.is(Op::Numeral)) {
        return boolean(a.number() <= b.number());
    }
    return a == b ? boolean(true) : at_most(a, b);
}

Term lt(Term a, Term b) {
    return no(le(b, a));
}

Term magnitude(Term number) {
    return choose(le(num(0), number), number, folding::operator-(num(0), number));
}

namespace folding {

Term operator+(Term a, Term b) {
    if (is_whole(a)) {
        return is_whole(b) ? num(a.number() + b.number()) : b + a;
    }
    if (!is_whole(b)) {
        return plus(a, b);
    }
    if (a.is(Op::Add) && is_whole(a[1])) {
        return a[0] + (a[1] + b);
    }
    return b.number().is_zero() ? a : plus(a, b);
}

Term operator-(Term a, Term b) {
    return is_whole(b) ? a + num(-b.number()) : minus(a, b);
}

Term operator*(Term a, Term b) {
    if (is_whole(a) && is_whole(b)) {
        return num(a.number() * b.number());
    }
    return a == num(1) ? b : b == num(1) ? a : times(a, b);
}

} // namespace folding
} // namespace uriel::logic::notation
