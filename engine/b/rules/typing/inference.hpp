#pragma once

#include "engine/b/rules/formulas/formula.hpp"

#include <cstddef>
#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

namespace uriel::engine::b::rules {

/// Both messages are fit for users.
class IllTyped : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};
/// Something that may well be right, but has no meaning here.
class Unsupported : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct TypedFormula {
    Formula formula;
    logic::Type type;
    std::vector<TypedFormula> children;
};

/// One way to read some predicates together.
struct Reading {
    std::vector<TypedFormula> predicates;
    /// The jokers, and the identifiers that came without a term.
    std::map<std::string, logic::Type> unknowns;
    JokerSet predicate_jokers;
    /// For each `-` and `*` that the types leave open: "`a * b` on sets".
    std::vector<std::string> choices;
    bool polymorphic = false;
};

/// The type to put for the nth that nothing constrains, from 0.
using TypeChoice = std::function<logic::Type(std::size_t)>;

/// Every reading of the predicates, each with its most general types; there is at least one.
/// `a == b` counts as a predicate. Throws `IllTyped` and `Unsupported`.
std::vector<Reading> readings_of(const Formulas& predicates, const TypeChoice& choose);

} // namespace uriel::engine::b::rules
