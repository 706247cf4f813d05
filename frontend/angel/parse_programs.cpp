#include "frontend/angel/parser.hpp"

#include <algorithm>
#include <utility>

namespace uriel::frontend::angel {

Node Parser::program() {
    return sequence(true);
}

Node Parser::program_before(std::span<const std::string_view> keywords) {
    return sequence(true, keywords);
}

/// The word is a variable instead where it begins an assignment or a frame.
bool Parser::at_keyword_among(std::span<const std::string_view> keywords) const {
    if (std::ranges::none_of(keywords, [&](std::string_view word) { return at(word); })) {
        return false;
    }
    std::size_t ahead = 1;
    while (at("[", ahead)) {
        ahead = past_brackets(ahead);
    }
    return !at(":=", ahead) && !at(",", ahead) && !at(":", ahead) && !at(".", ahead);
}

Node Parser::sequence(bool commas, std::span<const std::string_view> keywords) {
    const Place start = peek().place;
    std::vector<Node> parts;
    do {
        parts.push_back(statement(commas));
    } while (accept(";") && !at("fi") && !at("od") && !at("[]") && !at("]") && !at("else") &&
             !at_keyword_among(keywords));
    return parts.size() == 1 ? std::move(parts[0])
                             : node(Kind::Sequence, start, "", std::move(parts));
}

Node Parser::statement(bool commas) {
    const Nested nested(*this);
    const Place start = peek().place;
    const auto enclosed = [&](Kind kind, std::string_view close) {
        take();
        Node formula = term();
        expect(close);
        return node(kind, start, "", nodes(std::move(formula)));
    };
    if (at("[")) {
        return at("[", 1) ? block() : enclosed(Kind::Coercion, "]");
    }
    if (at("{")) {
        return enclosed(Kind::Assumption, "}");
    }
    if (at(":")) {
        return specification(node(Kind::List, start, "", {}), start);
    }
    if (at("(") && at_mode(1)) {
        return parameterised();
    }
    if (accept("(")) {
        Node inner = program();
        expect(")");
        return inner;
    }
    if (at("if")) {
        return alternation();
    }
    if (at("do") || (at("while") && at_term(1)) || at_annotation()) {
        return iteration();
    }
    return at_assertion() ? assertion() : assignment_or_call(commas);
}

Node Parser::specification(Node frame, Place start) {
    expect(":");
    expect("[");
    Node pre;
    Node post = term();
    if (accept(",")) {
        pre = std::exchange(post, term());
    }
    expect("]");
    return node(Kind::Specification, start, "",
                nodes(std::move(frame), std::move(pre), std::move(post)));
}

Node Parser::assignment_or_call(bool commas) {
    const Place start = peek().place;
    if (at_name() && at("(", 1)) {
        return application(name());
    }
    std::vector<Node> targets;
    do {
        Node target = name(targets.empty() ? "a program" : "a variable");
        const Place target_start = target.place;
        while (at("[") || at(".")) {
            target = at("[") ? subscripted(std::move(target), target_start)
                             : selected(std::move(target), target_start);
        }
        targets.push_back(std::move(target));
    } while (commas && accept(","));

    if (targets.size() == 1 && targets[0].is(Kind::Name) && !at(":") && !at(":=") && !at("=")) {
        return std::move(targets[0]);
    }
    if (targets.size() == 1 && at(":") && at("in", 1)) {
        take();
        take();
        return node(Kind::Choose, start, "", nodes(std::move(targets[0]), term()));
    }
    Node left = node(Kind::List, start, "", std::move(targets));
    if (at(":")) {
        return specification(std::move(left), start);
    }
    expect(":=");
    const Place values_start = peek().place;
    Node right = commas ? terms() : node(Kind::List, values_start, "", nodes(term()));
    return node(Kind::Assignment, start, "", nodes(std::move(left), std::move(right)));
}

Node Parser::guarded(Node guard, Place start) {
    expect("->");
    return node(Kind::Guarded, start, "", nodes(std::move(guard), program()));
}

Node Parser::alternation() {
    const Place start = take().place;
    std::vector<Node> parts;
    while (parts.empty() ? !at("fi") : accept("[]")) {
        const Place guard_start = peek().place;
        Node guard = term();
        if (parts.empty() && accept("then")) {
            Node then = program();
            Node otherwise = accept("else") ? program() : Node();
            expect("fi");
            return node(Kind::Conditional, start, "",
                        nodes(std::move(guard), std::move(then), std::move(otherwise)));
        }
        parts.push_back(guarded(std::move(guard), guard_start));
    }
    expect("fi");
    return node(Kind::Alternation, start, "", std::move(parts));
}

bool Parser::at_annotation() const {
    return (at("invariant") || (at("variant") && !at("is", 2))) && at_term(1);
}

void Parser::annotations(Annotations& found) {
    while (at_annotation()) {
        const Token& keyword = take();
        if (keyword.is("variant")) {
            if (found.variant.present()) {
                throw engine::syntax::Error(keyword.place, "this loop already has its variant");
            }
            found.variant = term();
            continue;
        }
        std::string label = clause_name();
        if (!label.empty() && std::ranges::contains(found.invariants, label, &Node::text)) {
            throw engine::syntax::Error(keyword.place,
                                        "this loop already has an invariant `" + label + "`");
        }
        found.invariants.push_back(
            node(Kind::Clause, keyword.place, std::move(label), nodes(term())));
    }
}

// A guarded loop takes its annotations before `do`, after it, after a guard or before `od`.
Node Parser::iteration() {
    const Place start = peek().place;
    Annotations found;
    std::vector<Node> parts(2);
    annotations(found);
    const bool classical = accept("while");
    if (classical) {
        const Place guard_start = peek().place;
        Node guard = term();
        annotations(found);
        expect("do");
        parts.push_back(node(Kind::Guarded, guard_start, "", nodes(std::move(guard), program())));
    } else {
        expect("do");
        // A guard may begin with a variable that is spelt like an annotation.
        if (!at("-", 1) && !at("invariant", 1) && !at("variant", 1)) {
            annotations(found);
        }
        if (at("@") || at(";")) {
            take();
        }
        while (parts.size() == 2 ? !at("od") : accept("[]")) {
            const Place guard_start = peek().place;
            Node guard = term();
            annotations(found);
            parts.push_back(guarded(std::move(guard), guard_start));
        }
    }
    annotations(found);
    expect("od");
    annotations(found);
    if (found.invariants.size() == 1 && found.invariants[0].text.empty()) {
        parts[0] = std::move(found.invariants[0].children[0]);
    } else if (!found.invariants.empty()) {
        parts[0] = node(Kind::Clauses, start, "", std::move(found.invariants));
    }
    parts[1] = std::move(found.variant);
    return node(Kind::Iteration, start, classical ? "while" : "", std::move(parts));
}

Node Parser::block() {
    const Place start = take().place;
    take();
    if (accept("proc")) {
        return procedure(start);
    }
    std::string keyword = at("ghost") && at("var", 1) ? take().text + " " : "";
    if (!at("var") && !at("con")) {
        fail("`var`, `con` or `proc`");
    }
    keyword += take().text;
    Node declared = declarations();
    accept(";");
    expect("@");
    Node body = program();
    expect("]");
    expect("]");
    return node(Kind::Block, start, std::move(keyword),
                nodes(std::move(declared), std::move(body)));
}

Node Parser::procedure(Place start) {
    std::string called = name("the procedure's name").text;
    const Setting setting(takes_assertions_, takes_assertions_ && called != "assert");
    expect("=");
    std::vector<Node> parts(4);
    if (at("(") && at_mode(1) && !at_applied_command()) {
        take();
        parts[0] = declarations();
        expect("@");
        parts[1] = program();
        expect(")");
    } else {
        parts[0] = node(Kind::Declarations, peek().place, "", {});
        parts[1] = program();
    }
    if (accept("variant")) {
        parts[2] = name("the variant's name");
        expect("is");
        parts[3] = term();
    }
    expect("@");
    parts.push_back(program());
    expect("]");
    expect("]");
    return node(Kind::Procedure, start, std::move(called), std::move(parts));
}

bool Parser::at_applied_command() const {
    return at("(", past_brackets());
}

Node Parser::parameterised() {
    const Place start = take().place;
    Node formals = declarations();
    expect("@");
    Node body = program();
    expect(")");
    expect("(");
    Node actuals = terms();
    expect(")");
    return node(Kind::Parameterised, start, "",
                nodes(std::move(formals), std::move(body), std::move(actuals)));
}

} // namespace uriel::frontend::angel
