// Private to uriel: not installed.
#pragma once

#include "engine/modules/clients.hpp"
#include "frontend/angel/items.hpp"

#include <map>

namespace uriel::frontend::angel {

/// What the name of a module, or of a refinement, stands for.
struct NamedModule {
    engine::ModulePtr module; ///< of a refinement, the one that its chain starts from
    Node type_parameters;
    engine::SharedItemPtr item;
    engine::ImplementationPtr refinement; ///< null unless it is one
    /// Where the variables and the procedures were declared, also those of the modules that it uses
    /// or refines. The key of a procedure ends in `(`.
    std::map<std::string, Place> places;
};
using NamedModulePtr = std::shared_ptr<const NamedModule>;

/// Throws unless the name is that of a module or a refinement.
NamedModulePtr module_named(const Node& name, const Environment& environment);

/// `lib.` for `lib.name`; else empty.
std::string qualifier_of(const std::string& name);

/// Gives a module's variable its names: that under the qualifier, and its bare one if that is free.
void name_variable(Environment& local, const logic::Declaration& variable,
                   const std::string& qualifier, Place declared);

/// Brings the module's variables and procedures into scope. A clash is an error at `name`.
void use_module(Environment& local, const engine::ModulePtr& module, const NamedModule& named,
                const Node& name);

struct Use {
    engine::ModulePtr module; ///< at the types that were given
    NamedModulePtr named;
    Node name;
};
/// Reads `uses Name, Other[Z]`, if it stands next, without using them.
std::vector<Use> read_used_names(Parser& parser, const Environment& environment);
/// Reads the same into the environment. False when there is none.
bool read_uses(ItemContext& context, Environment& local);

} // namespace uriel::frontend::angel
