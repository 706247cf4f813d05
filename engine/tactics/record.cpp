#include "engine/tactics/record.hpp"

#include "engine/program/printer.hpp"
#include "engine/tactics/abbreviate.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine::tactics {
namespace {

using syntax::Node;

std::string where(syntax::Place place, const std::string* own_file) {
    return place.file == nullptr || place.file == own_file
               ? fmt::format("line {}", place.line)
               : fmt::format("{}:{}", *place.file, place.line);
}

std::string title(const Node& site) {
    return (site.is(syntax::Kind::Recursion) ? "mu " : "tactic ") + site.text;
}

/// Outermost first; a call that repeats is given once, with its count.
std::string chain(const CallPtr& calls, const std::string* own_file) {
    std::vector<std::pair<const Node*, std::size_t>> sites;
    for (const Call* call = calls.get(); call != nullptr; call = call->caller.get()) {
        const auto seen =
            std::ranges::find(sites, call->site, &std::pair<const Node*, std::size_t>::first);
        if (seen == sites.end()) {
            sites.emplace_back(call->site, 1);
        } else {
            ++seen->second;
        }
    }
    std::string text;
    for (auto site = sites.rbegin(); site != sites.rend(); ++site) {
        text += fmt::format("{}{} ({}{})", text.empty() ? "" : " > ", title(*site->first),
                            where(site->first->place, own_file),
                            site->second > 1 ? fmt::format(", {} times", site->second) : "");
    }
    return text;
}

} // namespace

std::string loop_of(const CallPtr& calls) {
    std::vector<const Node*> sites;
    for (const Call* call = calls.get(); call != nullptr; call = call->caller.get()) {
        const auto repeated = std::ranges::find(sites, call->site);
        if (repeated != sites.end()) {
            std::string text;
            for (auto site = sites.rbegin(); site != std::make_reverse_iterator(repeated); ++site) {
                text += (text.empty() ? "" : " > ") + title(**site);
            }
            return text;
        }
        sites.push_back(call->site);
    }
    return sites.empty() ? "" : title(*sites[0]);
}

std::vector<std::string> Record::explanation(const std::string* own_file) const {
    if (!furthest) {
        return {"the tactic has no outcome"};
    }
    constexpr std::size_t longest_program = 600;
    std::vector<std::string> lines = {
        furthest->reason, "against: " + abbreviated(to_string(furthest->program), longest_program)};
    const std::string calls = chain(furthest->calls, own_file);
    lines.push_back(fmt::format("at {}{}{}", where(furthest->place, own_file),
                                calls.empty() ? "" : ", in ", calls));
    if (setbacks > 1) {
        lines.push_back(
            fmt::format("of {} attempts that failed, this one got furthest; `uriel show "
                        "--trace` lists them",
                        setbacks));
    }
    return lines;
}

} // namespace uriel::engine::tactics
