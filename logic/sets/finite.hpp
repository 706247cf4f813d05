#pragma once

#include "logic/sets/operators.hpp"
#include "logic/values/value.hpp"

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

// B's operators on finite values. A pair and a record are tuples, a relation is a set of pairs.
namespace uriel::logic::sets {

/// No larger set is built.
inline constexpr std::size_t max_elements = 70'000;

/// Nothing when the operator is not defined there, needs more than its operands' values, or would
/// give too large a set.
std::optional<Value> apply_operator(SetOp op, std::span<const Value> operands);

Value pair_of(Value first, Value second);
Value sequence_of(std::span<const Value> items);
/// Nothing for a relation that is no sequence.
std::optional<std::vector<Value>> items_of(const Value& relation);
bool has_element(const Value& set, const Value& element);
/// The first (0) or the second (1) parts of a relation's pairs.
Value side_of(const Value& relation, std::size_t side);
/// What the relation maps the point to.
std::vector<Value> images_of(const Value& relation, const Value& point);
/// All tuples with one part from each set.
std::optional<Value> tuples_over(std::span<const Value> sets);

} // namespace uriel::logic::sets
