// Private to uriel: not installed.
#pragma once

#include "codegen/ir/shape.hpp"

#include <cstdint>
#include <deque>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

// Deterministic, sequential code over values, in which every conversion is written out. Each
// target prints it, and decides nothing of its meaning.
namespace uriel::codegen {

/// Verified code that cannot be put into another language. This is bad input.
class CannotCompile : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct Routine;

struct Variable {
    std::string name;
    Shape shape;
    Routine* owner = nullptr;
    bool is_member = false; ///< of a class; no routine owns it then
};

// clang-format off
enum class Operation : std::uint8_t {
    Truth, Numeral, Character, Default, Name, Convert, Copy, Conditional, Apply,

    Not, And, Or, Equal, Unequal, Less, AtMost, Greater, AtLeast,
    Add, Subtract, Multiply, Negate, Divide,
    Quotient, Remainder, ///< the target's own, where they agree with the Euclidean ones
    Div, Mod, Power, Min, Max, Abs, Floor, Code, OfCode,
    Distinct, ///< two parameters are not one object

    // Each of these may stand in a target: the whole is operand 0.
    Index, Lookup, Member, Field,

    Collection, Construct, Filled, Size, IsEmpty, Concatenate, Slice, Reverse, Head, Tail, Stored,
    WithMember, WithField, Is, Union, Intersection, Difference, Subset, BagSum, BagDifference,
    Multiplicity, Occurs, Contains, Total, Least, Greatest, First, Items, Collected, Updated, Without,
    Keys, Values, Subsets, Sorted, Height,

    // A fold has clauses, and then its body. A clause binds `variable` for all that follow it.
    All, Any, Sum, Product, MinOf, MaxOf, Gather,
    ForRange, ForEach, Filter,

    // These change operand 0.
    Push, Append, Truncate, DropFirst, Insert, InsertAll, Erase, EraseKey, AddCopy, RemoveCopy,

    // These take `text`: a message, or the name of an argument on the command line.
    Require, Abort, Argument, UnusedArgument, IsGiven, Supply, Demand, Refuse, Finish, Show,
    Ignore, IsCalled, FinishCall,
};
// clang-format on

struct Expression {
    Operation operation = Operation::Truth;
    Shape shape;
    std::vector<Expression> operands;
    /// A numeral, a character's code, 1 for true, or how many levels a `Copy` copies.
    Number number;
    std::string text;
    Variable* variable = nullptr;
    Routine* routine = nullptr;
    std::size_t constructor = 0;
    std::size_t field = 0;
    /// Of a variable: its value is not needed again, so it may be taken.
    bool is_last_use = false;

    static Expression truth(bool value);
    static Expression of(Variable* variable);

    [[nodiscard]] bool is(Operation wanted) const { return operation == wanted; }
    [[nodiscard]] bool is_part() const;
    [[nodiscard]] bool is_fold() const;
    const Expression& operator[](std::size_t position) const { return operands[position]; }
    Expression& operator[](std::size_t position) { return operands[position]; }
    /// The variable that this is, or is a part of; else null.
    [[nodiscard]] Variable* root() const;
    /// How many parts lead from the root to it.
    [[nodiscard]] int depth() const { return is_part() ? 1 + operands[0].depth() : 0; }
};
using Expressions = std::vector<Expression>;

struct Statement;
using Block = std::vector<Statement>;

struct Statement {
    enum class Kind : std::uint8_t {
        Declare, ///< one target, and a value unless it is assigned before it is read
        Assign,  ///< several targets only where they are variables, and the language has that
        Swap,    ///< two targets
        Change,  ///< one value, which changes its first operand
        Do,      ///< one value, which changes no variable
        If,      ///< conditions as `values`; as many blocks, or one more
        Loop,    ///< runs the block of the first condition that holds, until none does
        Call,    ///< a value for each of the routine's parameters, and a target for each result
        Return,  ///< a value for each result
    };

