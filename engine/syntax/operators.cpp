#include "engine/syntax/operators.hpp"

#include <array>
#include <span>

namespace uriel::engine::syntax {
namespace {

using logic::Op;

struct Entry {
    std::string_view spelling;
    Op op;
};

constexpr auto prefixes = std::to_array<Entry>({{"not", Op::Not}, {"-", Op::Neg}});
constexpr auto infixes = std::to_array<Entry>({{"&", Op::And},
                                               {"=", Op::Eq},
                                               {"+", Op::Add},
                                               {"-", Op::Sub},
                                               {"<", Op::Lt},
                                               {"<=", Op::Le},
                                               {">", Op::Gt},
                                               {">=", Op::Ge},
                                               {"/=", Op::Ne},
                                               {"*", Op::Mul},
                                               {"or", Op::Or},
                                               {"=>", Op::Implies},
                                               {"<=>", Op::Iff},
                                               {"/", Op::Divide},
                                               {"div", Op::Div},
                                               {"mod", Op::Mod},
                                               {"^", Op::Power},
                                               {"min", Op::Min},
                                               {"max", Op::Max}});
constexpr auto binders = std::to_array<Entry>({{"forall", Op::Forall},
                                               {"exists", Op::Exists},
                                               {"#", Op::Count},
                                               {"sum", Op::Sum},
                                               {"product", Op::Product},
                                               {"max", Op::MaxOf},
                                               {"min", Op::MinOf},
                                               {"bag", Op::BagOf},
                                               {"seq", Op::SeqOf},
                                               {"set", Op::FiniteSetOf}});
constexpr auto functions = std::to_array<Entry>({{"min", Op::Min},
                                                 {"max", Op::Max},
                                                 {"abs", Op::Abs},
                                                 {"floor", Op::Floor},
                                                 {"length", Op::Length}});

std::optional<Op> find(std::span<const Entry> table, std::string_view spelling) {
    for (const Entry& entry : table) {
        if (entry.spelling == spelling) {
            return entry.op;
        }
    }
    return std::nullopt;
}

} // namespace

Op operator_of(const Node& node) {
    std::optional<Op> found;
    switch (node.kind) {
    case Kind::If: return Op::Ite;
    case Kind::Index: return Op::Select;
    case Kind::Store: return Op::Store;
    case Kind::Bag: return Op::BagLiteral;
    case Kind::Prefixed:
        found = may_be_negation(node) ? std::optional(Op::Not) : std::nullopt;
        break;
    case Kind::Unary: found = find(prefixes, node.text); break;
    case Kind::Binder: found = find(binders, node.text); break;
    default: found = find(infixes, node.text);
    }
    if (!found) {
        throw Error(node.place, "`" + node.text + "` cannot be used here");
    }
    return *found;
}

bool may_be_negation(const Node& node) {
    return node.is(Kind::Prefixed, "!") && (node[0].is(Kind::Name) || node[0].is(Kind::Apply) ||
                                            node[0].is(Kind::Unary) || may_be_negation(node[0]));
}

std::string division_advice(const Node& term) {
    if (term.is(Kind::Binary, "/")) {
        return std::string(use_div);
    }
    for (const Node& part : term.children) {
        if (std::string advice = division_advice(part); !advice.empty()) {
            return advice;
        }
    }
    return "";
}

std::string advice_on(const Node& node, std::string_view error) {
    if (node.is(Kind::Binary, "^") && error.ends_with("Bool")) {
        return "; a conjunction is written `&`";
    }
    return error.ends_with(" R") ? division_advice(node) : "";
}

std::optional<Op> built_in_function(std::string_view name) {
    return find(functions, name);
}

} // namespace uriel::engine::syntax
