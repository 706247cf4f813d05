#include "frontend/rodin/operators.hpp"

#include "engine/b/rules/typing/building.hpp"

#include <map>
#include <span>

namespace uriel::frontend::rodin {
namespace {

namespace rules = engine::b::rules;
using rules::call;
using rules::infix;
using rules::Shape;

constexpr std::string_view total_relations = "\uE100";
constexpr std::string_view surjective_relations = "\uE101";
constexpr std::string_view total_surjective_relations = "\uE102";

struct InfixRow {
    Level level;
    std::string_view in_b; ///< empty where B has no such operator
};

const std::map<std::string_view, InfixRow>& infix_rows() {
    using enum Level;
    // clang-format off
    static const std::map<std::string_view, InfixRow> rows{
        {"⇒", {Implication, "=>"}}, {"⇔", {Implication, "<=>"}},
        {"∧", {Connective, "&"}}, {"∨", {Connective, "or"}},
        {"=", {Comparison, "="}}, {"≠", {Comparison, "/="}},
        {"<", {Comparison, "<"}}, {"≤", {Comparison, "<="}},
        {">", {Comparison, ">"}}, {"≥", {Comparison, ">="}},
        {"∈", {Comparison, ":"}}, {"∉", {Comparison, "/:"}},
        {"⊂", {Comparison, "<<:"}}, {"⊄", {Comparison, "/<<:"}},
        {"⊆", {Comparison, "<:"}}, {"⊈", {Comparison, "/<:"}},
        {"↦", {Pair, "|->"}}, {"⦂", {Typing, ""}},
        {"↔", {Arrow, "<->"}}, {"⇸", {Arrow, "+->"}}, {"→", {Arrow, "-->"}},
        {"⤔", {Arrow, ">+>"}}, {"↣", {Arrow, ">->"}}, {"⤀", {Arrow, "+->>"}},
        {"↠", {Arrow, "-->>"}}, {"⤖", {Arrow, ">->>"}},
        {total_relations, {Arrow, ""}}, {surjective_relations, {Arrow, ""}},
        {total_surjective_relations, {Arrow, ""}},
        {"∪", {Set, "\\/"}}, {"∩", {Set, "/\\"}}, {"∖", {Set, "-"}}, {"×", {Set, "*"}},
        {"◁", {Set, "<|"}}, {"⩤", {Set, "<<|"}}, {"▷", {Set, "|>"}}, {"⩥", {Set, "|>>"}},
        {";", {Set, ";"}}, {"∘", {Set, ""}}, {"⊗", {Set, "><"}}, {"∥", {Set, "||"}},
        {"\uE103", {Set, "<+"}},
        {"‥", {Interval, ".."}}, {"+", {Sum, "+"}}, {"−", {Sum, "-"}},
        {"∗", {Product, "*"}}, {"÷", {Product, "/"}}, {"mod", {Product, "mod"}},
        {"^", {Power, "**"}}};
    // clang-format on
    return rows;
}

const std::map<std::string_view, std::string_view>& keywords() {
    static const std::map<std::string_view, std::string_view> in_b{
        {"ℙ", "POW"},       {"ℙ1", "POW1"},   {"dom", "dom"}, {"ran", "ran"},
        {"card", "card"},   {"min", "min"},   {"max", "max"}, {"union", "union"},
        {"inter", "inter"}, {"bool", "bool"}, {"finite", ""}, {"partition", ""}};
    return in_b;
}

// No identifier has two primes, so this one captures nothing.
constexpr const char* relation_variable = "r''#";

/// `{r | r : A <-> B & dom(r) = A & ran(r) = B}`, with the conditions that the arrow asks for.
Formula relations_that_cover(const Formula& from, std::string_view arrow, const Formula& to) {
    // Arrows may be nested, and each needs a variable of its own type.
    static thread_local std::size_t made = 0;
    const Formula r = rules::joker(relation_variable + std::to_string(made++));
    Formulas conditions{infix(r, ":", infix(from, "<->", to))};
    if (arrow != surjective_relations) {
        conditions.push_back(infix(call("dom", r), "=", from));
    }
    if (arrow != total_relations) {
        conditions.push_back(infix(call("ran", r), "=", to));
    }
    return {Shape::Binder, "SET", {r, rules::join(conditions, "&")}};
}

/// The conditions of such a set, said of the relation itself, where the prover sees them best.
std::optional<Formula> covers(const Formula& relation, const Formula& set) {
    if (!set.is(Shape::Binder, "SET") || !set[0].text().starts_with(relation_variable)) {
        return std::nullopt;
    }
    Formulas conditions = rules::chain(set[1], "&");
    for (Formula& condition : conditions) {
        const Formula subject =
            condition[0].children().empty() ? relation : call(condition[0].text(), relation);
        condition = condition.with_children({subject, condition[1]});
    }
    return rules::join(conditions, "&");
}

/// Singletons are listed together, as B's enumerated sets are.
Formula partition(const Formulas& operands) {
    Formulas points;
    Formulas parts;
    for (const Formula& part : std::span(operands).subspan(1)) {
        const bool is_singleton = part.is_call("{") && part.children().size() == 1;
        (is_singleton ? points : parts).push_back(is_singleton ? part[0] : part);
    }
    Formulas claims;
    if (points.size() > 1) {
        claims.emplace_back(Shape::Call, rules::generic::distinct, points);
    }
    if (!points.empty()) {
        parts.emplace_back(Shape::Call, "{", points);
    }
    for (std::size_t later = 0; later < parts.size(); ++later) {
        for (std::size_t earlier = 0; earlier < later; ++earlier) {
            claims.push_back(
                infix(infix(parts[earlier], "/\\", parts[later]), "=", rules::constant("{}")));
        }
    }
    const Formula whole = parts.empty() ? rules::constant("{}") : rules::join(parts, "\\/");
    claims.insert(claims.begin(), infix(operands[0], "=", whole));
    // A balanced tree, since many parts make a chain too deep.
    while (claims.size() > 1) {
        Formulas fewer;
        for (std::size_t i = 0; i < claims.size(); i += 2) {
            fewer.push_back(i + 1 < claims.size() ? infix(claims[i], "&", claims[i + 1])
                                                  : claims[i]);
        }
        claims = std::move(fewer);
    }
    return claims.front();
}

} // namespace

std::optional<Level> level_of(std::string_view symbol) {
    const auto found = infix_rows().find(symbol);
    return found == infix_rows().end() ? std::nullopt : std::optional(found->second.level);
}

Formula infix_operation(const Formula& left, std::string_view symbol, const Formula& right) {
    if (symbol == "∘") {
        return infix(right, ";", left);
    }
    const std::string_view in_b = infix_rows().at(symbol).in_b;
    if (in_b.empty()) {
        return relations_that_cover(left, symbol, right);
    }
    const std::optional<Formula> spelled_out = in_b == ":" ? covers(left, right) : std::nullopt;
    return spelled_out.value_or(infix(left, std::string(in_b), right));
}

std::optional<Formula> constant_named(std::string_view text) {
    static const std::map<std::string_view, Formula> constants = [] {
        using rules::constant;
        const Formula all = constant(rules::generic::whole_type);
        return std::map<std::string_view, Formula>{
            {"⊤", constant("btrue")},
            {"⊥", constant("bfalse")},
            {"∅", constant("{}")},
            {"ℤ", constant("INTEGER")},
            {"ℕ", constant("NATURAL")},
            {"ℕ1", constant("NATURAL1")},
            {"BOOL", constant("BOOL")},
            {"TRUE", constant("TRUE")},
            {"FALSE", constant("FALSE")},
            {"succ", constant("succ")},
            {"pred", constant("pred")},
            {"id", call("id", all)},
            {"prj1", {Shape::Call, "prj1", Formulas{all, all}}},
            {"prj2", {Shape::Call, "prj2", Formulas{all, all}}}};
    }();
    const auto found = constants.find(text);
    return found == constants.end() ? std::nullopt : std::optional(found->second);
}

bool is_keyword(std::string_view text) {
    return keywords().contains(text);
}

Formula keyword_operation(std::string_view keyword, const Formulas& operands) {
    if (keyword == "finite") {
        return infix(operands[0], ":", call("FIN", operands[0]));
    }
    return keyword == "partition" ? partition(operands)
                                  : call(std::string(keywords().at(keyword)), operands[0]);
}

} // namespace uriel::frontend::rodin
