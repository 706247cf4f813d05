#include "engine/b/rules/application/search.hpp"

#include "engine/b/rules/application/firing.hpp"
#include "engine/b/rules/formulas/notation.hpp"
#include "engine/b/rules/typing/translation.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <memory>
#include <unordered_map>

namespace uriel::engine::b::rules {
namespace {

using obligations::Outcome;
using obligations::Verdict;

constexpr std::size_t most_derived = 200;
constexpr std::size_t max_depth = 200;
constexpr int most_solver_failures = 4; // in a pass

struct ProofStep {
    std::string description;
    obligations::FactPtr fact; ///< null for the solver's
};
using Proof = std::vector<std::shared_ptr<const ProofStep>>;

void append(Proof& proof, const Proof& more) {
    for (const auto& step : more) {
        if (std::find(proof.begin(), proof.end(), step) == proof.end()) {
            proof.push_back(step);
        }
    }
}

/// The hypotheses at one point of a proof.
struct Scope {
    std::vector<Hypothesis> stack;
    std::vector<Proof> derivations; ///< for each of the stack; empty unless it is derived
    logic::Terms pushed;            ///< those that the sequent does not have

    [[nodiscard]] std::optional<std::size_t> place_of(const Formula& formula) const {
        const auto found = std::find_if(stack.begin(), stack.end(), [&](const Hypothesis& one) {
            return one.formula == formula;
        });
        return found == stack.end()
                   ? std::nullopt
                   : std::optional(static_cast<std::size_t>(found - stack.begin()));
    }

    [[nodiscard]] Formulas names() const {
        Formulas found;
        for (const Hypothesis& hypothesis : stack) {
            const Formulas more = free_variables(hypothesis.formula);
            found.insert(found.end(), more.begin(), more.end());
        }
        return found;
    }
};

class Search {
public:
    Search(const std::vector<const UsableRule*>& rules, const obligations::sets::Sequent& sequent,
           const Solver& solver, const SearchOptions& options)
        : rules_(rules), sequent_(sequent), solver_(solver), options_(options),
          typist_(options.bounds) {}

    SearchResult run() {
        const Formula goal = formula_of(sequent_.goal);
        const Scope scope = first_scope(goal);
        // Rules go first, as far as they lead. Where that overshoots, the solver goes first.
        std::optional<Proof> proof = pass(scope, goal);
        if (!proof && fired_) {
            solver_first_ = true;
            proof = pass(scope, goal);
        }
        SearchResult result{proof.has_value(), {}, proof ? std::vector<std::string>() : why_not()};
        for (const auto& step : proof.value_or(Proof())) {
            result.trace.push_back(step->description);
            if (step->fact &&
                std::count(result.leans_on.begin(), result.leans_on.end(), step->fact) == 0) {
                result.leans_on.push_back(step->fact);
            }
        }
        return result;
    }

private:
    Scope first_scope(const Formula& goal) {
        Scope scope;
        for (const logic::Term hypothesis : sequent_.hypotheses()) {
            for (const logic::Term conjunct : logic::conjuncts(hypothesis)) {
                for (const Formula& formula : conjuncts(formula_of(conjunct))) {
                    typist_.learn_names_from(formula);
                    scope.stack.push_back({formula});
                }
            }
        }
        scope.derivations.resize(scope.stack.size());
        typist_.learn_names_from(goal);
        if (const auto terms = typist_.terms_of({goal})) {
            answers_.emplace(terms->front(), Verdict());
        }
        derive(scope, 0, goal);
        return scope;
    }

    [[nodiscard]] std::vector<std::string> why_not() const {
        if (!fired_) {
            return {"no rule applies"};
        }
        std::vector<std::string> lines{"the rules do not close the goal; first, " + *fired_};
        if (dead_end_) {
            lines.push_back("neither rules nor solvers prove " + quote(*dead_end_));
        }
        if (ran_out_) {
            lines.emplace_back("the search was cut short; the rules may loop");
        }
        return lines;
    }

    std::optional<Proof> pass(const Scope& scope, const Formula& goal) {
        fuel_ = Fuel(options_.fuel);
        solver_failures_ = 0;
        path_.clear();
        try {
            return solve(scope, goal);
        } catch (const OutOfFuel&) {
            ran_out_ = true;
        } catch (const logic::LimitExceeded&) {
            ran_out_ = true;
        }
        return std::nullopt;
    }

