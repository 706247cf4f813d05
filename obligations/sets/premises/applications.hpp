#pragma once

#include "obligations/sets/premises/premises.hpp"

namespace uriel::obligations::sets {

/// A term `f(x)` in the formulas, and a space of functions or sequences in which the premises
/// plainly put it. Only a name can be known as a function, so such a term is worth naming.
struct FunctionValue {
    Term application;
    Term space;
};
std::optional<FunctionValue> find_function_value(const Premises& premises, const Terms& formulas);

} // namespace uriel::obligations::sets
