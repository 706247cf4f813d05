// Private to uriel: not installed.
#pragma once

#include "engine/items/executable.hpp"
#include "engine/items/item.hpp"
#include "logic/values/evaluator.hpp"
#include "obligations/canonical/pieces.hpp"

namespace uriel::engine::semantics {

/// The conjuncts of the obligation's conclusion, under the user's names. Their hypotheses are
/// single conjuncts, and include the types and `where` clauses that bear on them.
std::vector<obligations::Piece> pieces_of(const obligations::Obligation& obligation);

/// The prover's verdict on the piece with these values for its names, if that is `Refuted`. Values
/// alone say nothing of the axioms, so they refute nothing.
std::optional<obligations::Verdict> refutation_at(const obligations::Obligation& whole,
                                                  const obligations::Piece& piece,
                                                  const logic::Valuation& values,
                                                  obligations::Prover& prover);

/// Tries a lemma, and the lines of its proof, on generated values.
TestResult test_lemma(const Item& lemma, obligations::Prover& prover, const TestRequest& request);

} // namespace uriel::engine::semantics
