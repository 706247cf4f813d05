// This file is trusted. The kernel gives a theorem of the claim that rests on open goals and on the
// cited lemmas. Each goal becomes an obligation that implies it, and the claim leans on all of
// both.
#include "engine/proofs/proving.hpp"

#include "engine/laws/calculus/vocabulary.hpp"
#include "engine/program/names.hpp"
#include "engine/proofs/replay.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/prover.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace uriel::engine::proofs {

using logic::Op;
using logic::Term;
using logic::Terms;
using obligations::FactPtr;
using obligations::Obligation;
using obligations::ObligationPtr;
using obligations::Outcome;
using obligations::Prover;
using obligations::Verdict;

namespace {

/// Of the budget, for a second try at what a first has left open.
constexpr double second_share = 0.3;

/// A variable for each fresh name, which is spelt like nothing else in the sequent. So the renaming
/// is one to one, and changes nothing of what is claimed.
logic::Substitution in_users_names(const OpenGoal& goal) {
    Terms formulas = goal.sequent.hypotheses();
    formulas.push_back(goal.sequent.goal);
    const Terms names = logic::free_names(formulas);
    std::unordered_set<std::string> taken;
    for (const Term name : names) {
        if (name.newest() == 0) {
            taken.insert(name.is(Op::Initial) ? name.name() + '0' : name.name());
        }
    }
    logic::Substitution renaming;
    // Of two that are spelt alike, the later is the one in scope.
    for (auto named = goal.spellings.rbegin(); named != goal.spellings.rend(); ++named) {
        if (is_among(named->first, names) && !renaming.contains(named->first)) {
            std::string spelling = named->second;
            while (!taken.insert(spelling).second) {
                spelling += '\'';
            }
            renaming.emplace(named->first, logic::variable(spelling, named->first.type()));
        }
    }
    return renaming;
}

void lean_on(Verdict& verdict, const std::vector<FactPtr>& facts) {
    for (const FactPtr& fact : facts) {
        if (verdict.outcome == Outcome::Proved && !std::ranges::contains(verdict.leans_on, fact)) {
            verdict.leans_on.push_back(fact);
        }
    }
}

/// The same claim with no lemma, no axiom and no definition: whatever proves this proves that. Most
/// lines only put instances together, and are soonest proved with their functions left folded.
Obligation without_facts(Obligation obligation) {
    for (const obligations::Preamble* above = obligation.background.get(); above != nullptr;
         above = above->before.get()) {
        obligation.context.append_range(above->context);
    }
    obligation.facts.clear();
    obligation.background = nullptr;
    return obligation;
}

/// An open goal, as the prover takes it.
struct Question {
    Obligation stated;
    Term conclusion;
    std::optional<Term> in_reserve;
    std::vector<FactPtr> cited;
    std::string gap;

    Question(const OpenGoal& goal, const Obligation& claim, std::string unsaid)
        : stated{.facts = claim.facts, .background = claim.background}, cited(goal.cited),
          gap(std::move(unsaid)) {
        const logic::Substitution renaming = in_users_names(goal);
        Terms shown;
        std::size_t position = 0;
        for (const Term hypothesis : goal.sequent.hypotheses()) {
            const Term renamed = logic::substitute(hypothesis, renaming);
            if (position++ < goal.types.size()) {
                stated.context.push_back(renamed);
            } else if (hypothesis == goal.in_reserve) {
                in_reserve = renamed;
            } else {
                shown.push_back(renamed);
            }
        }
        conclusion = logic::substitute(goal.sequent.goal, renaming);
        stated.formula = logic::implies(logic::conjunction(shown), conclusion);
    }

    [[nodiscard]] bool is_plain() const {
        return !in_reserve && cited.empty() && gap.empty() && !stated.formula.contains(Op::Apply);
    }
    [[nodiscard]] bool asks_the_same_as(const Question& other) const {
        return stated.formula == other.stated.formula && stated.context == other.stated.context &&
               stated.facts == other.stated.facts && stated.background == other.stated.background &&
               in_reserve == other.in_reserve;
    }

