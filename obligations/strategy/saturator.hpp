// Private to uriel: not installed.
#pragma once

#include "obligations/kernel/branch.hpp"
#include "obligations/strategy/instances.hpp"

#include <deque>

namespace uriel::obligations {

/// Which quantifiers a solver is given, besides the instances that are chosen for it.
enum class Quantifiers : std::uint8_t { Plain, All };

/// What a strategy is told besides the sequent. None of it can make a proof wrong.
struct Guidance {
    /// The positions of the theory's lemmas and axioms to use.
    std::vector<std::size_t> statements;
    /// `NestedFold` or `PointFold`: how folds over several variables are taken. Either way brings
    /// in too much for the other.
    Subject folds = Subject::NestedFold;
};

/// Chooses, round by round, the instances of schemas and of quantifiers that a branch is to assert.
/// All theories share this one loop, so each sees the terms that the others bring in.
class Saturator {
public:
    /// The `witnesses` are the names of quantifiers' variables that were opened beforehand. A
    /// branch serves one saturator only.
    Saturator(kernel::Branch& branch, const Guidance& guidance,
              const std::vector<Terms>& witnesses = {});

    /// Does the next round. False when it added nothing, though a later one still may.
    bool advance();
    [[nodiscard]] int round() const { return round_; }
    /// Whether a term of the kind has been met.
    [[nodiscard]] bool has(Subject subject) const {
        return !subjects_[static_cast<std::size_t>(subject)].empty();
    }
    [[nodiscard]] bool is_linear() const { return !has(Subject::Monomial); }
    [[nodiscard]] Terms reads() const;

    kernel::Branch::Leaf leaf(Arithmetic arithmetic, Quantifiers quantifiers);

private:
    enum Polarity : std::uint8_t { Positive = 1, Negative = 2, Both = 3 };
    struct Found {
        Term term;
        int level = 0;
    };

    void apply_free_pairs();
    void scan(Term term, Polarity polarity, int level);
    void meet(Term term, int level);
    void meet_quantifier(Term quantifier, std::uint8_t new_polarities, int level);
    void meet_magnitude(Term monomial, int level);
    void note_magnitudes(Term formula, int level);
    void note_equations(Term fact, int level);
    void note_given(Term formula, int level);
    void note_facts(const Terms& facts, int level);
    bool add_instance(const Schema& schema, Term first, Term second, int level);
    void apply(const Schema& schema);
    void settle();

    kernel::Branch* branch_;
    Subject folds_;
    std::unordered_set<Term> equations_;
    std::unordered_map<Term, std::uint8_t> scanned_;
    std::array<std::vector<Found>, subject_count> subjects_;
    std::deque<std::pair<Subject, Found>> unsettled_;
    std::deque<Found> unwitnessed_;
    Terms assumed_quantifiers_;
    Instances instances_;
    std::size_t learned_ = 0;
    /// The goal compares what may unfold into products, so the size of every product matters.
    bool goal_is_ordering_ = false;
    int round_ = 0;
};

} // namespace uriel::obligations
