// Private to uriel: not installed.
#pragma once

#include "logic/terms/function.hpp"

namespace uriel::obligations {
class Prover;
}

// A recursive equation may have no solution, as `f(x) = f(x) + 1` has none. One whose recursion
// ends has one, whatever the functions before it are.
namespace uriel::engine::smtlib {

/// A guess, for the prover's strategies. Nothing for a function that does not call itself.
std::optional<logic::Term> likely_measure(const logic::Function& function);

/// Among the functions that the terms reach. Null when a measure is found and proved for each.
const logic::Function* first_that_may_not_end(const logic::Terms& terms,
                                              obligations::Prover& prover);

} // namespace uriel::engine::smtlib
