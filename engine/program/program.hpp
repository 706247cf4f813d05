#pragma once

#include "logic/terms/domain.hpp"
#include "logic/terms/term.hpp"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::engine {

using Declarations = std::vector<logic::Declaration>;

enum class Passing : std::uint8_t { Value, Result, ValueResult };

/// Passed by copying in and, from left to right, copying out. A `res` parameter starts at any value
/// of its type. An array length may mention an earlier `val` parameter.
struct Parameter {
    Passing passing = Passing::Value;
    logic::Declaration declaration;

    [[nodiscard]] logic::Term name() const { return declaration.name; }
    [[nodiscard]] bool is_input() const { return passing != Passing::Result; }
    [[nodiscard]] bool is_output() const { return passing != Passing::Value; }
    bool operator==(const Parameter& other) const = default;
};
using Parameters = std::vector<Parameter>;

/// `val`, `res` or `val-res`.
std::string_view to_string(Passing passing);
Declarations declarations_of(std::span<const Parameter> parameters);
logic::Terms names_of(std::span<const logic::Declaration> declarations);

/// `variant V is E`: in the body, the logical constant `V` is the value that `E` had on entry.
struct Variant {
    logic::Term name; ///< a `Variable` of the measure's type
    logic::Term measure;

    bool operator==(const Variant& other) const = default;
};

/// `invariant [name:] formula`
struct InvariantClause {
    std::string name;
    logic::Term formula;
    int line = 0;

    bool operator==(const InvariantClause& other) const {
        return name == other.name && formula == other.formula;
    }
};

struct LoopAnnotation {
    std::optional<logic::Term> invariant;
    std::optional<logic::Term> variant;
    /// Of which `invariant` is the conjunction; none when that is one formula without a name.
    std::vector<InvariantClause> clauses;

    bool operator==(const LoopAnnotation& other) const = default;
};

enum class Form : std::uint8_t {
    Skip,
    Abort,
    Specification, ///< `frame`, `pre`, `post`
    Assumption,    ///< `pre`
    Coercion,      ///< `post`
    Assignment,    ///< `targets`, `values`
    Sequence,      ///< two or more `parts`, which may be sequences themselves
    Alternation,   ///< `guards` and as many `parts`
    Iteration,     ///< likewise, and an `annotation`
    VarBlock,      ///< `declarations`, `body`
    ConBlock,      ///< likewise; a logical constant is a `Variable` that is never assigned
    ProcBlock,     ///< `procedure`, `body` (part 0), `main` (part 1)
    Call,          ///< `name`, `arguments`
    Parameterised, ///< `(parameters @ body)(arguments)`
    Command,       ///< `name`: any program, in an equivalence
    Choice,        ///< `x :in S`: one of `targets`, and its set as the one of `values`
    Assertion,     ///< `pre`, which may mention initial variables, and `proof`; in a triple's code
};

struct WrittenProof;
struct Procedure;
struct ProcedureOrigin;
using ProcedurePtr = std::shared_ptr<const Procedure>;

/// An immutable program: one shared pointer, safe to share between threads. Names are statically
/// scoped, and a declaration hides any outer one that is spelt alike. The builders check shapes and
/// types (`logic::TypeError`) and depth (`logic::LimitExceeded`); `rules.hpp` checks the rest.
class Program {
public:
    /// The default is `skip`.
    Program();

