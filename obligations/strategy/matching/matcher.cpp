#include "obligations/strategy/matching/matcher.hpp"

#include "logic/algebra/polynomial.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/canonical/pieces.hpp"
#include "obligations/normal/interval_fold.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_known_terms = 300;
constexpr std::size_t most_patterns = 10;
constexpr int most_pairings = 600;

/// What a solver cannot see through, and so what a lemma is about.
bool is_pattern(Term term) {
    if (term.children().empty() || term.loose() > 0) {
        return false;
    }
    if (term.is(Op::Mul)) {
        return !is_number(term[0]) && !is_number(term[1]);
    }
    return term.is_binder() || term.is(Family::Application) || term.is(Family::Symbol) ||
           term.is(Family::Data) || term.is(Op::Select) ||
           (term.is(Family::Arithmetic) && !term.is(Op::ToReal));
}

bool have_one_head(Term a, Term b) {
    if (a.op() != b.op() || a.type() != b.type() || a.children().size() != b.children().size() ||
        a.children().empty()) {
        return false;
    }
    if (a.is_binder()) {
        return std::ranges::equal(a.bindings(), b.bindings(), {}, &Binding::type, &Binding::type);
    }
    if (a.is(Op::Apply)) {
        return &a.function() == &b.function();
    }
    return std::ranges::equal(a.children(), b.children(), {}, &Term::type, &Term::type) &&
           rebuild(a, b.children()) == b;
}

/// Values for unknowns, which may be in terms of those that have none yet.
class Unifier {
public:
    explicit Unifier(const Terms& unknowns) : unknowns_(&unknowns) {}

    [[nodiscard]] Term value_of(Term term) const { return substitute(term, values_); }
    [[nodiscard]] bool is_open(Term term) const { return occurs_any(*unknowns_, value_of(term)); }

    /// After a failure it is of no more use.
    bool unify(Term pattern, Term term) {
        if (pattern == term) {
            return true;
        }
        if (pattern.type().is_numeric() && term.type().is_numeric()) {
            if (Unifier trial = *this; is_pattern_like(pattern) && trial.by_parts(pattern, term)) {
                *this = std::move(trial);
                return true;
            }
            return by_arithmetic(pattern, term);
        }
        if (std::ranges::contains(*unknowns_, pattern)) {
            return values_.contains(pattern) ? values_.at(pattern) == term : bind_to(pattern, term);
        }
        if (by_either_side(pattern, term)) {
            return true;
        }
        return by_parts(pattern, term);
    }

    bool by_parts(Term pattern, Term term) {
        return have_one_head(pattern, term) &&
               std::ranges::equal(pattern.children(), term.children(),
                                  [this](Term a, Term b) { return unify(a, b); });
    }

private:
    static bool is_pattern_like(Term term) {
        return term.is(Op::Mul) ? !is_number(term[0]) && !is_number(term[1])
                                : !term.is(Family::Ring) && !term.children().empty();
    }

    /// Of two comparisons of numbers: whatever stands on which side.
    bool by_either_side(Term pattern, Term term) {
        if (!pattern.is_relation() || pattern.op() != term.op() ||
            !pattern[0].type().is_numeric() || !term[0].type().is_numeric()) {
            return false;
        }
        for (const bool is_mirrored : {false, true}) {
            const Term gap = is_mirrored ? term[1] - term[0] : term[0] - term[1];
            if (Unifier trial = *this; (!is_mirrored || pattern.is(Op::Eq)) &&
                                       trial.by_arithmetic(pattern[0] - pattern[1], gap)) {
                *this = std::move(trial);
                return true;
            }
        }
        return false;
    }

    /// Pairs off the summands that hide an unknown, and solves what is left as a linear equation.
    bool by_arithmetic(Term pattern, Term term) {
        Polynomial wanted = Polynomial::of(term);
        Polynomial linear;
        const Polynomial whole = Polynomial::of(pattern);
        for (const auto& [monomial, factor] : whole.terms()) {
            const bool hides = std::ranges::any_of(monomial, [&](Term atom) {
                return occurs_any(*unknowns_, atom) && (monomial.size() > 1 || !atom.is_name());
            });
            if (hides && pair_off(monomial, factor, wanted)) {
                continue;
            }
            const Term summand = Polynomial(monomial, factor).to_term();
            if (hides && is_open(summand)) {
                return false;
            }
            linear = linear + Polynomial::of(value_of(summand));
        }
        return solve(Polynomial::of(value_of(linear.to_term())) - wanted);
    }

    bool pair_off(const Monomial& monomial, const Number& factor, Polynomial& wanted) {
        for (auto [atoms, coefficient] : wanted.terms()) {
            const Polynomial summand(atoms, coefficient);
            for (int turn = 0; coefficient == factor && turn < (atoms.size() > 1 ? 2 : 1); ++turn) {
                Unifier trial = *this;
                if (std::ranges::equal(monomial, atoms, [&](Term a, Term b) {
                        return a.children().empty() ? trial.unify(a, b) : trial.by_parts(a, b);
                    })) {
                    *this = std::move(trial);
                    wanted = wanted - summand;
                    return true;
                }
                std::ranges::reverse(atoms);
            }
        }
        return false;
    }

