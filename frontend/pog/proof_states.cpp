#include "frontend/pog/proof_states.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/format.h>

namespace uriel::frontend::pog {

using engine::Recorded;

Recorded recorded_of(Node goal) {
    const std::string_view state = goal.child("Proof_State").attribute("proofState").value();
    const std::string_view status = goal.attribute("status").value();
    if (status == "Unproved" || (status.empty() && state == "Unproved")) {
        return Recorded::Open;
    }
    constexpr std::string_view at_a_force = "Proved(";
    if (state == "Proved(Util)") {
        return Recorded::Interactive;
    }
    if (state.starts_with(at_a_force)) {
        return Recorded::Automatic;
    }
    return status == "Proved" || state == "Proved" ? Recorded::Proved : Recorded::Nothing;
}

void add_records(const StatusFile& pos, std::vector<engine::b::GoalGroup>& groups,
                 bool are_complete) {
    if (const std::optional<std::string> fault = pos.fault(); fault && !groups.empty()) {
        groups.front().warnings.push_back(*fault);
    }
    if (pos.root().empty() || groups.empty()) {
        return;
    }
    std::map<std::string, std::vector<Node>> recorded;
    UniqueNames names;
    for (const Node group : pos.root().children("Proof_Obligation")) {
        const auto goals = group.children("Simple_Goal");
        recorded[names.next(tag_of(group, "Proof_Obligation"))].assign(goals.begin(), goals.end());
    }
    const auto is_its_record = [](const engine::b::Goal& goal, Node record) {
        return tag_of(record, goal.tag) == goal.tag;
    };
    for (engine::b::GoalGroup& group : groups) {
        const std::vector<Node> records = std::exchange(recorded[group.name], {});
        if (records.size() != group.goals.size()) {
            group.warnings.push_back(
                pos.misfit(fmt::format("the number of these goals is {}, and there it is {}",
                                       group.goals.size(), records.size())));
        } else if (!std::ranges::equal(group.goals, records, is_its_record)) {
            group.warnings.push_back(pos.misfit("these goals have other tags there"));
        } else {
            for (std::size_t i = 0; i < records.size(); ++i) {
                group.goals[i].recorded = recorded_of(records[i]);
            }
        }
    }
    const auto extra =
        std::ranges::find_if(recorded, [](const auto& entry) { return !entry.second.empty(); });
    if (are_complete && extra != recorded.end()) {
        groups.front().warnings.push_back(
            pos.misfit(fmt::format("only the record has goals of `{}`", extra->first)));
    }
}

} // namespace uriel::frontend::pog
