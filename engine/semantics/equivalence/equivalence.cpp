#include "engine/semantics/equivalence/equivalence.hpp"

#include "engine/program/names.hpp"
#include "engine/program/printer.hpp"
#include "engine/semantics/code/inlining.hpp"
#include "engine/semantics/equivalence/abstraction.hpp"
#include "engine/semantics/equivalence/refuter.hpp"
#include "logic/limits.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <functional>

namespace uriel::engine::semantics {

namespace {

using logic::Term;
using logic::Terms;
using obligations::Outcome;
using obligations::Verdict;

constexpr int random_inputs = 120;
constexpr int instances = 200;
constexpr int inputs_of_an_instance = 8;
constexpr std::size_t longest_shown = 120;

/// Tries the quick ways first: a few runs, then proofs with loops unrolled further and further.
class Decision {
public:
    Decision(const Equivalence& claim, obligations::Prover& prover)
        : claim_(claim), attempts_(prover), loops_(claim, attempts_),
          has_loops_(claim.programs[0].contains(Form::Iteration) ||
                     claim.programs[1].contains(Form::Iteration)) {}

    Verdict reach() {
        const Unrolling none;
        const Unrolling once{1};
        const Unrolling twice{2};
        const Unrolling far{8, 1000};
        const std::vector<std::function<std::optional<Verdict>()>> ways{
            [&] { return claim_.is_concrete() ? by_running() : by_summaries(none, none); },
            [&] { return claim_.is_concrete() ? std::nullopt : by_instances(); },
            [&] { return by_exact_summaries(); },
            [&] { return by_summaries(none, none); },
            [&] { return by_coupling(none, none); },
            [&] { return by_short_runs(3); },
            [&] { return by_summaries(once, none); },
            [&] { return by_summaries(none, once); },
            [&] { return by_summaries(twice, twice); },
            [&] { return by_coupling(once, none); },
            [&] { return by_coupling(none, once); },
            [&] { return by_summaries(none, none, 0.2); },
            [&] { return by_summaries(far, far, 0.1); },
            [&] { return by_short_runs(16); },
        };
        for (const auto& way : ways) {
            if (const std::optional<Verdict> verdict = is_spent_ ? std::nullopt : way()) {
                return attempts_.credited(*verdict);
            }
        }
        return attempts_.credited({});
    }

private:
    std::optional<Verdict> by_running() {
        try {
            refuter_.emplace(claim_, attempts_.prover(), 1);
        } catch (const CannotRun&) {
            return std::nullopt;
        }
        return refuter_->at_random(random_inputs);
    }

    std::optional<Verdict> by_instances() {
        Dice dice(1);
        const auto size = std::ssize(terms_in(claim_.programs[0])) / 50;
        for (int count = 0; count < instances / (1 + size) && !attempts_.is_late(); ++count) {
            Instance instance = instance_of(claim_, dice);
            std::optional<Verdict> verdict;
            try {
                verdict = Refuter(instance.claim, attempts_.prover(), dice.below(1000))
                              .at_random(inputs_of_an_instance);
            } catch (const CannotRun&) {
                return std::nullopt;
            }
            if (verdict) {
                auto& values = verdict->counterexample;
                values.insert(values.begin(), instance.meanings.begin(), instance.meanings.end());
                return verdict;
            }
        }
        return std::nullopt;
    }

    std::optional<Summaries> summarise(std::array<Unrolling, 2> plan) {
        try {
            return attempts_.is_late() ? std::nullopt
                                       : std::optional(Summaries(claim_, loops_, plan));
        } catch (const logic::LimitExceeded&) {
            return std::nullopt;
        }
    }

    /// For programs without loops, or whose loops have constant bounds.
    std::optional<Verdict> by_exact_summaries() {
        const Unrolling to_the_end{0, 1000, true};
        const std::optional<Summaries> summaries = summarise({to_the_end, to_the_end});
        if (!summaries || (has_loops_ && !summaries->is_exact())) {
            return std::nullopt;
        }
        is_spent_ = !has_loops_;
        return by_inclusions(*summaries, has_loops_ ? 0.3 : 1);
    }

    std::optional<Verdict> by_summaries(Unrolling first, Unrolling second,
                                        std::optional<double> share = std::nullopt) {
        const std::optional<Summaries> summaries = summarise({first, second});
        if (!summaries) {
            return std::nullopt;
        }
        const std::optional<Verdict> verdict = by_inclusions(*summaries, share);
        return !verdict && refuter_ ? refuter_->by_exclusion(*summaries, attempts_) : verdict;
    }

    std::optional<Verdict> by_coupling(Unrolling first, Unrolling second) {
        std::optional<Summaries> summaries = summarise({first, second});
        return summaries && summaries->couple(attempts_) ? by_inclusions(*summaries, 0.1)
                                                         : std::nullopt;
    }

