// Private to uriel: not installed.
#pragma once

#include "engine/semantics/running/contract.hpp"
#include "frontend/angel/module.hpp"

namespace uriel::frontend::angel {

/// Of an item that is a triple: with the very code that its task proves, so its holes are filled.
engine::semantics::Contract filled_triple(const NamedItem& item, obligations::Prover& prover);

} // namespace uriel::frontend::angel
