// Private to uriel: not installed.
#pragma once

#include "engine/semantics/running/contract.hpp"

namespace uriel::engine::inference {

/// For each loop whose invariant is true but too weak, a note with a conjunct that is proved to
/// mend it. The contracts' loops are all annotated.
std::vector<std::string> mending_notes(const std::vector<semantics::Contract>& contracts,
                                       obligations::Prover& prover);

} // namespace uriel::engine::inference
