// A module's preconditions speak of its abstract state, which no run has. The coupling's equations
// often translate them: with `s = store[0..top]`, the condition `s /= []` is `top /= 0`.
#include "codegen/lowering/checks.hpp"
#include "codegen/lowering/items.hpp"
#include "engine/semantics/testing/judge.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::codegen {

using logic::DataOp;
using logic::Op;
using logic::Term;
using logic::Terms;

namespace {

constexpr std::size_t most_translations = 200;

Term size_of(Term collection) {
    return collection.type().is(logic::TypeKind::Array) ? logic::length(collection)
                                                        : logic::make(DataOp::Size, {collection});
}

bool is_empty_literal(Term term) {
    const auto value = logic::free_names(term).empty() && logic::data_operator_of(term)
                           ? engine::semantics::value_of(term, {})
                           : std::nullopt;
    return value && value->size() == 0 &&
           (term.type().is(logic::TypeKind::Array) || term.type().is(logic::TypeKind::Bag) ||
            term.type().is(logic::TypeKind::FiniteSet));
}

/// Says by lengths and sizes what it can.
Term by_sizes(Term term) {
    if ((term.is(Op::Eq) || term.is(Op::Ne)) && is_empty_literal(term[1])) {
        return logic::make(term.op(), {by_sizes(size_of(term[0])), logic::numeral(0)});
    }
    if (term.children().size() == 1 && logic::is(term[0], DataOp::Slice) &&
        term == size_of(term[0])) {
        const Term from = term[0][1];
        return from == logic::numeral(0) ? term[0][2] : logic::minus(term[0][2], from);
    }
    return term;
}

/// `x in {i | P}` is `P` of `x`, and likewise for tuples.
Term by_ranges(Term term) {
    if (term.is(Op::Not)) {
        return logic::negation(by_ranges(term[0]));
    }
    if (!logic::is(term, DataOp::In) || !term[1].is_binder()) {
        return term;
    }
    const logic::OpenedBinder set = logic::open(term[1]);
    logic::Substitution members;
    return logic::match(set.body, term[0], {std::from_range, set.variables}, members) &&
                   members.size() == set.variables.size()
               ? logic::substitute(set.range, members)
               : term;
}

/// Each formula that one rewriting gives.
Terms translations_of(Term formula, const Terms& coupling, const Terms& abstract) {
    Terms found{logic::any_subterm(formula, &Term::is_binder) ? by_ranges(formula)
                                                              : logic::rewrite(formula, by_sizes)};
    for (const Term equation : coupling) {
        for (std::size_t side = 0; (equation.is(Op::Eq) || equation.is(Op::Iff)) && side < 2;
             ++side) {
            if (logic::occurs_any(abstract, equation[side])) {
                found.push_back(logic::substitute(formula, equation[side], equation[1 - side]));
            }
        }
    }
    return found;
}

} // namespace

Term concrete_test_for(Term condition, const engine::Implementation& implementation,
                       const engine::Scope& scope, obligations::Prover& prover) {
    const engine::Representation& states = implementation.representation;
    const Terms abstract = engine::names_of(states.abstract);
    if (!logic::occurs_any(abstract, condition) ||
        logic::any_subterm(condition, &Term::is_binder)) {
        return condition;
    }
    const Term known =
        logic::conjunction(Terms{states.coupling, implementation.module->invariant, condition});
    const auto follows = [&](Term test) {
        const auto claim = scope.with_variables(states.abstract).claim(logic::implies(known, test));
        return engine::semantics::standing_only(prover, prover.glance(claim)).outcome ==
               obligations::Outcome::Proved;
    };
    Terms tried{condition};
    for (std::size_t next = 0; next < std::min(tried.size(), most_translations); ++next) {
        const Term test = tried[next];
        if (!logic::occurs_any(abstract, test) && is_cheap(test) && follows(test)) {
            return test;
        }
        for (const Term other :
             translations_of(test, logic::conjuncts(states.coupling), abstract)) {
            if (!std::ranges::contains(tried, other)) {
                tried.push_back(other);
            }
        }
    }
    return condition;
}

} // namespace uriel::codegen
