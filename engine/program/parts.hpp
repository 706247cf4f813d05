// Private to uriel: not installed.
#pragma once

#include "engine/program/code.hpp"

// The parts of a variable that can be assigned, and the choice of a member as an assignment.
namespace uriel::engine {

/// Whether the term is `a[i]`, `m[k]`, `r.field`, `p.1` or `p.2`, and so a part of `term[0]`.
bool is_part(logic::Term term);
/// Whether it is `a[i]` or `m[k]`, so that `term[1]` says which part.
bool is_indexed(logic::Term part);
/// The parts that lead from a target's variable to it: `a[i]` and `a[i].f` for `a[i].f`.
logic::Terms path_to(logic::Term target);
/// Of a field or of half a pair: its constructor's position, and its own among that one's fields.
std::pair<std::size_t, std::size_t> position_of_field(logic::Term part);
/// The type of a part, given that of `part[0]`.
logic::Domain domain_of_part(logic::Term part, const logic::Domain& whole);
/// Whether the target lies within a value of a subset type, which a store may take out of it.
bool lies_in_subset(logic::Term target, const Scope& scope);

/// `x :in S` as the assignment of a member that has a fresh name.
struct Chosen {
    explicit Chosen(const Program& choice);

    /// That the formula holds whichever member is taken.
    [[nodiscard]] logic::Term always(logic::Term formula) const;
    /// That the variable may end with this value.
    [[nodiscard]] logic::Term may_give(logic::Term value) const;

    logic::Term member;
    logic::Term is_member;
    Program assignment;
};

/// That the set is defined and has a member, and that each member can be stored.
Duties choice_duties(const Program& choice, const Scope& scope);

} // namespace uriel::engine
