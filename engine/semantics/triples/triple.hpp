#pragma once

#include "engine/items/item.hpp"
#include "engine/semantics/running/contract.hpp"

#include <vector>

namespace uriel::engine::semantics {

/// A step for each statement that owes something, and a last one for the postcondition.
std::vector<Step> steps_of(const Contract& triple);

} // namespace uriel::engine::semantics
