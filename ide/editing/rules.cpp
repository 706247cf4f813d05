#include "ide/editing/rules.hpp"

#include <map>

namespace uriel::ide::editing {
namespace {

using engine::ArgumentKind;
using engine::syntax::Kind;
using engine::syntax::Node;

std::string_view in_words(ArgumentKind kind) {
    switch (kind) {
    case ArgumentKind::Condition: return "a predicate";
    case ArgumentKind::Postcondition: return "a predicate; x0 is the initial x";
    case ArgumentKind::Integer: return "an integer expression";
    case ArgumentKind::Guards: return "list of guards: x < y, y <= x";
    case ArgumentKind::Expressions: return "expressions: x + 1, y";
    case ArgumentKind::Names: return "variables: x, y";
    case ArgumentKind::OwnName: return "a name that the block declares";
    case ArgumentKind::NewName: return "a new name";
    case ArgumentKind::Declarations: return "declarations: i : N; s : Z";
    case ArgumentKind::Formals: return "formal parameters: f : Z";
    case ArgumentKind::Parameters: return "parameters: val a : Z; res b : Z";
    case ArgumentKind::Assignment: return "an assignment: x, y := 0, x + 1";
    case ArgumentKind::Call: return "a call: p(x, 1)";
    case ArgumentKind::Program: return "a program: x : [pre, post]";
    }
    return "";
}

RuleParameter parameter_of(const Node& written) {
    static const std::map<std::string, ArgumentKind> typed = {
        {"PRED", ArgumentKind::Condition},    {"PREDS", ArgumentKind::Guards},
        {"EXPS", ArgumentKind::Expressions},  {"IDS", ArgumentKind::Names},
        {"DECS", ArgumentKind::Declarations}, {"PROG", ArgumentKind::Program},
        {"PARAMS", ArgumentKind::Parameters}};
    if (written.is(Kind::Typed) && written.children.size() == 1) {
        const auto kind = typed.find(written.text);
        return {to_string(written[0]),
                kind == typed.end() ? "an expression" : in_words(kind->second)};
    }
    return {to_string(written), written.is(Kind::Assignment) ? in_words(ArgumentKind::Assignment)
                                : written.is(Kind::Declarations) ? "a declaration: i : Z"
                                : written.is(Kind::List)         ? "list: x, y + 1"
                                                                 : ""};
}

} // namespace

std::vector<std::string> Rule::spellings() const {
    std::vector<std::string> all = {name};
    if (law != nullptr) {
        all.insert(all.end(), law->aliases.begin(), law->aliases.end());
    }
    return all;
}

Rule rule_of(const engine::Law& law) {
    Rule rule{std::string(law.name), law.signature(), {}, std::string(law.summary), &law};
    for (const engine::LawParameter& parameter : law.parameters) {
        rule.parameters.push_back(
            {std::string(parameter.name), in_words(parameter.kind), parameter.is_optional});
    }
    return rule;
}

Rule rule_of(const engine::syntax::TacticDefinition& tactic) {
    Rule rule{tactic.name, tactic.signature(), {}, tactic.documentation, nullptr, &tactic};
    for (const Node& parameter : tactic.parameters) {
        rule.parameters.push_back(parameter_of(parameter));
    }
    return rule;
}

std::vector<Rule> rules_in(const engine::syntax::Names& names) {
    using engine::syntax::Space;
    std::vector<Rule> rules;
    for (const engine::Law& law : engine::laws()) {
        rules.push_back(rule_of(law));
    }
    for (const std::string& name : names.all(Space::Tactic)) {
        using Definition = const engine::syntax::TacticDefinition*;
        if (const auto* tactic = names.find(Space::Tactic, name)->as<Definition>()) {
            rules.push_back(rule_of(**tactic));
        }
    }
    return rules;
}

} // namespace uriel::ide::editing
