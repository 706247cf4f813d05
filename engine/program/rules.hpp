#pragma once

#include "engine/program/program.hpp"
#include "engine/program/scope.hpp"

#include <optional>
#include <string>

namespace uriel::engine {

struct Malformation {
    int line = 0;
    std::string message; ///< "`x` is assigned twice"
};

/// The first breach of the static rules: names are in scope; initial variables stand only in
/// postconditions and annotations; only variables are changed, none twice at once, and none that an
/// array's length mentions; arguments suit their parameters.
std::optional<Malformation> malformation(const Program& program, const Scope& scope);

/// The same rules, for names about to be declared in the scope, and for the arguments of a call.
std::optional<std::string> fault_in_declarations(const Declarations& declarations,
                                                 const Scope& scope);
std::optional<std::string> fault_in_parameters(const Parameters& parameters, const Scope& scope);
/// Only their number and types, and that results are names.
std::optional<std::string> fault_in_arguments(const Parameters& parameters,
                                              const logic::Terms& arguments);
std::optional<std::string> fault_in_term(logic::Term term, const Scope& scope,
                                         bool is_postcondition = false);

/// A constant that the program mentions where a declaration hides it, as a `let` can make it do.
std::optional<logic::Term> hidden_constant(const Program& program, const Scope& scope);

/// A variable that an assignment changes twice. Elements of one array or map, at one depth, count
/// only once, and so do different fields.
std::optional<logic::Term> assigned_twice(const Program& assignment);
std::optional<logic::Term> first_repeated(const logic::Terms& terms);
/// The arguments that are passed out.
logic::Terms results_among(const Parameters& parameters, const logic::Terms& arguments);

} // namespace uriel::engine
