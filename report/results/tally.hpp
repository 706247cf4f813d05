#pragma once

#include "report/results/results.hpp"

#include <cstddef>
#include <map>
#include <string_view>

namespace uriel::report {

/// How many items and obligations have each status, worst first.
struct Tally {
    std::map<Status, std::size_t> items;
    std::map<Status, std::size_t> obligations; ///< a proved one counts as `Verified`

    explicit Tally(const Report& report);
};

/// The status that a step would have if it owed only this.
Status as_status(Outcome outcome);

/// Whether the item's formulas are in the `.angel` notation, not in B's.
bool is_angel(const ItemResult& item);

} // namespace uriel::report
