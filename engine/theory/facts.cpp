#include "engine/theory/facts.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"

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
        if (term.is(Op::Apply) && &term.function() == &function_) {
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
    return logic::within(logic::numeral(0), function.at(*function.measure, call.children()),
                         *function.measure);
}

} // namespace

std::vector<Owed> owed_by(const logic::Function& function, const Scope& scope) {
    const std::vector<CallSite> sites = CallFinder(function).in(function.body);
    // By induction on the measure, a call that is in order has a value of the result type.
    Terms hypotheses;
    for (const CallSite& site : sites) {
        const Term typed = function.yields(site.call, site.call.children());
        if (!typed.is(Op::True)) {
            const Term in_order =
                logic::both(function.accepts(site.call.children()), decreases(function, site.call));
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
        if (const Term accepted = function.accepts(site.call.children()); !accepted.is(Op::True)) {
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