    static Program skip(int line = 0);
    static Program abort(int line = 0);
    static Program specification(logic::Terms frame, logic::Term pre, logic::Term post,
                                 int line = 0);
    static Program assumption(logic::Term pre, int line = 0);
    static Program coercion(logic::Term post, int line = 0);
    /// A target is a variable or a part of one: `a[i][j]`, `m[k]`, `a[i].field`, `p.1`. Values are
    /// coerced to their type.
    static Program assignment(logic::Terms targets, logic::Terms values, int line = 0);
    /// `target :in set` stores any member of a finite set, and fails when there is none.
    static Program choice(logic::Term target, logic::Term set, int line = 0);
    /// Of no part it is `skip`, and of one, that part.
    static Program sequence(std::vector<Program> parts);
    static Program alternation(logic::Terms guards, std::vector<Program> bodies, int line = 0);
    static Program iteration(logic::Terms guards, std::vector<Program> bodies,
                             LoopAnnotation annotation = {}, int line = 0);
    /// The alternation of `test` and `not test`, printed as it was written.
    static Program if_then_else(logic::Term test, Program then, Program otherwise, int line = 0);
    /// The iteration with one guard, printed as it was written.
    static Program while_loop(logic::Term test, Program body, LoopAnnotation annotation = {},
                              int line = 0);
    static Program var_block(Declarations variables, Program body, int line = 0);
    /// A `VarBlock` whose variables are ghosts; see `ghosts.hpp`.
    static Program ghost_block(Declarations variables, Program body, int line = 0);
    static Program con_block(Declarations constants, Program body, int line = 0);
    /// Its constants are chosen among those of which `known` holds; `pre` gives that back. It is
    /// not printed, and only a recursive call's measure is compared with its help.
    static Program con_block_knowing(Declarations constants, logic::Term known, Program body,
                                     int line = 0);
    static Program proc_block(ProcedurePtr procedure, Program body, Program main, int line = 0);
    /// Arguments are kept as given: an integer may stand for a real `val` parameter.
    static Program call(std::string name, logic::Terms arguments, int line = 0);
    static Program parameterised(Parameters parameters, Program body, logic::Terms arguments,
                                 int line = 0);
    static Program command(std::string name, int line = 0);
    static Program assertion(logic::Term claim, std::shared_ptr<const WrittenProof> proof = nullptr,
                             int line = 0);

    [[nodiscard]] Form form() const;
    [[nodiscard]] bool is(Form wanted) const { return form() == wanted; }
    /// Where it was written, or the step that made it; 0 when unknown.
    [[nodiscard]] int line() const;
    /// Whether it was written with `if then else` or `while`.
    [[nodiscard]] bool is_classical() const;
    /// Whether it is a block of ghosts.
    [[nodiscard]] bool is_ghost() const;

    [[nodiscard]] const logic::Terms& frame() const;
    [[nodiscard]] logic::Term pre() const;
    [[nodiscard]] logic::Term post() const;
    [[nodiscard]] const logic::Terms& targets() const;
    [[nodiscard]] const logic::Terms& values() const;
    [[nodiscard]] const logic::Terms& guards() const;
    [[nodiscard]] const logic::Terms& arguments() const;
    [[nodiscard]] const LoopAnnotation& annotation() const;
    [[nodiscard]] const Declarations& declarations() const;
    /// Of a parameterised command or a procedure block.
    [[nodiscard]] const Parameters& parameters() const;
    [[nodiscard]] const ProcedurePtr& procedure() const;
    /// Of a call, a command or a procedure block.
    [[nodiscard]] const std::string& name() const;
    /// Of an assertion; null when it has none.
    [[nodiscard]] const std::shared_ptr<const WrittenProof>& proof() const;

    [[nodiscard]] const std::vector<Program>& parts() const;
    [[nodiscard]] const Program& body() const { return parts().at(0); }
    [[nodiscard]] const Program& main() const { return parts().at(1); }
    /// The parts of nested sequences from left to right; of any other program, itself.
    [[nodiscard]] std::vector<Program> statements() const;
    /// The same construct around other parts.
    [[nodiscard]] Program with_parts(std::vector<Program> parts) const;
    [[nodiscard]] Program with_part(std::size_t position, Program part) const;

    /// These three take constant time.
    [[nodiscard]] std::size_t open_specifications() const;
    [[nodiscard]] bool contains(Form wanted) const;
    [[nodiscard]] bool is_same_object(const Program& other) const { return node_ == other.node_; }

    /// Ignores lines, proofs, the grouping of sequences and what procedures were introduced with.
    friend bool operator==(const Program& a, const Program& b);

private:
    struct Head;
    struct Node;
    Program(std::shared_ptr<const Head> head, std::vector<Program> parts);

    std::shared_ptr<const Node> node_;
};

/// What stays fixed while a procedure's body is refined.
struct Procedure {
    std::string name;
    Parameters parameters;
    std::optional<Variant> variant;
    /// The body as it was first given, without `V = E`: all that the laws know of a call. For a
    /// block that is read from text, this is its body.
    Program introduced;
    /// Of a procedure that is an item, or belongs to a module; else null. Such a one has no
    /// `variant`, and was introduced with a specification statement. See `declared.hpp`.
    std::shared_ptr<const ProcedureOrigin> origin;
};

/// The variable that a target belongs to: `a` for `a[i].field`.
logic::Term variable_of(logic::Term target);

} // namespace uriel::engine
