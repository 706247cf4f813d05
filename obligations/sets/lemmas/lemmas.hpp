#pragma once

#include "obligations/sets/unfolding/unfolder.hpp"

#include <cstdint>
#include <unordered_map>

namespace uriel::obligations::sets {

enum class Detail : std::uint8_t {
    Basic, ///< brings in no further term of the subject's own kind
    Usual,
    Thorough, ///< also what is costly to the solver and seldom needed
};

/// Truths about the terms that no unfolding removes: `card`, `min`, sums, closures and the like.
/// Each is a B formula that follows from the facts given, and speaks of a partial operator only
/// where it is defined.
class Lemmas {
public:
    /// A named family of lemmas.
    struct Row {
        enum Arity : std::uint8_t {
            One,      ///< of a subject, in the form that the unfolding leaves
            Two,      ///< of two such subjects, without variables
            Proposed, ///< of any terms of the right types
        };
        std::string_view name;
        Arity arity;
        bool (*applies)(const Terms&);
        Terms (*lemmas)(Lemmas&, const Terms&, Detail);
    };
    /// The one table. A test evaluates the lemmas of each row on random sets.
    static std::span<const Row> rows();
    /// The row for one subject, or for two; null when there is none.
    static const Row* row_for(const Terms& subjects);
    static const Row* row_named(std::string_view name);
    /// The row applies. The variables of a subject are bound, with the subject as the trigger.
    Terms instances(const Row& row, const Terms& arguments, Detail detail);

    /// Inductions over closures are tried on the `properties`, which are sets.
    Lemmas(Unfolder& unfolder, const Terms& facts, Terms properties = {});

    /// One subject for all those that differ only in their variables.
    Term generalised(Term subject);
    /// The subject is a generalised one. Its variables are bound, with the subject as the trigger.
    Terms about(Term subject, Detail detail);
    /// Of two subjects without variables; nothing when they are not of one kind.
    Terms relating(Term a, Term b);

    /// How the sizes of a few sets of one type add up from the regions of their Venn diagram, in
    /// which each of the points is counted on its own. Nothing here has variables.
    static Terms about_regions(const Terms& sets, const Terms& points);

    /// Where the fact orders a term at `i` and at `i + 1`: that the order carries over from any of
    /// the points to any later one.
    Terms about_chain(Term fact, const Terms& points);

    /// That the operands of a sum or a product need not be reduced before it is.
    static Terms about_remainders(Term formula);

    /// Whether lemmas about the subject lead to ever more of its kind.
    static bool is_recursive(Term subject);

private:
    /// A set with at least as many members as another, or with exactly as many.
    struct Bound {
        Term set;
        bool exact = false;
    };
    struct Fold;

    // lemmas.cpp
    Terms about_domain(Term membership);
    Terms about_size(Term size);
    Terms about_application(Term subject);
    Terms about_sequence(Term relation, Detail detail);
    Terms about_flatten(Term subject, Detail detail);
    Terms about_closure(Term closure, Detail detail);
    Terms about_shape_of_closure(Term closure);
    Terms about_iterate(Term subject, Detail detail);

    // counting.cpp
    void learn_bounds();
    std::vector<Bound> bounds_of(Term set);
    std::vector<Bound> bounds_by_form(Term set);
    std::vector<Bound> bounds_of_binder(Term set);
    Terms about_finite(Term set, Detail detail);
    Terms about_card(Term set, Detail detail);
    Terms card_by_form(Term set);
    Terms about_card_of_values(Term function, Term values);
    Terms relating_counts(Term a, Term b);

    // arithmetic.cpp
    Terms about_extremum(Term subject, Detail detail);
    Terms about_fold(Term subject, Detail detail);
    Terms fold_by_form(const Fold& fold, Detail detail);
    Terms sum_within_limits(const Fold& sum);
    Terms sum_as_part(const Fold& part, const Fold& whole);
    Terms relating_folds(Term a, Term b);
    Term differing_at_few_points(const Fold& a, const Fold& b, const Terms& points,
                                 std::size_t most);
    static Terms about_nonlinear(Term subject);
    static Terms about_power(Term power, Detail detail);
    static Terms relating_powers(Term a, Term b);
    static Term is_far(Term number, Term set);

    Unfolder& unfolder_;
    Scope& scope_;
    const Terms& facts_;
    Terms properties_;
    std::optional<std::unordered_map<Term, std::vector<Bound>>> stated_bounds_;
    std::unordered_set<Type> described_types_;
    std::unordered_map<Term, Terms> injected_; // the ranges of the injections into each set
};

} // namespace uriel::obligations::sets
