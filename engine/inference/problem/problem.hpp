// Private to uriel: not installed.
#pragma once

#include "engine/syntax/holes.hpp"
#include "logic/terms/substitute.hpp"
#include "obligations/prover.hpp"
#include "smt/process/child.hpp"

#include <map>

// Inference only proposes. Whatever it finds is printed, read again and proved as if the user had
// written it, so a fault here can lose a proof but cannot make a wrong one.
namespace uriel::engine::inference {

using logic::Op;
using logic::Term;
using logic::Terms;
using syntax::has_hole;
using syntax::Holes;
using syntax::is_hole;
using syntax::number_of;
using syntax::Purpose;
using syntax::Site;

/// What is owed under one list of hypotheses. Where the holes are conjuncts, it is a Horn clause.
struct Clause {
    Terms hypotheses;
    Terms goals;
    Terms context; ///< the types and `where` clauses that bear on it
    obligations::ObligationPtr source;

    /// The formula, with all that the source takes for granted.
    [[nodiscard]] obligations::Obligation claim(Term formula) const;
};
using Clauses = std::vector<Clause>;

Clauses clauses_of(std::span<const obligations::ObligationPtr> obligations);

Terms constants_in(const Clauses& clauses);

/// For each hole, by its number, a term over its site's parameters.
using Solution = std::map<std::size_t, Term>;

/// The occurrences of holes, outermost first.
Terms holes_in(std::span<const Term> terms);
Terms holes_in(Term term);
/// A term over the site's parameters, as it reads at one occurrence of the hole.
Term at_occurrence(Term term, const Site& site, Term occurrence);
Term filled(Term term, const Holes& holes, const Solution& solution);
Program filled(const Program& program, const Holes& holes, const Solution& solution);
Clauses filled(Clauses clauses, const Holes& holes, const Solution& solution);

/// The inverse of `at_occurrence`: says what a clause's term is in the site's own names.
class View {
public:
    /// The `ignored` parameters stand for nothing.
    View(const Site& site, Term occurrence, const Terms& ignored = {});
    /// Nothing for a term that speaks of a value which no variable holds there.
    std::optional<Term> operator()(Term term) const;

private:
    logic::Substitution marks_;
    logic::Substitution parameters_;
};

/// The time for one item's search, and the prover's answers so far.
class Budget {
public:
    /// A share of the prover's time for one obligation.
    explicit Budget(obligations::Prover& prover, double share = 1);

    [[nodiscard]] obligations::Prover& prover() const { return *prover_; }
    [[nodiscard]] double seconds_left() const { return smt::seconds_until(deadline_); }
    [[nodiscard]] bool is_spent() const { return seconds_left() <= 0 || prover_->is_cancelled(); }

    bool glance(const obligations::Obligation& guess);
    /// Within a small share of the time.
    const obligations::Verdict& attempt(const obligations::Obligation& guess);
    /// Within half the time that is left, since a true guess is seldom slower than that.
    bool proves(const obligations::Obligation& guess);

private:
    obligations::Prover* prover_;
    smt::Deadline deadline_;
    std::unordered_map<Term, bool> glances_;
    std::unordered_map<Term, obligations::Verdict> attempts_;
    std::unordered_map<Term, bool> proofs_;
};

/// Appends the term unless it is there.
void add_once(Terms& terms, Term term);

} // namespace uriel::engine::inference
