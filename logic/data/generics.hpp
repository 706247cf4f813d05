// Private to uriel: not installed.
#pragma once

#include "logic/terms/function.hpp"

#include <unordered_map>

namespace uriel::logic {

/// Keys are declared or unknown types.
using TypeSubstitution = std::unordered_map<Type, Type>;

Type substitute(Type type, const TypeSubstitution& replacements);
/// Calls of generic functions follow their types. So do free names, which become other names.
Term substitute_types(Term term, const TypeSubstitution& replacements);

/// Extends `found`, by types for the unknown ones, so that the two are equal under it. After a
/// failure it may hold leftovers.
bool unify(Type a, Type b, TypeSubstitution& found);
/// Fits each operand to its wanted type, and extends `found` by what that tells of the unknown
/// types on both sides. Where integers meet reals, it is the integers that are converted.
Terms infer(std::span<const Type> wanted, std::span<const Term> operands, TypeSubstitution& found);
bool occurs_in(Type part, Type whole);
/// Appends those within the type that are not there yet.
void add_declared_types(Type type, std::vector<Type>& found);
/// Whether reals occur anywhere in its values.
bool holds_reals(Type type);
/// The first subterm whose type is not wholly known: an error, once a whole term has been read.
std::optional<Term> find_uninferred(Term term);

/// The generic function at these types: itself at its own parameters, else one function for each
/// list of types. Throws `TypeError` for another instance of a function that `is_open`.
const Function& instance_of(const Function& generic, const std::vector<Type>& arguments);
/// As `apply`, but the type parameters of a generic function are inferred from the arguments. Those
/// that the arguments leave open are unknown.
Term call(const Function& function, std::span<const Term> arguments);

} // namespace uriel::logic
