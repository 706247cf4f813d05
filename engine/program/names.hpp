#pragma once

#include "engine/program/program.hpp"
#include "logic/terms/substitute.hpp"

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

namespace uriel::engine {

/// The terms that a construct holds itself, those of its types included; not those of its parts.
logic::Terms own_terms(const Program& program);
/// The names that a construct declares for one of its parts, apart from a procedure's own.
Declarations declared_for(const Program& program, std::size_t part);
/// The array lengths in a type, outermost first.
logic::Terms lengths_of(const logic::Domain& domain);
/// For each subset type within a type, the formula that says that it has a member.
logic::Terms subsets_of(const logic::Domain& domain);
/// Both of those, which hold every variable that the type depends on.
logic::Terms terms_of(const logic::Domain& domain);
/// Whether it is a scalar or arrays of scalars, with no constraint but lengths and `N`.
bool is_plain(const logic::Domain& domain);
logic::Domain substitute(const logic::Domain& domain, const logic::Substitution& replacements);

/// Visits the program and all its parts, parents first and left to right. Returning false skips
/// the parts.
void visit(const Program& program, const std::function<bool(const Program&)>& enter);

/// Constants and variables, in order of first occurrence; `x0` counts as `x`. A call has only the
/// names of its arguments.
logic::Terms free_names(const Program& program);
/// The procedures that it calls and does not declare.
std::vector<std::string> free_procedures(const Program& program);

/// Puts other variables for free ones, and their initial variables likewise. No new name may be one
/// that the program declares.
Program rename(const Program& program, std::span<const logic::Term> from,
               std::span<const logic::Term> to);

/// The first constant, variable or initial variable in the term that passes the test.
std::optional<logic::Term> find_name(logic::Term term,
                                     const std::function<bool(logic::Term)>& test);
bool is_among(logic::Term term, std::span<const logic::Term> terms);
/// Puts terms for free constants. No term may mention a name that the program declares.
Program substitute(const Program& program, const logic::Substitution& replacements);

/// Puts types for declared ones everywhere, also in the names that the program declares.
Program substitute_types(const Program& program,
                         const std::unordered_map<logic::Type, logic::Type>& replacements);
logic::Declaration
substitute_types(const logic::Declaration& declaration,
                 const std::unordered_map<logic::Type, logic::Type>& replacements);
/// The program with all its constructs at that line.
Program at_line(const Program& program, int line);

/// The initial variables in a term.
logic::Terms initials_in(logic::Term term);
/// `term[w \ w0]`
logic::Term at_start(logic::Term term, std::span<const logic::Term> variables);

} // namespace uriel::engine
