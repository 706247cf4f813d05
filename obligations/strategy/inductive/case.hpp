// Private to uriel: not installed.
#pragma once

#include "obligations/strategy/inductive/arithmetic.hpp"
#include "obligations/strategy/inductive/theory.hpp"

namespace uriel::obligations::inductive {

/// A formula or a datatype's value, on which rewriting waits.
struct Split {
    enum class Cost : std::uint8_t {
        Free,       ///< it cannot go on for ever
        Completing, ///< a call has taken one constructor, and needs another
        Unfolding,  ///< it starts another step of a recursion
        Unlikely,
    };

    Ref subject;
    Cost cost;
};

/// Assumptions that are to be shown contradictory, kept as rewrite rules that are normal with
/// respect to each other. Whatever it uses of the theory is noted in `Theory::uses`.
class Case {
public:
    struct Fact {
        Ref left;
        Ref right;
        std::vector<Split> splits;
        std::uint32_t checked_at = 0;
    };

    explicit Case(Theory& theory) : theory_(&theory), store_(&theory.store) {}

    void assume(Literal literal) { pending_.push_back(literal); }
    /// Of a term that is normal.
    void assume_constructor(Ref value, Head* constructor);
    /// Takes in what has been assumed. False when that is contradictory.
    bool settle();
    /// Drops the assumption, which is one of `literals()`.
    void drop(Literal literal);

    /// A call is unfolded only when the conditions on the way to its result are decided.
    Ref normal(Ref term);
    Ref normal(Ref pattern, const Bindings& normal_values);

    /// All but the values of variables, which occur in none of them.
    [[nodiscard]] Literals literals() const;
    [[nodiscard]] std::vector<Split> splits() const;
    std::vector<Split> splits_of(Ref term);
    /// What to split on for the call to be unfolded; nothing once it can be.
    std::optional<Ref> awaited_by(Ref call);
    /// By rewriting, and by so many splits on the comparisons within it.
    bool entails(Ref formula, int splits);

private:
    enum class Fit : std::uint8_t { No, Waits, Yes };

    // case.cpp
    bool take(Literal literal);
    void take_equation(Ref atom);
    void add_equation(Ref left, Ref right);
    void add_fact(Ref left, Ref right);
    bool recheck(std::size_t position);
    [[nodiscard]] Literal literal_of(const Fact& fact) const;
    void add_splits(Ref term, std::vector<Split>& splits);
    void add_split_on(Ref condition, Ref waiting, std::vector<Split>& splits);
    void changed();
    void refresh();
    const std::vector<Sum>& constraints();
    bool excludes(std::initializer_list<Sum> more);

    // rewriting.cpp
    Ref cached(Ref term);
    Ref evaluate(Ref term, const Bindings* values, bool is_strict);
    Ref reduce(Ref node);
    Ref step(Ref node);
    Ref known(Ref node);
    Ref choice(Ref condition, Ref then, Ref otherwise);
    Ref equation(Ref left, Ref right);
    Ref comparison(const Sum& sum, bool is_equation);
    Ref size(Ref node);
    Ref division(Ref node);
    Ref unfold(Ref call);
    Ref rewrite(Ref node);
    Fit fit(Ref pattern, Ref value, Bindings& found);
    Fit decided(Ref condition, bool wanted);

    Theory* theory_;
    Store* store_;
    std::vector<Fact> facts_;
    Literals pending_;
    std::uint32_t version_ = 1;

    std::uint32_t stamp_ = 0;
    std::uint32_t generation_ = 0;
    std::optional<std::vector<Sum>> constraints_;
    Ref hidden_ = nullptr;   // the left side of the fact that is being checked against the others
    Ref waits_on_ = nullptr; // after a strict evaluation that gave nothing
    int depth_ = 0;
};

} // namespace uriel::obligations::inductive
