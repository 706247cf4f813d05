#pragma once

#include "engine/program/program.hpp"
#include "engine/program/scope.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace uriel::engine {

/// What a law takes, with the alternative of `LawArgument` that holds it.
enum class ArgumentKind : std::uint8_t {
    Condition,     ///< `Term`, Boolean
    Postcondition, ///< `Term`, Boolean; initial variables may be written in it
    Integer,       ///< `Term`: an integer, or any other measure
    Guards,        ///< `Terms`, Boolean
    Expressions,   ///< `Terms`
    Names,         ///< `Terms`: names in the scope of the focus
    OwnName,       ///< `Strings`: names that the focus itself declares
    NewName,       ///< `Strings`: exactly one
    Declarations,  ///< `Declarations`, of `Variable` terms
    Formals,       ///< `Declarations`, or `Parameters` when the user says how they are passed
    Parameters,    ///< `Parameters`
    Assignment,    ///< `Program`
    Call,          ///< `Program`
    Program,       ///< `Program`
};

using Strings = std::vector<std::string>;
using LawArgument =
    std::variant<logic::Term, logic::Terms, Strings, Declarations, Parameters, Program>;
using LawArguments = std::vector<LawArgument>;

struct LawParameter {
    std::string_view name; ///< as the signature shows it
    ArgumentKind kind = ArgumentKind::Condition;
    /// The argument whose declarations are in scope in this one.
    std::optional<std::size_t> sees;
    /// The argument whose terms give `implied_domain` for names that come without a type here.
    std::optional<std::size_t> typed_like;
    bool is_optional = false;
    bool is_annotated = false; ///< a program that is proved by its invariants and variants
};

class Attempt;

struct Law {
    std::string_view name;
    std::vector<std::string_view> aliases;
    std::vector<LawParameter> parameters;
    std::optional<Form> applies_to; ///< nothing for any program
    std::string_view summary;       ///< one line
    /// Gives the refined program, or nothing once it has refused. Only `Refinement` can call it.
    std::optional<Program> (*rule)(Attempt&) = nullptr;

    /// `iter([G, ...], V)`
    [[nodiscard]] std::string signature() const;
    [[nodiscard]] std::size_t required_arguments() const;
    /// Whether the program has the form that the law applies to, whatever the arguments.
    [[nodiscard]] bool fits(const Program& program) const {
        return !applies_to || program.is(*applies_to);
    }
};

/// The one table of laws.
std::span<const Law> laws();
/// By name, by alias or by one of Morgan's names; null when there is none.
const Law* find_law(std::string_view name);
/// By name or alias alone. A tactic's parameter hides Morgan's names, but not these.
const Law* find_law_by_short_name(std::string_view name);
/// What Morgan's book calls the law, in words: "following assignment". Often nothing.
std::vector<std::string_view> morgans_names(const Law& law);

/// The type of a new name that is to stand for a term: that of the parameter so named of the
/// nearest procedure, if it suits, or else the term's own.
logic::Domain implied_domain(std::string_view name, logic::Term like, const Scope& scope);

/// `assign(x := 1)`, as the user could write it.
std::string to_string(const Law& law, const LawArguments& arguments);

/// Why a law does not apply. Cheap to make: nothing is put into words until it is asked for.
struct Refusal {
    const Law* law = nullptr;
    /// What had to hold: "the assigned variables lie in the frame".
    std::string_view proviso;
    /// What breaks it, if one thing does: a term, or a name or a sentence.
    std::variant<std::monostate, logic::Term, std::string> culprit;
    /// Whether the program at least had the form that the law applies to.
    bool form_matched = true;

    /// "law assign requires that the assigned variables lie in the frame (at fault: `b`)"
    [[nodiscard]] std::string message() const;
};

} // namespace uriel::engine
