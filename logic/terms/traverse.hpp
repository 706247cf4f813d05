#pragma once

#include "logic/terms/term.hpp"

#include <functional>
#include <optional>
#include <span>

namespace uriel::logic {

/// Visits each distinct subterm once, parents first and left to right. Returning false skips the
/// children. Subterms under a binder may hold loose bound variables.
void visit(std::span<const Term> terms, const std::function<bool(Term)>& enter);
void visit(Term term, const std::function<bool(Term)>& enter);

/// The first subterm, in that order, that passes the test.
std::optional<Term> find_subterm(std::span<const Term> terms,
                                 const std::function<bool(Term)>& test);
bool any_subterm(Term term, const std::function<bool(Term)>& test);

/// Rewrites each distinct subterm once, children first.
Term rewrite(Term term, const std::function<Term(Term)>& rule);
Term map_children(Term term, const std::function<Term(Term)>& change);

/// Constants, variables and initial variables, in order of first occurrence. The constants that
/// only the bodies of applied functions mention are not among them.
Terms free_names(Term term);
Terms free_names(std::span<const Term> terms);
bool occurs(Term part, Term whole);
bool occurs_any(std::span<const Term> parts, Term whole);
/// Whether the loose bound variable with this index occurs.
bool uses_bound(Term term, std::uint32_t index);

/// The operands of nested `&`, or of nested `or`, from left to right, without the unit.
Terms conjuncts(Term formula);
Terms disjuncts(Term formula);

/// The functions that the terms apply, directly or through other functions.
std::vector<const Function*> functions_reached(std::span<const Term> terms);

} // namespace uriel::logic
