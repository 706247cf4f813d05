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
    return term.children().empty() &&
           (term.is(Op::BagLiteral) || logic::is(term, DataOp::Sequence) ||
            logic::is(term, DataOp::Set));
}

/// The size, in terms of the collection's operands where they tell it.
Term size_by_parts(Term collection) {
    if (logic::is(collection, DataOp::Slice)) {
        return collection[1] == logic::numeral(0) ? collection[2]
                                                  : logic::minus(collection[2], collection[1]);
    }
    if (logic::is(collection, DataOp::Concatenation) || logic::is(collection, DataOp::BagSum)) {
        return logic::plus(size_by_parts(collection[0]), size_by_parts(collection[1]));
    }
    return logic::is(collection, DataOp::ToBag) || logic::is(collection, DataOp::Reverse)
               ? size_by_parts(collection[0])
               : size_of(collection);
}

/// Says by lengths and sizes what it can.
Term by_sizes(Term term) {
    if ((term.is(Op::Eq) || term.is(Op::Ne)) && is_empty_literal(term[1])) {
        const Term collection = logic::is(term[0], DataOp::ToSet) ? term[0][0] : term[0];
        return logic::make(term.op(), {size_by_parts(collection), logic::numeral(0)});
    }
    const bool is_size =
        logic::is(term, DataOp::Size) ||
        (term.children().size() == 1 && term[0].type().is(logic::TypeKind::Array) &&
         term == logic::length(term[0]));
    return is_size ? size_by_parts(term[0]) : term;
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

/// `(x, y).1` is `x`.
Term by_members(Term term) {
    if (term.children().size() != 1 || !term[0].is(Op::Pair)) {
        return term;
    }
    return term == logic::select(term[0], "1")   ? term[0][0]
           : term == logic::select(term[0], "2") ? term[0][1]
                                                 : term;
}

/// By `forall x @ P <=> Q`, each instance of `P` is that of `Q`.
Term by_equivalence(Term formula, Term equivalence) {
    const logic::OpenedBinder law = logic::open(equivalence);
    return logic::rewrite(formula, [&](Term part) {
        logic::Substitution instance;
        return logic::match(law.body[0], part, {std::from_range, law.variables}, instance) &&
                       instance.size() == law.variables.size()
                   ? logic::rewrite(logic::substitute(law.body[1], instance), by_members)
                   : part;
    });
}

/// With those of the predicates that it calls, unless they recur.
Terms conjuncts_within(Term formula) {
    Terms found;
    for (const Term part : logic::conjuncts(formula)) {
        const bool unfolds = part.is(Op::Apply) && !part.function().is_recursive() &&
                             part.function().origin().group.empty();
        found.append_range(
            unfolds ? conjuncts_within(part.function().at(part.function().body, part.children()))
                    : Terms{part});
    }
    return found;
}

/// Each formula that one rewriting gives.
Terms translations_of(Term formula, const Terms& coupling, const Terms& abstract) {
    Terms found{logic::any_subterm(formula, &Term::is_binder) ? by_ranges(formula)
                                                              : logic::rewrite(formula, by_sizes)};
    for (const Term equation : coupling) {
        if (equation.is(Op::Forall) && logic::open(equation).body.is(Op::Iff) &&
            !logic::any_subterm(formula, &Term::is_binder)) {
            found.push_back(by_equivalence(formula, equation));
        }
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
    const Terms coupling = conjuncts_within(states.coupling);
    Terms tried{condition};
    for (std::size_t next = 0; next < std::min(tried.size(), most_translations); ++next) {
        const Term test = tried[next];
        if (!logic::occurs_any(abstract, test) && is_cheap(test) && follows(test)) {
            return test;
        }
        for (const Term other : translations_of(test, coupling, abstract)) {
            if (!std::ranges::contains(tried, other)) {
                tried.push_back(other);
            }
        }
    }
    return condition;
}

} // namespace uriel::codegen
