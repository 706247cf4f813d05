#include "engine/syntax/operators.hpp"
#include "engine/tactics/arguments.hpp"
#include "engine/tactics/checker.hpp"

#include <algorithm>

// What an argument has to be: as a law says, as a tactic's parameter is written, or else as the
// tactic uses that parameter.
namespace uriel::engine::tactics {

using syntax::Kind;

namespace {

bool mentions(const syntax::Node& list, const std::string& name) {
    return std::ranges::any_of(list.children,
                               [&](const syntax::Node& each) { return each.is(Kind::Name, name); });
}

/// Whether the name is an operand of a term's operator, or a side of an assignment.
bool is_operand(const syntax::Node& node, const std::string& name) {
    if (node.is(Kind::Binder)) {
        return false;
    }
    const bool operates = node.is(Kind::Binary) || node.is(Kind::Index) || node.is(Kind::If) ||
                          node.is(Kind::Slice) || node.is(Kind::Field) || node.is(Kind::Is) ||
                          node.is(Kind::Unary, "#") || node.is(Kind::Unary, "not");
    return (operates && mentions(node, name)) ||
           (node.is(Kind::Assignment) && (mentions(node[0], name) || mentions(node[1], name))) ||
           std::ranges::any_of(node.children,
                               [&](const syntax::Node& part) { return is_operand(part, name); });
}

} // namespace

Checker::Wanted Checker::wanted_by(const LawParameter& parameter) {
    if (parameter.typed_like) {
        return {Shape::Formal, true};
    }
    switch (parameter.kind) {
    case ArgumentKind::Condition: return {Shape::Formula};
    case ArgumentKind::Postcondition: return {Shape::Postcondition};
    case ArgumentKind::Integer: return {Shape::Integer};
    case ArgumentKind::Guards: return {Shape::Formula, true};
    case ArgumentKind::Expressions: return {Shape::Term, true};
    case ArgumentKind::Names:
    case ArgumentKind::OwnName: return {Shape::Name, true};
    case ArgumentKind::NewName: return {Shape::NewName};
    case ArgumentKind::Declarations: return {Shape::Declaration, true};
    case ArgumentKind::Formals: return {Shape::Formal, true};
    case ArgumentKind::Parameters: return {Shape::Parameter, true};
    case ArgumentKind::Assignment: return {Shape::Assignment};
    case ArgumentKind::Call: return {Shape::Call};
    case ArgumentKind::Program: break;
    }
    return {Shape::Program};
}

Checker::Wanted Checker::wanted_by(const Node& parameter) {
    const Node& inner = unwrapped(parameter);
    if (inner.is(Kind::Assignment)) {
        return {Shape::Assignment};
    }
    if (inner.is(Kind::Declarations)) {
        return {syntax::built_in_type(inner[0][1].text) ? Shape::Anything : Shape::Declaration,
                true};
    }
    const std::string spelling = parameter.is(Kind::Typed) ? parameter.text : "";
    if (spelling.starts_with("PRED")) {
        return {Shape::Postcondition, spelling == "PREDS"};
    }
    if (spelling.starts_with("EXP") || spelling == "IDS") {
        return {spelling == "IDS" ? Shape::Target : Shape::Term, spelling != "EXP"};
    }
    if (spelling == "DECS" || spelling == "PARAMS") {
        return {spelling == "DECS" ? Shape::Declaration : Shape::Parameter, true};
    }
    return {spelling == "PROG" ? Shape::Program : Shape::Anything, spelling.empty()};
}

Checker::Wanted Checker::wanted_by(const syntax::TacticDefinition& tactic, std::size_t position) {
    const Node& parameter = tactic.parameters[position];
    if (!parameter.is(Kind::Name)) {
        return wanted_by(parameter);
    }
    const auto [entry, is_new] = inferred_.try_emplace(&parameter, Wanted{Shape::Anything, true});
    if (!is_new) {
        return entry->second;
    }
    std::vector<Wanted> uses;
    gather_uses(tactic.body, parameter.text, tactic.names, uses);
    // A declared name, say, may also be an operand.
    const auto is_vague = [](Wanted use) { return use.shape == Shape::Term; };
    if (!std::ranges::all_of(uses, is_vague)) {
        std::erase_if(uses, is_vague);
    }
    if (!uses.empty() && std::ranges::count(uses, uses[0]) == std::ssize(uses)) {
        entry->second = uses[0];
        // A declaration also serves as its names.
        if (uses[0].shape == Shape::Term || uses[0].shape == Shape::Name) {
            entry->second.or_declaration = true;
        }
    }
    return entry->second;
}

void Checker::gather_uses(const Node& tactic, const std::string& name, const syntax::Names& tactics,
                          std::vector<Wanted>& uses) {
    if (tactic.is(Kind::Name, name)) {
        uses.push_back({Shape::Tactic, true});
    }
    const Law* law = tactic.is(Kind::Law) ? find_law_by_short_name(tactic.text) : nullptr;
    const syntax::Symbol* symbol =
        tactic.is(Kind::Tactic) ? tactics.find(syntax::Space::Tactic, tactic.text) : nullptr;
    const auto* callee =
        symbol != nullptr ? symbol->as<const syntax::TacticDefinition*>() : nullptr;
    if (law == nullptr && callee == nullptr) {
        const bool hidden = tactic.is(Kind::Recursion, name) || tactic.is(Kind::Law) ||
                            tactic.is(Kind::Tactic) || tactic.is(Kind::Unary) ||
                            (tactic.is(Kind::Angelic) && mentions(tactic[0], name));
        const std::size_t first =
            hidden ? tactic.children.size()
                   : (tactic.is(Kind::AppliesTo) || tactic.is(Kind::Angelic) ? 1 : 0);
        for (const Node& part : std::span(tactic.children).subspan(first)) {
            gather_uses(part, name, tactics, uses);
        }
        return;
    }
    const std::size_t count =
        law != nullptr ? law->parameters.size() : (*callee)->parameters.size();
    for (std::size_t i = 0; i < tactic.children.size(); ++i) {
        const Node& given = tactic[i].is(Kind::Typed) ? unwrapped(tactic[i]) : tactic[i];
        if (given.is(Kind::Name, name) && tactic.children.size() == count) {
            uses.push_back(law != nullptr ? wanted_by(law->parameters[i]) : wanted_by(**callee, i));
        } else if (given.kind >= Kind::Law && !given.is(Kind::Typed) &&
                   !syntax::may_be_negation(given)) {
            gather_uses(given, name, tactics, uses);
        } else if (!syntax::may_be_negation(given) && is_operand(given, name)) {
            uses.push_back({Shape::Term, true});
        }
    }
}

} // namespace uriel::engine::tactics
