#include "report/results/holes.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

namespace uriel::report {
namespace {

using engine::HoleKind;

constexpr auto hole_kinds =
    std::to_array<std::string_view>({"term", "invariant", "variant", "derivation"});

} // namespace

std::string_view to_string(HoleKind kind) {
    return hole_kinds.at(std::to_underlying(kind));
}

std::optional<HoleKind> hole_kind_named(std::string_view name) {
    const auto found = std::ranges::find(hole_kinds, name);
    return found == hole_kinds.end()
               ? std::nullopt
               : std::optional(static_cast<HoleKind>(found - hole_kinds.begin()));
}

std::string describe(const engine::Hole& hole) {
    if (hole.kind == HoleKind::Invariant || hole.kind == HoleKind::Variant) {
        return fmt::format("the loop at line {} has no `{}`", hole.line, to_string(hole.kind));
    }
    return fmt::format("line {} has {}", hole.line,
                       hole.kind == HoleKind::Term ? "a `?`" : "`auto`");
}

std::string subject_of(const engine::Hole& hole) {
    return hole.kind == HoleKind::Term ? fmt::format("for the `?` in column {}:", hole.column)
                                       : fmt::format("the {}:", to_string(hole.kind));
}

std::vector<std::string> lines_of(const engine::Hole& hole) {
    std::vector<std::string> lines;
    for (const std::string& step : hole.steps) {
        lines.push_back("step " + step);
    }
    return lines.empty() ? std::vector{hole.filling} : lines;
}

} // namespace uriel::report
