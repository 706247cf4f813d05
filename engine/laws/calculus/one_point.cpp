// Each rewriting here is an equivalence. The one-point rule is
//     (exists x : T @ x = E & P)  <=>  E in T & P[x \ E]        where E is free of x.
#include "engine/laws/calculus/one_point.hpp"

#include "engine/laws/calculus/interface.hpp"
#include "logic/data/operators.hpp"

#include <algorithm>

namespace uriel::engine::calculus {
namespace {

using logic::DataOp;

/// Splitting into cases copies the other conjuncts, so it must stop.
constexpr int deepest_split = 4;

std::optional<Term> empty_of(logic::Type type) {
    switch (type.kind()) {
    case logic::TypeKind::Array: return logic::coerce(logic::make(DataOp::Sequence, {}), type);
    case logic::TypeKind::FiniteSet: return logic::coerce(logic::make(DataOp::Set, {}), type);
    case logic::TypeKind::Map: return logic::coerce(logic::make(DataOp::Map, {}), type);
    case logic::TypeKind::Bag: return logic::coerce(logic::empty_bag(), type);
    default: return std::nullopt;
    }
}

bool is_written_empty(Term term) {
    return term == logic::numeral(0) || term == empty_of(term.type());
}

/// Whether the term is a size, or the set or bag of the members, keys or values, of the variable.
bool is_extent_of(Term term, Term variable) {
    const bool is_extent = term.is(Op::Length) || logic::is(term, DataOp::Size) ||
                           logic::is(term, DataOp::Keys) || logic::is(term, DataOp::Values) ||
                           logic::is(term, DataOp::ToSet) || logic::is(term, DataOp::ToBag);
    return is_extent && (term[0] == variable || is_extent_of(term[0], variable));
}

std::optional<Term> value_given_by(Term conjunct, Term variable) {
    if (conjunct == variable || (conjunct.is(Op::Not) && conjunct[0] == variable)) {
        return logic::boolean(conjunct == variable);
    }
    for (std::size_t side = 0; (conjunct.is(Op::Eq) || conjunct.is(Op::Iff)) && side < 2; ++side) {
        const Term other = conjunct[1 - side];
        if (conjunct[side] == variable && !logic::occurs(variable, other)) {
            return other;
        }
        if (is_extent_of(conjunct[side], variable) && is_written_empty(other)) {
            return empty_of(variable.type());
        }
    }
    return std::nullopt;
}

bool is_plainly_true(Term formula) {
    if (formula.is(Op::Eq) || formula.is(Op::Iff)) {
        return formula[0] == formula[1];
    }
    if (formula.is(Op::Le) && formula[0].is(Op::Numeral) && formula[1].is(Op::Numeral)) {
        return (formula[1].number() - formula[0].number()).sign() >= 0;
    }
    return formula.is(Op::True) || (formula.is(Op::Not) && formula[0].is(Op::False));
}

class Elimination {
public:
    Elimination(const Scope& scope, const Terms& likely_empty)
        : scope_(scope), likely_empty_(likely_empty) {}

    Term of(Declarations variables, Term formula, int depth) {
        for (std::size_t next = 0; next < variables.size();) {
            const logic::Declaration variable = variables[next];
            const std::optional<Term> value = value_fixed_by(formula, variable.name);
            if (!value) {
                ++next;
                continue;
            }
            variables.erase(variables.begin() + static_cast<std::ptrdiff_t>(next));
            formula = both(logic::substitute(formula, variable.name, *value),
                           fits(*value, variable.domain, scope_));
            next = 0;
        }
        const Terms names = names_of(variables);
        Terms outside;
        Terms inside;
        for (const Term conjunct : logic::conjuncts(formula)) {
            (logic::occurs_any(names, conjunct) ? inside : outside).push_back(conjunct);
        }
        if (!variables.empty()) {
            const std::optional<Term> split = by_cases(variables, inside, depth);
            outside.push_back(split ? *split : left_open(variables, tidied(inside)));
        }
        return tidied(outside);
    }

private:
    /// `P[x \ E]` implies `exists x @ P`, so their disjunction says no more than the latter.
    Term left_open(const Declarations& variables, Term formula) {
        const Term some =
            logic::bind(Op::Exists, names_of(variables), lie_in_their_types(variables), formula);
        Term emptied;
        for (const Term name : names_of(variables)) {
            if (const auto empty =
                    is_among(name, likely_empty_) ? empty_of(name.type()) : std::nullopt) {
                emptied = both(emptied, logic::equal(name, *empty));
            }
        }
        return emptied.is(Op::True)
                   ? some
                   : logic::make(Op::Or, {of(variables, both(emptied, formula), 0), some});
    }

    /// Whether some case of the formula gives a value to one of the names.
    static bool gives_a_value(Term formula, const Terms& names) {
        if (formula.is(Op::And) || formula.is(Op::Or)) {
            return gives_a_value(formula[0], names) || gives_a_value(formula[1], names);
        }
        if (formula.is(Op::Implies) || formula.is(Op::Ite)) {
            return !logic::occurs_any(names, formula[0]) &&
                   std::ranges::any_of(formula.children().subspan(1),
                                       [&](Term part) { return gives_a_value(part, names); });
        }
        return std::ranges::any_of(
            names, [&](Term name) { return value_given_by(formula, name).has_value(); });
    }

    /// `exists` distributes over `or`, and over a condition that is free of its variables.
    std::optional<Term> by_cases(const Declarations& variables, Terms conjuncts, int depth) {
        const Terms names = names_of(variables);
        const auto found =
            std::ranges::find_if(conjuncts, [&](Term each) { return gives_a_value(each, names); });
        if (found == conjuncts.end() || depth == deepest_split) {
            return std::nullopt;
        }
        const Term split = *found;
        const auto where = [&](Term branch) {
            *found = branch;
            return of(variables, logic::conjunction(conjuncts), depth + 1);
        };
        const Term first = where(split[split.is(Op::Or) ? 0 : 1]);
        if (split.is(Op::Or)) {
            return logic::make(Op::Or, {first, where(split[1])});
        }
        return logic::ite(split[0], first, where(split.is(Op::Ite) ? split[2] : Term()));
    }

    const Scope& scope_;
    const Terms& likely_empty_;
};

} // namespace

std::optional<Term> value_fixed_by(Term formula, Term variable) {
    for (const Term conjunct : logic::conjuncts(formula)) {
        if (const std::optional<Term> value = value_given_by(conjunct, variable)) {
            return value;
        }
    }
    return std::nullopt;
}

Term for_some(const Declarations& variables, Term formula, const Scope& scope,
              const Terms& likely_empty) {
    return Elimination(scope, likely_empty).of(variables, formula, 0);
}

Term tidied(const Terms& conjuncts) {
    Terms kept;
    for (const Term conjunct : logic::conjuncts(logic::conjunction(conjuncts))) {
        if (!is_plainly_true(conjunct) && !is_among(conjunct, kept)) {
            kept.push_back(conjunct);
        }
    }
    return logic::conjunction(kept);
}

} // namespace uriel::engine::calculus
