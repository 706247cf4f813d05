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

struct ModuleInterface;
using ModulePtr = std::shared_ptr<const ModuleInterface>;
struct Implementation;
using ImplementationPtr = std::shared_ptr<const Implementation>;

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
    bool is_fixed = false;    ///< of a variable that is in no frame, as an item's `val` parameter
    std::string hidden_by;    ///< of a variable of a module that is used: that module's name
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
    /// Variables that nothing may change.
    [[nodiscard]] Scope with_fixed(const Declarations& variables, bool are_ghosts = false) const;
    /// A procedure that is an item, or belongs to a module. A variable may be spelt as it is.
    [[nodiscard]] Scope with_item(const ProcedurePtr& procedure) const;
    /// With the variables of the module and of those that it uses, and with its own procedures.
    [[nodiscard]] Scope with_module(const ModulePtr& module) const;
    /// With code that may come to serve the clients of the module of this name.
    [[nodiscard]] Scope with_implementation(const std::string& module,
                                            ImplementationPtr implementation) const;
    /// These names mean nothing in it, and it uses no module that has one of them.
    [[nodiscard]] Scope without_variables(const Declarations& variables) const;
    /// Adds lemmas, axioms and definitions that obligations may lean on.
    [[nodiscard]] Scope with_facts(std::vector<obligations::FactPtr> facts) const;
    /// The scope of one of the parts of a program that stands in this scope.
    [[nodiscard]] Scope inside(const Program& program, std::size_t part) const;

    /// The innermost meaning, or null. It lives as long as the scope.
    [[nodiscard]] const Meaning* find(std::string_view name) const;
    /// Of a name or an initial variable; null when it is hidden or was never declared.
    [[nodiscard]] const Meaning* find(logic::Term name) const;
    /// The procedure that a call of this name means, or null.
    [[nodiscard]] const Meaning* callee(std::string_view name) const;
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

    /// The modules that are used, directly or not; each after those that it uses.
    [[nodiscard]] std::span<const ModulePtr> modules() const;
    /// Those whose procedures may be called.
    [[nodiscard]] std::span<const ModulePtr> modules_named() const;
    /// Of all the `modules`. It holds of every state, as the types of the variables do.
    [[nodiscard]] logic::Term invariant() const;
    /// Oldest first.
    [[nodiscard]] std::span<const ImplementationPtr> implementations(std::string_view module) const;
    /// Whether this lies in an item whose measure on entry is a logical constant.
    [[nodiscard]] bool recalls_a_measure() const;
    /// What the blocks around know of their logical constants; see `Program::con_block_knowing`.
    [[nodiscard]] logic::Term known_of_constants() const;

    [[nodiscard]] std::vector<obligations::FactPtr> facts() const;
    /// Those of the facts that define these functions, oldest first.
    [[nodiscard]] std::vector<obligations::FactPtr>
    definitions(std::span<const logic::Function* const> functions) const;
    /// The formula, with the types of its names, what is known of the constants, and the facts.
    [[nodiscard]] obligations::Obligation obligation(logic::Term formula) const;
    /// The same for the prover: the last two are in its `background`, so they cost nothing.
    [[nodiscard]] obligations::Obligation claim(logic::Term formula) const;
    /// With one more hypothesis that is not shown.
    [[nodiscard]] obligations::Obligation claim(logic::Term formula, logic::Term given) const;

    /// Whether both were made by the same extensions of one scope.
    friend bool operator==(const Scope& a, const Scope& b);

private:
    struct Layer;
    [[nodiscard]] Scope extended(Layer layer) const;

    std::shared_ptr<const Layer> top_;
};

} // namespace uriel::engine