    Kind kind = Kind::Do;
    Expressions targets;
    Expressions values;
    std::vector<Block> blocks;
    Routine* routine = nullptr;
    std::vector<std::string> comments;
    /// Of a call of another object's method. The target of a constructor is the new object.
    Variable* receiver = nullptr;
    bool is_returned = false; ///< the call's one result, for which it has no target
    TypeArguments types;      ///< of a call of a generic routine

    [[nodiscard]] bool is(Kind wanted) const { return kind == wanted; }
};

Statement declaration(Variable* variable);
Statement declaration(Variable* variable, Expression value);
Statement assignment(Expression target, Expression value);
Statement effect(Operation operation, std::string text, Expressions operands = {});

struct Routine {
    enum class Kind : std::uint8_t {
        Public,
        Procedure, ///< a local one, which may capture variables
        Function,
        Main,
        Item, ///< a procedure that only verified code calls, and that captures nothing
        Constructor,
        Method, ///< a public one
    };
    struct Parameter {
        Variable* variable = nullptr;
        bool is_shared = false; ///< the caller sees what becomes of it
    };

    Kind kind = Kind::Function;
    std::string name;
    std::vector<std::string> documentation;
    std::vector<Parameter> parameters;
    /// Variables of the routines around it that it uses. A call hands them on.
    std::vector<Parameter> captures;
    std::vector<Variable*> results;
    Block body;
    const Class* member_of = nullptr;
    bool changes_object = false; ///< of a member

    /// Whether a user's code may call it.
    [[nodiscard]] bool is_public() const {
        return kind == Kind::Public || kind == Kind::Constructor || kind == Kind::Method;
    }
    /// The parameters, and then the captures.
    [[nodiscard]] std::vector<Parameter> inputs() const;
};

/// A module, with the code that serves it.
struct Class {
    std::string name;
    std::vector<std::string> documentation;
    std::vector<std::string> representation; ///< the comment on its fields
    std::vector<std::string> parameters;     ///< all the opaque types that it uses
    /// What it keeps of its constructor's arguments, its own objects, and then its state.
    std::vector<Variable*> fields;
    /// So many of them the constructor's first statements assign. It refers to an object there.
    std::size_t kept = 0;
    std::vector<Routine*> members; ///< the constructor, the methods, and then the private ones
};

/// Owns all that one generated file is made of.
struct Unit {
    std::deque<DataShape> datatypes;
    std::deque<Variable> variables;
    std::deque<Routine> routines;
    std::deque<Class> classes;
};

/// These visit parents first.
template <class Tree, class Visitor>
void each_expression(Tree& expression, const Visitor& visitor) {
    visitor(expression);
    for (auto& operand : expression.operands) {
        each_expression(operand, visitor);
    }
}
template <class List, class Visitor> void each_statement(List& block, const Visitor& visitor) {
    for (auto& statement : block) {
        visitor(statement);
        for (auto& inner : statement.blocks) {
            each_statement(inner, visitor);
        }
    }
}
/// Visits all the expressions of the statements and of those within them.
void each_expression_in(std::span<const Statement> block,
                        const std::function<void(const Expression&)>& visitor);

Expression negated(Expression condition);
bool mentions(const Expression& expression, const Variable* variable);
bool is_same(const Expression& a, const Expression& b);
/// What the statement itself stores into: variables, and parts of them.
Expressions places_changed(const Statement& statement);
/// Those that it calls, directly or not, each after its own callees where there is no cycle. It is
/// among them only if it is recursive.
std::vector<Routine*> callees_of(const Routine& routine);
bool is_recursive(const Routine& routine);
/// Visits the shape of each variable and expression in it, and their parts.
void each_shape(const Routine& routine, const std::function<void(const Shape&)>& visitor);
/// The opaque types that it uses, also by the routines that it calls.
std::vector<Shape> type_parameters_of(const Routine& routine);

} // namespace uriel::codegen
