// Private to uriel: not installed.
#pragma once

#include "engine/laws/data_refinement.hpp"
#include "engine/modules/shared_item.hpp"

#include <expected>

// What an item needs of the procedures that it calls and the modules that it uses.
namespace uriel::engine {

/// A refinement of a module, or a module with steps of its own.
struct Implementation {
    std::string name;
    SharedItemPtr item;
    ModulePtr module; ///< at its own type parameters
    Declarations variables;
    /// What it uses and the module does not. It has instances of these that nothing else can reach.
    std::vector<ModulePtr> own_modules;
    /// Of a module with steps of its own, empty.
    Representation representation;
    /// For `initially`, and then for each procedure.
    std::vector<Witnesses> witnesses;
    Scope scope; ///< with the modules that it uses, and its variables
};

/// The last implementation in scope that is verified and has reached code, or why there is none.
std::expected<ImplementationPtr, std::string>
implementation_of(const ModuleInterface& module, const Scope& scope, obligations::Prover& prover);

/// Adds a last step for each module that the scope names, which rests on the module and on the code
/// that serves it. Without such code the item is incomplete.
void require_modules(Item& item, const Scope& scope, obligations::Prover& prover);
/// The item is incomplete while a procedure that the code calls is.
void require_callees(Item& item, const Program& code, const Scope& scope,
                     obligations::Prover& prover);

/// Why these modules cannot be used together, if one's first state may break another's invariant.
std::optional<std::string> conflict_among(std::span<const ModulePtr> modules);

} // namespace uriel::engine
