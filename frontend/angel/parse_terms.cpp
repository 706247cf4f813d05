#include "frontend/angel/parser.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace uriel::frontend::angel {
namespace {

// How tightly each operator binds. A dialect's loosest ones are below 0.
enum Level : int {
    iff,
    implies,
    either,
    both,
    negation,
    relation,
    extremum,
    sum,
    product,
    sign,
    power
};

struct Infix {
    std::string_view written;
    std::string_view meant;
    int level;
    bool to_the_right = false;
};

constexpr auto infixes = std::to_array<Infix>({{"<=>", "<=>", iff},     {"=>", "=>", implies, true},
                                               {"or", "or", either},    {"&", "&", both},
                                               {"and", "&", both},      {"=", "=", relation},
                                               {"/=", "/=", relation},  {"<", "<", relation},
                                               {"<=", "<=", relation},  {">", ">", relation},
                                               {">=", ">=", relation},  {"⊓", "min", extremum},
                                               {"⊔", "max", extremum},  {"+", "+", sum},
                                               {"-", "-", sum},         {"*", "*", product},
                                               {"/", "/", product},     {"div", "div", product},
                                               {"mod", "mod", product}, {"^", "^", power, true},
                                               {"++", "++", sum}});

/// Each may also be a name.
constexpr auto data_infixes = std::to_array<Infix>({{"in", "in", relation},
                                                    {"not in", "not in", relation},
                                                    {"not", "not in", relation},
                                                    {"subset", "subset", relation},
                                                    {"is", "is", relation},
                                                    {"union", "union", sum},
                                                    {"inter", "inter", product}});

constexpr auto folds =
    std::to_array<std::string_view>({"#", "sum", "product", "max", "min", "bag", "seq"});

struct Quantifier {
    std::string_view written;
    std::string_view meant;
};

constexpr auto eindhoven_quantifiers = std::to_array<Quantifier>({{"forall", "forall"},
                                                                  {"exists", "exists"},
                                                                  {"#", "#"},
                                                                  {"sum", "sum"},
                                                                  {"Σ", "sum"},
                                                                  {"+", "sum"},
                                                                  {"product", "product"},
                                                                  {"Π", "product"},
                                                                  {"*", "product"},
                                                                  {"max", "max"},
                                                                  {"MAX", "max"},
                                                                  {"⊔", "max"},
                                                                  {"min", "min"},
                                                                  {"MIN", "min"},
                                                                  {"⊓", "min"},
                                                                  {"bag", "bag"}});

const Quantifier* eindhoven_quantifier(const Token& token) {
    const auto* found = std::ranges::find_if(
        eindhoven_quantifiers, [&](const Quantifier& each) { return token.is(each.written); });
    return found == eindhoven_quantifiers.end() ? nullptr : found;
}

int loosest_level(const Dialect* dialect) {
    return dialect == nullptr ? iff : -static_cast<int>(dialect->loosest.size());
}

std::optional<Infix> infix_of(const Token& token, const Dialect* dialect, bool is_data) {
    for (const Infix& infix : is_data ? std::span<const Infix>(data_infixes) : infixes) {
        if (token.is(infix.written)) {
            return infix;
        }
    }
    if (dialect == nullptr) {
        return std::nullopt;
    }
    int level = loosest_level(dialect);
    for (const std::string& word : dialect->loosest) {
        if (token.is(word)) {
            return Infix{word, word, level, true};
        }
        ++level;
    }
    for (const std::string& word : dialect->relations) {
        if (token.is(word)) {
            return Infix{word, word, relation};
        }
    }
    return std::nullopt;
}

/// In a calculation, a link with hints that begins a line ends the formula above it.
bool at_hinted_link(const TokenStream& tokens) {
    return (tokens.at("=") || tokens.at("=>") || tokens.at("<=>")) && tokens.at("{", 1) &&
           tokens.at_line_start();
}

} // namespace

Node Parser::term() {
    return infix(loosest_level(dialect_));
}

Node Parser::term(const Dialect& dialect) {
    const Setting setting(dialect_, &dialect);
    return term();
}

Node Parser::infix(int loosest) {
    const Nested nested(*this);
    const Place start = peek().place;
    Node left = prefixed();
    for (;;) {
        const std::optional<Infix> op = infix_of(peek(), dialect_, at_data_infix());
        if (!op || op->level < loosest || (in_calculation_ && at_hinted_link(*this))) {
            return left;
        }
        if (op->level == relation) {
            left = relations(std::move(left), start);
            continue;
        }
        take();
        Node right = infix(op->to_the_right ? op->level : op->level + 1);
        left = node(Kind::Binary, start, std::string(op->meant),
                    nodes(std::move(left), std::move(right)));
    }
}

