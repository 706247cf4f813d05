#include "frontend/pmm/formula_parser.hpp"

#include "engine/b/rules/formulas/notation.hpp"
#include "logic/limits.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace uriel::frontend::pmm {
namespace {

using namespace engine::b::rules;

constexpr int max_nesting = 500;

bool is_constant(std::string_view word) {
    static const std::set<std::string_view> constants = {
        "INTEGER", "NATURAL", "NATURAL1", "INT",    "NAT",  "NAT1", "MAXINT", "MININT", "BOOL",
        "TRUE",    "FALSE",   "REAL",     "STRING", "succ", "pred", "btrue",  "bfalse", "FLOAT"};
    return constants.contains(word);
}

/// How many arguments the keyword takes; 0 for another word.
std::size_t arity_of(std::string_view word) {
    static const std::set<std::string_view> unary = {
        "not",      "bool",  "card", "dom",  "ran",   "min",   "max",   "rmin",   "rmax",
        "POW",      "POW1",  "FIN",  "FIN1", "union", "inter", "id",    "fnc",    "closure",
        "closure1", "rel",   "seq",  "seq1", "iseq",  "iseq1", "perm",  "size",   "first",
        "last",     "front", "tail", "rev",  "conc",  "real",  "floor", "ceiling"};
    if (word == "prj1" || word == "prj2" || word == "iterate") {
        return 2;
    }
    return unary.contains(word) ? 1 : 0;
}

/// Whether the binder has an expression after its predicate; nothing for another word.
std::optional<bool> binder_has_value(std::string_view word) {
    static const std::map<std::string_view, bool> binders = {
        {"!", false}, {"#", false},     {"SET", false}, {"%", true},     {"SIGMA", true},
        {"PI", true}, {"rSIGMA", true}, {"rPI", true},  {"UNION", true}, {"INTER", true}};
    const auto found = binders.find(word);
    return found == binders.end() ? std::nullopt : std::optional(found->second);
}

class Parser {
public:
    Parser(Cursor& cursor, std::vector<std::string>& warnings)
        : cursor_(cursor), warnings_(warnings) {}

    /// Takes the operators that bind tighter than `floor`.
    Formula formula(int floor) {
        Formula left = prefixed();
        std::string before;
        while (true) {
            const Token& token = cursor_.peek();
            const auto level = token.is(token.text) ? priority_of(token.text) : std::nullopt;
            if (!level || *level <= floor) {
                return left;
            }
            check_chain(before, token);
            before = cursor_.take().text;
            left = infix(left, before, formula(*level));
        }
    }

private:
    void check_chain(const std::string& before, const Token& token) {
        const std::string& op = token.text;
        if (priority_of(before) == priority::equality && priority_of(op) == priority::equality) {
            throw SyntaxError(token.offset,
                              "`" + op + "` cannot follow `" + before + "` without brackets");
        }
        const bool repeats = before == op && (op == "=>" || op == "**");
        if (repeats || (before == "or" && op == "&")) {
            const std::string warning = "`a " + before + " b " + op + " c` is read as `(a " +
                                        before + " b) " + op + " c`; add brackets";
            if (std::find(warnings_.begin(), warnings_.end(), warning) == warnings_.end()) {
                warnings_.push_back(warning);
            }
        }
    }

    void descend() {
        if (++nesting_ > max_nesting) {
            throw SyntaxError(cursor_.peek().offset, "this is nested more than 500 deep");
        }
    }

    Formula prefixed() {
        descend();
        Formula result = cursor_.accept("-") ? call("-", formula(priority::negation)) : postfixed();
        --nesting_;
        return result;
    }

    Formula postfixed() {
        Formula result = primary();
        while (true) {
            if (cursor_.accept("~")) {
                result = call("~", result);
            } else if (cursor_.accept("(")) {
                result = infix(result, "(", enclosed(")"));
            } else if (cursor_.accept("[")) {
                result = infix(result, "[", enclosed("]"));
            } else if (cursor_.accept("'")) {
                result = infix(result, "'", label());
            } else {
                return result;
            }
        }
    }

    Formula enclosed(std::string_view closer) {
        Formula inside = formula(0);
        cursor_.expect(closer);
        return inside;
    }

    Formula label() {
        if (cursor_.peek().kind != TokenKind::Word) {
            throw SyntaxError(cursor_.peek(), "the label of a field");
        }
        return {Shape::Label, cursor_.take().text};
    }

