#pragma once

#include "engine/laws/calculus/vocabulary.hpp"

#include <functional>

// What the laws know of a procedure from outside its body.
namespace uriel::engine::calculus {

Term lie_in_their_types(const Declarations& declarations);

/// The specification statement that a procedure was introduced with, if it is one.
std::optional<Program> specification_of(const Procedure& procedure);
/// The program, in which the chosen procedures count as introduced with their present bodies.
Program reintroduced(const Program& program, const std::function<bool(const Procedure&)>& chosen);

/// A block of logical constants, whose values are chosen so that `chosen` holds where it starts.
Program block_of_constants(const Attempt& at, const Declarations& constants, Term chosen,
                           const Program& body);

/// The names in a procedure's first body, types and variant that it does not declare.
Terms globals_of(const Procedure& procedure);
/// Finds a name that a call relies on and that means something else at the place of the call.
class HiddenNames {
public:
    explicit HiddenNames(const Meaning& callee);
    [[nodiscard]] std::optional<std::string> first_in(const Scope& scope) const;

private:
    std::size_t depth_;
    Strings names_;
};

/// `(parameters @ inner)(arguments)` as a specification in the caller's names.
class CallerView {
public:
    /// The arguments suit the parameters, and `inner` is a specification statement.
    CallerView(const Parameters& parameters, const Terms& arguments, const Program& inner);

    [[nodiscard]] const Terms& results() const { return results_; }
    [[nodiscard]] const Terms& changed_globals() const { return changed_globals_; }
    [[nodiscard]] const Terms& frame() const { return frame_; }
    /// These two may mention values that the caller cannot see: that with which a `res` parameter
    /// starts, and that with which a `val` parameter ends.
    [[nodiscard]] Term on_entry(Term term) const { return logic::substitute(term, entry_); }
    [[nodiscard]] Term post() const { return post_; }
    [[nodiscard]] std::optional<Term> first_unseen_in(Term term) const;

    /// The formula about the state before the call, for all the unseen values.
    [[nodiscard]] Term always_on_entry(Term formula) const;
    /// That the goal follows from `pre` before the call and what is known after it.
    [[nodiscard]] Term ensures(Term pre, Term goal) const;
    /// That, given `pre` before the call, what is passed out lies in its variables' types.
    [[nodiscard]] Term results_fit(Term pre, const Scope& scope) const;
    /// `post`, and that what is passed out lies in its parameters' types.
    [[nodiscard]] Term known_after() const;

    // For a procedure that is an item.

    /// That its measure falls, if it calls itself.
    [[nodiscard]] Term measure_falls(const Procedure& item) const;
    /// That, given `pre` before the call, it keeps the invariants that it does not know of: those
    /// of modules that speak of the state of a module which it uses.
    [[nodiscard]] Term keeps_other_invariants(const Procedure& item, Term pre,
                                              const Scope& scope) const;

private:
    Terms results_;
    Terms changed_globals_;
    Terms frame_;
    logic::Substitution entry_;
    Declarations unseen_on_entry_;
    Declarations unseen_on_exit_;
    Declarations passed_out_; // each result, with the type of its parameter
    Term post_;
};

} // namespace uriel::engine::calculus