Node Parser::disjunction() {
    return infix(either);
}

Node Parser::relation_operand() {
    return infix(relation + 1);
}

Node Parser::relations(Node first, Place start) {
    std::vector<Node> parts = nodes(std::move(first));
    for (auto op = infix_of(peek(), dialect_, at_data_infix());
         op && op->level == relation && !(in_calculation_ && at_hinted_link(*this));
         op = infix_of(peek(), dialect_, at_data_infix())) {
        const Token& sign = take();
        if (sign.is("is")) {
            if (parts.size() > 1) {
                throw engine::syntax::Error(sign.place,
                                            "`is` makes no chain: put it in parentheses");
            }
            std::string constructor = name("a constructor").text;
            return node(Kind::Is, start, std::move(constructor), std::move(parts));
        }
        if (sign.is("not")) {
            take();
        }
        parts.push_back({Kind::Name, std::string(op->meant), {}, sign.place});
        parts.push_back(infix(relation + 1));
    }
    if (parts.size() > 3) {
        return node(Kind::Chain, start, "", std::move(parts));
    }
    return node(Kind::Binary, start, parts[1].text,
                nodes(std::move(parts[0]), std::move(parts[2])));
}

bool Parser::at_term(std::size_t ahead) const {
    constexpr auto openers =
        std::to_array<std::string_view>({"(", "-", "#", "!", "?", "not", "forall", "exists", "if",
                                         "true", "false", "sum", "product"});
    const Token& token = peek(ahead);
    return at_name(ahead) || token.kind == TokenKind::Number || at_data_literal(ahead) ||
           std::ranges::any_of(openers, [&](std::string_view opener) { return token.is(opener); });
}

// `tail` is also a likely name for a variable.
bool Parser::at_list_operator() const {
    if (!in_arguments_ || !(at("head'") || at("tail") || at("seqToList"))) {
        return false;
    }
    const bool spaced = peek().place.end < peek(1).place.begin;
    return (at_name(1) && !at("and", 1)) || at("⟨", 1) || at("[]", 1) || (at("[", 1) && spaced) ||
           (at("(", 1) && (spaced || !at("tail")));
}

// As in C, `!` binds as tightly as a sign. In an argument, `!t` may yet turn out to be a cut.
Node Parser::exclamation() {
    const Nested nested(*this);
    const Place start = take().place;
    Node operand = infix(sign);
    const bool may_be_tactic = operand.is(Kind::Name) || operand.is(Kind::Apply) ||
                               operand.is(Kind::Prefixed) || operand.is(Kind::Unary, "head'") ||
                               operand.is(Kind::Unary, "tail");
    if (in_arguments_ && may_be_tactic) {
        return node(Kind::Prefixed, start, "!", nodes(std::move(operand)));
    }
    return node(Kind::Unary, start, "not", nodes(std::move(operand)));
}

Node Parser::prefixed() {
    const Place start = peek().place;
    if ((previous().is("(") || previous().is("⟨")) && at_eindhoven()) {
        return eindhoven();
    }
    if (at("!")) {
        return exclamation();
    }
    const auto unary = [&](auto operand) {
        const Nested nested(*this);
        std::string op = take().text;
        return node(Kind::Unary, start, std::move(op), nodes(operand()));
    };
    if (at("not")) {
        return unary([&] { return infix(negation); });
    }
    if (at("-") || (at("#") && !(at("{", 1) && at_declaration(2)))) {
        return unary([&] { return infix(sign); });
    }
    if (at_list_operator()) {
        return unary([&] { return at_name() ? prefixed() : bracketed_argument(); });
    }
    if (dialect_ != nullptr && peek().kind == TokenKind::Word && at_term(1) &&
        std::ranges::find(dialect_->prefixes, peek().text) != dialect_->prefixes.end()) {
        return unary([&] { return prefixed(); });
    }
    return postfixed();
}

Node Parser::postfixed() {
    const Place start = peek().place;
    Node result = primary();
    while (at("[") || at(".")) {
        result =
            at("[") ? subscripted(std::move(result), start) : selected(std::move(result), start);
    }
    return result;
}

Node Parser::subscripted(Node base, Place start) {
    expect("[");
    Node first = at("..") ? Node() : terms();
    if (first.children.size() <= 1 && accept("..")) {
        Node from = first.present() ? std::move(first.children[0]) : Node();
        Node to = at("]") ? Node() : term();
        expect("]");
        return node(Kind::Slice, start, "", nodes(std::move(base), std::move(from), std::move(to)));
    }
    if (accept("\\")) {
        Node second = terms();
        expect("]");
        return node(Kind::Substitute, start, "",
                    nodes(std::move(base), std::move(first), std::move(second)));
    }
    if (first.children.size() > 1) {
        fail("`\\`, since an array takes one index");
    }
    std::vector<Node> parts = nodes(std::move(base), std::move(first.children[0]));
    if (accept(":=")) {
        parts.push_back(term());
    }
    expect("]");
    const Kind kind = parts.size() == 2 ? Kind::Index : Kind::Store;
    return node(kind, start, "", std::move(parts));
}

