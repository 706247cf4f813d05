#pragma once

#include "logic/terms/term.hpp"
#include "logic/values/value.hpp"

#include <string>

// B's ASCII notation, bracketed so that it reads the same in a model and in a rule file.
namespace uriel::logic::sets {

/// A term of type `Bool` is written as a predicate.
std::string to_b(Term term);
/// `POW(INTEGER*BOOL)`
std::string to_b(Type type);
/// `{1 |-> TRUE}`. The members of a carrier set `S` are `S1`, `S2`, and so on.
std::string to_b(const Value& value, Type type);

} // namespace uriel::logic::sets
