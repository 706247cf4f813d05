// Private to uriel: not installed.
#pragma once

#include "engine/items/item.hpp"
#include "report/results/results.hpp"

#include <cstddef>
#include <optional>
#include <unordered_map>

namespace uriel::ide::editing {

/// An item's result while its obligations are being decided. Until `report::judge` has the last
/// word, `Unproved` here means only "not yet".
class ItemProgress {
public:
    explicit ItemProgress(const engine::Item& item);

    [[nodiscard]] const report::ItemResult& result() const { return result_; }
    /// The obligation's position in the result, if the verdict settles it whatever else comes. A
    /// proof that leans on a lemma does not.
    std::optional<std::size_t> record(const obligations::ObligationPtr& obligation,
                                      const obligations::Verdict& verdict);

private:
    report::ItemResult result_;
    std::unordered_multimap<const obligations::Obligation*, std::size_t> undecided_;
};

} // namespace uriel::ide::editing
