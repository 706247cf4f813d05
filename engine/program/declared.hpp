// Private to uriel: not installed.
#pragma once

#include "engine/items/item.hpp"
#include "engine/program/scope.hpp"
#include "logic/data/generics.hpp"

#include <optional>
#include <span>
#include <string>
#include <vector>

// Procedures and modules that are items, as their callers see them.
namespace uriel::engine {

class SharedItem;
using SharedItemPtr = std::shared_ptr<const SharedItem>;

/// No two modules of a run of the reader have one name.
struct ModuleId {
    std::string name;
    std::vector<logic::Type> types; ///< for its type parameters

    bool operator==(const ModuleId& other) const = default;
};

/// What a recursive call owes: that `measure`, at its arguments, is below `on_entry`.
struct FallingMeasure {
    logic::Term measure;
    logic::Term on_entry; ///< mentions nothing that the body can change
};

struct ProcedureOrigin {
    std::vector<logic::Type> type_parameters;
    /// Those that it belongs to or uses, directly or not. It needs their invariants and keeps them.
    std::vector<ModuleId> modules;
    /// Of a procedure of a module: that module's name, and the procedure's position in it.
    std::string module;
    std::size_t position = 0;
    /// Both are null within the item itself.
    SharedItemPtr item;
    obligations::FactPtr fact;
    bool in_own_body = false;
    std::optional<FallingMeasure> recursion; ///< only there
    /// The modules whose procedures it may call. Its caller must name these too, since which
    /// refinements may serve a client depends on what it can call.
    std::vector<std::string> named;
};

struct ModuleInterface {
    ModuleId id;
    Declarations variables;
    logic::Term invariant;
    logic::Term initially;
    std::vector<ProcedurePtr> procedures;
    std::vector<ModulePtr> uses;
    SharedItemPtr item;
};

/// With these types for its type parameters.
ModulePtr instance_of(const ModulePtr& module, const logic::TypeSubstitution& types);
/// With all that they use, directly or not: each once, and after those that it uses.
std::vector<ModulePtr> with_those_used(std::span<const ModulePtr> modules);
bool is_among(const ModuleId& id, std::span<const ModulePtr> modules);
std::vector<ModuleId> ids_of(std::span<const ModulePtr> modules);
Declarations variables_of(std::span<const ModulePtr> modules);

/// What the arguments' types, and the modules in scope, tell of a procedure's type parameters.
logic::TypeSubstitution types_at_call(const Procedure& procedure,
                                      std::span<const logic::Term> arguments, const Scope& scope);
/// The procedure that a call names, at the types of the call; null when there is none.
ProcedurePtr callee_of(const std::string& name, std::span<const logic::Term> arguments,
                       const Scope& scope);
ProcedurePtr callee_of(const Program& call, const Scope& scope);
/// The same, but null unless the statement calls a procedure that is an item.
ProcedurePtr item_called_by(const Program& statement, const Scope& scope);
/// The variables that a call of such a procedure may change.
logic::Terms changed_by_call(const Procedure& item, const logic::Terms& arguments);
/// It needs a module that the scope does not use, or it would call itself without a measure.
std::optional<std::string> why_not_callable(const Procedure& item, const Scope& scope);

/// It claims nothing of its own: the graph judges the item.
Owed reliance_on_item(const obligations::FactPtr& item, std::string law);

/// Its heading and its specification, on one line.
std::string description_of(const Procedure& item);
/// `name` for `lib.name`.
std::string unqualified(const std::string& name);

} // namespace uriel::engine
