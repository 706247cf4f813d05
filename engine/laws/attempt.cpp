#include "engine/laws/attempt.hpp"

#include "engine/laws/waiver.hpp"
#include "engine/program/names.hpp"
#include "engine/program/rules.hpp"
#include "logic/data/measures.hpp"
#include "logic/terms/build.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include <fmt/format.h>

namespace uriel::engine {

using logic::Term;
using logic::Terms;
using logic::Type;

namespace {

using Fault = std::optional<std::string>;

bool has_kind(const LawArgument& argument, ArgumentKind kind) {
    const auto* program = std::get_if<Program>(&argument);
    const auto* strings = std::get_if<Strings>(&argument);
    const auto* terms = std::get_if<Terms>(&argument);
    switch (kind) {
    case ArgumentKind::Condition:
    case ArgumentKind::Postcondition:
    case ArgumentKind::Integer: return std::holds_alternative<Term>(argument);
    case ArgumentKind::Guards:
    case ArgumentKind::Expressions: return terms != nullptr;
    case ArgumentKind::Names:
        return terms != nullptr &&
               std::all_of(terms->begin(), terms->end(), [](Term term) { return term.is_name(); });
    case ArgumentKind::OwnName: return strings != nullptr;
    case ArgumentKind::NewName: return strings != nullptr && strings->size() == 1;
    case ArgumentKind::Declarations: return std::holds_alternative<Declarations>(argument);
    case ArgumentKind::Formals:
        return std::holds_alternative<Declarations>(argument) ||
               std::holds_alternative<Parameters>(argument);
    case ArgumentKind::Parameters: return std::holds_alternative<Parameters>(argument);
    case ArgumentKind::Assignment: return program != nullptr && program->is(Form::Assignment);
    case ArgumentKind::Call: return program != nullptr && program->is(Form::Call);
    case ArgumentKind::Program: return program != nullptr;
    }
    return false;
}

Fault fault_in_measure(Term measure) {
    try {
        logic::ranks_of(measure);
    } catch (const logic::TypeError& error) {
        return error.what();
    }
    return std::nullopt;
}

Fault fault_in_terms(std::span<const Term> terms, ArgumentKind kind, const Scope& scope) {
    const bool is_formula = kind == ArgumentKind::Condition || kind == ArgumentKind::Guards ||
                            kind == ArgumentKind::Postcondition;
    for (const Term term : terms) {
        if (is_formula && term.type() != Type::boolean()) {
            return fmt::format("`{}` is {}, not Bool", logic::to_string(term),
                               term.type().to_string());
        }
        if (Fault fault = kind == ArgumentKind::Integer ? fault_in_measure(term) : std::nullopt) {
            return fault;
        }
        if (Fault fault = fault_in_term(term, scope, kind == ArgumentKind::Postcondition)) {
            return fault;
        }
    }
    return std::nullopt;
}

Scope scope_with(const Scope& scope, const LawArgument& declared) {
    const auto* parameters = std::get_if<Parameters>(&declared);
    return scope.with_variables(parameters != nullptr ? declarations_of(*parameters)
                                                      : std::get<Declarations>(declared));
}

} // namespace

Breach::Breach(std::optional<Term> culprit) : found_(culprit.has_value()) {
    if (culprit) {
        culprit_ = *culprit;
    }
}

Breach::Breach(std::optional<std::string> culprit) : found_(culprit.has_value()) {
    if (culprit) {
        culprit_ = std::move(*culprit);
    }
}

Attempt::Attempt(const Law& law, const Scope& in, const Program& program,
                 const LawArguments& arguments, int at_line)
    : scope(in), focus(program), line(at_line), law_(law), arguments_(arguments),
      refusal_{.law = &law} {}

bool Attempt::needs(std::string_view proviso, Breach breach) {
    return !heeds(proviso) || expects(proviso, std::move(breach));
}

bool Attempt::expects(std::string_view proviso, Breach breach) {
    if (breach.found_) {
        refusal_.proviso = proviso;
        refusal_.culprit = std::move(breach.culprit_);
    }
    return !breach.found_;
}

bool Attempt::heeds(std::string_view safeguard) const {
    return !is_waived(law_, safeguard);
}

void Attempt::owe(std::string_view kind, Term given, Term goal) {
    if (!goal.is(logic::Op::True) && heeds(kind)) {
        owed_.push_back({kind, logic::implies(given, goal)});
    }
}

void Attempt::owe(Term given, const Duties& duties) {
    for (const Duty& duty : duties) {
        owe(duty.kind, given, duty.formula);
    }
}

void Attempt::owe(Owed owed) {
    owed.law = law_.name;
    owed_whole_.push_back(std::move(owed));
}

void Attempt::executes(std::span<const Term> expressions) {
    std::copy_if(expressions.begin(), expressions.end(), std::back_inserter(executed_),
                 [](Term expression) { return expression.contains(logic::Op::Apply); });
}

Program Attempt::specification(Terms frame, Term pre, Term post) const {
    return Program::specification(std::move(frame), pre, post, line);
}

bool Attempt::arguments_are_valid() {
    const std::vector<LawParameter>& parameters = law_.parameters;
    bool suits =
        arguments_.size() >= law_.required_arguments() && arguments_.size() <= parameters.size();
    for (std::size_t position = 0; suits && position < arguments_.size(); ++position) {
        suits = has_kind(arguments_[position], parameters[position].kind);
    }
    if (!expects("its arguments suit its signature", suits)) {
        return false;
    }
    for (std::size_t position = 0; position < arguments_.size(); ++position) {
        if (!expects("its arguments are well formed", fault_in_argument(position))) {
            return false;
        }
    }
    return true;
}

Fault Attempt::fault_in_argument(std::size_t position) const {
    const LawParameter& parameter = law_.parameters[position];
    const LawArgument& given = arguments_[position];
    const Scope inner = parameter.sees ? scope_with(scope, argument(*parameter.sees)) : scope;
    if (const auto* term = std::get_if<Term>(&given)) {
        return fault_in_terms({term, 1}, parameter.kind, inner);
    }
    if (const auto* terms = std::get_if<Terms>(&given)) {
        return fault_in_terms(*terms, parameter.kind, inner);
    }
    if (const auto* parameters = std::get_if<Parameters>(&given)) {
        return fault_in_parameters(*parameters, inner);
    }
    if (parameter.kind == ArgumentKind::Declarations) {
        return fault_in_declarations(get<Declarations>(position), inner);
    }
    const auto* program = std::get_if<Program>(&given);
    if (program == nullptr) {
        return std::nullopt;
    }
    // What an assignment or a call may change is for the law to say.
    if (parameter.kind != ArgumentKind::Program) {
        const Fault fault = fault_in_terms(program->targets(), parameter.kind, inner);
        return fault ? fault : fault_in_terms(program->values(), parameter.kind, inner);
    }
    const std::optional<Malformation> found = malformation(*program, inner);
    return found ? Fault(found->message) : std::nullopt;
}

} // namespace uriel::engine
