// Private to uriel: not installed.
#pragma once

#include "report/results/results.hpp"

// Items whose steps are dealt out to several shards.
namespace uriel::report {

/// The step's place in the whole item, from 0, which its id tells. Nothing for a damaged id.
std::optional<std::size_t> index_of(const StepResult& step);

/// Leaves the steps at these places, which are sorted. The others must owe nothing.
void keep_steps(ItemResult& item, std::span<const std::size_t> kept);

/// The item of which these are parts, as one run would have reported it.
ItemResult join_parts(const std::vector<ItemResult>& parts);

} // namespace uriel::report
