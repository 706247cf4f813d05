// Private to uriel: not installed.
#pragma once

#include "codegen/lowering/linker.hpp"

// What makes routines that have been lowered and tidied into those that a user calls.
namespace uriel::codegen {

/// The public function or method that makes the checks and does what the procedure does. If no code
/// calls the procedure's own routine, that becomes it.
Routine& published(const Callable& procedure, bool is_called, Unit& unit);

/// A constructor declares its state, to give it start values. Those that are left are assigned.
void assign_fields_declared_in(Block& body);

/// Publishes the parts, of which the first is the constructor, and lists the members.
void complete_class(Class& made, std::span<Callable> parts, Unit& unit);

} // namespace uriel::codegen
