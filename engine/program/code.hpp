#pragma once

#include "engine/items/item.hpp"
#include "engine/program/program.hpp"
#include "engine/program/scope.hpp"
#include "logic/terms/substitute.hpp"

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// What code is, and what it owes beyond the calculus. Each formula here is literally `true`, and
// each list empty, when nothing is owed.
namespace uriel::engine {

/// Why the program cannot be run, as a clause: "the logical constant `X` is still used".
std::optional<std::string> why_not_code(const Program& program);
/// Without the logical constants that no longer occur, and with sequences flattened.
Program collected(const Program& program);

/// A condition on the state in which a piece of code starts.
struct Duty {
    std::string_view kind; ///< "the divisor is not 0"
    logic::Term formula;
};
using Duties = std::vector<Duty>;
logic::Term all_of(const Duties& duties);

/// That the expressions have values: divisors, indices, exponents, keys, selectors, the arguments
/// and bodies of functions. `&`, `or`, `=>` and `if` guard their right sides.
Duties definedness(std::span<const logic::Term> expressions, const Scope& scope);
/// Exactly where a call is defined, if every call within a recursive function is taken to be.
logic::Term domain_of_call(logic::Term call);
/// That the value lies in the type, given that every variable lies in its own.
logic::Term fits(logic::Term value, const logic::Domain& domain, const Scope& scope);
/// That a local of each type can be made: its array lengths are defined, and it has a value.
Duties declaration_duties(std::span<const logic::Declaration> declarations, const Scope& scope);
/// That an assignment's indices and values are defined, and its values lie in their types.
Duties assignment_duties(const Program& assignment, const Scope& scope);
/// That the arguments are defined, and those that are passed in lie in their parameters' types.
Duties argument_duties(std::span<const Parameter> parameters,
                       std::span<const logic::Term> arguments, const Scope& scope);
/// The type of a parameter as the caller sees it: the arguments stand in its array lengths.
logic::Domain domain_at_call(std::span<const Parameter> parameters, std::size_t position,
                             std::span<const logic::Term> arguments);
/// The new value of each variable that an assignment changes.
logic::Substitution effect_of(const Program& assignment);

/// Code that applies a function ends only if the function does. These obligations stand or fall
/// with the definitions that the expressions reach; their `law` is left empty.
std::vector<Owed> reliance_on_functions(std::span<const logic::Term> expressions,
                                        const Scope& scope);

} // namespace uriel::engine
