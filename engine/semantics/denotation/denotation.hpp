#pragma once

#include "engine/program/program.hpp"
#include "engine/semantics/denotation/choices.hpp"
#include "engine/semantics/denotation/state_space.hpp"

#include <optional>
#include <vector>

// A denotational semantics over finite state spaces, for specifications as well as code. It shares
// nothing with the laws or the interpreter, so it can judge both.
namespace uriel::engine::denotation {

/// What a program does from each state of a space: a monotonic predicate transformer.
using Denotation = std::vector<Choices>;

/// Loops and recursion are least fixed points. Code aborts on an undefined expression, and on
/// storing or passing a value that lies outside its type or the carrier. The program is well
/// formed, and declares the procedures that it calls. Throws `logic::LimitExceeded` when it is too
/// large.
Denotation denote(const Program& program, const StateSpace& space);

/// A state from which `concrete` fails to establish something that `abstract` does.
std::optional<State> breach_of_refinement(const Denotation& abstract, const Denotation& concrete);

} // namespace uriel::engine::denotation
