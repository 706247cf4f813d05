#pragma once

#include "engine/b/rules/model/schema.hpp"
#include "engine/items/item.hpp"

#include <vector>

namespace uriel::engine::b::rules {

/// An item for each rule: its validation.
std::vector<Task> tasks_of(const Theory& theory, const logic::sets::IntegerBounds& bounds);

/// The rule as something to lean on, which owes its validation. `same` is as in `validate`.
obligations::FactPtr fact_of(const Rule& rule, const logic::sets::IntegerBounds& bounds,
                             const Assignment& same = {});

} // namespace uriel::engine::b::rules
