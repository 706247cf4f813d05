// The set prover's parts of 0.1, over the kernel.
#include "obligations/prover.hpp"
#include "obligations/sets/counterexamples/refutation.hpp"
#include "obligations/sets/counterexamples/set_refuter.hpp"
#include "obligations/sets/strategy/open_case.hpp"
#include "obligations/sets/translation/translation.hpp"

#include <algorithm>

namespace uriel::obligations::sets {
namespace {

/// The premises with their definitions as equations again, and with plain names for their
/// witnesses.
kernel::Sequent sequent_of(const Premises& premises, const Terms& assumptions, Term goal) {
    Terms facts;
    std::ranges::transform(premises.all(), std::back_inserter(facts), &Premise::formula);
    for (const auto& [name, definition] : premises.definitions()) {
        facts.push_back(logic::equal(name, definition));
    }
    logic::Substitution plain;
    for (const Term name : logic::free_names(facts)) {
        if (Premises::holds_own_name(name)) {
            plain.emplace(name, logic::fresh_variable("", name.type()));
        }
    }
    for (Term& fact : facts) {
        fact = logic::substitute(fact, plain);
    }
    return {std::make_shared<const kernel::Hypotheses>(nullptr, std::move(facts)), assumptions,
            goal};
}

} // namespace

Terms failures_of(const Problem& problem) {
    const kernel::Inference inference =
        kernel::SetRules::failures({nullptr, problem.facts, problem.goal});
    Terms failures;
    for (const kernel::Sequent& premise : inference.premises()) {
        failures.push_back(no(premise.goal));
    }
    return failures;
}

Terms translate(const Problem& problem, Term failure, const Terms& chosen, Detail detail) {
    kernel::Sequent sequent{nullptr, problem.facts, no(failure)};
    for (const Term fact : chosen) {
        sequent = sequent.assumes(fact) ? sequent : sequent.with(fact);
    }
    kernel::SetBranch branch(sequent, properties_for(problem));
    gather(branch, problem, chosen, detail);
    return branch.assertions();
}

OpenCase::OpenCase(const Case& shown, Premises premises)
    : case_(sequent_of(premises, shown.assumptions, shown.goal), Premises::Functions::Replaced) {}

bool OpenCase::credit(const std::optional<Theorem>& theorem, Session& session) {
    if (theorem && theorem->by() != "simplifier") {
        session.proved_by = theorem->by();
    }
    return is_proved_ = theorem.has_value();
}

bool OpenCase::attempt(const Round& round, Session& session) {
    obligations::Session solvers(dispatcher_of(session.prover), session.seconds_left());
    return is_proved_ || credit(case_.attempt(round, solvers), session);
}

bool OpenCase::exhaust(bool early, Session& session) {
    obligations::Session solvers(dispatcher_of(session.prover), session.seconds_left());
    return is_proved_ || credit(case_.exhaust(early, solvers), session);
}

void OpenCase::split() {
    case_.split();
}

std::optional<std::vector<NamedValue>> refute(Premises /*premises*/, const Terms& hypotheses,
                                              Term goal, const SearchOptions& options) {
    const kernel::Gate::Confirmer believed = [&](const kernel::Sequent& condition) {
        const Term formula = logic::implies(logic::conjunction(condition.local), condition.goal);
        return options.is_valid(formula)
                   ? std::optional(Rules::oracle(condition, "the caller's test"))
                   : std::nullopt;
    };
    Finding details;
    const Refutation how{options, options.is_valid ? Reach::Prover : Reach::Evaluator, believed};
    if (!refute(Rules::split({nullptr, hypotheses, goal}, false), 0, how, details)) {
        return std::nullopt;
    }
    return details.values;
}

} // namespace uriel::obligations::sets
