#pragma once

#include "engine/b/rules/typing/inference.hpp"
#include "logic/sets/operators.hpp"

#include <map>
#include <string>

// Between the untyped formulas that rules match and the terms that solvers decide.
namespace uriel::engine::b::rules {

/// What the jokers and the identifiers without a term stand for. One that is bound is a variable.
using Interpretation = std::map<std::string, logic::Term>;

/// Throws `logic::TypeError` when something bound is no variable.
logic::Term term_of(const TypedFormula& typed, const Interpretation& unknowns,
                    const logic::sets::IntegerBounds& bounds);

/// The predicate in normal form; its leaves keep their terms. What the theory language cannot write
/// becomes an operator without a meaning, over the variables that it mentions.
Formula formula_of(logic::Term predicate);

} // namespace uriel::engine::b::rules
