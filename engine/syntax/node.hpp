#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Text as parsed, with no name resolved. One tree serves terms, programs and tactics, because an
// argument such as `p; q(x)` may be either of the last two until it is used.
namespace uriel::engine::syntax {

/// Where something was written: its first line and column, from 1, and its bytes.
struct Place {
    int line = 0;
    int column = 0;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    const std::string* file = nullptr; ///< the path, which outlives the tree
};

/// A fault in the user's text.
class Error : public std::runtime_error {
public:
    Error(Place place, const std::string& message) : std::runtime_error(message), place_(place) {}
    [[nodiscard]] Place place() const { return place_; }

private:
    Place place_;
};

class UnknownName : public Error {
public:
    using Error::Error;
};

/// A term such as `[]`, where nothing gives its type.
class Uninferred : public Error {
public:
    using Error::Error;
};

/// Text that is well typed but makes no program. In a law's argument this is only a failure.
class Unfit : public Error {
public:
    using Error::Error;
};

/// Each comment gives `text`, then the children. `?` marks a child that may be `Absent`.
enum class Kind : std::uint8_t {
    Absent,
    Name,     ///< also `true`, `false`, `skip`, `fail`, `abort`, and a call without arguments
    Apply,    ///< the name; arguments. Of a function, a procedure, or a tactic without its keyword
    List,     ///< `[` or `(` for an argument in those brackets; elements
    Sequence, ///< two or more programs, or tactics

    Numeral,
    Unary,      ///< the ASCII operator; operand
    Binary,     ///< the ASCII operator (`min` and `max` for the infix ones); two operands
    Chain,      ///< three or more operands, with each relation between them as a `Name`
    If,         ///< condition, then, else
    Index,      ///< array, index
    Store,      ///< array, index, value
    Substitute, ///< term, `List` of what goes, `List` of what comes
    Binder,     ///< `forall`, `exists`, `#`, `sum`...; `Declarations`, range?, body?
    Literal,    ///< `seq`, `set`, `tuple` or `map`; elements, or keys and values in turn
    String,     ///< what stands between the quotes, with its escapes
    Slice,      ///< sequence, from?, to?
    Field,      ///< the field's name; value, and in `r.(f := E)` what replaces the field
    Is,         ///< the constructor's name; value
    Match,      ///< subject, then patterns and their terms in turn
    Ascription, ///< term, type
    Bag,        ///< elements

    TypeName,     ///< the name; type arguments
    DataType,     ///< `seq`, `set`, `bag`, `map` or `tuple`; the types of the parts
    ArrayType,    ///< length?, element type
    Group,        ///< `val`, `res`, `val-res` or nothing; `List` of names, type?
    Declarations, ///< groups

    Specification, ///< `List` of names, precondition?, postcondition
    Assumption,    ///< formula
    Coercion,      ///< formula
    Assignment,    ///< `List` of targets, `List` of values
    Choose,        ///< target, set
    Guarded,       ///< guard, program
    Alternation,   ///< guarded commands
    Iteration,     ///< `while` or nothing; invariant?, variant?, guarded commands
    Conditional,   ///< condition, then, else?
    Block,         ///< `var`, `ghost var` or `con`; `Declarations`, body
    Procedure,     ///< the name; `Declarations`, body, variant's name?, variant?, main program
    Parameterised, ///< `Declarations`, body, `List` of arguments

    Law,        ///< the name; arguments. This and the next are placed from their name on
    Tactic,     ///< the name; arguments
    Typed,      ///< `PRED`, `EXPS`...; what stands in its parentheses
    Prefixed,   ///< `!`, `succs`, `fails` or `proved`; tactic
    Choice,     ///< two or more tactics
    Structural, ///< `;`, `if`, `var`, `pmain`...; tactics
    Recursion,  ///< the name; tactic
    Angelic,    ///< `con`: `List` of names, tactic
    AppliesTo,  ///< pattern, tactic

    Assertion,   ///< formula, `Proof`?
    Clauses,     ///< in place of a loop's invariant: `Clause`s
    Clause,      ///< the name or nothing; formula
    Proof,       ///< `Hints`, lines
    Hints,       ///< names, applications, `forall`s around those, and strings
    Have,        ///< the name or nothing; formula, `Hints`
    Obtain,      ///< an `exists`, `Hints`
    Calculation, ///< term, `Link`s
    Link,        ///< the sign; `Hints`, term
    Cases,       ///< `Case`s
    Case,        ///< condition, lines
};

struct Node {
    Kind kind = Kind::Absent;
    std::string text;
    std::vector<Node> children;
    Place place;
    std::uint32_t height = 1;

    [[nodiscard]] bool is(Kind wanted) const { return kind == wanted; }
    [[nodiscard]] bool is(Kind wanted, std::string_view spelling) const {
        return kind == wanted && text == spelling;
    }
    [[nodiscard]] bool present() const { return kind != Kind::Absent; }
    [[nodiscard]] const Node& operator[](std::size_t position) const { return children[position]; }
};

/// In ASCII on one line; parses back to a tree that means the same.
std::string to_string(const Node& node);

} // namespace uriel::engine::syntax
