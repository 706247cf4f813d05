#pragma once

#include "engine/items/item.hpp"
#include "engine/semantics/running/contract.hpp"

#include <memory>
#include <vector>

namespace uriel::engine::semantics {

/// A step for each statement that owes something, and a last one for the postcondition.
std::vector<Step> steps_of(const Contract& triple);
/// The same, with formulas shown under the names of these `let`s, if there are any.
std::vector<Step> steps_of(const Contract& triple, std::shared_ptr<const Abbreviations> lets);
/// The same, but each obligation holds its whole formula, however long the path to it.
std::vector<Step> whole_steps_of(const Contract& triple, std::shared_ptr<const Abbreviations> lets);

} // namespace uriel::engine::semantics
