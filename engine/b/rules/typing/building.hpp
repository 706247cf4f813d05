// Private to uriel: not installed.
#pragma once

#include "engine/b/rules/typing/meaning.hpp"

#include <string>

// The one way from an operator of B to its term. Rule files, `.pog` files and Event-B all take it.
// Each function throws `logic::TypeError`, in B's words.
namespace uriel::engine::b::rules {

/// Besides the theory language's own, a `Formula` may hold these, which other readers need.
namespace generic {
inline constexpr const char* whole_type = "TYPE"; ///< a `Constant`: all of whichever type fits
inline constexpr const char* of_type =
    "oftype";                                   ///< `Infix`: its first operand, typed as its second
inline constexpr const char* values = "VALUES"; ///< a `Binder`: `{x · P ∣ E}`
inline constexpr const char* distinct = "distinct"; ///< a `Call`: its operands differ pairwise
inline constexpr const char* holds = "holds";       ///< a `Call`: its truth value, as a predicate
} // namespace generic

/// Of an operator with this spelling, over so many operands or over these.
std::optional<Meaning> meaning_of(std::string_view spelling, std::size_t operands, bool on_sets);
std::optional<Meaning> meaning_of(const std::string& spelling, const logic::Terms& operands);

/// An empty set takes the type that its place asks for, however deep in an operand it stands.
logic::Term operation(const std::string& spelling, const logic::Terms& operands);
/// Likewise `{a, b}` for "{", and `[a, b]` for "[".
logic::Term literal(const std::string& bracket, const logic::Terms& items);

/// `!`, `#`, `SET`, `%`, `UNION`, `INTER`, `SIGMA` or `PI`, over a tuple of variables. The first
/// three have no value. Nothing for another keyword.
std::optional<logic::Term> binder(const std::string& keyword, logic::Term variables,
                                  logic::Term predicate, logic::Term value = {});

/// The term of a predicate, whose variables without a term get the types that they must have.
/// Nothing when a type is left open. Throws `IllTyped` and `Unsupported` too.
std::optional<logic::Term> inferred(const Formula& predicate);

} // namespace uriel::engine::b::rules
