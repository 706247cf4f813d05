#include "logic/sets/notation.hpp"

#include "logic/sets/dialect.hpp"
#include "logic/sets/operators.hpp"
#include "logic/terms/operator_table.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>
#include <vector>

#include <fmt/format.h>

namespace uriel::logic::sets {
namespace {

constexpr int implication_level = 30;
constexpr int connective_level = 40;
constexpr int comparison_level = 60;
constexpr int argument_level = 116; // just above `,`
constexpr int relation_level = 160;
constexpr int sum_level = 180;
constexpr int product_level = 190;
constexpr int negation_level = 195; // bracketed beside `**`, where readers of B disagree
constexpr int primary_level = 300;

std::string signed_digits(const Number& number, bool is_event_b) {
    return is_event_b && number.sign() < 0 ? "−" + number.abs().to_string() : number.to_string();
}

struct Text {
    std::string text;
    int level = primary_level;
};

std::string at_level(Text part, int level) {
    return part.level >= level ? std::move(part.text) : "(" + part.text + ")";
}

/// Event-B's symbol for one of B's, where they differ. `-` and `*` are those on numbers.
std::string_view in_event_b(std::string_view spelling) {
    // clang-format off
    static const std::map<std::string_view, std::string_view> symbols{
        {"btrue", "⊤"}, {"bfalse", "⊥"}, {"not", "¬"}, {"&", "∧"}, {"or", "∨"}, {"=>", "⇒"},
        {"<=>", "⇔"}, {"/=", "≠"}, {"<=", "≤"}, {">=", "≥"}, {":", "∈"}, {"<:", "⊆"}, {"<<:", "⊂"},
        {"-", "−"}, {"*", "∗"}, {"/", "÷"}, {"**", "^"}, {"|->", "↦"}, {"{}", "∅"}, {"..", "‥"},
        {"\\/", "∪"}, {"/\\", "∩"}, {"POW", "ℙ"}, {"POW1", "ℙ1"}, {"<->", "↔"}, {"+->", "⇸"},
        {"-->", "→"}, {">+>", "⤔"}, {">->", "↣"}, {"+->>", "⤀"}, {"-->>", "↠"}, {">->>", "⤖"},
        {"~", "∼"}, {"<|", "◁"}, {"<<|", "⩤"}, {"|>", "▷"}, {"|>>", "⩥"}, {"<+", "\uE103"},
        {"><", "⊗"}, {"||", "∥"}, {"NATURAL", "ℕ"}, {"NATURAL1", "ℕ1"}, {"%", "λ"},
        {"UNION", "⋃"}, {"INTER", "⋂"}};
    // clang-format on
    const auto found = symbols.find(spelling);
    return found == symbols.end() ? spelling : found->second;
}

/// A carrier set of Event-B that is named like a type of B has a prime, which users never see.
std::string carrier_name(Type type) {
    return type.name().substr(0, type.name().find('\''));
}

std::string event_b_type(Type type) {
    switch (type.kind()) {
    case TypeKind::Int: return "ℤ";
    case TypeKind::Declared: return carrier_name(type);
    case TypeKind::Set: return "ℙ(" + event_b_type(type.element()) + ")";
    case TypeKind::Pair:
        return fmt::format("({} × {})", event_b_type(type.parts()[0]),
                           event_b_type(type.parts()[1]));
    default: return to_b(type);
    }
}

class Printer {
public:
    Printer(Term whole, Dialect dialect) : is_event_b_(dialect == Dialect::EventB) {
        for (const Term name : free_names(whole)) {
            free_.insert(name.name());
        }
    }

    Text predicate(Term term) {
        switch (term.op()) {
        case Op::True: return {spelled("btrue")};
        case Op::False: return {spelled("bfalse")};
        case Op::Not: return {spelled("not") + "(" + predicate(term[0]).text + ")"};
        case Op::And:
        case Op::Or: return connective(term);
        case Op::Implies:
            return {at_level(predicate(term[0]), connective_level) + spaced("=>") +
                        at_level(predicate(term[1]), connective_level),
                    implication_level};
        case Op::Iff:
            return {at_level(predicate(term[0]), primary_level) + spaced("<=>") +
                        at_level(predicate(term[1]), primary_level),
                    is_event_b_ ? implication_level : comparison_level};
        case Op::Forall:
        case Op::Exists: return quantifier(term);
        case Op::Symbol: return expression(term);
        default:
            return is_predicate(term) ? comparison(term)
                                      : Text{operand(term) + " = TRUE", comparison_level};
        }
    }