    Formula primary() {
        const Token& token = cursor_.peek();
        if (token.kind == TokenKind::Number || token.kind == TokenKind::String) {
            return {token.kind == TokenKind::Number ? Shape::Number : Shape::String,
                    cursor_.take().text};
        }
        if (token.is(token.text) && binder_has_value(token.text)) {
            return binder();
        }
        if (cursor_.accept("(")) {
            return enclosed(")");
        }
        if (cursor_.accept("{}") || cursor_.accept("[]") || cursor_.accept("<>")) {
            return constant("{}");
        }
        if (cursor_.accept("?")) {
            return constant("?");
        }
        if (token.is("{") || token.is("[")) {
            return literal(cursor_.take().text);
        }
        if (cursor_.peek(1).is("(") && (token.is("rec") || token.is("struct"))) {
            return record();
        }
        const bool is_call = token.kind == TokenKind::Word && arity_of(token.text) > 0;
        return is_call ? keyword_call() : word("a formula");
    }

    Formula word(const std::string& expected) {
        const Token& token = cursor_.peek();
        if (token.kind != TokenKind::Word || priority_of(token.text) || token.is("END") ||
            token.is("THEORY") || token.is("IS")) {
            throw SyntaxError(token, expected);
        }
        cursor_.take();
        if (is_constant(token.text)) {
            return constant(token.text);
        }
        return {token.text.size() == 1 && token.text != "_" ? Shape::Joker : Shape::Name,
                token.text};
    }

    Formula keyword_call() {
        const std::string keyword = cursor_.take().text;
        cursor_.expect("(");
        const std::size_t start = cursor_.peek().offset;
        const Formula inside = enclosed(")");
        if (arity_of(keyword) == 1) {
            return call(keyword, inside);
        }
        if (!inside.is_infix(",")) {
            throw SyntaxError(start, "`" + keyword + "` takes two arguments");
        }
        return {Shape::Call, keyword, inside.children()};
    }

    Formula record() {
        const std::string keyword = cursor_.take().text;
        cursor_.expect("(");
        Formulas fields;
        do {
            const Formula name = label();
            cursor_.expect(":");
            fields.push_back(infix(name, ":", formula(priority::comma)));
        } while (cursor_.accept(","));
        cursor_.expect(")");
        std::stable_sort(fields.begin(), fields.end(), [](const Formula& a, const Formula& b) {
            return a[0].text() < b[0].text();
        });
        return {Shape::Call, keyword, fields};
    }

    /// Also `{x | P}` and `[x := E]P`, which start alike.
    Formula literal(const std::string& opener) {
        const std::string closer = opener == "{" ? "}" : "]";
        if (cursor_.accept(closer)) {
            return constant("{}");
        }
        Formulas items;
        do {
            items.push_back(as_pair(formula(priority::comma)));
        } while (cursor_.accept(","));
        const Formula list = join(items, ",");
        if (opener == "{" && cursor_.accept("|")) {
            return {Shape::Binder, "SET", Formulas{list, enclosed(closer)}};
        }
        if (opener == "[" && cursor_.accept(":=")) {
            const Formula value = enclosed(closer);
            return {Shape::Substitution, ":=", Formulas{list, value, prefixed()}};
        }
        cursor_.expect(closer);
        return call(opener, list);
    }

    Formula binder() {
        const std::string keyword = cursor_.take().text;
        const Formula variables = cursor_.accept("(") ? enclosed(")") : word("a variable");
        cursor_.expect(".");
        const std::size_t start = cursor_.peek().offset;
        descend();
        const Formula body = primary();
        --nesting_;
        if (!*binder_has_value(keyword)) {
            return {Shape::Binder, keyword, Formulas{variables, body}};
        }
        if (!body.is_infix("|")) {
            throw SyntaxError(start, "`" + keyword + "` takes `(predicate | expression)`");
        }
        return {Shape::Binder, keyword, Formulas{variables, body[0], body[1]}};
    }

    Cursor& cursor_;
    std::vector<std::string>& warnings_;
    int nesting_ = 0;
};

} // namespace

SyntaxError::SyntaxError(const Token& found, const std::string& expected)
    : SyntaxError(found.offset, found.kind == TokenKind::Invalid
                                    ? found.text
                                    : "expected " + expected + ", " + describe(found)) {}

const Token& Cursor::peek(std::size_t ahead) const {
    return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
}

const Token& Cursor::take() {
    const Token& token = peek();
    ++at_;
    return token;
}

bool Cursor::accept(std::string_view spelling) {
    const bool found = peek().is(spelling);
    at_ += found ? 1 : 0;
    return found;
}

void Cursor::expect(std::string_view spelling) {
    if (!accept(spelling)) {
        throw SyntaxError(peek(), "`" + std::string(spelling) + "`");
    }
}

Formula parse_formula(Cursor& cursor, std::vector<std::string>& warnings) {
    const std::size_t start = cursor.peek().offset;
    try {
        return Parser(cursor, warnings).formula(priority::composition);
    } catch (const logic::LimitExceeded& limit) {
        throw SyntaxError(start, limit.what());
    }
}

} // namespace uriel::frontend::pmm
