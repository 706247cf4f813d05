#include "report/results/shards.hpp"

#include "report/results/item_parts.hpp"

#include <algorithm>
#include <cstdint>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::report {
namespace {

[[noreturn]] void refuse(const std::string& reason) {
    throw IncompatibleShards(reason);
}

void check_belongs(const NamedReport& part, const NamedReport& first) {
    if (!part.report.shard) {
        refuse(part.name + " is the report of a whole run, not of a shard");
    }
    const Shard& shard = *part.report.shard;
    const Shard& expected = *first.report.shard;
    if (shard.inputs != expected.inputs || shard.total_items != expected.total_items) {
        refuse(fmt::format("{} and {} are from different inputs", first.name, part.name));
    }
    if (shard.count != expected.count) {
        refuse(fmt::format("{} is one of {} shards, but {} is one of {}", first.name,
                           expected.count, part.name, shard.count));
    }
    const auto is_its_own = [&](std::size_t position) {
        return position < shard.total_items && shard_of(position, shard.count) == shard.index;
    };
    const auto belongs = [&](std::size_t position, const ItemResult& item) {
        return item.total_steps == 0
                   ? is_its_own(position)
                   : std::ranges::all_of(item.steps, [&](const StepResult& step) {
                         const std::optional<std::size_t> index = index_of(step);
                         return index && *index < item.total_steps && is_its_own(position + *index);
                     });
    };
    if (shard.index < 1 || shard.index > shard.count ||
        !std::ranges::equal(shard.positions, part.report.items, belongs)) {
        refuse(part.name + " is damaged: its items are not those of its shard");
    }
}

void check_complete(const std::vector<NamedReport>& parts) {
    constexpr std::size_t most_named = 20;
    std::map<std::size_t, const NamedReport*> by_index;
    for (const NamedReport& part : parts) {
        check_belongs(part, parts.front());
        const Shard& shard = *part.report.shard;
        if (const auto [earlier, is_new] = by_index.emplace(shard.index, &part); !is_new) {
            refuse(fmt::format("shard {}/{} is repeated: {} and {}", shard.index, shard.count,
                               earlier->second->name, part.name));
        }
    }
    const std::size_t count = parts.front().report.shard->count;
    std::vector<std::string> missing;
    for (std::size_t index = 1; index <= count && missing.size() <= most_named; ++index) {
        if (!by_index.contains(index)) {
            missing.push_back(missing.size() == most_named ? "..."
                                                           : fmt::format("{}/{}", index, count));
        }
    }
    if (!missing.empty()) {
        refuse(fmt::format("missing shard{} {}", missing.size() == 1 ? "" : "s",
                           fmt::join(missing, ", ")));
    }
}

} // namespace

std::size_t shard_of(std::size_t position, std::size_t count) {
    // Each round deals one item to each shard, starting from a shard that a hash picks.
    std::uint64_t mixed = (position / count) * 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ (mixed >> 30U)) * 0xBF58476D1CE4E5B9U;
    return ((mixed >> 32U) + position) % count + 1;
}

Report merge(std::vector<NamedReport> parts) {
    if (parts.size() == 1 && !parts.front().report.shard) {
        return std::move(parts.front().report);
    }
    check_complete(parts);
    Report whole;
    std::map<std::size_t, std::vector<ItemResult>> items;
    for (NamedReport& named : parts) {
        Report& part = named.report;
        for (std::size_t i = 0; i < part.items.size(); ++i) {
            items[part.shard->positions[i]].push_back(std::move(part.items[i]));
        }
        whole.errors.insert(whole.errors.end(), part.errors.begin(), part.errors.end());
        whole.internal_error = whole.internal_error || part.internal_error;
        whole.partial = whole.partial || part.partial;
        for (const std::string& notice : part.notices) {
            if (std::count(whole.notices.begin(), whole.notices.end(), notice) == 0) {
                whole.notices.push_back(notice);
            }
        }
        whole.solver_queries += part.solver_queries;
        whole.seconds = std::max(whole.seconds, part.seconds);
    }
    std::size_t held = 0;
    for (auto& [position, shares] : items) {
        const bool is_shared = shares.front().total_steps > 0;
        whole.items.push_back(is_shared ? join_parts(shares) : std::move(shares.front()));
        held += is_shared ? whole.items.back().steps.size() : 1;
        shares.clear();
    }
    const std::size_t expected = parts.front().report.shard->total_items;
    if (whole.errors.empty() && !whole.partial && held != expected) {
        refuse(fmt::format("the shards hold {} of the run's {} items", held, expected));
    }
    sort_errors(whole.errors);
    return whole;
}

} // namespace uriel::report