    Text expression(Term term) {
        if (is_predicate(term)) {
            return {"bool(" + predicate(term).text + ")"};
        }
        switch (term.op()) {
        case Op::True: return {"TRUE"};
        case Op::False: return {"FALSE"};
        case Op::Numeral:
            return {signed_digits(term.number(), is_event_b_),
                    !term.number().is_integer() ? product_level
                    : term.number().sign() < 0  ? (is_event_b_ ? sum_level : negation_level)
                                                : primary_level};
        case Op::Bound:
            return {term.index() < bound_.size() ? bound_[bound_.size() - 1 - term.index()] : "?"};
        case Op::Add: return infix(term, " + ", sum_level);
        case Op::Sub: return infix(term, spaced("-"), sum_level);
        case Op::Mul: return infix(term, spaced("*"), product_level);
        case Op::Divide: return infix(term, " / ", product_level);
        case Op::Pair:
            return infix(term, spaced("|->"), is_event_b_ ? argument_level : relation_level);
        case Op::Neg:
            return {spelled("-") + operand(term[0], primary_level),
                    is_event_b_ ? sum_level : negation_level};
        case Op::ToReal:
            return term[0].is(Op::Numeral)
                       ? Text{term[0].number().to_string() + ".0", expression(term[0]).level}
                       : call("real", term.children());
        case Op::Floor: return call("floor", term.children());
        case Op::First: return call("prj1", term.children());
        case Op::Second: return call("prj2", term.children());
        case Op::Ite:
            return {fmt::format("IF {} THEN {} ELSE {} END", predicate(term[0]).text,
                                operand(term[1]), operand(term[2]))};
        case Op::Sum: return binder("SIGMA", term, term.body());
        case Op::Product: return binder("PI", term, term.body());
        case Op::SetOf: return set_of(term);
        case Op::SetOperator:
            if (std::optional<Text> own = is_event_b_ ? event_b_operator(term) : std::nullopt) {
                return *own;
            }
            return set_operator(term);
        default:
            return call(term.is_name() || term.is(Op::Symbol) ? term.name() : "?", term.children());
        }
    }

private:
    [[nodiscard]] std::string spelled(std::string_view symbol) const {
        return std::string(is_event_b_ ? in_event_b(symbol) : symbol);
    }
    [[nodiscard]] std::string spaced(std::string_view symbol) const {
        return " " + spelled(symbol) + " ";
    }

    std::string operand(Term term, int level = argument_level) {
        return at_level(expression(term), level);
    }

    std::string list(std::span<const Term> terms) {
        std::string text;
        for (const Term term : terms) {
            text += (text.empty() ? "" : ", ") + operand(term);
        }
        return text;
    }

    Text call(std::string_view name, std::span<const Term> arguments) {
        return {arguments.empty() ? std::string(name)
                                  : fmt::format("{}({})", name, list(arguments))};
    }

    // `&` and `or` share a level, as do `\/`, `|->` and many more: a mix is bracketed.
    Text infix(Term term, std::string_view spelling, int level) {
        const bool is_chain = term[0].op() == term.op() && term[0].index() == term.index() &&
                              !is(term, SetOp::Exponent) &&
                              !(is_event_b_ && is(term, Group::Arrow));
        const bool is_arithmetic = level == sum_level || level == product_level;
        std::string text = operand(term[0], is_chain || is_arithmetic ? level : level + 1);
        text += spelling;
        text += operand(term[1], level + 1);
        return {std::move(text), level};
    }

    Text connective(Term term) {
        const int left = term[0].op() == term.op() ? connective_level : connective_level + 1;
        std::string text = at_level(predicate(term[0]), left);
        for (const Term part : term.children().subspan(1)) {
            text += spaced(term.is(Op::And) ? "&" : "or");
            text += at_level(predicate(part), connective_level + 1);
        }
        return {std::move(text), connective_level};
    }

    Text comparison(Term term) {
        if (is(term, SetOp::Finite) && is_event_b_) {
            return call("finite", term.children());
        }
        if (is(term, SetOp::Finite)) {
            return {fmt::format("{0} : FIN({0})", operand(term[0])), comparison_level};
        }
        if (is(term, SetOp::Distinct)) {
            return {fmt::format("card({{{}}}) = {}", list(term.children()), term.children().size()),
                    comparison_level};
        }

        const std::string_view spelling = term.is_relation()
                                              ? row_of(term.op()).spellings.ascii
                                              : describe(*operator_of(term)).spelling;
        const int level = term.is(Op::Ne) ? relation_level + 1 : argument_level;
        return {fmt::format("{} {} {}", operand(term[0], level), spelled(spelling),
                            operand(term[1], level)),
                comparison_level};
    }

