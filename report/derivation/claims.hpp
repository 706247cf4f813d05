// Private to uriel: not installed.
#pragma once

#include "engine/semantics/running/contract.hpp"
#include "report/derivation/derivation.hpp"

// The items that are no derivation, as `uriel show` prints them.
namespace uriel::report {

/// Its annotated code between its conditions, then what each statement owes, with any proofs.
void write_triple(std::ostream& out, const engine::semantics::Contract& triple,
                  const engine::Item& item, const DerivationLayout& layout);

/// Its statement and its proof.
void write_lemma(std::ostream& out, const engine::Item& item, const DerivationLayout& layout);

} // namespace uriel::report
