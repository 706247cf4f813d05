#include "engine/theory/facts.hpp"

#include "logic/data/measures.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "obligations/graph/dependency_graph.hpp"
#include "obligations/prover.hpp"

#include <algorithm>

namespace uriel::engine {
namespace {

using logic::Op;
using logic::Term;
using logic::Terms;

/// A recursive call, with what holds whenever its value matters.
struct CallSite {
    Term call;
    Terms bound; // of the binders around it
    Term guard;

    [[nodiscard]] Term whenever_made(Term claim) const {
        const Term guarded = logic::implies(guard, claim);
        return bound.empty() ? guarded : logic::forall(bound, guarded);
    }
};

class CallFinder {
public:
    explicit CallFinder(const logic::Function& function) : function_(function) {}

    std::vector<CallSite> in(Term body) && {
        search(body, Term());
        return std::move(sites_);
    }

private:
    void search(Term term, Term guard) {
        if (!term.contains(Op::Apply)) {
            return;
        }
        if (term.is_binder()) {
            const logic::OpenedBinder opened = logic::open(term);
            bound_.insert(bound_.end(), opened.variables.begin(), opened.variables.end());
            search(opened.range, guard);
            search(opened.body, logic::both(guard, opened.range));
            bound_.resize(bound_.size() - opened.variables.size());
            return;
        }
        for (std::size_t i = 0; i < term.children().size(); ++i) {
            search(term[i], logic::both(guard, guard_of(term, i)));
        }
        if (term.is(Op::Apply) && (&term.function() == &function_ ||
                                   std::ranges::count(function_.group, &term.function()) > 0)) {
            sites_.push_back({term, bound_, guard});
        }
    }

    static Term guard_of(Term term, std::size_t operand) {
        if (operand == 1 && (term.is(Op::And) || term.is(Op::Implies) || term.is(Op::Ite))) {
            return term[0];
        }
        const bool otherwise =
            (operand == 1 && term.is(Op::Or)) || (operand == 2 && term.is(Op::Ite));
        return otherwise ? logic::negation(term[0]) : Term();
    }

    const logic::Function& function_;
    Terms bound_;
    std::vector<CallSite> sites_;
};

Term decreases(const logic::Function& function, Term call) {
    const logic::Function& callee = call.function();
    if (!callee.measure || !function.measure) {
        return logic::boolean(false);
    }
    return logic::is_below(callee.at(*callee.measure, call.children()), *function.measure);
}

} // namespace

Owed reliance_on(const obligations::FactPtr& fact, std::string claim, std::string kind) {
    obligations::Obligation relies{.facts = {fact}};
    relies.oracle.clear();
    relies.procedure = [fact](obligations::Prover&) {
        return obligations::Verdict{
            .outcome = obligations::Outcome::Proved, .by = "definition", .leans_on = {fact}};
    };
    relies.notation = [claim = std::move(claim)] { return claim; };
    return {std::make_shared<const obligations::Obligation>(std::move(relies)), "",
            std::move(kind)};
}

std::vector<Owed> owed_by(const logic::Function& function, const Scope& scope) {
    if (!function.has_body) {
        return {};
    }
    const std::vector<CallSite> sites = CallFinder(function).in(function.body);
    // By induction on the measure, a call that is in order has a value of the result type.
    Terms hypotheses;
    for (const CallSite& site : sites) {
        const Term typed = site.call.function().yields(site.call, site.call.children());
        if (!typed.is(Op::True)) {
            const Term in_order = logic::both(site.call.function().accepts(site.call.children()),
                                              decreases(function, site.call));
            hypotheses.push_back(site.whenever_made(logic::implies(in_order, typed)));
        }
    }
    const Terms parameters = function.parameter_names();
    const Scope inner = scope.with_variables(function.parameters);
    std::vector<Owed> owed;
    const auto owe = [&](Term formula, const char* kind) {
        obligations::Obligation obligation = inner.claim(formula);
        if (formula.contains(Op::Apply) && !hypotheses.empty()) {
            obligation.context.push_back(function.accepts(parameters));
            obligation.context.insert(obligation.context.end(), hypotheses.begin(),
                                      hypotheses.end());
        }
        owed.push_back(
            {std::make_shared<const obligations::Obligation>(std::move(obligation)), "", kind});
    };
    for (const CallSite& site : sites) {
        if (const Term accepted = site.call.function().accepts(site.call.children());
            !accepted.is(Op::True)) {
            owe(site.whenever_made(accepted),
                "the arguments of a recursive call lie in their types");
        }
        owe(site.whenever_made(decreases(function, site.call)),
            "the measure decreases, and is not negative");
    }
    if (const Term typed = function.yields(function.body, parameters); !typed.is(Op::True)) {
        owe(typed, "the value lies in the result type");
    }
    return owed;
}

std::vector<FunctionDefinition> definitions_of(const std::vector<const logic::Function*>& group,
                                               const Scope& scope) {
    std::vector<FunctionDefinition> all;
    all.reserve(group.size());
    for (const logic::Function* function : group) {
        all.push_back({nullptr, owed_by(*function, scope)});
    }
    for (std::size_t i = 0; i < group.size(); ++i) {
        obligations::Fact fact{obligations::FactKind::Definition, group[i]->name, {}, group[i]};
        for (std::size_t k = 0; k < group.size(); ++k) {
            for (const Owed& owed : all[(i + k) % group.size()].owed) {
                fact.owes.push_back(owed.obligation);
            }
        }
        all[i].fact = std::make_shared<const obligations::Fact>(std::move(fact));
    }
    for (std::size_t i = 0; group.size() > 1 && i < group.size(); ++i) {
        const obligations::FactPtr& next = all[(i + 1) % group.size()].fact;
        all[i].owed.push_back(reliance_on(next, "the definition of " + next->name + " stands",
                                          "the other functions of its `mutual` return"));
    }
    return all;
}

Owed membership(const logic::Domain& subset, const Scope& scope) {
    const Terms member = {logic::fresh_variable("x", subset.type())};
    return {std::make_shared<const obligations::Obligation>(
                scope.claim(logic::exists(member, subset.contains(member[0])))),
            "", "the type has a member"};
}

void require_members(Item& item, std::span<const obligations::FactPtr> subsets,
                     obligations::Prover& prover) {
    for (const obligations::FactPtr& subset : subsets) {
        if (item.kind == "type" && item.name == subset->name) {
            continue;
        }
        const obligations::DependencyGraph graph(
            {subset->owes},
            [&](const obligations::ObligationPtr& owed) { return prover.prove(owed); });
        if (graph.step_outcome(0) != obligations::Outcome::Proved) {
            item.steps.push_back(
                {.line = item.line,
                 .source = "type " + subset->name,
                 .owes = {reliance_on(subset, subset->name + " has a member",
                                      "the subset type that it rests on has a member")}});
        }
    }
}

Term with_quantifiers_merged(Term formula) {
    Terms variables;
    Term range;
    while (formula.is(Op::Forall)) {
        const logic::OpenedBinder opened = logic::open(formula);
        variables.insert(variables.end(), opened.variables.begin(), opened.variables.end());
        range = logic::both(range, opened.range);
        formula = opened.body;
    }
    return variables.empty() ? formula : logic::bind(Op::Forall, variables, range, formula);
}

} // namespace uriel::engine
