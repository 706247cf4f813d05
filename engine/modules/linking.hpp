// Private to uriel: not installed.
#pragma once

#include "engine/modules/clients.hpp"
#include "engine/semantics/running/contract.hpp"
#include "logic/terms/substitute.hpp"

// The code that `run`, `test` and `compile` take: with the procedures that it calls, each at the
// types of its calls, and for each module the last verified refinement that reached code.
namespace uriel::engine {

/// All that some code needs besides itself. No two names in it, or in its scope, are spelt alike.
struct Linked {
    Scope scope;        ///< that of the code, without the modules' own variables
    Declarations state; ///< of all the implementations: `Ring.buffer`
    /// Each `introduced` is its code, and calls only itself and those before it. None has an
    /// `origin`, a `variant`, a ghost or a loop annotation.
    std::vector<ProcedurePtr> procedures;
    Program start; ///< brings the state from any values to its first ones

    /// The states that the modules' specifications speak of, and how they are held in `state`.
    Declarations abstract;
    logic::Term coupling;

    /// `[[proc ... @ main]]`, which stands in `scope` with the variables of `state`.
    [[nodiscard]] Program with_procedures(const Program& main) const;
    /// `[[var state @ [[proc ... @ start; main]]]]`, which stands in `scope`.
    [[nodiscard]] Program closed(const Program& main) const;
};

struct LinkedCode {
    Linked with;
    Program main;                       ///< the code, calling those procedures
    logic::Substitution abstract_names; ///< of the modules' variables, among `with.abstract`
};

struct LinkedModule {
    Linked with;
    /// Among `with.procedures`: one for each of the module's, in its order.
    std::vector<ProcedurePtr> procedures;
    /// Those of `with.abstract` that the module's specifications speak of, and which is which.
    Declarations visible;
    logic::Substitution abstract_names;
};

// These throw `CannotRun` when something that is needed has not reached code. Statements that come
// from another file than `file` have line 0.

LinkedCode link(const Program& code, const Scope& scope, const std::string& file,
                obligations::Prover& prover);
/// The implementation need not be verified. See `implementation_of` for the one that serves.
LinkedModule link(const ImplementationPtr& implementation, const std::string& file,
                  obligations::Prover& prover);

/// A client as one that stands alone: its code is `closed`, and its specification says what it
/// says of the client's own variables when the modules are in their first states.
semantics::Contract linked(semantics::Contract client, const std::string& file,
                           obligations::Prover& prover);

/// The same for a test. The implementations' state is among its variables, so that its
/// postcondition can say all that the couplings' equations tell of the abstract state; and the
/// precondition of each of its own calls is asserted, as far as that goes.
semantics::Contract linked_openly(semantics::Contract client, const std::string& file,
                                  obligations::Prover& prover);

/// A procedure as a client whose variables are its parameters, and whose code is one call.
semantics::Contract as_client(const ProcedurePtr& procedure, const Scope& with_parameters);

} // namespace uriel::engine
