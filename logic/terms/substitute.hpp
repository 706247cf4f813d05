#pragma once

#include "logic/terms/term.hpp"

#include <span>
#include <unordered_map>
#include <unordered_set>

namespace uriel::logic {

/// Keys are usually names, but may be any terms without loose bound variables.
using Substitution = std::unordered_map<Term, Term>;

/// Replaces all keys at once, outermost first. Bound variables have no names, so none can capture.
Term substitute(Term term, const Substitution& replacements);
Term substitute(Term term, std::span<const Term> from, std::span<const Term> to);
Term substitute(Term term, Term from, Term to);

/// Turns the names into bound variables of a binder about to be put around the term.
Term abstract(Term term, std::span<const Term> names);
/// Puts values for the variables of the binder that stood around the term, in their order.
Term instantiate(Term term, std::span<const Term> values);
/// The term as seen from under `by` more bound variables.
Term lift(Term term, std::uint32_t by);

struct OpenedBinder {
    Terms variables;
    Term range;
    Term body;
};
/// The parts of a binder over fresh variables; `bind` is the inverse.
OpenedBinder open(Term binder);
OpenedBinder open(Term binder, std::span<const Term> values);

/// Extends `found` so that it turns the pattern into the term, binding only `unknowns`, and none to
/// a term that holds a bound variable of the match. After a failure `found` may hold leftovers.
bool match(Term pattern, Term term, const std::unordered_set<Term>& unknowns, Substitution& found);

} // namespace uriel::logic
