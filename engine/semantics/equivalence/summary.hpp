#pragma once

#include "engine/semantics/equivalence/equivalence.hpp"
#include "logic/terms/substitute.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

// A program as terms: its final values, and the condition on which it has any, as functions of its
// initial values and of some choices. A loop or an abstract command is an uninterpreted function.
// Taking commands to be deterministic loses nothing: the hidden state may hold their choices.
namespace uriel::engine::semantics {

struct SymbolicState {
    logic::Substitution values; ///< a name that is left out has its own value
    logic::Term alive;          ///< that the run comes this far
};

/// What is compared of a run.
struct Results {
    logic::Term alive;
    logic::Terms values;
    logic::Terms choices;
};

struct Unrolling {
    std::size_t turns = 0;         ///< taken before the loop's function stands for the rest
    std::size_t certain_turns = 0; ///< taken besides, while the guard is plainly true
    bool drops_rest = false;       ///< longer runs are left out, so the summary proves nothing
};

class LoopTheory;
struct LoopModel;

/// A place where a loop's functions stand for it.
struct LoopUse {
    const LoopModel* model = nullptr;
    SymbolicState before;
    SymbolicState after;
};

/// The part of the state that only tests and commands see.
logic::Term hidden_state();

/// Throws `logic::LimitExceeded` when a program unrolls to too many statements.
class Summary {
public:
    Summary(const Equivalence& claim, LoopTheory& loops) : claim_(&claim), loops_(&loops) {}

    void unroll(Unrolling unrolling) { unrolling_ = unrolling; }
    /// The program is inlined.
    void run(const Program& program, const Scope& scope, SymbolicState& state);
    /// One turn of the loop if a guard holds, and else none. Gives the condition that one does.
    logic::Term turn(const Program& loop, const Scope& scope, SymbolicState& state);
    [[nodiscard]] logic::Term at(logic::Term term, const SymbolicState& state) const;
    /// With the choices that were made since the last call.
    Results results(const SymbolicState& state, const logic::Terms& variables);

    [[nodiscard]] const std::vector<LoopUse>& loop_uses() const { return loop_uses_; }
    /// Adds something that is proved of the loops' functions.
    void grant(logic::Term fact) { premises_.push_back({std::nullopt, fact}); }
    /// All that is known of the names and functions that the summary made, and a formula under it.
    [[nodiscard]] logic::Term premises() const;
    [[nodiscard]] logic::Term granting(logic::Term formula) const;
    /// That whatever `from` can end with, `to` can.
    [[nodiscard]] logic::Term simulation(const Results& from, const Results& to) const;
    /// Whether no uninterpreted function stands for anything, and no run was left out.
    [[nodiscard]] bool is_exact() const { return is_exact_; }

private:
    /// The type of a choice or the value of a name; or, without a name, a fact about a function.
    struct Premise {
        std::optional<logic::Term> name;
        logic::Term formula;
    };

    void assignment(const Program& program, const Scope& scope, SymbolicState& state);
    void take_member(const Program& program, const Scope& scope, SymbolicState& state);
    void alternation(const Program& program, const Scope& scope, SymbolicState& state);
    logic::Terms selections(const Program& program, const Scope& scope, const SymbolicState& state);
    SymbolicState joined(const logic::Terms& selected, const std::vector<SymbolicState>& ends,
                         const Scope& scope);
    void iteration(const Program& loop, const Scope& scope, SymbolicState& state);
    void rest_of_loop(const Program& loop, const Scope& scope, SymbolicState& state);
    void block(const Program& program, const Scope& scope, SymbolicState& state);
    void opaque(const Program& program, const Scope& scope, SymbolicState& state);
    logic::Term choice(const logic::Domain& domain);
    void require(SymbolicState& state, logic::Term condition);
    logic::Term abbreviated(logic::Term term);
    [[nodiscard]] logic::Terms abstract_arguments(const SymbolicState& state) const;

    const Equivalence* claim_;
    LoopTheory* loops_;
    Unrolling unrolling_;
    std::vector<Premise> premises_;
    std::vector<LoopUse> loop_uses_;
    std::unordered_map<logic::Term, logic::Term> abbreviations_;
    logic::Terms choices_;
    std::size_t statements_ = 0;
    bool is_exact_ = true;
};

} // namespace uriel::engine::semantics
