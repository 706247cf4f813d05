#include "ide/extract/structure.hpp"

#include <algorithm>
#include <functional>

namespace uriel::ide::extract {
namespace {

using engine::Form;
using engine::Program;
using engine::syntax::Kind;
using engine::syntax::Node;

/// A move, and how much of its path has been followed.
struct Cursor {
    const Move* move;
    std::size_t depth;

    [[nodiscard]] bool has_arrived() const { return depth == move->path.size(); }

    [[nodiscard]] Program program() const {
        Program part = move->before;
        for (std::size_t i = 0; i < depth; ++i) {
            part = Program(part.parts().at(move->path[i]));
        }
        return part;
    }

    /// Enters a part of `parent` and returns its position. `|;|` does not see how a sequence is
    /// grouped, so there the parts are its statements.
    std::size_t enter(Program parent) {
        if (!parent.is(Form::Sequence)) {
            return move->path.at(depth++);
        }
        std::size_t position = 0;
        while (parent.is(Form::Sequence)) {
            const std::size_t part = move->path.at(depth++);
            for (std::size_t earlier = 0; earlier < part; ++earlier) {
                position += parent.parts()[earlier].statements().size();
            }
            parent = Program(parent.parts().at(part));
        }
        return position;
    }
};

Node combinator(const Program& parent, std::vector<Node> parts) {
    const auto around = [&](const char* name) { return Node{Kind::Structural, name, parts}; };
    switch (parent.form()) {
    case Form::Sequence: return around(";");
    case Form::Alternation: return around("if");
    case Form::Iteration: return around("do");
    case Form::VarBlock: return around("var");
    case Form::ConBlock: return around("con");
    case Form::ProcBlock: break;
    default: return around("parcommand");
    }
    const bool recursive = parent.procedure()->variant.has_value();
    if (parts[0].is(Kind::Name, "skip")) {
        return {Kind::Structural, recursive ? "pmainvariant" : "pmain", {parts[1]}};
    }
    if (parts[1].is(Kind::Name, "skip")) {
        return {Kind::Structural, recursive ? "pbodyvariant" : "pbody", {parts[0]}};
    }
    return around(recursive ? "pmainvariantbody" : "pbodymain");
}

Node in_turn(std::span<const Cursor> cursors);

/// Moves in different parts are independent, so each part takes all of its own at once.
Node in_parts(std::span<const Cursor> cursors) {
    const Program parent = cursors.front().program();
    std::vector<std::vector<Cursor>> by_part(parent.is(Form::Sequence) ? parent.statements().size()
                                                                       : parent.parts().size());
    for (Cursor cursor : cursors) {
        const std::size_t position = cursor.enter(parent);
        by_part.at(position).push_back(cursor);
    }
    std::vector<Node> parts;
    parts.reserve(by_part.size());
    for (const std::vector<Cursor>& own : by_part) {
        parts.push_back(in_turn(own));
    }
    return combinator(parent, std::move(parts));
}

Node in_turn(std::span<const Cursor> cursors) {
    std::vector<Node> tactics;
    for (auto next = cursors.begin(); next != cursors.end();) {
        const auto arrived = std::find_if(next, cursors.end(), std::mem_fn(&Cursor::has_arrived));
        if (arrived != next) {
            tactics.push_back(in_parts({next, arrived}));
            next = arrived;
        } else if (const Node& own = (next++)->move->tactic; own.is(Kind::Sequence)) {
            tactics.insert(tactics.end(), own.children.begin(), own.children.end());
        } else {
            tactics.push_back(own);
        }
    }
    if (tactics.size() <= 1) {
        return tactics.empty() ? Node{Kind::Name, "skip"} : tactics[0];
    }
    return {Kind::Sequence, "", std::move(tactics)};
}

} // namespace

std::size_t shared_depth(std::span<const Move> moves) {
    const std::vector<std::size_t>& first = moves.front().path;
    std::size_t depth = first.size();
    for (const Move& move : moves) {
        depth = std::min<std::size_t>(depth,
                                      std::ranges::mismatch(first, move.path).in1 - first.begin());
    }
    return depth;
}

Node as_one_tactic(std::span<const Move> moves, std::size_t depth) {
    std::vector<Cursor> cursors;
    for (const Move& move : moves) {
        cursors.push_back({&move, depth});
    }
    return in_turn(cursors);
}

} // namespace uriel::ide::extract
