#include "obligations/strategy/extrema.hpp"

#include "logic/algebra/ranges.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_extrema = 6;
constexpr std::size_t most_variables = 3;

struct Extremum {
    Term term;
    Term name;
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
            const std::string name = "extremum " + std::to_string(found.size());
            Terms witness;
            while (witness.size() < part.bindings().size()) {
                witness.push_back(variable(
                    "witness " + std::to_string(witness.size()) + " of " + name, Type::integer()));
            }
            found.push_back({part, variable(name, part.type()), witness});
        }
        return part.contains(Op::MaxOf) || part.contains(Op::MinOf);
    });
    return found;
}

/// For a proof that the term is not too large (`sign` 1) or too small (-1). That a
/// maximum is not too large follows from where it is attained, and the converse from its being a
/// bound. A multiple of an extremum, whose factor may be negative, is taken to be of the `usual`
/// kind.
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

Term bounds_at(Term term, const std::vector<Terms>& points) {
    Term bounds = boolean(true);
    for (const Terms& point : points) {
        const OpenedBinder there = open(term, point);
        bounds = bounds && implies(there.range, term.is(Op::MaxOf) ? at_most(there.body, term)
                                                                   : at_most(term, there.body));
    }
    return bounds;
}

/// True for some choice of the witness, since a range that holds a point attains its extremum.
Term attainment(const Extremum& extremum) {
    const Term term = extremum.term;
    const OpenedBinder best = open(term, extremum.witness);
    Term attained = best.range && equal(term, best.body);
    // A product at the range's edge has to be named before anything is known of it.
    if (term.body().contains(Op::Mul) || term.body().contains(Op::Product)) {
        Sketch sketch(extremum.witness.begin(), extremum.witness.end());
        sketch.back().reset();
        const Terms edge = completed(term, sketch, false);
        const Term there = open(term, edge).body;
        attained =
            attained && implies(equal(edge.back(), extremum.witness.back()),
                                term.is(Op::MaxOf) ? at_most(term, there) : at_most(there, term));
    }
    const std::vector<Terms> corners = corners_of(extremum);
    return implies(open(term, corners[0]).range || open(term, corners[1]).range, attained);
}

/// Shows that the formula contradicts the hypotheses. Extrema with no role yet get both.
std::optional<Proof> rule_out(Term formula, Goal& goal, std::vector<Extremum> extrema,
                              const Approach& method) {
    Sequent& sequent = goal.sequent();
    Terms hypotheses = sequent.hypotheses();
    const Terms indices = indices_read({formula, conjunction(hypotheses)});
    const Terms equations = sequent.equations();
    hypotheses.insert(hypotheses.end(), equations.begin(), equations.end());
    Substitution names;
    for (Extremum& extremum : extrema) {
        names.emplace(extremum.term, extremum.name);
        if (!extremum.is_bound && !extremum.is_attained) {
            extremum.is_bound = extremum.is_attained = true;
        }
    }
    for (const Extremum& extremum : extrema) {
        if (extremum.is_bound) {
            hypotheses.push_back(bounds_at(extremum.term, points_for(extremum, extrema, indices)));
        }
        if (extremum.is_attained) {
            hypotheses.push_back(attainment(extremum));
        }
    }
    for (Term& hypothesis : hypotheses) {
        hypothesis = substitute(hypothesis, names);
    }
    Goal named(goal.background(), hypotheses, !substitute(formula, names));
    return method(named);
}

} // namespace

std::optional<Proof> prove_by_extrema(Goal& goal, const Approach& method) {
    Sequent& sequent = goal.sequent();
    const Term negated = conjunction(sequent.negated_goal());
    const std::vector<Extremum> extrema = extrema_in({negated, conjunction(sequent.hypotheses())});
    if (extrema.empty() || extrema.size() > most_extrema) {
        return std::nullopt;
    }
    if (!negated.is(Op::Not) || !negated[0].is(Op::Eq) || !negated[0][0].type().is_numeric()) {
        return rule_out(negated, goal, extrema, method);
    }
    const Term gap = negated[0][0] - negated[0][1];
    const Polynomial summands = Polynomial::of(gap);
    const auto alone = std::find_if(extrema.begin(), extrema.end(), [&](const Extremum& each) {
        return !summands.coefficient({each.term}).is_zero();
    });
    const Op usual = alone == extrema.end() ? Op::MaxOf : alone->term.op();
    Proof whole{"simplifier"};
    for (const int sign : {1, -1}) {
        std::vector<Extremum> cast = extrema;
        assign_roles(gap, sign, usual, cast);
        const Term beyond = positive(numeral(sign) * gap);
        std::optional<Proof> proof = rule_out(beyond, goal, cast, method);
        proof = proof ? proof : rule_out(beyond, goal, extrema, method);
        if (!proof) {
            return std::nullopt;
        }
        whole.add(*proof);
    }
    return whole;
}

} // namespace uriel::obligations
