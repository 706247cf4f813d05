#pragma once

#include "engine/b/rules/formulas/matching.hpp"
#include "engine/b/rules/model/guard.hpp"

#include <string>
#include <vector>

namespace uriel::engine::b::rules {

/// A rule as it stands in its file.
struct Rule {
    std::string name; ///< `theory.N`
    std::string file;
    int line = 0;
    Formula formula;
    bool forward = false;
    /// Atelier B normalises the rules of a `.pmm` file as it loads them, but not a PatchProver's.
    bool normalised = true;
    std::vector<std::string> warnings; ///< the reader's
};

/// In the order of the file; rules are tried from the last to the first.
using Theory = std::vector<Rule>;

enum class RuleKind : std::uint8_t { Backward, Forward, Rewrite };

/// A rule taken apart. An identifier that it binds is a joker here: of its own spelling where other
/// jokers may mention it, and else private to its binder, as `x#1`.
struct Parts {
    RuleKind kind = RuleKind::Backward;
    std::vector<Guard> guards;
    /// The goals that the rule leaves, or the hypotheses that a forward rule needs.
    Formulas antecedents;
    Formula consequent; ///< of a rewrite rule, both sides

    /// What is matched first: the goal, the subformula, or the new hypothesis.
    [[nodiscard]] const Formula& pattern() const;
    /// The antecedents, the consequent and the arguments of all guards.
    [[nodiscard]] Formulas formulas() const;
    [[nodiscard]] Parts with(const Assignment& values) const;
};

/// Throws `Malformed`.
Parts parts_of(const Formula& rule, bool forward);

bool is_private(const std::string& joker_name);

std::string_view to_string(RuleKind kind);

} // namespace uriel::engine::b::rules
