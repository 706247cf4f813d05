// Private to uriel: not installed.
#pragma once

#include "obligations/strategy/inductive/generalisation.hpp"
#include "obligations/strategy/inductive/instantiation.hpp"

namespace uriel::obligations::inductive {

/// Proves clauses by one well-founded induction each. It rewrites, splits on what the rewriting
/// waits for, and applies the hypothesis. Where that leaves a case open, it generalises the case to
/// a lemma, and proves that in the same way.
class ProofSearch {
public:
    /// `patience` multiplies the work that is allowed for each lemma.
    ProofSearch(Theory& theory, Tester& tester, std::uint64_t patience)
        : theory_(&theory), store_(&theory.store), tester_(&tester), patience_(patience) {}

    /// What a lemma deserves, with lemmas of its own to this depth.
    [[nodiscard]] std::uint64_t work_for(int depth) const {
        return patience_ * (20'000ULL << (2 * depth + (depth > 0 ? 1 : 0)));
    }

    /// The lemma, which the theory then has; or null. Its own lemmas are nested at most `depth`
    /// deep, and it takes at most so much `work`.
    const Lemma* prove(const Clause& clause, int depth, std::uint64_t work);

private:
    /// What is left to a branch of the proof.
    struct Allowance {
        int splits;
        int depth;
        int conditions = 12;
        /// What the first split that counts must be on, since the measure was chosen for it.
        Ref first = nullptr;
        bool has_split = false;
        /// A call whose own recursion the induction follows: it is split on until it unfolds.
        Ref lead = nullptr;
        bool has_doubted = false;
    };
    struct Induction {
        Refs measure;
        Ref first = nullptr;
        Ref lead = nullptr;
    };
    struct Attempts {
        Lemma* lemma = nullptr;
        bool is_proved = false;
        bool is_open = false;
        int depth = -1; ///< of the last that failed
        std::size_t admitted = 0;
    };

    bool attempt(Lemma& lemma, int least_depth, int depth);
    std::vector<Induction> inductions_for(const Clause& clause);
    std::vector<Induction> recursions_for(const Clause& clause,
                                          const std::vector<Induction>& others);
    bool closes(const Lemma& lemma, Case open, Allowance allowance);
    bool goes_on(const Lemma& lemma, const Case& settled, const std::vector<Case>& fertilised,
                 const Consequences& found, Allowance allowance);
    bool saturates(const Lemma& lemma, Case& open, bool takes_equations, Consequences& found);
    bool fertilises(const Lemma& lemma, const Case& settled, const Refs& equations,
                    std::vector<Case>& stuck);
    bool descends(const Lemma& lemma, const Case& settled, Ref descent, Allowance allowance);
    bool splits(const Lemma& lemma, const Case& settled, Ref subject, Allowance allowance);
    bool speculates(const std::vector<Case>& stuck, int depth);
    Literals with_common_subterms(Case& settled);

    Theory* theory_;
    Store* store_;
    Tester* tester_;
    std::uint64_t patience_;
    std::unordered_map<Ref, Attempts> attempts_;
    std::unordered_map<Ref, std::vector<Generalisation>> generalisations_;
};

} // namespace uriel::obligations::inductive
