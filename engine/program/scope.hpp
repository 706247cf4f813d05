#pragma once

#include "engine/program/program.hpp"
#include "obligations/model/obligation.hpp"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::engine {

enum class Role : std::uint8_t { Constant, Variable, LogicalConstant, Procedure };

/// What a name means.
struct Meaning {
    Role role = Role::Variable;
    std::string name;
    logic::Declaration declaration; ///< unless it is a procedure
    ProcedurePtr procedure;
    bool in_own_body = false; ///< of a procedure: a call from here is recursive
    std::size_t depth = 0;    ///< greater for a declaration that stands further in
    bool is_ghost = false;    ///< of a variable that is no part of the final program
};

/// The names, hypotheses and facts that hold at a place in a program. Immutable: extending or
/// copying a scope takes no time for what it already holds.
class Scope {
public:
    /// The default is empty.
    Scope() = default;

    /// `where` becomes a hypothesis of every obligation.
    [[nodiscard]] Scope with_constants(const Declarations& constants, logic::Term where = {}) const;
    [[nodiscard]] Scope with_variables(const Declarations& variables) const;
    [[nodiscard]] Scope with_ghosts(const Declarations& variables) const;
    [[nodiscard]] Scope with_logical_constants(const Declarations& constants) const;
    /// The scope of a procedure's body, or of the main program beside it.
    [[nodiscard]] Scope with_procedure(const ProcedurePtr& procedure, bool in_body) const;
    /// Adds lemmas, axioms and definitions that obligations may lean on.
    [[nodiscard]] Scope with_facts(std::vector<obligations::FactPtr> facts) const;
    /// The scope of one of the parts of a program that stands in this scope.
    [[nodiscard]] Scope inside(const Program& program, std::size_t part) const;

    /// The innermost meaning, or null. It lives as long as the scope.
    [[nodiscard]] const Meaning* find(std::string_view name) const;
    /// Of a name or an initial variable; null when it is hidden or was never declared.
    [[nodiscard]] const Meaning* find(logic::Term name) const;
    /// All that is not hidden, outermost first.
    [[nodiscard]] std::vector<const Meaning*> visible() const;
    /// The same without the constants, for which it takes no time.
    [[nodiscard]] std::vector<const Meaning*> visible_locals() const;
    /// The scope in which one of this scope's meanings first holds.
    [[nodiscard]] Scope back_to(const Meaning& meaning) const;
    /// The procedure whose body this is, when no block lies in between; else null.
    [[nodiscard]] const Procedure* body_of() const;
    /// Whether declaring the name would hide nothing, nor clash as `x` does with `x0`.
    [[nodiscard]] bool is_new(std::string_view name) const;
    /// Whether a length or a predicate in a type mentions the name, which must then keep its value.
    [[nodiscard]] bool sizes_an_array(std::string_view name) const;
    /// The declared type of a name or of a part of one; otherwise all of the term's type.
    [[nodiscard]] logic::Domain domain_of(logic::Term term) const;

    [[nodiscard]] std::vector<obligations::FactPtr> facts() const;
    /// Those of the facts that define these functions, oldest first.
    [[nodiscard]] std::vector<obligations::FactPtr>
    definitions(std::span<const logic::Function* const> functions) const;
    /// The formula, with the types of its names, what is known of the constants, and the facts.
    [[nodiscard]] obligations::Obligation obligation(logic::Term formula) const;
    /// The same for the prover: the last two are in its `background`, so they cost nothing.
    [[nodiscard]] obligations::Obligation claim(logic::Term formula) const;

    /// Whether both were made by the same extensions of one scope.
    friend bool operator==(const Scope& a, const Scope& b);

private:
    struct Layer;
    [[nodiscard]] Scope extended(Layer layer) const;

    std::shared_ptr<const Layer> top_;
};

} // namespace uriel::engine
