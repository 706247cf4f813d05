#include "obligations/canonical/pieces.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

namespace uriel::obligations {

using namespace logic;

namespace {

/// Past this many, conjunctions stay whole: each piece holds a copy of its hypotheses.
constexpr std::size_t most_pieces = 400;

void add_hypothesis(Piece& piece, Term hypothesis) {
    const Terms parts = conjuncts(hypothesis);
    piece.hypotheses.insert(piece.hypotheses.end(), parts.begin(), parts.end());
}

void split_into(Piece piece, const VariableNamer& name_for, std::vector<Piece>& pieces) {
    const Term goal = piece.goal;
    if (goal.is(Op::Implies)) {
        add_hypothesis(piece, goal[0]);
        piece.goal = goal[1];
        split_into(std::move(piece), name_for, pieces);
    } else if (goal.is(Op::Forall)) {
        for (const Binding& binding : goal.bindings()) {
            piece.opened.push_back(name_for(binding, piece.opened));
        }
        const OpenedBinder opened =
            open(goal, std::span(piece.opened).last(goal.bindings().size()));
        add_hypothesis(piece, opened.range);
        piece.goal = opened.body;
        split_into(std::move(piece), name_for, pieces);
    } else if (goal.is(Op::And) && pieces.size() < most_pieces) {
        const Terms parts = conjuncts(goal);
        for (std::size_t next = 0; next < parts.size(); ++next) {
            const bool last = pieces.size() >= most_pieces;
            piece.goal = last ? conjunction(std::span(parts).subspan(next)) : parts[next];
            split_into(piece, name_for, pieces);
            if (last) {
                break;
            }
        }
    } else if (!goal.is(Op::True)) {
        pieces.push_back(std::move(piece));
    }
}

} // namespace

std::vector<Piece> split(Term formula, const VariableNamer& name_for) {
    std::vector<Piece> pieces;
    split_into({.goal = formula}, name_for, pieces);
    return pieces;
}

} // namespace uriel::obligations
