#include "report/results/item_parts.hpp"

#include <algorithm>
#include <charconv>
#include <map>

namespace uriel::report {

std::optional<std::size_t> index_of(const StepResult& step) {
    const std::string_view digits = std::string_view(step.id).substr(step.id.rfind('/') + 1);
    std::size_t number = 0;
    const bool is_number =
        std::from_chars(digits.begin(), digits.end(), number).ptr == digits.end();
    return is_number && number > 0 ? std::optional(number - 1) : std::nullopt;
}

void keep_steps(ItemResult& item, std::span<const std::size_t> kept) {
    item.total_steps = item.steps.size();
    std::erase_if(item.steps, [kept](const StepResult& step) {
        return !std::ranges::binary_search(kept, index_of(step).value());
    });
}

ItemResult join_parts(const std::vector<ItemResult>& parts) {
    ItemResult whole = parts.front();
    whole.total_steps = 0;
    whole.steps.clear();
    whole.obligations.clear();
    std::map<std::size_t, StepView> steps;
    for (const ItemResult& part : parts) {
        whole.status = std::min(whole.status, part.status);
        for (const StepView& view : steps_of(part)) {
            steps.emplace(index_of(view.step).value(), view);
        }
        for (const std::string& warning : part.warnings) {
            if (!std::ranges::contains(whole.warnings, warning)) {
                whole.warnings.push_back(warning);
            }
        }
        for (const FactResult& fact : part.facts) {
            if (!std::ranges::contains(whole.facts, fact.id, &FactResult::id)) {
                whole.facts.push_back(fact);
            }
        }
    }
    for (const auto& [index, view] : steps) {
        whole.steps.push_back(view.step);
        whole.obligations.append_range(view.owes);
    }
    if (steps.size() < parts.front().total_steps) { // a shard was interrupted, or met an error
        whole.total_steps = parts.front().total_steps;
        whole.status = std::min(whole.status, Status::Unproved);
    }
    return whole;
}

} // namespace uriel::report
