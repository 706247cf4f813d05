// Private to uriel: not installed.
#pragma once

#include "obligations/strategy/inductive/search.hpp"

namespace uriel::obligations::inductive {

/// Guesses laws of the functions that the goal reaches, whatever the goal says, and has those
/// proved that pass the tests. This is theory exploration, as HipSpec does it.
class Explorer {
public:
    Explorer(Theory& theory, Tester& tester, ProofSearch& search);

    /// Builds the terms of the next size from smaller ones, and takes two that agree on every test
    /// for an equation.
    void enumerate_next_size();
    /// For a function that is applied to another's result: that it is some operation on what it
    /// gives for the arguments, as the length of a concatenation is a sum.
    void guess_homomorphisms();
    /// That the size of each result is a polynomial in the arguments' sizes, or a minimum, or is
    /// bounded by them. Unary numerals then become numbers, and their laws those of arithmetic.
    void guess_sizes();
    /// With the lemmas that have been proved since, and lemmas of their own.
    void retry_failures(int depth);

private:
    /// A term that differs from all smaller ones in some test.
    struct Entry {
        Ref term;
        Refs values;
    };

    void add_head(Head* head);
    void combine(Head* head, std::size_t size, std::vector<const Entry*>& arguments,
                 Refs& equations);
    void enter(Ref term, Refs values, std::size_t size, Refs& equations);
    [[nodiscard]] Refs observations_of(Ref value, Head* observer, std::size_t position);
    void guess_homomorphism(Ref observed, const Refs& parts);
    void guess_partitions(Ref call, Head* observer, std::size_t position);
    /// The formula, claimed only where its integer variables are not negative.
    Ref guarded(Ref formula);
    /// Whether the formula is now known.
    bool conjecture(Ref formula, int depth);

    // sizes.cpp
    Ref call_on_variables(Head* head, std::size_t first = 0);
    /// An integer, or the size of a recursive datatype's value; else null.
    Ref measured(Ref term);
    Ref polynomial_law(Ref result, const Refs& variables, Ref condition);
    Refs size_laws(Ref call);
    Refs special_calls(Head* function);
    void guess_size(Ref call);

    Theory* theory_;
    Store* store_;
    Tester* tester_;
    ProofSearch* search_;
    std::vector<Head*> functions_;
    std::vector<Head*> heads_;
    std::vector<Type> types_;
    std::vector<std::unordered_map<Type, std::vector<Entry>>> by_size_{1};
    std::unordered_map<Ref, Ref> by_values_;
    std::size_t built_ = 0; // of the size in hand
    Refs failures_;
    bool has_partial_functions_ = false;
};

} // namespace uriel::obligations::inductive
