#include "ide/editing/fit.hpp"

#include <algorithm>
#include <map>

namespace uriel::ide::editing {
namespace {

using engine::Form;
using engine::Program;
using engine::syntax::Kind;
using engine::syntax::Node;
using engine::syntax::TacticDefinition;
using logic::Op;

bool could_match(const Node& pattern, logic::Term term) {
    if (pattern.is(Kind::Unary, "not")) {
        return term.is(Op::Not) && could_match(pattern[0], term[0]);
    }
    if (pattern.is(Kind::Binary, "&") || pattern.is(Kind::Binary, "or")) {
        return term.is(pattern.text == "&" ? Op::And : Op::Or) &&
               could_match(pattern[1], term.children().back());
    }
    return true;
}

bool could_match(const Node& pattern, const Program& program) {
    static const std::map<Kind, Form> forms = {
        {Kind::Specification, Form::Specification}, {Kind::Assumption, Form::Assumption},
        {Kind::Coercion, Form::Coercion},           {Kind::Assignment, Form::Assignment},
        {Kind::Sequence, Form::Sequence},           {Kind::Alternation, Form::Alternation},
        {Kind::Iteration, Form::Iteration},         {Kind::Procedure, Form::ProcBlock},
        {Kind::Parameterised, Form::Parameterised}};
    const auto form = forms.find(pattern.kind);
    if (form != forms.end() && !program.is(form->second)) {
        return false;
    }
    return !pattern.is(Kind::Specification) ||
           (could_match(pattern[1], program.pre()) && could_match(pattern[2], program.post()));
}

bool combinator_fits(const std::string& name, const Program& program) {
    static const std::map<std::string, Form> forms = {{";", Form::Sequence},
                                                      {"if", Form::Alternation},
                                                      {"do", Form::Iteration},
                                                      {"var", Form::VarBlock},
                                                      {"con", Form::ConBlock}};
    const auto form = forms.find(name);
    if (form != forms.end()) {
        return program.is(form->second);
    }
    const bool of_procedure = name.starts_with("pmain") || name.starts_with("pbody");
    return !of_procedure || program.is(Form::ProcBlock);
}

class Fit {
public:
    explicit Fit(const Program& program) : program_(program) {}

    bool of(const Node& tactic, const TacticDefinition& owner) {
        constexpr int most_looks = 500; // tactics may call one another without end
        if (++looks_ > most_looks) {
            return true;
        }
        switch (tactic.kind) {
        case Kind::Law: {
            const engine::Law* law = engine::find_law(tactic.text);
            return law == nullptr || law->fits(program_);
        }
        case Kind::Tactic: return of_call(tactic.text, owner);
        case Kind::Sequence: return of(tactic[0], owner);
        case Kind::Choice:
            return std::ranges::any_of(tactic.children,
                                       [&](const Node& each) { return of(each, owner); });
        case Kind::Prefixed: return tactic.text == "fails" || of(tactic[0], owner);
        case Kind::Recursion:
        case Kind::Angelic: return of(tactic.children.back(), owner);
        case Kind::AppliesTo: return could_match(tactic[0], program_) && of(tactic[1], owner);
        case Kind::Structural: return combinator_fits(tactic.text, program_);
        default: return true;
        }
    }

private:
    bool of_call(const std::string& name, const TacticDefinition& owner) {
        const bool passed = std::ranges::count(owner.parameters, name, &Node::text) > 0;
        const auto* symbol = owner.names.find(engine::syntax::Space::Tactic, name);
        const auto* callee = symbol != nullptr ? symbol->as<const TacticDefinition*>() : nullptr;
        return passed || callee == nullptr || of((*callee)->body, **callee);
    }

    const Program& program_;
    int looks_ = 0;
};

} // namespace

bool could_fit(const Rule& rule, const Program& program) {
    return rule.law != nullptr ? rule.law->fits(program)
                               : Fit(program).of(rule.tactic->body, *rule.tactic);
}

} // namespace uriel::ide::editing