    /// Makes the polynomial 0. Of `2 * i + 1 = k` it takes the nearest, `i = (k - 1) div 2`.
    bool solve(const Polynomial& gap) {
        for (const bool exactly : {true, false}) {
            for (const Term unknown : *unknowns_) {
                const Number factor = gap.coefficient({unknown});
                if (factor.is_zero()) {
                    continue;
                }
                if (const auto value = solve_for(unknown, gap.to_term(), zero())) {
                    return bind_to(unknown, *value);
                }
                const Term rest = ((Polynomial({unknown}, factor) - gap) * factor.sign()).to_term();
                if (!exactly && factor.is_integer() && rest.type() == Type::integer()) {
                    return !is_open(rest) && bind_to(unknown, div(rest, numeral(factor.abs())));
                }
            }
        }
        return gap.is_zero();
    }

    bool bind_to(Term unknown, Term value) {
        if (value.loose() > 0 || value.type() != unknown.type()) {
            return false;
        }
        for (auto& entry : values_) {
            entry.second = substitute(entry.second, unknown, value);
        }
        values_.emplace(unknown, value);
        return true;
    }

    const Terms* unknowns_;
    Substitution values_;
};

} // namespace

/// The search for the matches of one conjunct of a quantifier.
class Matcher::Join {
public:
    Join(const std::vector<Known>& known, const Piece& piece, std::size_t variables)
        : unknowns_(piece.opened), variables_(variables) {
        Terms formulas{piece.goal};
        formulas.insert(formulas.end(), piece.hypotheses.begin(), piece.hypotheses.end());
        logic::visit(formulas, [&](Term part) {
            const bool has_unknown = occurs_any(unknowns_, part);
            if (has_unknown && is_pattern(part) && patterns_.size() < most_patterns) {
                std::vector<Known>& partners = patterns_.emplace_back(part).partners;
                std::ranges::copy_if(known, std::back_inserter(partners), [&](const Known& each) {
                    return Unifier(unknowns_).by_parts(part, each.term);
                });
            }
            return has_unknown;
        });
    }

    void add_matches(std::vector<Match>& found) { extend(0, Unifier(unknowns_), found); }

private:
    struct Pattern {
        Term term;
        std::vector<Known> partners;
    };

    void extend(std::size_t next, const Unifier& unifier, std::vector<Match>& found) {
        const auto is_open = [&](Term term) { return unifier.is_open(term); };
        if (std::ranges::none_of(std::span(unknowns_).first(variables_), is_open)) {
            record(unifier, found);
            return;
        }
        if (next == patterns_.size()) {
            return;
        }
        const Pattern& pattern = patterns_[next];
        for (const Known& partner :
             is_open(pattern.term) ? std::span(pattern.partners) : std::span<const Known>()) {
            if (Unifier more = unifier;
                ++pairings_ <= most_pairings && more.by_parts(pattern.term, partner.term)) {
                extend(next + 1, more, found);
            }
        }
        extend(next + 1, unifier, found);
    }

    void record(const Unifier& unifier, std::vector<Match>& found) const {
        Match match;
        for (const Term unknown : std::span(unknowns_).first(variables_)) {
            const Term value = unifier.value_of(unknown);
            match.values.push_back(value.type().is_numeric()
                                       ? coerce(Polynomial::of(value).to_term(), value.type())
                                       : value);
        }
        if (std::ranges::contains(found, match.values, &Match::values)) {
            return;
        }
        // Two patterns that meet one term mostly make an instance that says nothing.
        Terms met;
        for (const Pattern& pattern : patterns_) {
            const auto partner = std::ranges::find_if(pattern.partners, [&](const Known& each) {
                return Unifier(unifier).by_parts(pattern.term, each.term);
            });
            if (partner == pattern.partners.end() || std::ranges::contains(met, partner->term)) {
                --match.merit;
            } else {
                match.merit += partner->is_of_goal ? 3 : 2;
                met.push_back(partner->term);
            }
        }
        found.push_back(std::move(match));
    }

    Terms unknowns_;
    std::size_t variables_;
    std::vector<Pattern> patterns_;
    int pairings_ = 0;
};

Matcher::Matcher(const Terms& goals, const Terms& hypotheses) {
    std::unordered_set<Term> seen;
    for (const Terms* formulas : {&goals, &hypotheses}) {
        logic::visit(*formulas, [&](Term part) {
            if (is_pattern(part) && known_.size() < most_known_terms && seen.insert(part).second) {
                known_.push_back({part, formulas == &goals});
            }
            return true;
        });
    }
}

std::vector<Matcher::Match> Matcher::matches(Term quantifier, std::size_t most) const {
    constexpr std::size_t most_conjuncts = 6;
    std::vector<Match> found;
    if (!quantifier.is(Op::Forall)) {
        return found;
    }
    const std::vector<Piece> pieces =
        split(quantifier, [](const Binding& binding, const Terms& earlier) {
            return variable("%m" + std::to_string(earlier.size()), binding.type);
        });
    for (std::size_t position = 0; position < std::min(pieces.size(), most_conjuncts); ++position) {
        Join(known_, pieces[position], quantifier.bindings().size()).add_matches(found);
    }
    std::ranges::stable_sort(found, std::greater(), &Match::merit);
    found.resize(std::min(found.size(), most));
    return found;
}

} // namespace uriel::obligations
