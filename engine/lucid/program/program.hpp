#pragma once

#include "engine/syntax/node.hpp"
#include "logic/terms/domain.hpp"
#include "obligations/model/obligation.hpp"

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

// A checked Lucid program: a graph of typed streams in which equal expressions are one node, and
// in which `begin ... end` has given way to `Latest` and `Exit`, as in Ashcroft and Wadge's paper.
namespace uriel::engine::lucid {

/// A position in `Program::streams`.
using Id = std::uint32_t;

enum class Form : std::uint8_t {
    Value, ///< `term`: a literal, a term over the file's constants, or a bound variable
    Undefined,
    Input,
    Variable, ///< its definition; the only operand that may stand later in the graph
    Strict,   ///< `term` over `placeholder`s, where all operands are defined and `guard` holds
    Not,
    And,
    Or,
    If,

    // Only in assertions.
    Same, ///< identity of values, undefined included
    Implies,
    Binder, ///< range, body

    First,
    Next,
    Fby,
    Hitherto,
    Asa,    ///< value, condition
    Latest, ///< a stream of the enclosing loop, frozen
    Exit,   ///< a quiescent stream of a nested loop
};

struct Traits {
    bool ends = false;          ///< of an `asa`: it is proved that its condition comes true
    bool quiescent = false;     ///< the same at all times of its loop
    bool total = false;         ///< defined at every time
    bool never_defined = false; ///< defined at no time
    bool recursive = false;     ///< on a cycle of the graph
    bool ill_founded = false;   ///< on a cycle that may not lead to earlier times
    bool may_diverge = false;   ///< a demand for one of its values may never be met
};

struct Stream {
    Form form = Form::Value;
    logic::Op op = logic::Op::True; ///< of a `Strict` or a `Binder`
    std::vector<Id> operands;
    logic::Type type;
    int depth = 0; ///< how many loops stand around its own
    logic::Term term;
    logic::Term guard;
    logic::Terms binds; ///< of a `Binder`
    logic::Terms open;  ///< the variables in it that a binder around it binds
    /// For an `Asa`, `hitherto not` its condition; for a `Variable` `x`, `x eq x`.
    Id companion = 0;
    std::string name; ///< of a variable; for an operator with a memory, its text
    syntax::Place place;
    Traits traits;
};

/// Something that must be true at every time.
struct Condition {
    Id formula = 0;
    std::string text;
    std::string purpose;
    bool given_first = false; ///< another condition says that it holds at first
};

enum class AssertionKind : std::uint8_t { Assume, Invariant, Eventually, Claim };

struct Assertion {
    AssertionKind kind = AssertionKind::Claim;
    std::string label;
    int line = 0;
    std::string text;
    /// What later proofs may use, in the outermost loop where it can be said.
    Id statement = 0;
    std::vector<Condition> owes;
};

/// What the file has declared above the program.
struct Surroundings {
    std::vector<logic::Declaration> constants;
    logic::Terms context;
    std::vector<obligations::FactPtr> facts;
};

struct Program {
    std::string name;
    int line = 0;
    std::string text;
    Surroundings surroundings;
    std::vector<Stream> streams;
    std::vector<Id> inputs;    ///< in order of first mention
    std::vector<Id> variables; ///< in order of definition
    std::vector<Assertion> assertions;
    std::vector<std::string> warnings;

    [[nodiscard]] const Stream& operator[](Id id) const { return streams[id]; }
    [[nodiscard]] std::optional<Id> find(const std::string& variable) const;
    /// The roots and all that they depend on. The operands of a stream that fails `enter` are left
    /// out.
    [[nodiscard]] std::vector<Id> cone(const std::vector<Id>& roots,
                                       const std::function<bool(const Stream&)>& enter = {}) const;
    [[nodiscard]] std::size_t count(const std::vector<Id>& ids, Form form) const;
    /// The terms that those streams compute with.
    [[nodiscard]] logic::Terms terms_of(const std::vector<Id>& ids) const;
    /// The constants that those streams depend on, in order of declaration.
    [[nodiscard]] std::vector<logic::Declaration> constants_of(const std::vector<Id>& ids) const;
    /// The statements of the assumptions above an assertion.
    [[nodiscard]] std::vector<Id> assumptions_above(std::size_t assertion) const;
};

/// The constants in the terms, and in the functions that they reach.
logic::Terms constants_in(logic::Terms terms);

/// Stands for the value of an operand.
logic::Term placeholder(std::size_t position, logic::Type type);

/// Sets the traits of every stream, but for `ends`, which it takes on trust.
void analyse(Program& program);

} // namespace uriel::engine::lucid
