// Private to uriel: not installed.
#pragma once

#include "engine/inference/planning/sketch.hpp"
#include "engine/laws/derivation.hpp"

namespace uriel::engine::inference {

struct Move {
    std::string_view law;
    LawArguments arguments;
};
using Moves = std::vector<Move>;

/// A derivation whose laws may take holes. Each law applies to the leftmost open specification.
class Draft {
public:
    Draft(const Scope& scope, const Program& program) : derivation_(scope, program) { refocus(); }

    /// Once a law has refused, the draft is spoilt and these do nothing.
    void apply(std::string_view law, LawArguments arguments = {});
    void apply(const Moves& moves);
    /// Puts a hole for each value that is missing.
    Program assignment(const Stores& stores, const Scope& scope);

    [[nodiscard]] bool is_spoilt() const { return is_spoilt_; }
    [[nodiscard]] const Derivation& derivation() const { return derivation_; }
    [[nodiscard]] Moves moves(const Solution& solution) const;

    Holes holes;

private:
    void refocus() { derivation_.focus_on_specification(0); }

    Derivation derivation_;
    Moves moves_;
    bool is_spoilt_ = false;
};

/// The refinement's laws as one tactic. Nothing for a program with procedures.
std::optional<std::string> tactic_for(const Refinement& refinement);
std::string step_for(const LawUse& use);

} // namespace uriel::engine::inference
