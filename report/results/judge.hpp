#pragma once

#include "engine/items/item.hpp"
#include "obligations/prover.hpp"
#include "report/results/results.hpp"

#include <string>

namespace uriel::report {

/// Proves, on this thread, whatever the item owes that is still undecided, and reads each status
/// off the dependency graph. `id` defaults to `FILE:NAME`. Throws `obligations::CircularProof`.
ItemResult judge(const engine::Item& item, obligations::Prover& prover, std::string id = "");

} // namespace uriel::report
