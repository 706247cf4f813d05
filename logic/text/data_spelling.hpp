// Private to uriel: not installed.
#pragma once

#include "logic/data/operators.hpp"
#include "logic/terms/operator_table.hpp"

// What the printer needs to know of structured data.
namespace uriel::logic {

/// Of an infix, a prefix or a function; empty for an operator that has brackets of its own.
Spellings spellings_of(DataOp op);

/// `"text"` or `char("a")`, for a term that is such a literal.
std::optional<std::string> as_text(Term term);

/// Whether this operand, such as `[]` in `[] = []`, reads back only with its type written.
bool needs_its_type(Term operand, Term parent);

} // namespace uriel::logic