    Verdict operator()(Prover& prover) const {
        Verdict verdict = stated.formula.contains(Op::Apply) ? prover.glance(without_facts(stated))
                                                             : Verdict{.cached = true};
        if (verdict.outcome != Outcome::Proved) {
            const bool was_cached = verdict.cached;
            verdict = prover.attempt(stated);
            verdict.cached = verdict.cached && was_cached;
        }
        if (verdict.outcome == Outcome::Unproved && in_reserve) {
            Obligation wider = stated;
            wider.formula = logic::implies(*in_reserve, stated.formula);
            if (Verdict second = prover.attempt(wider, second_share);
                second.outcome == Outcome::Proved) {
                verdict = std::move(second);
            }
        }
        if (verdict.outcome != Outcome::Proved && !gap.empty()) {
            return {.conjunct = verdict.conjunct, .notes = {gap}};
        }
        lean_on(verdict, cited);
        return verdict;
    }
};

/// The values that falsify the last goal meet the claim's hypotheses, and so falsify the claim.
/// Where the proof falls short, the claim is tried alone: it may be false, or the hints a
/// hindrance.
Verdict verdict_on_claim(const Question& last, const std::vector<FactPtr>& support,
                         const Obligation& claim, Prover& prover) {
    Verdict verdict = last(prover);
    const auto stands = [&](const FactPtr& fact) {
        return prover.standing(fact) == Outcome::Proved;
    };
    if (verdict.outcome == Outcome::Unproved ||
        (verdict.outcome == Outcome::Proved && !std::ranges::all_of(support, stands))) {
        Verdict unaided = prover.attempt(claim, second_share);
        if (unaided.outcome == Outcome::Refuted ||
            (unaided.outcome == Outcome::Proved && verdict.outcome != Outcome::Proved)) {
            verdict = std::move(unaided);
        }
    }
    lean_on(verdict, support);
    return verdict;
}

/// That the theorem is of the claim, and rests on nothing but what the claim will lean on.
void check_fit(const Replayed& replayed, const Obligation& claim, const Terms& types) {
    using obligations::kernel::require;
    const Sequent& proved = replayed.theorem.sequent();
    require(proved.goal == claim.formula && !proved.theory, "the theorem is not of the claim");
    Terms allowed = claim.context;
    allowed.append_range(types);
    for (const Hint* hint : replayed.cited) {
        allowed.push_back(statement_of(*hint));
    }
    for (const Term hypothesis : proved.hypotheses()) {
        require(is_among(hypothesis, allowed), "the theorem has a hypothesis of its own");
    }
    std::unordered_set<std::string> open;
    for (std::size_t position = 0; position < replayed.goals.size(); ++position) {
        open.insert(oracle_name(position));
    }
    for (const std::string& oracle : replayed.theorem.oracles()) {
        require(open.contains(oracle), "the theorem rests on a goal that is not owed");
    }
}

/// Gathers what one proof owes, for each claim that it serves.
class Ledger {
public:
    Ledger(const WrittenProof& proof, std::string gap) : proof_(proof), gap_(std::move(gap)) {}

    /// Gives what takes the claim's place.
    Owed prove(const Owed& owed, const Surroundings& surroundings) {
        const ObligationPtr& claim = owed.obligation;
        Obligation aided = *claim;
        aided.oracle.clear();
        try {
            const Replayed replayed = replay(proof_, *claim, surroundings);
            check_fit(replayed, *claim, surroundings.types);
            std::vector<FactPtr> support;
            for (const Hint* hint : replayed.cited) {
                support.push_back(hint->lemma);
            }
            for (const OpenGoal& goal :
                 std::span(replayed.goals).first(replayed.goals.size() - 1)) {
                support.push_back(line_for(goal, Question(goal, *claim, gap_)));
            }
            aided.procedure = [last = Question(replayed.goals.back(), *claim, gap_), support,
                               claim](Prover& prover) {
                return verdict_on_claim(last, support, *claim, prover);
            };
        } catch (const obligations::kernel::Refused& refusal) {
            aided.procedure = [reason = std::string(refusal.what())](Prover&) {
                return Verdict{.notes = {"the kernel refused a step of the proof: " + reason}};
            };
        }
        Owed result = owed;
        result.obligation = std::make_shared<const Obligation>(std::move(aided));
        result.unaided = claim;
        return result;
    }

