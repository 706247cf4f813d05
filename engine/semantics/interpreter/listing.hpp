#pragma once

#include "engine/program/code.hpp"
#include "logic/values/value.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

// Code with its names turned into slots and its structure into jumps. Calls then need no native
// stack, and a whole run can be copied at a choice.
namespace uriel::engine::semantics {

using Slot = std::size_t;

struct Expression {
    enum class Kind : std::uint8_t {
        Literal,
        Load,
        Operator,  ///< `term.op()` of the `operands`
        Evaluated, ///< a fold, a quantifier, a function: left to `logic::Evaluator`
    };
    Kind kind = Kind::Literal;
    logic::Term term;
    Slot slot = 0;
    logic::Value literal;
    std::vector<Expression> operands; ///< of an evaluated term, its variables
    Duties duties;                    ///< of an evaluated term
};

/// What a value must meet to lie in a domain.
struct Constraint {
    logic::Domain domain;
    std::vector<std::optional<Expression>> lengths; ///< for each level of arrays, outermost first
    bool is_natural = false;                        ///< at the innermost level

    /// Where those two do not say it all: a formula of `subject`, and the other names in it.
    logic::Term membership;
    logic::Term subject;
    std::vector<Expression> names;

    [[nodiscard]] bool is_trivial() const {
        return lengths.empty() && !is_natural && membership.is(logic::Op::True);
    }
};

/// From a value to one of its parts.
struct Descent {
    enum class Kind : std::uint8_t { Element, Entry, Field };
    Kind kind = Kind::Element; ///< the first two take the target's next index
    logic::Term part;
    std::size_t constructor = 0;
    std::size_t field = 0;
};

struct Target {
    logic::Term term;
    Slot slot = 0;
    std::vector<Expression> indices;
    Constraint constraint;
    std::vector<Descent> path;
    bool is_appended_to = false;   ///< the value is a sequence or a set to add to what is there
    std::optional<Constraint> key; ///< of the last index, when that may be a new key
};

struct Local {
    Target self;
    std::optional<Expression> argument; ///< copied in
    std::optional<Target> result;       ///< copied out
    /// Both are one variable, which the callee cannot reach, so its value may leave it meanwhile.
    bool is_lent = false;
};

struct Instruction {
    enum class Kind : std::uint8_t {
        Assign,
        Branch, ///< to the body of a true guard; of a loop, to `target` when there is none
        Jump,
        Enter,
        Leave, ///< undoes the `Enter` at `target`
        Call,
        Return,
        Skip,
        Abort,
        Halt,
        Choose, ///< assigns a member of its expression
    };
    Kind kind = Kind::Halt;
    Program source;
    std::size_t depth = 0; ///< in the derivation, counted from the procedure's body
    bool is_loop = false;
    std::size_t target = 0;
    std::vector<Target> targets;
    std::vector<Expression> expressions; ///< values or guards
    std::vector<std::size_t> bodies;
    std::vector<Local> locals;
    std::vector<Slot> reads;      ///< these must have a value before it runs
    std::size_t statement = 0;    ///< the number of its source, for a `Watcher`
    std::vector<Target> wholes;   ///< variables whose types are checked after the stores
    bool is_simple_store = false; ///< it only replaces one variable, or one element of one
};

struct Listing {
    std::vector<Instruction> instructions;
    std::size_t slots = 0;
    std::vector<Target> inputs; ///< the names that the program does not declare
    logic::Terms names;         ///< of each slot
};

/// Whether the statement has a number for a `Watcher`.
bool is_numbered(const Program& statement);

/// The program is code.
Listing compile(const Program& program, const Scope& scope);

} // namespace uriel::engine::semantics
