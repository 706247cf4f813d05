#include "obligations/strategy/matching/matched_instances.hpp"

#include "logic/terms/traverse.hpp"
#include "obligations/strategy/matching/matcher.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_instances = 4; // of one quantifier
constexpr std::size_t most_lemmas = 6;

std::optional<Theorem> with_uses(Rounds& goal, const std::vector<LemmaUse>& uses, int rounds) {
    Reduction reduction = goal.normalised();
    Terms hypotheses = reduction.open().local;
    for (const LemmaUse& use : uses) {
        reduction.then(Rules::statement(reduction.open(), use.statement));
        const Term lemma = reduction.open().local.back();
        for (const Terms& values : use.instances) {
            hypotheses.push_back(reduction.instantiate(lemma, values));
        }
    }
    reduction.then(Rules::weaken(reduction.open(), hypotheses));
    return reduction.conclude(goal.on(reduction.open()).by_rounds(rounds));
}

} // namespace

std::vector<LemmaUse> lemma_uses(Rounds& goal, const std::vector<std::size_t>& statements) {
    std::vector<LemmaUse> uses;
    if (statements.empty() || goal.form().is_plainly_true()) {
        return uses;
    }
    // As written the terms keep their predicates, and in normal form their equations are applied.
    const kernel::Sequent& written = goal.branch().sequent();
    Terms goals = goal.form().negated_goal();
    goals.insert(goals.begin(), written.goal);
    Terms hypotheses = written.hypotheses();
    hypotheses.append_range(goal.form().hypotheses());
    const Matcher matcher(goals, hypotheses);
    for (const std::size_t statement : statements) {
        const auto matches =
            matcher.matches(written.theory->statements.at(statement).formula, most_instances);
        if (!matches.empty()) {
            LemmaUse& use = uses.emplace_back(statement, std::vector<Terms>(), matches[0].merit);
            std::ranges::transform(matches, std::back_inserter(use.instances),
                                   &Matcher::Match::values);
        }
    }
    std::ranges::stable_sort(uses, std::greater(), &LemmaUse::merit);
    uses.resize(std::min(uses.size(), most_lemmas));
    return uses;
}

std::optional<Theorem> prove_by_lemma_uses(Rounds& goal, std::vector<LemmaUse> uses, int rounds) {
    std::optional<Theorem> proof = uses.empty() ? std::nullopt : with_uses(goal, uses, rounds);
    for (std::size_t position = uses.size(); proof && position-- > 0;) {
        std::vector<LemmaUse> fewer = uses;
        fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(position));
        if (std::optional<Theorem> leaner = with_uses(goal, fewer, rounds)) {
            proof = std::move(leaner);
            uses = std::move(fewer);
        }
    }
    return proof;
}

bool assume_matches(Reduction& reduction, const std::function<bool(Term)>& is_wanted) {
    const Terms hypotheses = reduction.open().hypotheses();
    if (std::ranges::none_of(hypotheses,
                             [&](Term each) { return each.is(Op::Forall) && is_wanted(each); })) {
        return false;
    }
    const Matcher matcher({reduction.open().goal}, hypotheses);
    bool found = false;
    for (const Term hypothesis : hypotheses) {
        for (const Matcher::Match& match :
             matcher.matches(is_wanted(hypothesis) ? hypothesis : Term(), most_instances)) {
            reduction.instantiate(hypothesis, match.values);
            found = true;
        }
    }
    return found;
}

std::optional<Theorem> prove_by_matched_hypotheses(Rounds& goal, int rounds) {
    const auto is_intricate = [](Term hypothesis) {
        return any_subterm(hypothesis, [&](Term part) {
            const bool is_scaled = part.is(Op::Select) && part[1].contains(Op::Mul);
            return part != hypothesis && part.loose() > 0 &&
                   (is_scaled || part.is_quantifier() || part.is(Op::Apply));
        });
    };
    Reduction reduction(goal.branch().sequent());
    return assume_matches(reduction, is_intricate)
               ? reduction.conclude(goal.on(reduction.open()).by_rounds(rounds))
               : std::nullopt;
}

} // namespace uriel::obligations
