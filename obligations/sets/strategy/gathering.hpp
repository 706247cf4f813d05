// Private to uriel: not installed.
#pragma once

#include "obligations/kernel/set_branch.hpp"
#include "obligations/sets/premises/problem.hpp"

namespace uriel::obligations::sets {

/// What an induction over a closure might show: the goal as a property of the path's ends, and the
/// sets that the goal names.
Terms properties_for(const Problem& problem);

/// Has the branch deny its goal, which is the problem's or a part of it, assert the `chosen`
/// hypotheses, and add the lemmas about what is in them that seem worth their cost.
void gather(kernel::SetBranch& branch, const Problem& problem, const Terms& chosen, Detail detail);

} // namespace uriel::obligations::sets
