#include "engine/theory/callees.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/prover.hpp"

#include <algorithm>

namespace uriel::engine {
namespace {

using logic::Op;
using logic::Term;
using logic::Terms;
using obligations::FactPtr;
using obligations::Obligation;
using obligations::Outcome;
using obligations::Verdict;

constexpr std::size_t few_functions = 8;

template <class Item> void add_once(std::vector<Item>& items, const Item& item) {
    if (std::find(items.begin(), items.end(), item) == items.end()) {
        items.push_back(item);
    }
}

/// Takes no time for the functions beyond those few.
bool reaches_many_functions(Term formula) {
    std::vector<const logic::Function*> reached;
    const auto note = [&](Term part) {
        if (part.is(Op::Apply)) {
            add_once(reached, &part.function());
        }
        return part.contains(Op::Apply) && reached.size() <= few_functions;
    };
    logic::visit(formula, note);
    for (std::size_t next = 0; next < reached.size() && reached.size() <= few_functions; ++next) {
        logic::visit(reached[next]->body, note);
    }
    return reached.size() > few_functions;
}

/// Puts a variable for each call, which only makes the claim stronger, and grants that the variable
/// lies in the result's type where the function's definition stands and accepts the arguments.
Verdict by_types(Obligation claim, const Scope& scope, obligations::Prover& prover) {
    Terms whole = claim.context;
    whole.push_back(claim.formula);
    logic::Substitution results;
    std::vector<FactPtr> used;
    Terms calls;
    logic::visit(whole, [&](Term part) {
        if (part.is(Op::Apply) && part.loose() == 0) {
            calls.push_back(part);
        }
        return part.contains(Op::Apply);
    });
    for (const Term call : calls) {
        const logic::Function* function = &call.function();
        results.emplace(call, logic::fresh_variable(function->name, call.type()));
        for (const FactPtr& definition : scope.definitions({&function, 1})) {
            if (prover.standing(definition) == Outcome::Proved) {
                add_once(used, definition);
                claim.context.push_back(logic::implies(function->accepts(call.children()),
                                                       function->yields(call, call.children())));
            }
        }
    }
    claim.formula = logic::substitute(claim.formula, results);
    for (Term& hypothesis : claim.context) {
        hypothesis = logic::substitute(hypothesis, results);
    }
    Verdict verdict = prover.glance(claim);
    // The proof rests on a callee's own obligations, which are proved. It names what they lean on
    // in turn, or else each link of a chain would list all those before it.
    for (const FactPtr& definition : used) {
        for (const obligations::ObligationPtr& owed : definition->owes) {
            for (const FactPtr& fact : prover.prove(owed).leans_on) {
                add_once(verdict.leans_on, fact);
            }
        }
    }
    return verdict;
}

} // namespace

Obligation by_callees_types_first(Obligation obligation, const Scope& scope) {
    if (reaches_many_functions(obligation.formula)) {
        obligation.procedure = [plain = obligation, scope](obligations::Prover& prover) {
            const Verdict verdict = by_types(plain, scope, prover);
            const auto stands = [&](const FactPtr& fact) {
                return prover.standing(fact) == Outcome::Proved;
            };
            const bool is_settled =
                verdict.outcome == Outcome::Proved && std::ranges::all_of(verdict.leans_on, stands);
            return is_settled ? verdict : prover.attempt(plain);
        };
    }
    return obligation;
}

} // namespace uriel::engine
