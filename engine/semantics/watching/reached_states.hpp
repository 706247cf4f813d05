// Private to uriel: not installed.
#pragma once

#include "engine/items/item.hpp"

namespace uriel::engine::semantics {

/// Chance seldom finds a state that meets a strong invariant, but every run goes through them. So
/// where an item has obligations that are unproved, and none that is refuted, its code is
/// run. The result is the item with one of them now refuted, or nothing.
std::optional<Item> refuted_in_a_run(const Item& item, obligations::Prover& prover);

} // namespace uriel::engine::semantics
