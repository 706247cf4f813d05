#include "logic/algebra/ranges.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/strategy/strategies.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_extrema = 6;
constexpr std::size_t most_variables = 3;

struct Extremum {
    Term term;
    /// The point that attains it, once that is named.
    Terms witness;
    /// Which half of its meaning the goal calls for.
    bool is_bound = false;
    bool is_attained = false;
};

/// A point of a range. A coordinate with no value is to be at an end.
using Sketch = std::vector<std::optional<Term>>;

std::vector<Extremum> extrema_in(const Terms& formulas) {
    std::vector<Extremum> found;
    logic::visit(formulas, [&](Term part) {
        if (part.loose() == 0 && subject_of(part) == Subject::Extremum &&
            part.bindings().size() <= most_variables &&
            std::all_of(part.bindings().begin(), part.bindings().end(),
                        [](const Binding& each) { return each.type == Type::integer(); })) {
            found.push_back({part, Terms(part.bindings().size())});
        }
        return part.contains(Op::MaxOf) || part.contains(Op::MinOf);
    });
    return found;
}

/// Decides which half of each extremum's meaning a proof needs, to show that the term is not above
/// 0
/// (`sign` 1) or not below it (-1).
///
/// For `max{i | R @ E} <= b`, name the point w that attains the maximum, and show `E(w) <= b`. For
/// `b <= max{i | R @ E}`, find a point p of the range with `b <= E(p)`, and use that the maximum is
/// a bound. A minimum, or a negative coefficient, swaps the two. Where an extremum is a factor of a
/// product its sign is unknown, so it is treated as one of the `usual` kind would be.
void assign_roles(Term term, int sign, Op usual, std::vector<Extremum>& extrema) {
    const Polynomial polynomial = Polynomial::of(term);
    for (const auto& [monomial, factor] : polynomial.terms()) {
        const int side = sign * factor.sign();
        for (const Term atom : monomial) {
            if (atom.is(Op::Ite)) {
                assign_roles(atom[1], side, usual, extrema);
                assign_roles(atom[2], side, usual, extrema);
            }
            for (Extremum& extremum : extrema) {
                const int outward =
                    (monomial.size() == 1 ? atom.op() : usual) == Op::MaxOf ? side : -side;
                extremum.is_attained |= extremum.term == atom && outward > 0;
                extremum.is_bound |= extremum.term == atom && outward < 0;
            }
        }
    }
}

/// The sketch with the gaps before its first value at their low ends, and the others at their high
/// ends, as a segment that reaches the edge has them.
Terms completed(Term extremum, const Sketch& sketch, bool begins_low) {
    const std::vector<Interval> ranges = intervals(extremum);
    Terms point(sketch.size(), zero());
    bool low = begins_low;
    for (std::size_t place = 0; place < sketch.size(); ++place) {
        low = low && !sketch[place];
        const Terms& ends = low ? ranges[place].lower : ranges[place].upper;
        point[place] = sketch[place].value_or(instantiate(ends[0], point));
    }
    return point;
}

/// The places at which one extremum's point, or a part of it, may stand in a range of this size.
void add_sketches(const Terms& witness, std::size_t size, std::vector<Sketch>& sketches) {
    for (std::size_t count = std::min(size, witness.size()); count > 0; --count) {
        for (std::size_t from = 0; from + count <= witness.size(); ++from) {
            for (std::size_t to = 0; to + count <= size; ++to) {
                if (witness.size() != size || from == to) {
                    Sketch& sketch = sketches.emplace_back(size);
                    for (std::size_t place = 0; place < count; ++place) {
                        sketch[to + place] = witness[from + place];
                    }
                }
            }
        }
    }
}

std::vector<Terms> corners_of(const Extremum& extremum) {
    const Sketch blank(extremum.witness.size());
    return {completed(extremum.term, blank, false), completed(extremum.term, blank, true)};
}

std::vector<Terms> points_for(const Extremum& extremum, const std::vector<Extremum>& all,
                              const Terms& indices) {
    const std::size_t size = extremum.witness.size();
    std::vector<Sketch> sketches;
    for (const Extremum& other : all) {
        if (other.term != extremum.term && other.is_attained) {
            add_sketches(other.witness, size, sketches);
        }
    }
    // Only a filter makes a segment begin where the program reads.
    for (const Term index : extremum.term.range().contains(Op::Select) ? indices : Terms()) {
        sketches.emplace_back(size).front() = index;
    }
    std::vector<Terms> points = corners_of(extremum);
    for (const Sketch& sketch : sketches) {
        points.push_back(completed(extremum.term, sketch, true));
    }
    return points;
}

Terms indices_read(const Terms& formulas) {
    constexpr std::size_t most_indices = 4;
    Terms found;
    logic::visit(formulas, [&](Term part) {
        if (part.is(Op::Select) && part.loose() == 0 && found.size() < most_indices) {
            found.push_back(part[1]);
        }
        return true;
    });
    return found;
}

