// Private to uriel: not installed.
#pragma once

#include "obligations/canonical/problem.hpp"
#include "obligations/model/options.hpp"
#include "obligations/verdicts/finding.hpp"

namespace uriel::obligations {

/// The finding in the user's own names, with what was tried and what would help.
Verdict explain(const Finding& finding, const Obligation& obligation, const Problem& problem,
                const Origins& origins, SolverChoice solvers);

/// The piece that a finding leaves open, as a problem in the user's own names.
struct OpenPiece {
    Problem problem;
    std::vector<std::string> statement_names;
};
OpenPiece open_piece(const Finding& finding, const Obligation& obligation, const Slice& slice,
                     const Problem& problem, const Origins& origins);

/// How the note of advice that proposes a lemma begins.
inline constexpr std::string_view candidate_lemma =
    "this passes testing, and as a lemma would close it: ";
/// Puts the notes of `Depth::Advice` after what was tried. A lemma takes the place of vaguer hints.
void add_advice(const std::vector<std::string>& notes, Verdict& verdict);

} // namespace uriel::obligations
