#pragma once

#include "engine/program/program.hpp"
#include "engine/syntax/node.hpp"

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

// What a run of a tactic leaves for the user who asks why.
namespace uriel::engine::tactics {

/// A call of a tactic, or a turn of a `mu`, that is under way.
struct Call {
    const syntax::Node* site;
    std::shared_ptr<const Call> caller;
    std::size_t depth;
};
using CallPtr = std::shared_ptr<const Call>;

/// Where one path of the search ended.
struct Setback {
    std::string reason;
    syntax::Place place;
    Program program;
    CallPtr calls;
    std::size_t progress = 0; ///< greater for a path that got further
    /// Set when the user's text is at fault, whatever program it met: an unknown name, a type.
    std::optional<syntax::Error> error;
};

struct TraceLine {
    std::size_t depth;
    std::string text;
};

struct Record {
    std::optional<Setback> furthest;
    std::size_t setbacks = 0;
    std::size_t laws_tried = 0;
    std::vector<TraceLine> trace; ///< only when it was asked for
    std::size_t untraced = 0;     ///< lines left off its end

    /// Why there is no outcome, a line each. Places in `own_file` are given by their line alone.
    [[nodiscard]] std::vector<std::string> explanation(const std::string* own_file) const;
};

/// The calls that repeat, or else the innermost: "mu X", "tactic a > tactic b".
std::string loop_of(const CallPtr& calls);

} // namespace uriel::engine::tactics
