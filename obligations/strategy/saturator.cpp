#include "obligations/strategy/saturator.hpp"

#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_facts = 6000;
constexpr std::size_t most_learned = 24;
constexpr std::size_t most_instances_of_a_schema = 40; // in one round
constexpr std::size_t most_pairs_considered = 4000;

/// The goal's terms go first, with those of like hypotheses: the rest are mostly beside the point.
constexpr int goal_level = 0;
constexpr int hypothesis_level = 1;

/// The summands that are products, in whichever case of a conditional.
Terms products_in(Term sum) {
    constexpr std::uint32_t largest_conditional = 200;
    Terms found;
    const Polynomial polynomial = Polynomial::of(sum);
    for (const auto& [monomial, factor] : polynomial.terms()) {
        if (monomial.size() > 1) {
            found.push_back(product_of(monomial));
        } else if (!monomial.empty() && monomial[0].is(Op::Ite) &&
                   monomial[0].size() < largest_conditional) {
            for (const Term branch : {monomial[0][1], monomial[0][2]}) {
                const Terms more = products_in(branch);
                found.insert(found.end(), more.begin(), more.end());
            }
        }
    }
    return found;
}

} // namespace

Saturator::Saturator(kernel::Branch& branch, const Guidance& guidance,
                     const std::vector<Terms>& witnesses)
    : branch_(&branch), folds_(guidance.folds) {
    const NormalForm& sequent = branch.form();
    goal_is_ordering_ =
        std::any_of(sequent.negated_goal().begin(), sequent.negated_goal().end(), [](Term formula) {
            const Term atom = formula.is(Op::Not) ? formula[0] : formula;
            return (atom.is(Op::Le) || atom.is(Op::Lt)) &&
                   (atom.contains(Op::Apply) || atom.contains(Op::Power) ||
                    atom.contains(Op::Product));
        });
    for (const Terms& names : sequent.witnesses()) {
        instances_.note_witnesses(names, goal_level);
    }
    for (const Terms& names : witnesses) {
        instances_.note_witnesses(names, goal_level);
    }
    for (const Term formula : sequent.negated_goal()) {
        note_facts(branch.add_given(formula), goal_level);
        note_given(formula, goal_level);
        if (formula.is(Op::Not) && branch.subject(formula[0]) == Subject::Comparison) {
            subjects_[static_cast<std::size_t>(Subject::Conclusion)].push_back(
                {formula[0], goal_level});
        }
    }
    settle();
    Terms hypotheses = sequent.hypotheses();
    const Term goal = conjunction(sequent.negated_goal());
    const auto others =
        std::stable_partition(hypotheses.begin(), hypotheses.end(),
                              [&](Term formula) { return share_a_theory(formula, goal); });
    for (auto next = hypotheses.begin(); next != hypotheses.end(); ++next) {
        const Term formula = *next;
        note_facts(branch.add_given(formula), next < others ? goal_level : hypothesis_level);
        note_given(formula, goal_level);
    }
    for (const std::size_t statement : guidance.statements) {
        scan(branch.add_statement(statement), Positive, hypothesis_level);
    }
    settle();
    if (folds_ == Subject::PointFold) { // a point at which two folds differ belongs to the goal
        apply_free_pairs();
    }
}

void Saturator::note_facts(const Terms& facts, int level) {
    for (const Term fact : facts) {
        scan(fact, Positive, level);
        // A bound such as `0 <= a mod b` removes the provisos of later facts.
        const Term atom = fact.is(Op::Not) ? fact[0] : fact;
        if (atom.is(Op::Le) && learned_ < most_learned && branch_->learn(fact)) {
            ++learned_;
        }
    }
}

