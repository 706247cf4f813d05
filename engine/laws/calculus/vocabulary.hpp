#pragma once

#include "engine/laws/attempt.hpp"
#include "engine/program/names.hpp"
#include "engine/program/rules.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <optional>
#include <string>

// The words in which the laws are written.
namespace uriel::engine::calculus {

using logic::both;
using logic::Op;
using logic::Term;
using logic::Terms;

/// Nothing once the law has refused.
using Refined = std::optional<Program>;

std::optional<Term> first_inside(const Terms& terms, const Terms& set);
std::optional<Term> first_outside(const Terms& terms, const Terms& set);
std::optional<Term> first_initial(Term term);
/// The first of the declared names that is not new in the scope.
std::optional<Term> first_taken(const Declarations& declarations, const Scope& scope);
/// The first of the variables that an array's length in the declarations mentions.
std::optional<Term> first_in_lengths(const Declarations& declarations, const Terms& variables);

Terms joined(Terms first, const Terms& second);
Terms without(Terms terms, const Terms& removed);
Terms initials_of(const Terms& variables);

/// With `x` for `x0` wherever `x` is outside the frame, and so keeps its value.
Term settled(Term post, const Terms& frame);
/// `x = x0` for each initial variable of the term, but those of the frame.
Term unchanged_in(Term term, const Terms& frame = {});
/// Whether both have the same conjuncts, however they are ordered and grouped.
bool same_conjuncts(Term a, Term b);
bool same_members(const Terms& a, const Terms& b);

} // namespace uriel::engine::calculus
