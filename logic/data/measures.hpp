// Private to uriel: not installed.
#pragma once

#include "logic/terms/term.hpp"

// A measure, or a variant, is an integer; a collection or a map, by its size; a datatype, by its
// structure; or a tuple of those, in lexicographic order.
namespace uriel::logic {

bool is_measure(Type type);

/// The integers that it stands for, in order. Throws `TypeError` for a term that is no measure.
Terms ranks_of(Term measure);

/// The well-founded order: the first rank that differs is smaller, and not negative. Of two
/// integers it is `0 <= smaller < larger`. Where one has more ranks, the others are not looked at.
Term is_below(Term smaller, Term larger);

} // namespace uriel::logic
