// Private to uriel: not installed.
#pragma once

#include "engine/items/item.hpp"
#include "engine/laws/law.hpp"
#include "engine/program/declared.hpp"

#include <expected>
#include <vector>

// The laws of modules: what one owes, and the statements from which a refinement of it starts.
namespace uriel::engine {

/// It works on modules and not on programs, so it is not in the table of `laws`.
const Law& data_refinement_law();

/// That some state meets `initially`, and that all those meet the invariant. The scope holds the
/// module's variables, and the modules that it uses.
std::vector<Owed> owed_at_start(const ModuleInterface& module, const Scope& scope);
/// That the statement keeps the invariant. The scope also holds the procedure's parameters.
std::vector<Owed> owed_by_procedure(const ModuleInterface& module, const Program& statement,
                                    const Scope& scope);

/// How a module's state is held by other variables.
struct Representation {
    /// The module's variables, and then those of the refinements in between.
    Declarations abstract;
    /// The refinement's variables, and those of the modules that only it uses.
    Declarations concrete;
    logic::Term coupling; ///< with those of the refinements in between
};

/// `witness variable := value`
struct Witness {
    logic::Term variable;
    logic::Term value;
};
using Witnesses = std::vector<Witness>;

using Calculated = std::expected<Program, Refusal>;

/// The scope of each of these holds the concrete variables, and the modules that either side uses.
std::vector<Owed> owed_by(const Representation& representation, const Scope& scope);
/// `c : [true, exists a @ R & initially]`
Calculated concrete_start(const ModuleInterface& module, const Representation& representation,
                          const Witnesses& witnesses, const Scope& scope, int line = 0);
/// For `w, a : [pre, post]` it is `[[con a @ w, c : [R & invariant & pre, exists a @ R & post]]]`.
/// The scope also holds the procedure's parameters.
Calculated concrete_procedure(const ModuleInterface& module, const Representation& representation,
                              const Procedure& procedure, const Witnesses& witnesses,
                              const Scope& scope, int line = 0);

/// What code that meets such a statement does, without its logical constants: the specification by
/// which a later procedure of the refinement may call it.
Program as_specification(const Program& concrete, const Scope& scope);

} // namespace uriel::engine