void Saturator::scan(Term term, Polarity polarity, int level) {
    const bool connective =
        term.is(Op::And) || term.is(Op::Or) || term.is(Op::Not) || term.is(Op::Forall);
    polarity = connective ? polarity : Both;
    std::uint8_t& seen = scanned_[term];
    const auto new_polarities = static_cast<std::uint8_t>(polarity & ~seen);
    const bool is_new = seen == 0;
    if (new_polarities == 0) {
        return;
    }
    seen |= polarity;
    if (is_new && term.loose() == 0) {
        meet(term, level);
    }
    if (term.is(Op::Forall) && term.loose() == 0) {
        meet_quantifier(term, new_polarities, level);
    }
    if (term.is(Op::Not) && polarity != Both) {
        polarity = polarity == Positive ? Negative : Positive;
    }
    const bool is_monomial = term.is(Op::Mul) && !is_number(term[0]);
    for (const Term child :
         is_monomial ? factors_of(term) : Terms(term.children().begin(), term.children().end())) {
        scan(child, polarity, level);
    }
}

void Saturator::meet(Term term, int level) {
    instances_.note_term(term, level);
    const std::optional<Subject> subject = branch_->subject(term);
    if (!subject) {
        return;
    }
    if (is_opaque(*subject)) {
        branch_->keep(term);
    }
    subjects_[static_cast<std::size_t>(*subject)].push_back({term, level});
    unsettled_.push_back({*subject, {term, level}});
    if (subject == Subject::ManyFold) {
        subjects_[static_cast<std::size_t>(folds_)].push_back({term, level});
        unsettled_.push_back({folds_, {term, level}});
    }
    if (subject == Subject::Monomial) {
        const Terms factors = factors_of(term);
        const bool has_quotient = std::any_of(factors.begin(), factors.end(), [](Term factor) {
            return factor.is(Op::Div) && !is_number(factor[1]);
        });
        meet_magnitude(term, has_quotient || goal_is_ordering_ ? level : level + 2);
    }
}

void Saturator::meet_magnitude(Term monomial, int level) {
    std::vector<Found>& known = subjects_[static_cast<std::size_t>(Subject::Magnitude)];
    const auto found = std::find_if(known.begin(), known.end(),
                                    [&](const Found& each) { return each.term == monomial; });
    if (found == known.end()) {
        known.push_back({monomial, level});
    } else {
        found->level = std::min(found->level, level);
    }
}

/// The products in the problem's own inequalities are the ones whose size matters.
void Saturator::note_magnitudes(Term formula, int level) {
    logic::visit(formula, [&](Term atom) {
        if ((atom.is(Op::Le) || atom.is(Op::Lt)) && atom.loose() == 0) {
            for (const Term monomial : products_in(atom[0])) {
                meet_magnitude(monomial, level);
            }
        }
        return atom.contains(Op::Mul);
    });
}

/// The equations that a fact concludes, as against those that only tell its cases apart.
void Saturator::note_equations(Term fact, int level) {
    if (fact.is(Op::And) || fact.is(Op::Or) || fact.is(Op::Ite)) {
        note_equations(fact[1], level);
        note_equations(fact[fact.is(Op::Ite) ? 2 : 0], level);
    } else if (fact.is(Op::Eq) && branch_->subject(fact) == Subject::Comparison &&
               !fact[0].is_name() && equations_.insert(fact).second) {
        subjects_[static_cast<std::size_t>(Subject::Equation)].push_back({fact, level});
    }
}

/// Of a formula that comes from the problem, and not from a schema.
void Saturator::note_given(Term formula, int level) {
    note_magnitudes(formula, level);
    note_equations(formula, level);
}

void Saturator::meet_quantifier(Term quantifier, std::uint8_t new_polarities, int level) {
    if ((new_polarities & Positive) != 0) {
        assumed_quantifiers_.push_back(quantifier);
        instances_.add_quantifier(quantifier, level);
    }
    if ((new_polarities & Negative) != 0) {
        unwitnessed_.push_back({quantifier, level});
    }
}