    Situation situation(const Scope& scope, const Formula& goal, Fuel& fuel, Proof& side_proofs) {
        const auto proves = [this, &scope, &side_proofs](const Formula& predicate) {
            std::optional<Proof> proof = by_hypothesis(scope, predicate);
            proof = proof ? proof : by_solver(scope, predicate);
            append(side_proofs, proof.value_or(Proof()));
            return proof.has_value();
        };
        return {scope.stack, fuel, proves, {}, goal, true, options_.bounds};
    }

    /// The steps that end in the firing; nothing when it is not allowed.
    std::optional<Proof> record(const Firing& firing, const Scope& scope, Proof proof) {
        if (options_.allows && !options_.allows(firing.fact)) {
            return std::nullopt;
        }
        fired_ = fired_.value_or(firing.description);
        for (const std::size_t place : firing.used) {
            append(proof, scope.derivations[place]);
        }
        proof.push_back(
            std::make_shared<const ProofStep>(ProofStep{firing.description, firing.fact}));
        return proof;
    }

    bool push(Scope& scope, const Formula& predicate, const Proof& derivation) {
        for (const Formula& formula : conjuncts(predicate)) {
            if (scope.place_of(formula)) {
                continue;
            }
            const auto terms = typist_.terms_of({formula});
            if (!terms) {
                return false;
            }
            scope.stack.push_back({formula, !derivation.empty()});
            scope.derivations.push_back(derivation);
            scope.pushed.push_back(terms->front());
        }
        return true;
    }

    void derive_by(const UsableRule& rule, Scope& scope, std::size_t place, const Formula& goal,
                   Fuel& fuel) {
        Proof side_proofs;
        for (const Firing& firing :
             fire_forward(rule, place, situation(scope, goal, fuel, side_proofs), typist_)) {
            // Guards rely on it that what is not free in the main hypotheses is free in none.
            const Formulas known = scope.names();
            const Formulas brought = free_variables(firing.results[0]);
            fuel.spend(known.size());
            const bool brings_nothing =
                !rule.schema().constants.empty() ||
                std::all_of(brought.begin(), brought.end(), [&](const Formula& name) {
                    return contains(known, name) || !name.term()->is_name();
                });
            if (const auto proof =
                    brings_nothing ? record(firing, scope, side_proofs) : std::nullopt) {
                push(scope, firing.results[0], *proof);
            }
        }
    }

    /// Runs the forward rules on the hypotheses from this place on, and on those that they make.
    void derive(Scope& scope, std::size_t from, const Formula& goal) {
        Fuel fuel(options_.fuel / 4);
        const std::size_t limit = scope.stack.size() + most_derived;
        try {
            for (std::size_t place = from; place < scope.stack.size(); ++place) {
                for (const UsableRule* rule : rules_) {
                    if (rule->parts().kind == RuleKind::Forward) {
                        derive_by(*rule, scope, place, goal, fuel);
                    }
                }
                if (scope.stack.size() > limit) {
                    throw OutOfFuel();
                }
            }
        } catch (const OutOfFuel&) {
            ran_out_ = true;
        }
    }

    static std::optional<Proof> by_hypothesis(const Scope& scope, const Formula& goal) {
        if (conjuncts(goal).empty()) {
            return Proof();
        }
        auto place = scope.place_of(goal);
        place = place ? place : scope.place_of(constant("bfalse"));
        return place ? std::optional(scope.derivations[*place]) : std::nullopt;
    }

    std::optional<Proof> by_solver(const Scope& scope, const Formula& goal) {
        const auto terms = typist_.terms_of({goal});
        if (!terms) {
            return std::nullopt;
        }
        const logic::Term key = logic::implies(logic::conjunction(scope.pushed), terms->front());
        if (!answers_.contains(key)) {
            if (solver_failures_ >= most_solver_failures) {
                return std::nullopt;
            }
            obligations::sets::Sequent sequent{sequent_.shared, sequent_.local, terms->front()};
            sequent.local.insert(sequent.local.end(), scope.pushed.begin(), scope.pushed.end());
            const Verdict& verdict = answers_.emplace(key, solver_(sequent)).first->second;
            solver_failures_ += verdict.outcome == Outcome::Proved ? 0 : 1;
        }
        const Verdict& verdict = answers_.at(key);
        if (verdict.outcome != Outcome::Proved) {
            return std::nullopt;
        }
        Proof proof; // which hypotheses the solver used is not known
        for (const Proof& derivation : scope.derivations) {
            append(proof, derivation);
        }
        proof.push_back(std::make_shared<const ProofStep>(
            ProofStep{verdict.by + " proves " + quote(goal), nullptr}));
        return proof;
    }