/// Names the point that attains the extremum. Gives the hypothesis that it does, if the range holds
/// one of its corners.
Term assume_attained(Reduction& reduction, Extremum& extremum) {
    const Term attained = reduction.assume_schema("an extremum is attained", extremum.term);
    extremum.witness = reduction.then(Rules::choose(reduction.open(), attained, "witness"));
    const Term chosen = reduction.open().local.back();
    Term is_inhabited = boolean(false);
    for (const Terms& corner : corners_of(extremum)) {
        reduction.instantiate(chosen, corner);
        is_inhabited = is_inhabited || open(chosen, corner).range;
    }
    reduction.cut(implies(is_inhabited, chosen.body()), Rules::assume);
    return reduction.open().local.back();
}

Terms terms_of(const std::vector<Extremum>& extrema) {
    Terms terms;
    std::ranges::transform(extrema, std::back_inserter(terms), &Extremum::term);
    return terms;
}

/// Proves a sequent in normal form. Extrema with no role yet get both.
std::optional<Theorem> rule_out(const kernel::Sequent& sequent, const Rounds& goal,
                                std::vector<Extremum> extrema, const Method& method) {
    const Terms indices = indices_read({sequent.goal, conjunction(goal.form().hypotheses())});
    Reduction reduction(sequent);
    Terms attainments;
    for (Extremum& extremum : extrema) {
        if (!extremum.is_bound && !extremum.is_attained) {
            extremum.is_bound = extremum.is_attained = true;
        }
        attainments.push_back(extremum.is_attained ? assume_attained(reduction, extremum)
                                                   : boolean(true));
    }
    Terms hypotheses = sequent.local;
    for (std::size_t position = 0; position < extrema.size(); ++position) {
        const Extremum& extremum = extrema[position];
        if (extremum.is_bound) {
            const Term bound = reduction.assume_schema("an extremum is a bound", extremum.term);
            for (const Terms& point : points_for(extremum, extrema, indices)) {
                hypotheses.push_back(reduction.instantiate(bound, point));
            }
        }
        if (extremum.is_attained) {
            hypotheses.push_back(attainments[position]);
        }
    }
    reduction.then(Rules::weaken(reduction.open(), hypotheses));
    reduction.then(Rules::generalise(reduction.open(), terms_of(extrema), "extremum"));
    Rounds named = goal.on(reduction.open());
    return reduction.conclude(method(named));
}

/// Numbers that differ do so one way or the other, whatever the extrema in them are.
std::optional<Theorem> by_trichotomy(const kernel::Sequent& sequent,
                                     const std::vector<Extremum>& extrema, Session& session) {
    Reduction reduction(sequent);
    reduction.then(Rules::weaken(sequent, {sequent.local.back()}));
    reduction.then(Rules::generalise(reduction.open(), terms_of(extrema), "extremum"));
    return reduction.conclude(Rounds(session, {}, reduction.open()).by_rounds(0));
}

} // namespace

std::optional<Theorem> prove_by_extrema(Rounds& goal, const Method& method) {
    if (goal.form().is_plainly_true()) {
        return goal.branch().absurd();
    }
    const Term negated = conjunction(goal.form().negated_goal());
    const std::vector<Extremum> extrema =
        extrema_in({negated, conjunction(goal.form().hypotheses())});
    if (extrema.empty() || extrema.size() > most_extrema) {
        return std::nullopt;
    }
    const Reduction whole = goal.normalised();
    if (!negated.is(Op::Not) || !negated[0].is(Op::Eq) || !negated[0][0].type().is_numeric()) {
        return whole.conclude(rule_out(whole.open(), goal, extrema, method));
    }
    const Term gap = negated[0][0] - negated[0][1];
    const Polynomial summands = Polynomial::of(gap);
    const auto alone = std::ranges::find_if(extrema, [&](const Extremum& each) {
        return !summands.coefficient({each.term}).is_zero();
    });
    const Op usual = alone == extrema.end() ? Op::MaxOf : alone->term.op();
    const kernel::Inference ways =
        Rules::ways(whole.open(), {positive(gap), positive(numeral(-1) * gap)});
    std::vector<Theorem> proofs;
    for (const int sign : {1, -1}) {
        std::vector<Extremum> cast = extrema;
        assign_roles(gap, sign, usual, cast);
        const kernel::Sequent& beyond = ways.premises()[1 + proofs.size()];
        std::optional<Theorem> proof = rule_out(beyond, goal, cast, method);
        proof = proof ? proof : rule_out(beyond, goal, extrema, method);
        if (!proof) {
            return std::nullopt;
        }
        proofs.push_back(*proof);
    }
    const std::optional<Theorem> exhaustive =
        by_trichotomy(ways.premises().front(), extrema, goal.session());
    return exhaustive ? whole.conclude(ways.conclude({*exhaustive, proofs[0], proofs[1]}))
                      : std::nullopt;
}

} // namespace uriel::obligations
