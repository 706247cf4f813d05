#pragma once

#include "obligations/normal/sequent.hpp"
#include "obligations/theories/instances.hpp"
#include "obligations/theories/schema.hpp"
#include "smt/script/script.hpp"

#include <array>
#include <deque>

namespace uriel::obligations {

/// Which quantifiers a solver is given, besides the instances that are chosen for it.
enum class Quantifiers : std::uint8_t { Plain, All };

/// Adds to a sequent, round by round, instances of the schemas and of its quantifiers. Every fact
/// that it adds is true wherever the sequent's formulas are, so what a proof needs of the
/// statements shows in the solver's core.
class Saturation {
public:
    /// The statements are lemmas and axioms, not yet in normal form. The sequent's normaliser
    /// learns from the facts, so a sequent serves one saturation only.
    /// `folds` is `NestedFold` or `PointFold`: either way brings in too much for the other.
    Saturation(Sequent& sequent, const Terms& statements, Subject folds = Subject::NestedFold);

    /// Does the next round. False when it added nothing, though a later one still may.
    bool advance();
    [[nodiscard]] int round() const { return round_; }
    [[nodiscard]] std::size_t size() const { return facts_.size(); }
    /// Whether a term of the kind has been met.
    [[nodiscard]] bool has(Subject subject) const {
        return !subjects_[static_cast<std::size_t>(subject)].empty();
    }
    [[nodiscard]] bool is_linear() const { return !has(Subject::Monomial); }
    [[nodiscard]] Terms reads() const;

    /// The statements are its tracked formulas.
    smt::Query query(Arithmetic arithmetic, Quantifiers quantifiers);
    Term lifted(Term term, Arithmetic arithmetic) {
        return lifters_[static_cast<std::size_t>(arithmetic)].lift(term);
    }

private:
    enum Polarity : std::uint8_t { Positive = 1, Negative = 2, Both = 3 };
    struct Found {
        Term term;
        int level = 0;
    };

    void apply_free_pairs();
    void learn(Term fact);
    void scan(Term term, Polarity polarity, int level);
    void meet(Term term, int level);
    void meet_quantifier(Term quantifier, std::uint8_t new_polarities, int level);
    void meet_magnitude(Term monomial, int level);
    void note_magnitudes(Term formula, int level);
    void note_equations(Term fact, int level);
    void note_given(Term formula, int level);
    void add_fact(Term normal, int level);
    void add_witness(Term quantifier, Term counterexample, int level);
    void add_consequence(Term quantifier, Term instance);
    bool add_instance(const Schema& schema, Term first, Term second, int level);
    void apply(const Schema& schema);
    void settle();

    Sequent* sequent_;
    Subject folds_;
    Terms statements_;
    Terms facts_;
    std::unordered_set<Term> known_;
    std::unordered_set<Term> equations_;
    std::unordered_map<Term, std::uint8_t> scanned_;
    std::array<std::vector<Found>, subject_count> subjects_;
    std::deque<std::pair<Subject, Found>> unsettled_;
    std::deque<Found> unwitnessed_;
    Terms assumed_quantifiers_;
    Instances instances_;
    std::array<Lifter, 2> lifters_{Lifter(Arithmetic::Linear), Lifter(Arithmetic::Native)};
    std::size_t learned_ = 0;
    /// The goal compares what may unfold into products, so the size of every product matters.
    bool goal_is_ordering_ = false;
    int round_ = 0;
};

} // namespace uriel::obligations
