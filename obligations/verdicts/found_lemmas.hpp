// Private to uriel: not installed.
#pragma once

#include "obligations/canonical/problem.hpp"

namespace uriel::obligations {

/// A note on a proof starts so when the rest of it is a lemma that the prover found.
inline constexpr std::string_view found_lemma = "found the lemma ";

/// The note for a finding, which is cached under canonical names. So it marks where they stand.
std::string note_of_lemma(Term lemma, const Problem& problem);
/// The notes, with the user's names at those marks.
std::vector<std::string> in_own_names(std::vector<std::string> notes, const Problem& problem,
                                      const Origins& origins);

} // namespace uriel::obligations