Node Parser::terms() {
    const Place start = peek().place;
    std::vector<Node> all;
    do {
        all.push_back(term());
    } while (accept(","));
    return node(Kind::List, start, "", std::move(all));
}

/// These may be names, but not where they begin a line and another name follows.
bool Parser::at_next_line_keyword() const {
    constexpr auto openers =
        std::to_array<std::string_view>({"lemma", "axiom", "function", "predicate", "development",
                                         "Tactic", "const", "var", "let", "spec", "step"});
    constexpr auto continuers = std::to_array<std::string_view>(
        {"and", "by", "decreases", "asa", "fby", "eq", "step", "end"});
    return at_line_start() && at_name(1) && peek(1).place.line == peek().place.line &&
           std::ranges::count(openers, peek().text) > 0 &&
           std::ranges::count(continuers, peek(1).text) == 0;
}

Node Parser::primary() {
    const Place start = peek().place;
    if (peek().kind == TokenKind::Number || at("true") || at("false") || at("?")) {
        const Token& token = take();
        return {
            token.kind == TokenKind::Number ? Kind::Numeral : Kind::Name, token.text, {}, start};
    }
    if (at("⟨") && at_eindhoven(1)) {
        take();
        Node inner = eindhoven();
        expect("⟩");
        return inner;
    }
    if (std::optional<Node> found = data_primary()) {
        return std::move(*found);
    }
    if (at_bars()) {
        throw engine::syntax::Error(
            start, "bars are not read: write `length(a)` for an array, or `abs(x)` for a number");
    }
    if (at("forall") || at("exists")) {
        return quantifier();
    }
    if (at("if")) {
        return conditional_term();
    }
    if (at("{", 1) && std::ranges::find(folds, peek().text) != folds.end()) {
        return fold();
    }
    if (!at_name() || at_next_line_keyword()) {
        fail_missing("a term");
    }
    return application(name());
}

/// At the first bar of `|a|`.
bool Parser::at_bars() const {
    constexpr std::size_t reach = 20;
    for (std::size_t i = 2; at("|") && i < reach && peek(i).place.line == peek().place.line; ++i) {
        if (at("|", i)) {
            return true;
        }
    }
    return false;
}

Node Parser::application(Node head) {
    if (!accept("(")) {
        return head;
    }
    std::vector<Node> operands = at(")") ? std::vector<Node>() : terms().children;
    expect(")");
    return node(Kind::Apply, head.place, head.text, std::move(operands));
}

Node Parser::quantifier() {
    if (at_eindhoven() &&
        (peek(3).kind == TokenKind::Number || at(":", 3) || at(peek(1).text, 3))) {
        throw engine::syntax::Error(
            peek().place, "this form of a quantifier stands in brackets: `(forall i : range : P)`");
    }
    const Token& keyword = take();
    Node bound = declarations();
    Node range = accept("|") ? term() : Node();
    expect("@");
    return node(Kind::Binder, keyword.place, keyword.text,
                nodes(std::move(bound), std::move(range), infix(iff)));
}

/// At `Q i, j : range :`, just inside a bracket. In `forall i : T @ P` no second colon comes first.
bool Parser::at_eindhoven(std::size_t ahead) const {
    if (!at_name(ahead + 1) || eindhoven_quantifier(peek(ahead)) == nullptr) {
        return false;
    }
    const bool has_other_form = at("forall", ahead) || at("exists", ahead);
    for (ahead += 2; at(",", ahead) && at_name(ahead + 1);) {
        ahead += 2;
    }
    if (!at(":", ahead) || !has_other_form) {
        return at(":", ahead);
    }
    constexpr auto stops =
        std::to_array<std::string_view>({":", "{", "|", "@", ";", ",", ")", "⟩"});
    const auto stops_here = [&](std::string_view stop) { return at(stop, ahead); };
    for (++ahead; peek(ahead).kind != TokenKind::End && std::ranges::none_of(stops, stops_here);) {
        ahead = past_brackets(ahead);
    }
    return at(":", ahead) || at("{", ahead); // no type holds a brace
}