    std::optional<Verdict> by_inclusions(const Summaries& summaries, std::optional<double> share) {
        std::vector<Verdict> halves;
        for (const std::size_t program : {0U, 1U}) {
            const bool is_half = share && program == 0 && summaries.is_exact();
            halves.push_back(attempts_.decide(claim_.scope, summaries.inclusion(program),
                                              is_half ? *share / 2 : share));
            if (std::optional<Verdict> verdict = confirm(halves.back(), summaries.is_exact())) {
                return verdict;
            }
            if (halves.back().outcome != Outcome::Proved && !summaries.is_exact()) {
                return std::nullopt;
            }
        }
        if (halves[0].outcome != Outcome::Proved || halves[1].outcome != Outcome::Proved) {
            return std::nullopt;
        }
        return Verdict{Outcome::Proved, halves[halves[0].by == "simplifier" ? 1 : 0].by};
    }

    /// Asks the solvers for a state from which runs of a few turns differ.
    std::optional<Verdict> by_short_runs(std::size_t turns) {
        const Unrolling bound{turns, 1000, true};
        const std::optional<Summaries> cut = refuter_ ? summarise({bound, bound}) : std::nullopt;
        if (!cut) {
            return std::nullopt;
        }
        for (const Term claim : {cut->agreement(), cut->inclusion(0), cut->inclusion(1)}) {
            if (auto verdict = confirm(attempts_.decide(claim_.scope, claim, 0.05), false)) {
                return verdict;
            }
        }
        const std::optional<Summaries> whole = summarise({});
        return whole ? refuter_->by_exclusion(*whole, attempts_) : std::nullopt;
    }

    std::optional<Verdict> confirm(const Verdict& hint, bool is_exact) {
        const bool is_hint = refuter_ && hint.outcome == Outcome::Refuted;
        return is_hint ? refuter_->confirm(hint, is_exact) : std::nullopt;
    }

    const Equivalence& claim_;
    Attempts attempts_;
    LoopTheory loops_;
    bool has_loops_;
    bool is_spent_ = false; // unrolling has nothing to add
    std::optional<Refuter> refuter_;
};

Verdict decide(const Equivalence& claim, obligations::Prover& prover) {
    Verdict verdict = compare_as_schemes(claim);
    if (verdict.outcome != Outcome::Unproved) {
        return verdict;
    }
    try {
        Verdict reached = Decision(claim, prover).reach();
        if (reached.outcome != Outcome::Unproved) {
            return reached;
        }
        verdict.cached = reached.cached;
    } catch (const logic::LimitExceeded& limit) {
        verdict.notes.emplace_back(limit.what());
    }
    verdict.notes.emplace_back("no proof was found, and no state from which the programs differ");
    const Program both = Program::sequence({claim.programs[0], claim.programs[1]});
    if (const auto reason = claim.is_concrete() ? why_not_code(both) : std::nullopt) {
        verdict.notes.push_back("only code is compared by its meaning, and " + *reason);
    }
    if (both.contains(Form::Iteration)) {
        verdict.notes.emplace_back("an `invariant` and a `variant` on each loop may give a proof");
    }
    return verdict;
}

std::string abridged(const Program& program) {
    const std::string text = to_string(program);
    return text.size() <= longest_shown ? text
                                        : text.substr(0, text.rfind(' ', longest_shown)) + " ...";
}

} // namespace

bool Equivalence::is_abstract(const Program& program) const {
    const Terms names = tests.empty() ? Terms() : logic::free_names(terms_in(program));
    return program.contains(Form::Command) ||
           std::any_of(names.begin(), names.end(),
                       [&](Term name) { return is_among(name, tests); });
}

bool Equivalence::is_concrete() const {
    return !is_abstract(programs[0]) && !is_abstract(programs[1]);
}

std::vector<Owed> owed_by(const Equivalence& claim) {
    Equivalence plain = claim;
    Terms executed;
    for (Program& program : plain.programs) {
        program = inlined(program, claim.scope);
        visit(program, [&](const Program& part) {
            const Terms own = executed_by(part);
            executed.insert(executed.end(), own.begin(), own.end());
            return true;
        });
    }
    obligations::Obligation equivalent = claim.scope.claim(Term());
    equivalent.oracle = "program equivalence";
    equivalent.procedure = [plain](obligations::Prover& prover) { return decide(plain, prover); };
    equivalent.notation = [programs = claim.programs] {
        return '(' + abridged(programs[0]) + ") ~ (" + abridged(programs[1]) + ')';
    };
    std::vector<Owed> owed = reliance_on_functions(executed, claim.scope);
    owed.push_back({std::make_shared<const obligations::Obligation>(std::move(equivalent)), "",
                    "both programs relate the same states"});
    return owed;
}

} // namespace uriel::engine::semantics
