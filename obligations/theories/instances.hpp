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
    void note_witness(Term name, int level);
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
    using Ranked = std::vector<std::pair<int, Term>>;
    using RankedTuples = std::vector<std::pair<int, Terms>>;

    static std::vector<Use> uses_of(Term term, int level);
    [[nodiscard]] RankedTuples whole_matches(const Quantifier& quantifier) const;
    [[nodiscard]] Ranked candidates(const Quantifier& quantifier, std::size_t position) const;
    void combine(const Quantifier& quantifier, const std::vector<Ranked>& choices, int latest,
                 Terms& tuple, int level, RankedTuples& found) const;

    std::unordered_map<Term, std::vector<Use>> uses_;
    Ranked witnesses_;
    Ranked names_;
    std::vector<Quantifier> quantifiers_;
    std::unordered_set<Term> plain_;
};

} // namespace uriel::obligations
