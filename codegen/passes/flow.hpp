// Private to uriel: not installed.
#pragma once

#include "codegen/ir/ir.hpp"

// The passes that tidy a routine and the local procedures that it calls, by the flow of values.
namespace uriel::codegen {

/// What some statements do with the value that a variable had before them.
enum class Fate : std::uint8_t {
    Overwritten, ///< on every path, before any use
    MaySurvive,  ///< it is not used
    MayBeRead,
};
/// The routines' captures have been found.
Fate fate_of(const Variable* variable, std::span<const Statement> statements);
/// Whether a statement, or one within it, reads or changes the variable.
bool touches(const Statement& statement, const Variable* variable);
bool is_changed_in(std::span<const Statement> statements, const Variable* variable);

/// The routine, after the local procedures that it calls.
std::vector<Routine*> with_procedures(Routine& routine);

/// Sets what each routine captures, and drops the values and variables that nothing needs. Throws
/// `CannotCompile` if a start value that is needed is missing.
void drop_dead_code(Routine& routine);
/// Keeps each call as if it copied its arguments in and its results out.
void separate_arguments(Routine& routine, Unit& unit);
/// Moves each declaration to the variable's first use, and marks the last uses of values.
void place_variables(Routine& routine);
/// For a language in which values are shared: adds a `Copy` wherever a value that is changed in
/// place could otherwise be seen by another name. A public routine leaves its arguments as they
/// were, and an object shares no container of its state. It takes all the routines of a file.
void copy_shared_values(std::vector<Routine*> routines);
/// Drops a result's variable if it is declared only to be returned. This is the last pass.
void return_directly(Routine& routine);

} // namespace uriel::codegen