    /// Brings the binder's variables into scope, under names that capture nothing.
    std::string enter(Term term) {
        std::string names;
        for (const Binding& binding : term.bindings()) {
            const std::string stem = binding.name.empty() ? "x" : binding.name;
            std::string name = stem;
            for (int n = 1; free_.contains(name) || std::ranges::count(bound_, name) != 0; ++n) {
                name = fmt::format("{}_{}", stem, n);
            }
            names += (names.empty() ? "" : ", ") + name;
            bound_.push_back(std::move(name));
        }
        return names;
    }

    void leave(Term term) { bound_.resize(bound_.size() - term.bindings().size()); }

    Text quantifier(Term term) {
        const std::string names = enter(term);
        std::string body = predicate(term.body()).text;
        if (!term.range().is(Op::True)) {
            body = fmt::format("({}) {} ({})", predicate(term.range()).text,
                               spelled(term.is(Op::Forall) ? "=>" : "&"), body);
        }
        leave(term);
        if (is_event_b_) {
            return {fmt::format("{}{}·{}", term.is(Op::Forall) ? "∀" : "∃", names, body), 0};
        }
        return {fmt::format("{}{}.({})", term.is(Op::Forall) ? "!" : "#",
                            term.bindings().size() > 1 ? "(" + names + ")" : names, body)};
    }

    Text binder(std::string_view keyword, Term term, Term body) {
        const std::string names = enter(term);
        if (is_event_b_) {
            const std::string inside =
                fmt::format("{}·{} ∣ {}", keyword == "%" ? operand(term.body()[0]) : names,
                            predicate(term.range()).text, operand(body));
            leave(term);
            return keyword.empty() ? Text{"{" + inside + "}"} : Text{spelled(keyword) + inside, 0};
        }
        const bool bare = keyword == "%" && term.bindings().size() == 1;
        Text text{fmt::format("{}{}.({} | {})", keyword, bare ? names : "(" + names + ")",
                              predicate(term.range()).text, operand(body))};
        leave(term);
        return text;
    }

    Text set_of(Term term) {
        if (is_event_b_) {
            return is_lambda(term) ? binder("%", term, term.body()[1])
                                   : binder("", term, term.body());
        }
        if (is_comprehension(term)) {
            const std::string names = enter(term);
            Text text{fmt::format("{{{} | {}}}", names, predicate(term.range()).text)};
            leave(term);
            return text;
        }
        if (is_lambda(term)) {
            return binder("%", term, term.body()[1]);
        }
        return {"ran(" + binder("%", term, term.body()).text + ")"};
    }

    Text fields(std::string_view keyword, Term term, Type type) {
        std::string text;
        for (std::size_t i = 0; i < type.labels().size(); ++i) {
            text +=
                fmt::format("{}{} : {}", i == 0 ? "" : ", ", type.labels()[i], operand(term[i]));
        }
        return {fmt::format("{}({})", keyword, text)};
    }

    /// Those that differ from B's by more than their symbol.
    std::optional<Text> event_b_operator(Term term) {
        const auto over = [&](Term points, std::string_view generic) {
            return Text{fmt::format("{} ◁ {}", operand(points, relation_level + 1), generic),
                        relation_level};
        };
        const SetOp op = *operator_of(term);
        switch (op) {
        case SetOp::Universe: return Text{event_b_type(term.type().element())};
        case SetOp::Difference:
            return Text{fmt::format("{} ∖ {}", operand(term[0], relation_level + 1),
                                    operand(term[1], relation_level + 1)),
                        relation_level};
        case SetOp::Product: return infix(term, " × ", relation_level);
        case SetOp::Composition:
        case SetOp::ParallelProduct:
            return infix(term, spaced(describe(op).spelling), relation_level);
        case SetOp::Interval: return infix(term, spaced(".."), describe(op).precedence);
        case SetOp::Identity:
            return is(term[0], SetOp::Universe) ? Text{"id"} : over(term[0], "id");
        case SetOp::FirstProjection:
        case SetOp::SecondProjection:
            return is(term[0], SetOp::Universe) && is(term[1], SetOp::Universe)
                       ? Text{std::string(describe(op).spelling)}
                       : over(make(SetOp::Product, term.children()), describe(op).spelling);
        default: return std::nullopt;
        }
    }