    std::vector<Owed> followed_by(const std::vector<Owed>& claims) && {
        owed_.append_range(claims);
        return std::move(owed_);
    }

private:
    /// The fact is in no scope, so nothing but the claim can lean on it; its statement is for show.
    FactPtr line_for(const OpenGoal& goal, Question question) {
        for (const auto& [asked, fact] : lines_) {
            if (fact->name == goal.name && asked.asks_the_same_as(question)) {
                return fact;
            }
        }
        Obligation obligation = question.stated;
        if (!question.is_plain()) {
            obligation.procedure = question;
            obligation.oracle.clear();
        }
        owed_.push_back({.obligation = std::make_shared<const Obligation>(std::move(obligation)),
                         .law = std::string(goal.rule),
                         .kind = std::string(goal.kind),
                         .line = goal.line});
        auto fact = std::make_shared<const obligations::Fact>(
            obligations::Fact{.name = goal.name,
                              .statement = question.conclusion,
                              .owes = {owed_.back().obligation}});
        return lines_.emplace_back(std::move(question), std::move(fact)).second;
    }

    const WrittenProof& proof_;
    std::string gap_;
    std::vector<std::pair<Question, FactPtr>> lines_;
    std::vector<Owed> owed_;
};

Term antecedent_of(const Owed& owed) {
    const Term formula = owed.obligation->formula;
    return formula.is(Op::Implies) ? formula[0] : Term();
}

/// The largest parts of a conjunction that all the claims assume, so that a `let` stays whole.
void add_common(Term given, const std::vector<Terms>& assumed, Terms& common) {
    const auto is_common = [&](Term part) {
        return std::ranges::all_of(assumed, [&](const Terms& all) { return is_among(part, all); });
    };
    if (std::ranges::all_of(logic::conjuncts(given), is_common)) {
        common.push_back(given);
    } else if (given.is(Op::And)) {
        add_common(given[0], assumed, common);
        add_common(given[1], assumed, common);
    }
}

/// The scope's types for these names, and for those that the types mention. A claim may speak of an
/// inner variable that is spelt like one of the scope's, so a name that a claim has gets only the
/// type that the claim gives it. Of any other name the type assumes nothing, since none is empty.
Terms types_for(Terms names, const std::vector<Owed>& claims, const Scope& scope) {
    Terms types;
    // Every obligation of a client has the invariants of its modules.
    if (const Term invariant = scope.invariant(); !invariant.is(Op::True)) {
        types.push_back(invariant);
        names = logic::free_names(calculus::joined(names, types));
    }
    for (std::size_t next = 0; next < names.size(); ++next) {
        const Term name = names[next];
        const Term typed = name.is(Op::Constant) ? Term() : scope.domain_of(name).contains(name);
        const auto allows = [&](const Owed& claim) {
            const Obligation& obligation = *claim.obligation;
            return is_among(typed, obligation.context) ||
                   !logic::occurs(name, logic::both(logic::conjunction(obligation.context),
                                                    obligation.formula));
        };
        if (!typed.is(Op::True) && std::ranges::all_of(claims, allows)) {
            types.push_back(typed);
            std::ranges::copy_if(logic::free_names(typed), std::back_inserter(names),
                                 [&](Term other) { return !is_among(other, names); });
        }
    }
    return types;
}

} // namespace

std::vector<Owed> of_claim(const Owed& claim, const WrittenProof& proof, const InCode& place) {
    Ledger ledger(proof, place.gap);
    const Owed aided =
        ledger.prove(claim, {.types = claim.obligation->context, .invariants = place.invariants});
    return std::move(ledger).followed_by({aided});
}

std::vector<Owed> of_step(const std::vector<Owed>& owed, const WrittenProof& proof,
                          const Scope& scope) {
    const auto has_formula = [](const Owed& each) { return !each.obligation->procedure; };
    std::vector<Owed> claims;
    std::ranges::copy_if(owed, std::back_inserter(claims), has_formula);
    std::vector<Terms> assumed;
    assumed.reserve(claims.size());
    for (const Owed& claim : claims) {
        assumed.push_back(logic::conjuncts(antecedent_of(claim)));
    }
    Terms common;
    add_common(claims.empty() ? Term() : antecedent_of(claims[0]), assumed, common);
    Terms mentioned = free_names(proof);
    mentioned.append_range(common);
    const Surroundings surroundings{types_for(logic::free_names(mentioned), claims, scope), common};

    Ledger ledger(proof, "");
    if (claims.empty()) { // the lines are owed all the same
        ledger.prove({std::make_shared<const Obligation>(scope.claim(Term()))}, surroundings);
    }
    std::vector<Owed> aided = owed;
    for (Owed& each : aided) {
        each = has_formula(each) ? ledger.prove(each, surroundings) : each;
    }
    return std::move(ledger).followed_by(aided);
}

} // namespace uriel::engine::proofs
