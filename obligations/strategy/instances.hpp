// Private to uriel: not installed.
#pragma once

#include "obligations/theories/lifter.hpp"

#include <map>
#include <set>
#include <unordered_set>

namespace uriel::obligations {

/// Chooses where to instantiate quantifiers. Unlike a solver's matching it solves for the variable,
/// so `a[n - i]` meets `a[k]`, and it sees into folds.
///
/// Every term has a level, the round in which it appeared. An instance is due a round after the
/// terms that suggest it, or later when the reason for it is weak.
class Instances {
public:
    /// Of a term with no loose variable.
    void note_term(Term term, int level);
    /// The names of one quantifier's variables, in order.
    void note_witnesses(const Terms& names, int level);
    void add_quantifier(Term quantifier, int level);

    struct Instance {
        Term quantifier;
        Terms values;
    };
    /// Those that are due by this round and have not been given before.
    std::vector<Instance> due(int round);

    /// Whether a solver can be left to instantiate it: no theory is in it, and no instance leads to
    /// more.
    [[nodiscard]] bool is_plain(Term quantifier) const { return plain_.contains(quantifier); }

private:
    /// A term as a function, `head`, of arguments.
    struct Use {
        Term head;
        Terms arguments;
        int level = 0;
    };
    struct Quantifier {
        Term formula;
        int level = 0;
        Terms variables;
        std::vector<Use> patterns;
        std::set<Terms> given;
    };
    struct Candidate {
        int level = 0;
        Term value;
        /// No pattern and no bound suggests it. A tuple with two such values is a long shot.
        bool is_guess = false;
    };
    using Ranked = std::vector<Candidate>;
    using RankedTuples = std::vector<std::pair<int, Terms>>;

    static std::vector<Use> uses_of(Term term, int level);
    static void add_successors(Quantifier& quantifier);
    [[nodiscard]] RankedTuples whole_matches(const Quantifier& quantifier) const;
    [[nodiscard]] Ranked candidates(const Quantifier& quantifier, std::size_t position) const;
    void combine(const Quantifier& quantifier, const std::vector<Ranked>& choices, int latest,
                 Ranked& tuple, RankedTuples& found) const;

    std::unordered_map<Term, std::vector<Use>> uses_;
    RankedTuples witnesses_;
    Ranked given_indices_; // of the reads that the problem itself holds
    Ranked names_;
    std::vector<Quantifier> quantifiers_;
    std::unordered_set<Term> plain_;
    bool has_begun_ = false;
};

} // namespace uriel::obligations