/// Adds what costs nothing: a witness for each quantifier that may be false, and the free schemas.
void Saturator::settle() {
    while ((!unsettled_.empty() || !unwitnessed_.empty()) && branch_->size() < most_facts) {
        if (!unwitnessed_.empty()) {
            const auto [quantifier, level] = unwitnessed_.front();
            unwitnessed_.pop_front();
            const kernel::Branch::Witness witness = branch_->add_witness(quantifier);
            instances_.note_witnesses(witness.names, level);
            scan(witness.counterexample, Positive, level);
            note_given(witness.counterexample, level);
            continue;
        }
        const auto [subject, found] = unsettled_.front();
        unsettled_.pop_front();
        for (const Schema& schema : schemas()) {
            if (schema.cost == 0 && schema.first == subject && !schema.second) {
                add_instance(schema, found.term, found.term, found.level);
            }
        }
    }
}

bool Saturator::add_instance(const Schema& schema, Term first, Term second, int level) {
    const kernel::Branch::Instance instance = branch_->add_schema(schema, first, second);
    note_facts(instance.conjuncts, level);
    if (schema.first != Subject::Magnitude && schema.first != Subject::Monomial) {
        note_equations(instance.fact, level);
    }
    return !instance.conjuncts.empty();
}

void Saturator::apply(const Schema& schema) {
    const int due = round_ - schema.cost;
    const auto ready = [&](Subject subject) {
        std::vector<Found> found = subjects_[static_cast<std::size_t>(subject)];
        std::erase_if(found, [&](const Found& each) { return each.level > due; });
        return found;
    };
    const std::vector<Found> firsts = ready(schema.first);
    const std::vector<Found> seconds =
        schema.second ? ready(*schema.second) : std::vector<Found>(1);
    std::size_t added = 0;
    std::size_t considered = 0;
    // By diagonals, so that when there are too many pairs the oldest terms have had their turn.
    for (std::size_t diagonal = 0; diagonal + 1 < firsts.size() + seconds.size(); ++diagonal) {
        for (std::size_t row = diagonal - std::min(diagonal, seconds.size() - 1);
             row <= diagonal && row < firsts.size() && !seconds.empty(); ++row) {
            const Found first = firsts[row];
            const Found second = schema.second ? seconds[diagonal - row] : first;
            // A schema that costs nothing has not seen what its own last turn brought in.
            const int level = std::max(first.level, second.level);
            if (level < (schema.cost == 0 ? due - 1 : due) ||
                (schema.second && first.term == second.term)) {
                continue;
            }
            if (added >= most_instances_of_a_schema * (schema.second ? 1 : 3) ||
                ++considered > most_pairs_considered || branch_->size() >= most_facts) {
                return;
            }
            added += add_instance(schema, first.term, second.term, round_) ? 1 : 0;
        }
    }
}

bool Saturator::advance() {
    ++round_;
    const std::size_t before = branch_->size();
    for (const Instances::Instance& instance : instances_.due(round_)) {
        // An instance leaves the quantifier's polarity as it is: it only says what that means.
        if (const auto body = branch_->size() < most_facts
                                  ? branch_->add_instance(instance.quantifier, instance.values)
                                  : std::nullopt) {
            scan(*body, Positive, round_);
            note_given(*body, round_);
        }
    }
    for (const Schema& schema : schemas()) {
        if (schema.cost > 0 && schema.cost <= round_) {
            apply(schema);
        }
    }
    settle();
    apply_free_pairs();
    return branch_->size() > before;
}

void Saturator::apply_free_pairs() {
    for (const Schema& schema : schemas()) {
        if (schema.cost == 0 && schema.second) {
            apply(schema);
        }
    }
    settle();
}

Terms Saturator::reads() const {
    Terms terms;
    for (const Found& found : subjects_[static_cast<std::size_t>(Subject::Read)]) {
        terms.push_back(found.term);
    }
    return terms;
}

kernel::Branch::Leaf Saturator::leaf(Arithmetic arithmetic, Quantifiers quantifiers) {
    Terms given = assumed_quantifiers_;
    std::erase_if(given, [&](Term quantifier) {
        return quantifiers != Quantifiers::All && !instances_.is_plain(quantifier);
    });
    // Stores that stand whole, and quantifiers over arrays, speak of the lengths that were
    // replaced.
    return branch_->leaf(arithmetic, given, has(Subject::Quantifier));
}

} // namespace uriel::obligations
