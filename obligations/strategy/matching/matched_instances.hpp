// Private to uriel: not installed.
#pragma once

#include "obligations/strategy/strategies.hpp"

namespace uriel::obligations {

/// The instances of one of the theory's statements that a `Matcher` finds.
struct LemmaUse {
    std::size_t statement = 0;
    std::vector<Terms> instances;
    int merit = 0;
};

/// For those of the statements that match the goal's terms at all, the best first.
std::vector<LemmaUse> lemma_uses(Rounds& goal, const std::vector<std::size_t>& statements);

/// Gives the rounds these instances, and not the lemmas themselves, which would lead on to ever
/// more. The theorem depends on no lemma that it could do without.
std::optional<Theorem> prove_by_lemma_uses(Rounds& goal, std::vector<LemmaUse> uses, int rounds);

/// Assumes the best matches of each universal hypothesis that is wanted, for the terms of the open
/// sequent. False when there are none.
bool assume_matches(Reduction& reduction, const std::function<bool(Term)>& is_wanted);

/// The rounds, after the matches of all the hypotheses, as written, that a solver cannot find.
std::optional<Theorem> prove_by_matched_hypotheses(Rounds& goal, int rounds);

} // namespace uriel::obligations