    Text set_operator(Term term) {
        const Operator& entry = describe(*operator_of(term));
        switch (entry.op) {
        case SetOp::Empty: return {spelled("{}")};
        case SetOp::Universe: {
            const Type element = term.type().element();
            return {to_b(element), element.is(TypeKind::Pair) ? product_level : primary_level};
        }
        case SetOp::Enumeration: return {"{" + list(term.children()) + "}"};
        case SetOp::Sequence: return {"[" + list(term.children()) + "]"};
        case SetOp::Interval:
            return infix(term, expression(term[1]).text.starts_with('-') ? " .. " : "..",
                         entry.precedence);
        case SetOp::Inverse: return {operand(term[0], primary_level) + spelled("~")};
        case SetOp::Image:
            return {fmt::format("{}[{}]", operand(term[0], primary_level), operand(term[1]))};
        case SetOp::Application:
            return call(operand(term[0], primary_level), term.children().subspan(1));
        case SetOp::Record: return fields("rec", term, term.type());
        case SetOp::Struct: return fields("struct", term, term.type().element());
        case SetOp::Field: return {operand(term[0], primary_level) + "'" + term.name()};
        case SetOp::WithField:
            return {fmt::format("({} <<< {} : {})", operand(term[0], primary_level), term.name(),
                                operand(term[1]))};
        case SetOp::String: return {term.name()};
        case SetOp::Named: return call(spelled(term.name()), term.children().subspan(1));
        case SetOp::UnionOfAll:
        case SetOp::IntersectionOfAll:
            if (term[0].is(Op::SetOf) && !is_comprehension(term[0])) {
                return binder(entry.op == SetOp::UnionOfAll ? "UNION" : "INTER", term[0],
                              term[0].body());
            }
            break;
        default: break;
        }
        return entry.form == Form::Call ? call(spelled(entry.spelling), term.children())
                                        : infix(term, spaced(entry.spelling), entry.precedence);
    }

    bool is_event_b_;
    std::unordered_set<std::string> free_;
    std::vector<std::string> bound_;
};

std::string string_value(const Value& value) {
    std::string text;
    for (const Value& character : value.items()) {
        text += static_cast<char>(character.number().to_int64().value_or('?'));
    }
    return text;
}

} // namespace

std::string to_b(Term term) {
    return to_text(term, Dialect::B);
}

std::string to_text(Term term, Dialect dialect) {
    Printer printer(term, dialect);
    return term.type().is(TypeKind::Bool) ? printer.predicate(term).text
                                          : at_level(printer.expression(term), argument_level);
}

std::string to_b(Type type) {
    switch (type.kind()) {
    case TypeKind::Bool: return "BOOL";
    case TypeKind::Int: return "INTEGER";
    case TypeKind::Real: return "REAL";
    case TypeKind::Set: return "POW(" + to_b(type.element()) + ")";
    case TypeKind::Pair: {
        const std::string second = to_b(type.parts()[1]);
        return to_b(type.parts()[0]) + "*" +
               (type.parts()[1].is(TypeKind::Pair) ? "(" + second + ")" : second);
    }
    case TypeKind::Record: {
        std::string text;
        for (std::size_t i = 0; i < type.parts().size(); ++i) {
            text += (i == 0 ? "" : ", ") + type.labels()[i] + " : " + to_b(type.parts()[i]);
        }
        return "struct(" + text + ")";
    }
    default: return type.to_string();
    }
}

std::string to_b(const Value& value, Type type) {
    return to_text(value, type, Dialect::B);
}

std::string to_text(const Value& value, Type type, Dialect dialect) {
    const bool is_event_b = dialect == Dialect::EventB;
    std::string text;
    switch (type.kind()) {
    case TypeKind::Bool: return value.truth() ? "TRUE" : "FALSE";
    case TypeKind::Int: return signed_digits(value.number(), is_event_b);
    case TypeKind::Real:
        return value.number().to_string() + (value.number().is_integer() ? ".0" : "");
    case TypeKind::Declared: {
        if (type == string_type()) {
            return string_value(value);
        }
        const bool ends_in_digit = type.name().find_last_of("0123456789") == type.name().size() - 1;
        return (is_event_b ? carrier_name(type) : type.name()) + (ends_in_digit ? "_" : "") +
               (value.number() + 1).to_string();
    }
    case TypeKind::Set:
        for (const Value& item : value.items()) {
            text += (text.empty() ? "" : ", ") + to_text(item, type.element(), dialect);
        }
        return is_event_b && text.empty() ? "∅" : "{" + text + "}";
    case TypeKind::Pair:
        text = to_text(value.items()[1], type.parts()[1], dialect);
        return to_text(value.items()[0], type.parts()[0], dialect) +
               (is_event_b ? " ↦ " : " |-> ") +
               (type.parts()[1].is(TypeKind::Pair) ? "(" + text + ")" : text);
    case TypeKind::Record:
        for (std::size_t i = 0; i < type.parts().size(); ++i) {
            text += (i == 0 ? "" : ", ") + type.labels()[i] + " : " +
                    to_b(value.items()[i], type.parts()[i]);
        }
        return "rec(" + text + ")";
    default: return value.to_string();
    }
}

} // namespace uriel::logic::sets
