#include "engine/syntax/node.hpp"

#include "engine/laws/law.hpp"

#include <algorithm>
#include <array>
#include <span>

#include <fmt/format.h>

namespace uriel::engine::syntax {
namespace {

constexpr int atom = 100;

int infix_level(const std::string& op) {
    constexpr auto levels = std::to_array<std::string_view>(
        {" <=> ", " => ", " or ", " & ", " not ", " = /= < <= > >= in subset ", " + - ++ union ",
         " * / div mod inter ", " neg ", " ^ "});
    const auto* found = std::ranges::find_if(levels, [&](std::string_view level) {
        return level.find(" " + op + " ") != std::string_view::npos;
    });
    return found == levels.end() ? 0 : static_cast<int>(found - levels.begin()) + 1;
}

/// How tightly the node binds among its own sort: terms, or programs and tactics.
int level(const Node& node) {
    switch (node.kind) {
    case Kind::Binary:
        return node.text == "min" || node.text == "max"
                   ? atom
                   : infix_level(node.text == "not in" ? "in" : node.text);
    case Kind::Unary: return infix_level(node.text == "not" ? "not" : "neg");
    case Kind::Is:
    case Kind::Chain: return infix_level("=");
    case Kind::Binder: return node.text == "forall" || node.text == "exists" ? 0 : atom;
    case Kind::If:
    case Kind::Recursion:
    case Kind::Angelic:
    case Kind::AppliesTo: return 0;
    case Kind::Choice: return 1;
    case Kind::Structural: return node.text == ";" ? 2 : atom;
    case Kind::Sequence: return 3;
    default: return atom;
    }
}

std::string at_least(const Node& node, int least) {
    return level(node) < least ? "(" + to_string(node) + ")" : to_string(node);
}

std::string joined(std::span<const Node> parts, std::string_view separator, int least = 0) {
    std::string text;
    for (const Node& part : parts) {
        text += (&part == parts.data() ? "" : std::string(separator)) + at_least(part, least);
    }
    return text;
}

std::string listed(const Node& node) {
    return joined(node.children, ", ");
}

std::string optional(std::string_view before, const Node& node, std::string_view after = "") {
    return node.present() ? fmt::format("{}{}{}", before, to_string(node), after) : "";
}

bool holds_bare_comma(const Node& node) {
    if (node.is(Kind::Assignment) || node.is(Kind::Specification) || node.is(Kind::Group)) {
        return node[0].children.size() > 1;
    }
    return (node.is(Kind::Sequence) || node.is(Kind::Declarations)) &&
           std::ranges::any_of(node.children, holds_bare_comma);
}

std::string arguments(const Node& node) {
    const Law* law = node.is(Kind::Law) ? find_law(node.text) : nullptr;
    const bool alone = node.children.size() == 1 &&
                       (node.is(Kind::Typed) || (law != nullptr && law->parameters.size() == 1));
    std::string text;
    for (const Node& part : node.children) {
        text += text.empty() ? "" : ", ";
        text += !alone && holds_bare_comma(part) ? "(" + to_string(part) + ")" : to_string(part);
    }
    return text;
}

std::string binary(const Node& node) {
    const int own = level(node);
    if (own == atom) {
        return fmt::format("{}({})", node.text, listed(node));
    }
    const bool to_the_right = node.text == "=>" || node.text == "^";
    const bool to_the_left = !to_the_right && own != infix_level("=");
    return fmt::format("{} {} {}", at_least(node[0], to_the_left ? own : own + 1), node.text,
                       at_least(node[1], to_the_right ? own : own + 1));
}

std::string in_pairs(std::span<const Node> parts, std::string_view within,
                     std::string_view between) {
    std::string text;
    for (std::size_t i = 0; i + 1 < parts.size(); i += 2) {
        text += fmt::format("{}{}", i == 0 ? "" : between, joined(parts.subspan(i, 2), within));
    }
    return text;
}

std::string data(const Node& node) {
    switch (node.kind) {
    case Kind::String: return '"' + node.text + '"';
    case Kind::Slice:
        return fmt::format("{}[{}..{}]", at_least(node[0], atom), optional("", node[1]),
                           optional("", node[2]));
    case Kind::Field:
        return at_least(node[0], atom) + "." +
               (node.children.size() == 1
                    ? node.text
                    : fmt::format("({} := {})", node.text, to_string(node[1])));
    case Kind::Is: return at_least(node[0], level(node) + 1) + " is " + node.text;
    case Kind::Match:
        return fmt::format("match ({}) with {} end", to_string(node[0]),
                           in_pairs(std::span(node.children).subspan(1), " -> ", " [] "));
    case Kind::Ascription: return fmt::format("({} : {})", to_string(node[0]), to_string(node[1]));
    case Kind::TypeName: return node.text + (node.children.empty() ? "" : "[" + listed(node) + "]");
    case Kind::Literal:
    case Kind::DataType: break;
    default: return node.text;
    }
    if (node.text == "tuple") {
        return "(" + listed(node) + ")";
    }
    if (node.is(Kind::DataType)) {
        return node.text + (node.text == "map" ? " " : " of ") + joined(node.children, " to ");
    }
    if (node.text == "map") {
        return "map{" + in_pairs(node.children, " |-> ", ", ") + "}";
    }
    return node.text == "seq" ? "[" + listed(node) + "]" : "{" + listed(node) + "}";
}

std::string term(const Node& node) {
    switch (node.kind) {
    case Kind::Unary:
        if (node[0].kind >= Kind::Declarations) { // the operand of a list operator
            return fmt::format("{} ({})", node.text, to_string(node[0]));
        }
        return node.text + (node.text == "-" || node.text == "#" ? "" : " ") +
               at_least(node[0], level(node) + 1);
    case Kind::Binary: return binary(node);
    case Kind::Chain: return joined(node.children, " ", level(node) + 1);
    case Kind::If:
        return fmt::format("if {} then {} else {}", to_string(node[0]), to_string(node[1]),
                           to_string(node[2]));
    case Kind::Index: return fmt::format("{}[{}]", at_least(node[0], atom), to_string(node[1]));
    case Kind::Store:
        return fmt::format("{}[{} := {}]", at_least(node[0], atom), to_string(node[1]),
                           to_string(node[2]));
    case Kind::Substitute:
        return fmt::format("{}[{} \\ {}]", at_least(node[0], atom), listed(node[1]),
                           listed(node[2]));
    case Kind::Binder:
        return fmt::format("{}{}{}{}{}{}", node.text == "set" ? "" : node.text,
                           level(node) == atom ? "{" : " ", to_string(node[0]),
                           optional(" | ", node[1]), optional(" @ ", node[2]),
                           level(node) == atom ? "}" : "");
    case Kind::Bag: return fmt::format("bag{{{}}}", listed(node));
    case Kind::ArrayType:
        return fmt::format("array{} of {}", optional("[", node[0], "]"), to_string(node[1]));
    case Kind::Group:
        return node.text + (node.text.empty() ? "" : " ") + listed(node[0]) +
               optional(" : ", node[1]);
    case Kind::Declarations: return joined(node.children, "; ");
    default: return data(node);
    }
}

std::string program(const Node& node) {
    switch (node.kind) {
    case Kind::Specification:
        return fmt::format("{}{}: [{}{}]", listed(node[0]), node[0].children.empty() ? "" : " ",
                           optional("", node[1], ", "), to_string(node[2]));
    case Kind::Assumption: return "{" + to_string(node[0]) + "}";
    case Kind::Coercion: return "[" + to_string(node[0]) + "]";
    case Kind::Assignment: return listed(node[0]) + " := " + listed(node[1]);
    case Kind::Choose: return to_string(node[0]) + " :in " + to_string(node[1]);
    case Kind::Guarded: return to_string(node[0]) + " -> " + to_string(node[1]);
    case Kind::Alternation: return "if " + joined(node.children, " [] ") + " fi";
    case Kind::Iteration:
        if (node.text == "while") {
            return fmt::format("while {}{}{} do {} od", to_string(node[2][0]),
                               optional(" invariant ", node[0]), optional(" variant ", node[1]),
                               to_string(node[2][1]));
        }
        return optional("invariant ", node[0], " ") + optional("variant ", node[1], " ") + "do " +
               joined(std::span(node.children).subspan(2), " [] ") + " od";
    case Kind::Conditional:
        return fmt::format("if {} then {}{} fi", to_string(node[0]), to_string(node[1]),
                           optional(" else ", node[2]));
    case Kind::Block:
        return fmt::format("[[ {} {} @ {} ]]", node.text, to_string(node[0]), to_string(node[1]));
    case Kind::Procedure:
        return fmt::format("[[ proc {} = ({}{}{}){}{} @ {} ]]", node.text, to_string(node[0]),
                           node[0].children.empty() ? "" : " @ ", to_string(node[1]),
                           optional(" variant ", node[2]), optional(" is ", node[3]),
                           to_string(node[4]));
    default:
        return fmt::format("({} @ {})({})", to_string(node[0]), to_string(node[1]),
                           listed(node[2]));
    }
}

std::string tactic(const Node& node) {
    switch (node.kind) {
    case Kind::Law: return fmt::format("law {}({})", node.text, arguments(node));
    case Kind::Tactic: return fmt::format("tactic {}({})", node.text, arguments(node));
    case Kind::Typed: return fmt::format("{}({})", node.text, arguments(node));
    case Kind::Prefixed: return node.text + (node.text == "!" ? "" : " ") + at_least(node[0], atom);
    case Kind::Choice: return joined(node.children, " | ", level(node) + 1);
    case Kind::Recursion: return fmt::format("mu {} @ {}", node.text, to_string(node[0]));
    case Kind::Angelic: return fmt::format("con {} @ {}", listed(node[0]), to_string(node[1]));
    case Kind::AppliesTo:
        return fmt::format("applies to {} do {}", to_string(node[0]), to_string(node[1]));
    default: break;
    }
    if (node.text == ";") {
        return joined(node.children, " |;| ", level(node) + 1);
    }
    const char* close = node.text == "if" ? "fi" : (node.text == "do" ? "od" : "]");
    return fmt::format("|{}| {} |{}|", node.text, joined(node.children, " |[]| "), close);
}

} // namespace

std::string to_string(const Node& node) {
    switch (node.kind) {
    case Kind::Apply: return fmt::format("{}({})", node.text, listed(node));
    case Kind::List:
        return node.text == "(" ? "(" + arguments(node) + ")" : "[" + arguments(node) + "]";
    case Kind::Sequence: return joined(node.children, "; ", level(node) + 1);
    case Kind::Assertion: return "assert " + to_string(node[0]);
    case Kind::Clauses: return joined(node.children, " invariant ");
    case Kind::Clause: return node.text + (node.text.empty() ? "" : ": ") + to_string(node[0]);
    default: break;
    }
    if (node.kind <= Kind::Declarations) {
        return term(node);
    }
    return node.kind <= Kind::Parameterised ? program(node) : tactic(node);
}

} // namespace uriel::engine::syntax
