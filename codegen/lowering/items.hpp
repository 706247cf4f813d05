// Private to uriel: not installed.
#pragma once

#include "codegen/lowering/linker.hpp"

// Procedures and modules that are items.
namespace uriel::codegen {

/// Its routine is a `Routine::Kind::Item`, and checks nothing.
Callable lower_procedure(const engine::ProcedurePtr& item, const Specialisation& wanted,
                         Context& context);
ModuleClass lower_module(const engine::ImplementationPtr& implementation,
                         const Specialisation& wanted, Context& context);

/// A cheap test of the variables that hold a module's state, which a condition on the abstract
/// state is proved to imply. It is the condition itself if none is found. The scope is that of a
/// procedure of the implementation.
logic::Term concrete_test_for(logic::Term condition, const engine::Implementation& implementation,
                              const engine::Scope& scope, obligations::Prover& prover);

} // namespace uriel::codegen
