// Private to uriel: not installed.
#pragma once

#include "logic/terms/term.hpp"

namespace uriel::logic {

/// What every point that matters to the binder satisfies.
Terms conditions_of(Term binder);

/// Whether the variable is the pattern, or is reached from it through pairs and constructors.
bool is_in_pattern(Term variable, Term pattern);

/// Whether finitely many points matter to the binder, whatever its free names stand for: each
/// variable is of a finite type, or is bounded, or is in a collection, given those that are
/// confined already.
bool is_confined(Term binder);

} // namespace uriel::logic