// `Q i : range : E` or `Q i : T : range : E`. Without a type, the names are integers.
Node Parser::eindhoven() {
    const Token& keyword = take();
    const std::string meant(eindhoven_quantifier(keyword)->meant);
    Node dummies = names();
    const Place declared = dummies.place;
    expect(":");
    const auto clause = [&] { return at(":") ? Node() : term(); };
    Node domain{Kind::TypeName, "Z", {}, declared};
    Node range = clause();
    expect(":");
    Node body = range.is(Kind::Name) ? clause() : term();
    if (range.is(Kind::Name) && accept(":")) {
        domain = {Kind::TypeName, range.text, {}, range.place};
        range = std::exchange(body, term());
    }
    if (meant == "#") {
        Node counted = std::exchange(body, Node());
        const Place start = range.place;
        range = range.present()
                    ? node(Kind::Binary, start, "&", nodes(std::move(range), std::move(counted)))
                    : std::move(counted);
    }
    Node group = node(Kind::Group, declared, "", nodes(std::move(dummies), std::move(domain)));
    Node bound = node(Kind::Declarations, declared, "", nodes(std::move(group)));
    return node(Kind::Binder, keyword.place, meant,
                nodes(std::move(bound), std::move(range), std::move(body)));
}

Node Parser::fold() {
    const Token& keyword = take();
    expect("{");
    if (keyword.is("bag") && !at_declaration()) {
        return node(Kind::Bag, keyword.place, "", literal("", keyword.place, "}").children);
    }
    return comprehension(keyword.place, keyword.text);
}

/// From just inside the brace.
Node Parser::comprehension(Place start, std::string keyword) {
    Node bound = declarations();
    Node range = accept("|") ? term() : Node();
    Node body;
    if ((keyword != "#" && keyword != "set") || at("@")) {
        expect("@");
        body = term();
    }
    expect("}");
    const bool is_size = keyword == "#" && body.present();
    Node made = node(Kind::Binder, start, is_size ? "set" : std::move(keyword),
                     nodes(std::move(bound), std::move(range), std::move(body)));
    return is_size ? node(Kind::Unary, start, "#", nodes(std::move(made))) : std::move(made);
}

Node Parser::conditional_term() {
    const Place start = take().place;
    Node condition = term();
    expect("then");
    Node then = term();
    expect("else");
    return node(Kind::If, start, "", nodes(std::move(condition), std::move(then), infix(iff)));
}

Node Parser::type() {
    const Nested nested(*this);
    const Place start = peek().place;
    if (at("array") && (at("[", 1) || at("of", 1))) {
        take();
        Node length;
        if (accept("[")) {
            length = term();
            expect("]");
        }
        expect("of");
        return node(Kind::ArrayType, start, "", nodes(std::move(length), type()));
    }
    if (std::optional<Node> found = data_type()) {
        return std::move(*found);
    }
    std::string called = name("a type").text;
    std::vector<Node> given;
    if (accept("[")) {
        do {
            given.push_back(type());
        } while (accept(","));
        expect("]");
    }
    return node(Kind::TypeName, start, std::move(called), std::move(given));
}

Node Parser::names() {
    const Place start = peek().place;
    std::vector<Node> all;
    do {
        all.push_back(name());
    } while (accept(","));
    return node(Kind::List, start, "", std::move(all));
}

bool Parser::at_mode(std::size_t ahead) const {
    if (at("val", ahead) && at("-", ahead + 1) && at("res", ahead + 2)) {
        return at_name(ahead + 3);
    }
    return (at("val", ahead) || at("res", ahead)) && at_name(ahead + 1);
}

bool Parser::at_declaration(std::size_t ahead) const {
    if (at_mode(ahead)) {
        return true;
    }
    while (at_name(ahead) && at(",", ahead + 1)) {
        ahead += 2;
    }
    return at_name(ahead) && at(":", ahead + 1) && !at("[", ahead + 2);
}

std::string Parser::mode() {
    if (!at_mode()) {
        return "";
    }
    std::string spelling = take().text;
    if (accept("-")) {
        spelling += "-" + take().text;
    }
    return spelling;
}

// Only a parameter may go without its type, as in Gabriel's `PARAMS(res a; val b)`.
Node Parser::group() {
    const Place start = peek().place;
    std::string passing = mode();
    Node declared = names();
    Node domain;
    if (passing.empty() || at(":")) {
        expect(":");
        domain = type();
    }
    return node(Kind::Group, start, std::move(passing),
                nodes(std::move(declared), std::move(domain)));
}

Node Parser::declarations(bool commas) {
    const Place start = peek().place;
    std::vector<Node> groups = nodes(group());
    while ((at(";") || (commas && at(","))) && at_declaration(1)) {
        take();
        groups.push_back(group());
    }
    return node(Kind::Declarations, start, "", std::move(groups));
}

} // namespace uriel::frontend::angel
