#pragma once

#include "engine/program/program.hpp"
#include "engine/program/scope.hpp"
#include "engine/syntax/bindings.hpp"
#include "engine/syntax/names.hpp"
#include "logic/terms/substitute.hpp"

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace uriel::engine::syntax {

class Holes;

/// A use of a name, for an editor.
struct Reference {
    Place use;
    Place definition;
    std::string description; ///< "var x : Z"
};
using References = std::vector<Reference>;

/// The lemma or the assertion that a written proof is of. The default is a step.
struct ProofOf {
    const Node* text = nullptr;
    logic::Term formula;
    std::string name; ///< of a lemma
    bool is_by_induction = false;
};

/// Resolves the names in a tree and checks its types. Every member throws `Error` at the place of
/// a fault, or `Undetermined`; the elaborator is not to be used after either.
class Elaborator {
public:
    /// Variables, constants and procedures are those of `scope`; the rest comes from `names`.
    Elaborator(const Names& names, Scope scope, References* references = nullptr)
        : names_(names), scope_(std::move(scope)), references_(references) {}

    /// In these three an initial variable is an error.
    logic::Term term(const Node& node) { return term(text(node), std::nullopt, false); }
    logic::Term term(const Node& node, logic::Type type) { return term(text(node), type, false); }
    logic::Term formula(const Node& node) { return term(node, logic::Type::boolean()); }
    logic::Term postcondition(const Node& node) {
        return term(text(node), logic::Type::boolean(), true);
    }
    /// Of a recursion or an induction, or a variant.
    logic::Term measure(const Value& value);
    logic::Domain domain(const Node& node) { return domain(text(node)); }
    /// Of variables. A type may mention the names before it.
    Declarations declarations(const Node& node) { return declarations(text(node)); }
    /// Without the checks of `malformation`.
    Program program(const Node& node) { return program(text(node)); }

    /// What a `let` names. The heading is a `Name`, with any parameters as its child.
    Abbreviation abbreviation(const Node& heading, const Node& value);
    /// Null when it is `Absent`.
    std::shared_ptr<const WrittenProof> proof(const Node& written, const ProofOf& claim = {},
                                              const Bindings& bindings = {});

    /// From now on `?` is read, as its filling if it has one. Null makes it an error again.
    void fill_from(Holes* holes) { holes_ = holes; }
    /// A program to be proved by its annotations, so that one which a loop lacks is a hole.
    Program annotated(const Value& value, bool must_end);

    /// From now on these hide all else that is spelt alike, as a function's parameters do.
    void expose(const Declarations& declarations);

    // What tactics use. A `Value` is text with its bindings, or something that a pattern matched.

    /// `frame` holds the variables that `E0` takes at their initial values.
    void within_tactic(Choices choices, const logic::Terms* frame, Place place);
    /// Follows names to what they stand for, and evaluates `head'`, `tail` and `PRED(..)`.
    Value resolve(const Value& value);
    /// The members of a list, the names of a declaration, or else the one value itself.
    Values elements(const Value& value);
    std::string spelling(const Value& value);
    logic::Term term(const Value& value, std::optional<logic::Type> type, bool initials);
    logic::Terms terms(const Value& value, bool initials = true);
    logic::Domain domain(const Value& value);
    Declarations declarations(const Value& value);
    Parameters parameters(const Value& value);
    Program program(const Value& value);
    Program assignment(const Value& targets, const Value& values);
    /// What a `Substitute` node puts for what.
    logic::Substitution replacements(const Node& node, const Bindings& bindings);
    [[nodiscard]] Place place_of(const Value& value) const;
    [[nodiscard]] const Scope& scope() const { return scope_; }
    void set_scope(Scope scope) { scope_ = std::move(scope); }
    /// Whether a result depended on the program that a pattern met, and not on text alone.
    [[nodiscard]] bool used_match() const { return used_match_; }
    /// The number of nodes elaborated so far.
    [[nodiscard]] std::size_t work() const { return work_; }

private:
    class Descent;
    class ProofReader;

    Place origin(const Value& value);
    [[noreturn]] void mismatch(const Value& value, std::string_view wanted) const;
    Value list_operator(const Node& node, const Bindings& bindings);
    [[nodiscard]] bool is_list_operator(const Node& node) const;
    Values counted(Values list, Place place);
    Values declared(const Node& node, const Bindings& bindings);
    logic::Declaration declaration(const Value& value);

    /// Nothing unless the value is `?`.
    std::optional<logic::Term> hole(const Value& value, logic::Type type, bool is_operand);
    logic::Term single(const Value& value);
    logic::Terms several(const Value& value);
    logic::Term evaluate(const Node& node, const Bindings& bindings);
    logic::Term evaluate(const Node& node, const Bindings& bindings, logic::Type type);
    logic::Term construct(const Node& node, const Bindings& bindings);
    logic::Terms operands(const Node& node, const Bindings& bindings);
    logic::Term name(const Node& node, const Bindings& bindings);
    std::optional<logic::Term> lookup(const std::string& spelling, Place place);
    std::optional<logic::Term> initial_name(const Node& node);
    std::optional<Values> initial_values(const Node& node, const Bindings& bindings);
    logic::Term initially(logic::Term term, Place place);
    [[noreturn]] void unknown_name(const std::string& spelling, Place place,
                                   const Bindings& bindings) const;
    logic::Term binary(const Node& node, const Bindings& bindings);
    logic::Term chain(const Node& node, const Bindings& bindings);
    logic::Term application(const Node& node, const Bindings& bindings);
    std::optional<logic::Term> expansion(const std::string& called, const Node& node,
                                         const Bindings& bindings);
    logic::Term built_in(const Node& node, const Bindings& bindings);

    logic::Term data(const Node& node, const Bindings& bindings);
    logic::Term literal(const Node& node, const Bindings& bindings);
    logic::Term selection(const Node& node, const Bindings& bindings);
    logic::Term data_application(const Node& node, const Bindings& bindings);
    logic::Term match(const Node& node, const Bindings& bindings);
    logic::Term listed(const Node& list, const Bindings& bindings);
    logic::Term shaped(const Value& value, logic::Type wanted);
    logic::Term collection(const Node& node, const Bindings& bindings);
    Values one_for_each(const logic::Terms& targets, const Value& given);
    logic::Domain named_domain(const Node& node, const Bindings& bindings);
    logic::Domain data_domain(const Node& node, const Bindings& bindings);

    logic::Term binder(const Node& node, const Bindings& bindings);
    logic::Term bind_name(const Node& name, const Node& type, Bindings& inner, logic::Terms& bound);
    void refer(const std::string& spelling, const Symbol& symbol, Place use);

    Program statement(const Node& node, const Bindings& bindings);
    Program named_statement(const Node& node, const Bindings& bindings);
    Program call(ProcedurePtr callee, const Node& node, const Bindings& bindings);
    Program choice(const Node& node, const Bindings& bindings);
    Program specification(const Node& node, const Bindings& bindings);
    Program guarded_commands(const Node& node, const Bindings& bindings);
    LoopAnnotation annotation(const Node& loop, const Bindings& bindings);
    Program procedure(const Node& node, const Bindings& bindings);
    Program parameterised(const Node& node, const Bindings& bindings);
    Program program_in(Scope scope, const Node& node, const Bindings& bindings);
    logic::Term condition(const Node& node, const Bindings& bindings);
    void check_initial_clash(const Declarations& declared, Place place) const;

    const Names& names_;
    Scope scope_;
    References* references_;
    logic::Terms exposed_;
    Choices choices_;
    const logic::Terms* frame_ = nullptr;
    Place place_; // stands in for that of a value that was never text
    std::optional<Place> initial_written_;
    std::size_t bound_names_ = 0;
    std::size_t depth_ = 0;
    std::size_t work_ = 0;
    bool used_match_ = false;
    std::vector<InvariantClause> invariants_; // of the loops around what is being read
    Holes* holes_ = nullptr;
    bool in_specification_ = false; // the term being read is not executed
    bool needs_invariants_ = false;
    bool needs_variants_ = false;
};

/// Held while a node is elaborated. Arguments that double at each call of a recursive tactic meet
/// its limits.
class Elaborator::Descent {
public:
    Descent(Elaborator& elaborator, const Node& node);
    Descent(const Descent&) = delete;
    Descent& operator=(const Descent&) = delete;
    ~Descent() { --elaborator_.depth_; }

private:
    Elaborator& elaborator_;
};

/// What stands above a place in a file.
struct Environment {
    Names names;
    Scope scope;
    References* references = nullptr; ///< only while the file is being read

    [[nodiscard]] Elaborator elaborator() const { return {names, scope, references}; }
};

/// `Z`, `N`, `R` and `Bool`.
std::optional<logic::Domain> built_in_type(std::string_view name);

/// "a program", "a declaration", ...
std::string_view describe(const Node& node);

} // namespace uriel::engine::syntax
