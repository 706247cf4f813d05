// Private to uriel: not installed.
#pragma once

#include "engine/modules/linking.hpp"

// What `run` and `test` make of procedures and clients. Both throw `CannotRun`.
namespace uriel::engine {

/// Of a development or a triple, which may call procedures and use modules.
std::unique_ptr<Executable> executable_client(semantics::Contract client, const std::string& file,
                                              obligations::Prover& prover);

/// A generic one is run at the first of a few types at which its arguments can be read.
std::unique_ptr<Executable> executable_procedure(const ProcedurePtr& procedure,
                                                 const Scope& with_parameters,
                                                 const std::string& file,
                                                 obligations::Prover& prover);

} // namespace uriel::engine