    std::optional<Proof> solve_all(const Scope& scope, const Formulas& goals, Proof proof) {
        for (const Formula& goal : goals) {
            const std::optional<Proof> part = solve(scope, goal);
            if (!part) {
                return std::nullopt;
            }
            append(proof, *part);
        }
        return proof;
    }

    std::optional<Proof> by_rules(const Scope& scope, const Formula& goal, bool& is_leaf) {
        for (const UsableRule* rule : rules_) {
            Proof side_proofs;
            const std::optional<Firing> firing =
                rule->parts().kind == RuleKind::Forward
                    ? std::nullopt
                    : fire(*rule, situation(scope, goal, fuel_, side_proofs), typist_);
            if (const auto steps = firing ? record(*firing, scope, side_proofs) : std::nullopt) {
                is_leaf = false;
                if (auto proof = solve_all(scope, firing->results, *steps)) {
                    return proof;
                }
            }
        }
        return std::nullopt;
    }

    std::optional<Proof> by_deduction(Scope scope, const Formula& goal) {
        const std::size_t before = scope.stack.size();
        fuel_.spend(before);
        if (!push(scope, goal[0], {})) {
            return std::nullopt;
        }
        derive(scope, before, goal);
        return solve(scope, goal[1]);
    }

    std::optional<Proof> by_generalisation(const Scope& scope, const Formula& goal) {
        Formulas taken = scope.names();
        fuel_.spend(taken.size());
        const Formulas variables = components(goal[0]);
        const Formulas in_goal = free_variables(goal[1]);
        const Formulas in_hypotheses = taken;
        taken.insert(taken.end(), in_goal.begin(), in_goal.end());
        Formulas chosen;
        for (const Formula& variable : variables) {
            chosen.push_back(contains(in_hypotheses, variable) ? renamed(variable, taken)
                                                               : variable);
            taken.push_back(chosen.back());
        }
        return solve(scope, substitute(goal[1], variables, chosen));
    }

    std::optional<Proof> take_apart(const Scope& scope, const Formula& goal) {
        std::optional<Proof> proof;
        if (goal.is_infix("&")) {
            proof = solve_all(scope, conjuncts(goal), {});
        }
        bool is_leaf = !goal.is_infix("&");
        proof = proof ? proof : by_rules(scope, goal, is_leaf);
        if (!proof && goal.is_infix("=>")) {
            return by_deduction(scope, goal);
        }
        if (!proof && goal.is(Shape::Binder, "!")) {
            return by_generalisation(scope, goal);
        }
        if (!proof && is_leaf) {
            proof = by_solver(scope, goal);
            dead_end_ = proof || dead_end_ ? dead_end_ : goal;
        }
        return proof;
    }

    std::optional<Proof> solve(const Scope& scope, const Formula& goal) {
        fuel_.spend(goal.size());
        if (auto proof = by_hypothesis(scope, goal)) {
            return proof;
        }
        const std::pair<Formula, std::size_t> state{goal, scope.stack.size()};
        if (path_.size() >= max_depth || std::count(path_.begin(), path_.end(), state) > 0) {
            ran_out_ = true;
            return std::nullopt;
        }
        if (auto proof = solver_first_ ? by_solver(scope, goal) : std::nullopt) {
            return proof;
        }
        path_.push_back(state);
        std::optional<Proof> proof = take_apart(scope, goal);
        path_.pop_back();
        return proof;
    }

    const std::vector<const UsableRule*>& rules_;
    const obligations::sets::Sequent& sequent_;
    const Solver& solver_;
    const SearchOptions& options_;
    Typist typist_;
    Fuel fuel_{0};
    bool solver_first_ = false;
    int solver_failures_ = 0;
    std::vector<std::pair<Formula, std::size_t>> path_; // the open goals, with their stacks' sizes
    std::unordered_map<logic::Term, Verdict> answers_;
    std::optional<std::string> fired_; // the first firing
    std::optional<Formula> dead_end_;
    bool ran_out_ = false;
};

} // namespace

SearchResult search(const std::vector<const UsableRule*>& rules,
                    const obligations::sets::Sequent& sequent, const Solver& solver,
                    const SearchOptions& options) {
    return Search(rules, sequent, solver, options).run();
}

} // namespace uriel::engine::b::rules
