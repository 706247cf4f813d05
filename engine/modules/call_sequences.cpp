#include "engine/modules/call_sequences.hpp"

namespace uriel::engine {

std::unique_ptr<Executable> executable(const ImplementationPtr& /*implementation*/,
                                       const std::string& /*file*/,
                                       obligations::Prover& /*prover*/) {
    throw CannotRun("a module has no program of its own: run a client of it");
}

} // namespace uriel::engine
