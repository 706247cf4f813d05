#pragma once

#include "logic/terms/domain.hpp"
#include "logic/terms/term.hpp"

#include <span>
#include <string>

// What is printed here parses back to the same term. Three forms are for terms that users rarely
// write: `a[i := v]` for a store, `length(a)` and `floor(x)`.
namespace uriel::logic {

enum class Spelling : std::uint8_t { Ascii, Mathematical };

std::string to_string(Term term, Spelling spelling = Spelling::Ascii);
/// No variable of a `forall` is spelt like a free name, so a counterexample can give both values.
std::string to_string_with_distinct_names(Term term);
std::string to_string(const Domain& domain, Spelling spelling = Spelling::Ascii);
/// `x, y : Z; b : Bool`
std::string to_string(std::span<const Declaration> declarations,
                      Spelling spelling = Spelling::Ascii);

} // namespace uriel::logic
