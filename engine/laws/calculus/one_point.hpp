// Private to uriel: not installed.
#pragma once

#include "engine/laws/calculus/vocabulary.hpp"

namespace uriel::engine::calculus {

/// A value that the formula's conjuncts fix for the variable, and that does not mention it: by an
/// equation, or by saying that it is empty. The earliest conjunct counts.
std::optional<Term> value_fixed_by(Term formula, Term variable);

/// The same as `exists variables @ formula`, with as few of them left as the one-point rule allows.
/// Other names have the types of the scope. If some of `likely_empty` are left, the case in which
/// those are empty is written out too, since a prover would not guess it.
Term for_some(const Declarations& variables, Term formula, const Scope& scope,
              const Terms& likely_empty = {});

/// The same as the conjunction, without what is repeated or is plainly true.
Term tidied(const Terms& conjuncts);

} // namespace uriel::engine::calculus
