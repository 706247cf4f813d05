// Private to uriel: not installed.
#pragma once

#include "engine/smtlib/query.hpp"
#include "frontend/smtlib/expressions.hpp"
#include "frontend/smtlib/sorts.hpp"

#include <span>

namespace uriel::frontend::smtlib {

using logic::Term;
using logic::Terms;
using Expressions = std::span<const Expression>;

/// What a function's name stands for. One with sort parameters has an instance for each use.
struct FunctionSymbol {
    enum class Kind : std::uint8_t { Declared, Defined, Constructor, Selector, Tester };

    Kind kind = Kind::Declared;
    std::string name; ///< of a tester, its constructor's
    Sorts parameters;
    Sorts arguments;
    Sort result = nullptr;

    std::vector<std::string> argument_names;
    const Expression* body = nullptr;
    /// How many names were declared when it was defined. Its body sees no later one.
    std::size_t horizon = SIZE_MAX;
    /// Those of its `define-funs-rec`, or itself if it is defined by `define-fun-rec`.
    std::vector<FunctionSymbol*> group;
    /// Of a definition that uses a theory which is not handled: its name.
    std::string unhandled;

    /// Each applied to its own parameters.
    std::map<Sorts, Term> instances;
};

/// Keeps the names in scope, and makes terms of expressions. Its members throw `Malformed`,
/// `Unhandled` and `logic::LimitExceeded`.
class Elaborator {
public:
    SortTable sorts;
    const std::shared_ptr<engine::smtlib::Signature> signature =
        std::make_shared<engine::smtlib::Signature>();

    // names.cpp
    [[nodiscard]] std::size_t declared() const { return declared_.size(); }
    /// Keeps only the first so many names.
    void forget_after(std::size_t count);
    SortSymbol& declare(const Expression& name, SortSymbol symbol);
    FunctionSymbol& declare(const Expression& name, FunctionSymbol symbol);
    /// The names of a `par`.
    Sorts parameters(const Expression& names);
    Sort sort(const Expression& text, const Sorts& parameters);
    /// The function at these sorts, applied to its own parameters.
    Term instance(FunctionSymbol& symbol, const Sorts& arguments);
    /// The sorts that have been put for the parameters of functions.
    [[nodiscard]] Sorts sort_arguments() const;
    /// Declares the names that `:named` gives within a term that is left out.
    void leave_out_names(const Expression& text, const std::string& theory);

    // terms.cpp
    /// With sorts for the parameters, and blind to the names after the `horizon`.
    Term formula(const Expression& text, const Sorts& parameters = {}, const Sorts& arguments = {},
                 std::size_t horizon = SIZE_MAX);

    // theories.cpp
    /// Tells the signature of every sort of arrays or functions so far, read or not.
    void complete_signature();

private:
    /// What is in scope within one definition or assertion.
    struct Frame {
        Sorts parameters;
        Sorts arguments;
        std::size_t horizon = SIZE_MAX;
        std::unordered_map<std::string, Terms> locals; // innermost last
    };
    template <typename Symbol> struct Entry {
        Symbol* symbol;
        std::size_t position;
    };
    class Scope;

    // names.cpp
    [[nodiscard]] FunctionSymbol* function_named(const std::string& name) const;
    void define(FunctionSymbol& symbol, const Sorts& arguments, logic::Function& function);
    Term within(Frame frame, const Expression& text, Sort wanted);
    logic::Function& new_function(const std::string& name, const Terms& parameters,
                                  logic::Type result);
    const logic::Function& uninterpreted(const std::string& name, const Terms& parameters,
                                         logic::Type result);

    // terms.cpp
    Sort local_sort(const Expression& text);
    [[nodiscard]] Sort sort_of(Term term) const { return sorts.sort_of(term.type()); }
    /// `hint` tells the sort of a constant such as `nil`; `fitted` insists on it.
    Term term(const Expression& text, Sort hint = nullptr);
    Term fitted(const Expression& text, Sort wanted);
    Term converted(Term term, Sort wanted, const Expression& at);
    Term compound(const Expression& text, Sort hint);
    Term application(const Expression& head, Expressions operands, Sort hint);
    Term indexed(const Expression& head, Expressions operands);
    Term call(FunctionSymbol& symbol, Sorts arguments, const Expression& head, Expressions operands,
              Sort hint);
    [[nodiscard]] bool needs_hint(const Expression& text) const;
    Term let(const Expression& text, Sort hint);
    Term binder(const Expression& text);
    Term annotated(const Expression& text, Sort hint);
    Term match(const Expression& text, Sort hint);
    Term pattern(const Expression& text, Term value, Scope& scope);

    // theories.cpp
    Term built_in(const Expression& head, Expressions operands, Sort hint);
    Terms alike(Expressions operands, Sort hint);
    Terms numbers(Expressions operands);
    Term read(Term array, const Terms& indices);
    Term store(Term array, Term index, Term value);
    Term constant_array(Sort sort, Term value);
    Term closure(const Terms& parameters, Term body);
    const logic::Function& reader_of(Sort sort);

    Frame frame_;
    std::size_t depth_ = 0;
    std::size_t completed_ = 0;
    std::deque<FunctionSymbol> symbols_;
    std::unordered_map<std::string, Entry<FunctionSymbol>> functions_;
    std::unordered_map<std::string, Entry<SortSymbol>> sort_names_;
    std::vector<std::pair<std::string, bool>> declared_; // with whether each is a sort's
    /// The definitions being elaborated, outermost first.
    std::vector<const FunctionSymbol*> open_;
    std::vector<logic::Function*> defined_; // since the outermost of those was opened
    std::map<std::pair<std::string, Sort>, const logic::Function*> operators_;
    std::unordered_map<Term, const logic::Function*> closures_;
};

/// The theory that a name belongs to, if it is one that is not handled.
std::optional<std::string> unhandled_theory_of(const std::string& name);

} // namespace uriel::frontend::smtlib
