#pragma once

#include "engine/b/rules/model/rule.hpp"

#include <string>
#include <vector>

namespace uriel::engine::b::rules {

/// A rule after the guards that only spell out a joker have been carried out on its text.
struct Solved {
    Parts parts; ///< without those guards, and with each `band` opened
    Assignment equated;
};

/// Throws `Malformed`.
Solved solve_equations(const Parts& parts);

/// `[x := e]p`, which is what `bmatch(x, p, q, e)` says of `q`.
Formula instance_of(const Guard& bmatch);

} // namespace uriel::engine::b::rules
